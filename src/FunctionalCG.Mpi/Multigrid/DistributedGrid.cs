using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;
using FunctionalCG.Preconditioning;

namespace FunctionalCG.Mpi;

/// <summary>
/// This rank's rows of one level while the hierarchy is set up. With an empty row for each ghost they make a square matrix, on
/// which the parts of the multigrid of one process work as they are.
/// </summary>
internal sealed class DistributedGrid
{
    private DistributedGrid(
        Communicator communicator,
        Csr<double> rows,
        Columns columns,
        double[] diagonal,
        double[] terms,
        double unit,
        double rounding)
    {
        (Communicator, Rows, Columns, Exchange) = (communicator, rows, columns, new(communicator, columns));
        (diagonal, terms) = (Exchange.WithGhosts<double>(diagonal), Exchange.WithGhosts<double>(terms));
        Local = new(Square(rows, columns.Count), diagonal, terms, unit, rounding);
        Entries = communicator.Sum(rows.NonZeros);
    }

    public Communicator Communicator { get; }

    public Csr<double> Rows { get; }

    public Columns Columns { get; }

    public GhostExchange Exchange { get; }

    /// <summary>The rows and the ghosts.</summary>
    public Grid Local { get; }

    /// <summary>The entries of all ranks together.</summary>
    public long Entries { get; }

    /// <summary>The finest level.</summary>
    [MethodImpl(Simd.Hot)]
    public static DistributedGrid Of<T>(DistributedMat<T> a, double[] diagonal, double unit) where T : unmanaged, INumber<T>
    {
        var (inner, outer, columns) = (a.LocalBlock.Csr, a.Halo.Matrix.Csr, new Columns(a.Partition));
        foreach (long column in a.Halo.Columns) columns.Number(column);
        int total = checked(inner.NonZeros + outer.NonZeros);
        var (starts, indices, values) =
            (new int[a.Rows + 1], Buffers.Uninitialized<int>(total), Buffers.Uninitialized<double>(total));
        for (int i = 0, h = 0, count = 0; i < a.Rows; starts[++i] = count)
        {
            Append(inner, i, 0, ref count);
            if (h < outer.Rows && a.Halo.Rows[h] == i) Append(outer, h++, a.Rows, ref count);
        }

        double rounding = new Finest<T>(a.LocalBlock, diagonal, unit, default).Rounding;
        return new(
            a.Communicator, new(a.Rows, columns.Count, starts, indices, values), columns, diagonal, diagonal, unit, rounding);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        void Append(Csr<T> part, int row, int shift, ref int count)
        {
            for (int k = part.Starts[row], end = part.Starts[row + 1]; k < end; k++)
                (indices[count], values[count++]) = (part.Indices[k] + shift, Real.ToDouble(part.Values[k]));
        }
    }

    /// <summary>Rows with empty ones after them, up to the number of columns.</summary>
    public static Csr<double> Square(Csr<double> rows, int size)
    {
        var starts = Buffers.Uninitialized<int>(size + 1);
        Array.Copy(rows.Starts, starts, rows.Rows + 1);
        starts.AsSpan(rows.Rows).Fill(rows.NonZeros);
        return new(size, size, starts, rows.Indices, rows.Values);
    }

    /// <summary>
    /// This rank's rows of a product, whose left factor has this level's columns, as <see cref="RunProduct"/> makes it.
    /// </summary>
    public Csr<double> Product(Csr<double> left, Csr<double> right, Columns columnsOfRight, int run) =>
        RunProduct.Of(left, Exchange.WithGhostRows(right, columnsOfRight), run);

    /// <summary>The level PᵀAP. Each rank sums over its own rows, and sends what it finds for others' rows to them.</summary>
    public DistributedGrid Coarser(DistributedProlongator p, int run)
    {
        // The product's columns reach further than P's, which are needed as they are.
        var wide = new Columns(p.Columns.Partition);
        for (int c = wide.Own; c < p.Columns.Count; c++) wide.Number(p.Columns.Global(c));
        var parts = RunProduct.Of(p.Transpose, Product(Rows, p.Rows, wide, run), run);
        var (rows, columns) = Assemble(parts, wide);
        return new(Communicator, rows, columns, rows.Diagonal(), p.CoarseTerms, Local.Unit, Local.Rounding);
    }

    /// <summary>Â, in float.</summary>
    [MethodImpl(Simd.Hot)]
    public DistributedMat<float> ScaledMatrix()
    {
        var (own, scaling, outer) = (Columns.Own, Local.Scaling<float>(), new List<(int, long, float)>());
        int total = 0;
        foreach (int j in Rows.Indices.AsSpan(0, Rows.NonZeros)) total += j < own ? 1 : 0;
        var (starts, indices, values) =
            (new int[own + 1], Buffers.Uninitialized<int>(total), Buffers.Uninitialized<float>(total));
        for (int i = 0, count = 0; i < own; starts[++i] = count)
        {
            for (int k = Rows.Starts[i], end = Rows.Starts[i + 1]; k < end; k++)
            {
                int j = Rows.Indices[k];
                if (j < own) (indices[count], values[count++]) = (j, scaling.Map(i, j, Rows.Values[k]));
                else outer.Add((i, Columns.Global(j), scaling.Map(i, j, Rows.Values[k])));
            }
        }

        var block = SparseMat<float>.AdoptClean(new(own, own, starts, indices, values)).KnownToBeSymmetric();
        return new(
            Communicator, Columns.Partition, block, new(Communicator, Columns.Partition, outer), isKnownToBeSymmetric: true);
    }

    // The parts' rows and columns share one numbering.
    [MethodImpl(Simd.Hot)]
    private (Csr<double>, Columns) Assemble(Csr<double> parts, Columns numbering)
    {
        var sent = new List<(long Row, long Column, double Value)>();
        foreach (int i in Enumerable.Range(numbering.Own, parts.Rows - numbering.Own).OrderBy(numbering.Global))
        {
            for (int k = parts.Starts[i]; k < parts.Starts[i + 1]; k++)
                sent.Add((numbering.Global(i), numbering.Global(parts.Indices[k]), parts.Values[k]));
        }

        var (arrived, _) = Communicator.AllToAll([.. sent], numbering.Partition.CountByRank(sent.Select(entry => entry.Row)));
        var (columns, own) = (new Columns(numbering.Partition), numbering.Own);

        // Counts go two places up, so that filling leaves each row's start where it belongs.
        var next = new int[own + 2];
        for (int i = 0; i < own; i++) next[i + 2] = parts.Starts[i + 1] - parts.Starts[i];
        foreach (var entry in arrived) next[columns.Number(entry.Row) + 2]++;
        Csr.Accumulate(next);
        var (indices, values) = (Buffers.Uninitialized<int>(next[^1]), Buffers.Uninitialized<double>(next[^1]));
        for (int i = 0; i < own; i++)
        {
            for (int k = parts.Starts[i]; k < parts.Starts[i + 1]; k++)
            {
                int place = next[i + 1]++, j = parts.Indices[k];
                (indices[place], values[place]) = (j < own ? j : columns.Number(numbering.Global(j)), parts.Values[k]);
            }
        }

        foreach (var (row, column, value) in arrived)
        {
            int place = next[columns.Number(row) + 1]++;
            (indices[place], values[place]) = (columns.Number(column), value);
        }

        return (CsrCleaner.Clean(new Csr<double>(own, columns.Count, next[..^1], indices, values)), columns);
    }
}
