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
    private readonly List<ArraySegment<(int Row, int Column, T Value)>> chunks = [];
    private readonly List<(int Row, long Column, T Value)> outer = [];
    private (int Row, int Column, T Value)[] open = [];
    private int openCount;

    [MethodImpl(Simd.Hot)]
    public void Add(long row, long column, T value)
    {
        var (ownRow, ownColumn) = (partition.Holds(row), partition.Holds(column));
        var (i, j) = ((int)(row - partition.First), (int)(column - partition.First));
        if (ownRow && ownColumn)
        {
            if (openCount == open.Length) CloseChunk(ChunkLength);
            open[openCount++] = (i, j, value);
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

    /// <summary>Adds many entries, and takes over their memory.</summary>
    [MethodImpl(Simd.Hot)]
    public void Adopt(ArraySegment<(int Row, int Column, T Value)> chunk)
    {
        var entries = chunk.AsSpan();
        var (first, kept) = ((int)partition.First, 0);
        foreach (var (row, column, value) in entries)
        {
            if (partition.Holds(row) && partition.Holds(column)) entries[kept++] = (row - first, column - first, value);
            else Add(row, column, value);
        }

        chunks.Add(chunk[..kept]);
    }

    /// <summary>The matrix, which all ranks must now ask for.</summary>
    public DistributedMat<T> Finish(Communicator communicator)
    {
        CloseChunk(0);
        var (block, halo) = (Block(), new Halo<T>(communicator, partition, outer));

        // The entries as given took about as much memory as the matrix, and the caller may still hold this object.
        chunks.Clear();
        outer.Clear();
        outer.TrimExcess();
        return new(communicator, partition, mirrorSign > 0 ? block.KnownToBeSymmetric() : block, halo, mirrorSign > 0);
    }

    private void CloseChunk(int lengthOfNext)
    {
        chunks.Add(new(open, 0, openCount));
        (open, openCount) = (new (int, int, T)[lengthOfNext], 0);
    }

    // A counting sort by row, from the last entry back, so that duplicates add up in the order given.
    [MethodImpl(Simd.Hot)]
    private SparseMat<T> Block()
    {
        int rows = partition.Count;
        var starts = Buffers.Zeroed<int>(rows + 1);
        long total = chunks.Sum(chunk => (long)chunk.Count);
        foreach (var chunk in chunks)
        {
            foreach (var (i, j, _) in chunk.AsSpan())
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
            var chunk = chunks[c].AsSpan();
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
