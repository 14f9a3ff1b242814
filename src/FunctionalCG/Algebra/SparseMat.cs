using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>Makes sparse matrices. Each holds its own copy of the entries. Indices count from 0.</summary>
public static class SparseMat
{
    /// <summary>The matrix with these entries, in any order. Entries at the same place add up.</summary>
    [MethodImpl(Simd.Hot)]
    public static SparseMat<T> FromTriplets<T>(int rows, int columns, IEnumerable<(int Row, int Column, T Value)> triplets)
        where T : INumber<T>
    {
        RequireShape(rows, columns);
        ArgumentNullException.ThrowIfNull(triplets);
        (int Row, int Column, T Value)[] entries = triplets as (int, int, T)[] ?? [.. triplets];
        foreach (var (row, column, _) in entries) MatrixText.RequireInside(row, column, rows, columns, nameof(triplets));
        return SparseMat<T>.AdoptClean(CsrCleaner.Clean(RowBuckets.Of<T>(rows, columns, [entries])), nameof(triplets));
    }

    /// <summary>The matrix with values[k] at (rowIndices[k], columnIndices[k]). Entries at the same place add up.</summary>
    [MethodImpl(Simd.Hot)]
    public static SparseMat<T> FromCoo<T>(int rows, int columns, int[] rowIndices, int[] columnIndices, T[] values)
        where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(rowIndices);
        ArgumentNullException.ThrowIfNull(columnIndices);
        ArgumentNullException.ThrowIfNull(values);
        if (values.Length != rowIndices.Length || values.Length != columnIndices.Length)
            throw new ArgumentException(
                $"There are {values.Length} values for {rowIndices.Length} row and {columnIndices.Length} column indices.",
                nameof(values));

        var triplets = Buffers.Uninitialized<(int, int, T)>(values.Length);
        Blocks.For(values.Length, [MethodImpl(Simd.Hot)] (start, end) =>
        {
            for (int k = start; k < end; k++) triplets[k] = (rowIndices[k], columnIndices[k], values[k]);
        });
        return FromTriplets(rows, columns, triplets);
    }

    /// <summary>
    /// The matrix with these compressed sparse rows. A row may be unsorted, and entries at the same place add up.
    /// </summary>
    /// <param name="rows">The number of rows.</param>
    /// <param name="columns">The number of columns.</param>
    /// <param name="rowStarts">Where each row starts in the other two arrays, and last of all their length.</param>
    /// <param name="columnIndices">Each entry's column.</param>
    /// <param name="values">Each entry's value.</param>
    [MethodImpl(Simd.Hot)]
    public static SparseMat<T> FromCsr<T>(int rows, int columns, int[] rowStarts, int[] columnIndices, T[] values)
        where T : INumber<T>
    {
        RequireShape(rows, columns);
        ArgumentNullException.ThrowIfNull(rowStarts);
        ArgumentNullException.ThrowIfNull(columnIndices);
        ArgumentNullException.ThrowIfNull(values);
        if (values.Length != columnIndices.Length)
            throw new ArgumentException(
                $"There are {values.Length} values for {columnIndices.Length} column indices.", nameof(values));

        // The copies are what is checked, since the kernels trust them.
        var (starts, indices) = (Buffers.CopyOf<int>(rowStarts), Buffers.CopyOf<int>(columnIndices));
        if (FaultIn(starts, rows, values.Length) is { } fault) throw new ArgumentException(fault, nameof(rowStarts));
        for (int i = 0; i < rows; i++)
        {
            for (int k = starts[i]; k < starts[i + 1]; k++)
                MatrixText.RequireInside(i, indices[k], rows, columns, nameof(columnIndices));
        }

        return SparseMat<T>.Adopt(rows, columns, starts, indices, Buffers.CopyOf<T>(values));
    }

    /// <summary>The matrix that stores the nonzero entries of a 2-D array.</summary>
    public static SparseMat<T> Of<T>(T[,] entries) where T : INumber<T> => DenseMat.Of(entries).ToSparse();

    /// <summary>
    /// The symmetric matrix of which one triangle, with the diagonal, is given. A symmetric one stays as it is.
    /// </summary>
    /// <exception cref="ArgumentException">The matrix is not square, or has two triangles that disagree.</exception>
    public static SparseMat<T> FromTriangle<T>(SparseMat<T> triangle) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(triangle);
        if (triangle.Rows != triangle.Columns) triangle.RequireSymmetric("The matrix", nameof(triangle));
        if (triangle.IsTriangular())
            return (triangle - Diagonal(triangle.Diagonal()) + triangle.Transpose()).KnownToBeSymmetric();
        return triangle.FindAsymmetry() is { } asymmetry
            ? throw new ArgumentException($"The matrix has both triangles, and they disagree: {asymmetry}.", nameof(triangle))
            : triangle;
    }

    /// <summary>The identity matrix.</summary>
    public static SparseMat<double> Identity(int size) => Identity<double>(size);

    /// <summary>The identity matrix.</summary>
    public static SparseMat<T> Identity<T>(int size) where T : INumber<T>
    {
        ArgumentOutOfRangeException.ThrowIfNegative(size);
        return Diagonal(Vec.Ones<T>(size));
    }

    /// <summary>The square matrix that stores this diagonal, zeros included.</summary>
    public static SparseMat<T> Diagonal<T>(IEnumerable<T> diagonal) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(diagonal);
        var values = (diagonal as Vec<T> ?? Vec.Of(diagonal)).Items;
        int[] starts = [.. Enumerable.Range(0, values.Length + 1)];
        var csr = new Csr<T>(values.Length, values.Length, starts, starts[..^1], values);
        return SparseMat<T>.AdoptClean(csr, nameof(diagonal)).KnownToBeSymmetric();
    }

    /// <summary>Whether all entries on one side of the diagonal are zero.</summary>
    internal static bool IsTriangular<T>(this SparseMat<T> a) where T : INumber<T>
    {
        var (below, above) = (false, false);
        for (int i = 0; i < a.Rows && !(below && above); i++)
        {
            for (int k = a.RowStarts[i]; k < a.RowStarts[i + 1]; k++)
            {
                if (!T.IsZero(a.Values[k])) (below, above) = (below || a.ColumnIndices[k] < i, above || a.ColumnIndices[k] > i);
            }
        }

        return !(below && above);
    }

    internal static void RequireShape(int rows, int columns)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(rows);
        ArgumentOutOfRangeException.ThrowIfNegative(columns);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(rows, Array.MaxLength - 2);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(columns, Array.MaxLength - 2);
    }

    private static string? FaultIn(int[] starts, int rows, int count)
    {
        if (starts.Length != rows + 1) return $"{rows} rows need {rows + 1} row starts, but there are {starts.Length}.";
        if (starts[0] != 0 || starts[rows] != count)
            return Invariant(
                $"The row starts must run from 0 to {count}, the number of values, but run from {starts[0]} to {starts[rows]}.");
        for (int i = 1; i <= rows; i++)
        {
            if (starts[i] < starts[i - 1])
                return Invariant($"The row starts fall from {starts[i - 1]} to {starts[i]} at index {i}.");
        }

        return null;
    }
}
