using System.Numerics;

namespace FunctionalCG.Mpi;

/// <summary>
/// Makes distributed matrices. All ranks must make the same call. Indices are global and count from 0, and entries at the same
/// place add up.
/// </summary>
public static class DistributedMat
{
    /// <summary>The matrix whose rows a function gives, in blocks that are balanced by nonzeros.</summary>
    /// <param name="job">The ranks.</param>
    /// <param name="size">The number of rows, and of columns.</param>
    /// <param name="row">Gives the entries of any row. A row is asked for up to twice: to be counted, and to be kept.</param>
    /// <exception cref="ArgumentException">A column is outside the matrix, or a value is not finite.</exception>
    public static DistributedMat<T> FromRows<T>(MpiJob job, long size, Func<long, IEnumerable<(long Column, T Value)>> row)
        where T : unmanaged, INumber<T>
    {
        ArgumentNullException.ThrowIfNull(job);
        ArgumentOutOfRangeException.ThrowIfNegative(size);
        ArgumentNullException.ThrowIfNull(row);
        job.Communicator.RequireSame("the size of the matrix", Invariant($"{size:N0} rows"));
        var partition = Partition.Balanced(job.Communicator, size, (even, lengths) =>
        {
            for (int i = 0; i < lengths.Length; i++) lengths[i] = row(even.First + i).Count();
        });
        return Assemble(job, partition, OwnEntries(), nameof(row));

        IEnumerable<(long, long, T)> OwnEntries()
        {
            for (long i = partition.First; i < partition.First + partition.Count; i++)
            {
                foreach (var (column, value) in row(i)) yield return (i, column, value);
            }
        }
    }

    /// <summary>
    /// The matrix whose rows the program has split itself, in blocks that follow each other in the order of the ranks.
    /// </summary>
    /// <param name="job">The ranks.</param>
    /// <param name="firstRow">This rank's first row.</param>
    /// <param name="rows">The number of this rank's rows, which may be 0.</param>
    /// <param name="triplets">The entries of those rows, in any order.</param>
    /// <exception cref="ArgumentException">The blocks leave a gap or overlap, or an entry is misplaced or not finite.</exception>
    public static DistributedMat<T> FromTriplets<T>(
        MpiJob job, long firstRow, int rows, IEnumerable<(long Row, long Column, T Value)> triplets)
            where T : unmanaged, INumber<T>
    {
        ArgumentNullException.ThrowIfNull(job);
        ArgumentOutOfRangeException.ThrowIfNegative(rows);
        ArgumentNullException.ThrowIfNull(triplets);
        var partition = new Partition(job.Rank, job.Communicator.AllGather((long)rows));
        if (rows > 0 && firstRow != partition.First)
        {
            throw new ArgumentException(
                Invariant($"Rank {job.Rank} starts at index {firstRow}, but the ranks before it hold {partition.First} rows."),
                nameof(firstRow));
        }

        return Assemble(job, partition, triplets, nameof(triplets));
    }

    /// <summary>
    /// Reads a Matrix Market file, in blocks that are balanced by nonzeros. Each rank parses a share of it and sends the entries
    /// to their owners, so all must be able to open it.
    /// </summary>
    /// <exception cref="MatrixMarketException">The file is broken, complex, past a size limit, or not square.</exception>
    public static DistributedMat<double> Read(MpiJob job, string path) => Read(job, path, isTriangle: false, factor: 1);

    /// <summary>
    /// The file's matrix times a factor. A triangle can stand for the whole, as in <see cref="SparseMat.FromTriangle"/>.
    /// </summary>
    internal static DistributedMat<double> Read(MpiJob job, string path, bool isTriangle, double factor)
    {
        ArgumentNullException.ThrowIfNull(job);
        using var file = new SharedFile(job.Communicator, path);
        var header = file.Header;
        if (header.Rows != header.Columns)
            throw file.Error($"a distributed matrix must be square, but this one is {header.Rows} × {header.Columns}.");

        var share = file.ReadShare(factor);
        bool hasSymmetry = header.MirrorSign != 0, isMirrored = hasSymmetry || isTriangle;
        bool listsBoth = isMirrored && share.SidesOfAll(countingZeros: hasSymmetry) == Sides.Both;
        if (listsBoth && header.MirrorSign < 0)
            throw file.ErrorAtEnd($"a skew-symmetric file must list one triangle, and this one lists both.");

        var partition =
            Partition.Balanced(job.Communicator, header.Rows, (even, lengths) => share.CountByRow(even, isMirrored, lengths));
        int mirrorSign = listsBoth || !isMirrored ? 0 : hasSymmetry ? header.MirrorSign : 1;
        var assembler = new RowAssembler<double>(partition, mirrorSign);
        foreach (var entries in share.ToOwners(partition, mirrorSign != 0)) assembler.Adopt(entries);
        var matrix = assembler.Finish(job.Communicator);
        return matrix.FindAsymmetry() is not { } pair ? matrix
            : listsBoth && hasSymmetry ? throw file.Disagreement(pair)
            : isTriangle ? throw new ArgumentException($"The matrix has both triangles, and they disagree: {pair}.", nameof(path))
            : matrix;
    }

    private static DistributedMat<T> Assemble<T>(
        MpiJob job, Partition partition, IEnumerable<(long, long, T)> entries, string argument) where T : unmanaged, INumber<T>
    {
        Scalar<T>.RequireSupported();
        var assembler = new RowAssembler<T>(partition);
        foreach (var (row, column, value) in entries)
        {
            string? fault = !partition.Holds(row) ? $"is not in the rows of rank {job.Rank}"
                : column < 0 || column >= partition.Size ? Invariant($"is outside the {partition.Size} columns, counted from 0")
                : !T.IsFinite(value) ? Invariant($"is {value}")
                : null;
            if (fault is not null) throw new ArgumentException(Invariant($"The entry at [{row}, {column}] {fault}."), argument);
            assembler.Add(row, column, value);
        }

        return assembler.Finish(job.Communicator);
    }
}
