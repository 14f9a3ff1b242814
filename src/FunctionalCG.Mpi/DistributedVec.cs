using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Mpi;

/// <summary>
/// Vectors that are split as a matrix's rows are. A rank's part is an ordinary <see cref="Vec{T}"/>, whose own methods see that
/// part alone. All ranks must make the same call, except to <see cref="Generate"/>.
/// </summary>
public static class DistributedVec
{
    private const int ChunkLength = 1 << 16;

    /// <summary>This rank's part of the vector whose entry i, a global index from 0, is <paramref name="entry"/>(i).</summary>
    public static Vec<T> Generate<T>(DistributedMat<T> a, Func<long, T> entry) where T : unmanaged, INumber<T>
    {
        ArgumentNullException.ThrowIfNull(a);
        ArgumentNullException.ThrowIfNull(entry);
        return Vec.Generate(a.Rows, i => entry(a.FirstRow + i));
    }

    /// <summary>This rank's part of the vector in a Matrix Market file.</summary>
    /// <exception cref="MatrixMarketException">The file is broken, or does not hold a vector of the matrix's size.</exception>
    public static Vec<double> Read(DistributedMat<double> a, string path) => ReadColumns(a, path, 1)[0];

    /// <summary>
    /// Writes the whole vector as a Matrix Market array, whole or not at all. Rank 0 writes, a small piece at a time.
    /// </summary>
    /// <exception cref="ArgumentException">An entry is not finite, or the vector is too long for such a file.</exception>
    public static void Write(DistributedMat<double> a, string path, Vec<double> part)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        RequirePart(a, part).RequireFinite(a.Rows, "This rank's part", nameof(part));
        RequireAtMost(a, MatrixMarketHeader.MaxSize, "A Matrix Market file");
        ToRankZero(a, part, whole => MatrixMarketWriter.For(whole, (int)a.GlobalRows).WriteTo(path));

        // No rank goes on before the file is there.
        a.Communicator.Barrier();
    }

    /// <summary>The whole vector on rank 0, and null on the others.</summary>
    /// <exception cref="ArgumentException">The vector is too long for one array.</exception>
    public static Vec<T>? Gather<T>(DistributedMat<T> a, Vec<T> part) where T : unmanaged, INumber<T>
    {
        RequirePart(a, part);
        RequireAtMost(a, Array.MaxLength, "One vector");
        Vec<T>? gathered = null;
        ToRankZero(a, part, whole => gathered = Vec.Of(whole));
        return gathered;
    }

    /// <summary>The inner product of two whole vectors, on every rank.</summary>
    public static T Dot<T>(DistributedMat<T> a, Vec<T> left, Vec<T> right) where T : unmanaged, INumber<T>
    {
        var (x, y) = (RequirePart(a, left), RequirePart(a, right));
        return a.InnerProduct.Dot(x.Items, y.Items);
    }

    /// <summary>The Euclidean norm of the whole vector, on every rank.</summary>
    public static double Norm<T>(DistributedMat<T> a, Vec<T> part) where T : unmanaged, INumber<T>
    {
        RequirePart(a, part);
        return a.InnerProduct.Norm(part.Items);
    }

    /// <summary>
    /// This rank's part of each column in a file, which must have so many if a count is given. One row is a column too.
    /// </summary>
    internal static Vec<double>[] ReadColumns(DistributedMat<double> a, string path, int? count)
    {
        ArgumentNullException.ThrowIfNull(a);
        using var file = new SharedFile(a.Communicator, path);
        var header = file.Header;
        bool isAcross = header.Rows == 1 && a.GlobalRows != 1;
        var (rows, columns) = isAcross ? (header.Columns, 1) : (header.Rows, header.Columns);
        if (rows != a.GlobalRows || columns != (count ?? columns))
        {
            string wanted = count is null or 1 ? "a vector" : Invariant($"{count} columns");
            throw file.Error($"expected {wanted} of {a.GlobalRows} entries, but the size is {header.Rows} × {header.Columns}.");
        }

        if ((long)rows * columns > MatrixMarketHeader.MaxSize)
            throw file.Error($"{rows} × {columns} is past the limit of {MatrixMarketHeader.MaxSize:N0} entries held in full.");

        var share = file.ReadShare();
        if (isAcross) share.Transpose();
        int mirrorSign = header.MirrorSign == 0 || share.SidesOfAll(countingZeros: true) == Sides.Both ? 0 : header.MirrorSign;
        double[][] parts = [.. Enumerable.Range(0, columns).Select(_ => new double[a.Rows])];
        foreach (var entries in share.ToOwners(a.Partition, mirrorSign != 0))
        {
            foreach (var (row, column, value) in entries.AsSpan())
            {
                Add(row, column, value);
                if (mirrorSign != 0 && row != column) Add(column, row, mirrorSign * value);
            }
        }

        return Array.ConvertAll(parts, part => new Vec<double>(part));

        [MethodImpl(Simd.Hot)]
        void Add(int row, int column, double value)
        {
            if (a.Partition.Holds(row) && !double.IsFinite(parts[column][row - a.FirstRow] += value))
                throw file.ErrorAtEnd($"the entries listed for row {row + 1} add up to more than 1.8e308.");
        }
    }

    private static Vec<T> RequirePart<T>(DistributedMat<T> a, Vec<T> part) where T : unmanaged, INumber<T>
    {
        ArgumentNullException.ThrowIfNull(a);
        ArgumentNullException.ThrowIfNull(part);
        return part.Length == a.Rows
            ? part
            : throw new ArgumentException($"The part has {part.Length} entries, but this rank has {a.Rows} rows.", nameof(part));
    }

    private static void RequireAtMost<T>(DistributedMat<T> a, int most, string holder) where T : unmanaged, INumber<T>
    {
        if (a.GlobalRows > most)
            throw new ArgumentException(Invariant($"{holder} holds {most:N0} entries, not {a.GlobalRows:N0}."), nameof(a));
    }

    // Rank 0 is given the entries of all ranks in order, and must enumerate them once.
    private static void ToRankZero<T>(DistributedMat<T> a, Vec<T> part, Action<IEnumerable<T>> consume)
        where T : unmanaged, INumber<T>
    {
        var (communicator, chunk) = (a.Communicator, GC.AllocateArray<T>(ChunkLength, pinned: true));
        communicator.Begin(Operation.ToRankZero);
        if (communicator.Rank == 0)
        {
            consume(part.Concat(OfOtherRanks()));
            return;
        }

        for (int start = 0; start < part.Length; start += ChunkLength)
        {
            int count = Math.Min(ChunkLength, part.Length - start);
            part.AsSpan().Slice(start, count).CopyTo(chunk);
            communicator.Send<T>(chunk.AsSpan(0, count), 0);
            communicator.Complete();
        }

        IEnumerable<T> OfOtherRanks()
        {
            for (int rank = 1; rank < communicator.Ranks; rank++)
            {
                for (int left = a.Partition.CountOf(rank); left > 0; left -= ChunkLength)
                {
                    int count = Math.Min(ChunkLength, left);
                    communicator.Receive(chunk.AsSpan(0, count), rank);
                    communicator.Complete();
                    for (int k = 0; k < count; k++) yield return chunk[k];
                }
            }
        }
    }
}
