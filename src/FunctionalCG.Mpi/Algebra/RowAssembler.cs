using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Mpi;

/// <summary>
/// Keeps the entries of this rank's rows, apart by whether their columns are its own too, and drops all others.
/// </summary>
/// <param name="partition">Who holds which rows.</param>
/// <param name="mirrorSign">The factor from an entry off the diagonal to the mirror image that it implies, or 0 for none.</param>
internal sealed class RowAssembler<T>(Partition partition, int mirrorSign = 0) where T : unmanaged, INumber<T>
{
    private const int ChunkLength = 1 << 16;

    private readonly T sign = T.CreateChecked(mirrorSign);
    private readonly List<(int Row, int Column, T Value)[]> chunks = [];
    private readonly List<(int Row, long Column, T Value)> outer = [];
    private long innerCount;

    [MethodImpl(Simd.Hot)]
    public void Add(long row, long column, T value)
    {
        var (ownRow, ownColumn) = (partition.Holds(row), partition.Holds(column));
        var (i, j) = ((int)(row - partition.First), (int)(column - partition.First));
        if (ownRow && ownColumn)
        {
            if (innerCount % ChunkLength == 0) chunks.Add(new (int, int, T)[ChunkLength]);
            chunks[^1][innerCount++ % ChunkLength] = (i, j, value);
        }
        else if (ownRow)
        {
            outer.Add((i, column, value));
        }
        else if (ownColumn && mirrorSign != 0)
        {
            outer.Add((j, row, sign * value));
        }
    }

    /// <summary>The matrix, which all ranks must now ask for.</summary>
    public DistributedMat<T> Finish(Communicator communicator)
    {
        var (block, halo) = (Block(), new Halo<T>(communicator, partition, outer));

        // The entries as given took about as much memory as the matrix, and the caller may still hold this object.
        chunks.Clear();
        outer.Clear();
        outer.TrimExcess();
        return new(communicator, partition, block, halo);
    }

    private ReadOnlySpan<(int Row, int Column, T Value)> Chunk(int index) =>
        chunks[index].AsSpan(0, (int)Math.Min(ChunkLength, innerCount - (long)index * ChunkLength));

    // A counting sort by row, from the last entry back, so that duplicates add up in the order given.
    [MethodImpl(Simd.Hot)]
    private SparseMat<T> Block()
    {
        int rows = partition.Count;
        var starts = Buffers.Zeroed<int>(rows + 1);
        long total = innerCount;
        for (int c = 0; c < chunks.Count; c++)
        {
            foreach (var (i, j, _) in Chunk(c))
            {
                starts[i]++;
                if (mirrorSign != 0 && i != j) (starts[j], total) = (starts[j] + 1, total + 1);
            }
        }

        if (total > Array.MaxLength)
            throw new ArgumentException(
                Invariant($"A rank has {total:N0} entries; the limit is {Array.MaxLength:N0}. Use more ranks."));
        for (int i = 0; i < rows; i++) starts[i + 1] += starts[i];
        var (indices, values) = (Buffers.Uninitialized<int>((int)total), Buffers.Uninitialized<T>((int)total));
        for (int c = chunks.Count - 1; c >= 0; c--)
        {
            var chunk = Chunk(c);
            for (int k = chunk.Length - 1; k >= 0; k--)
            {
                var (i, j, value) = chunk[k];
                int place = --starts[i];
                (indices[place], values[place]) = (j, value);
                if (mirrorSign == 0 || i == j) continue;
                place = --starts[j];
                (indices[place], values[place]) = (i, sign * value);
            }
        }

        return Sparse.Summed(() => SparseMat<T>.Adopt(rows, rows, starts, indices, values));
    }
}
