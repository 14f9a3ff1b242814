using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>Makes dense matrices. Each holds its own copy of the entries.</summary>
public static class DenseMat
{
    /// <summary>The matrix with the entries of a 2-D array.</summary>
    public static DenseMat<T> Of<T>(T[,] entries) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(entries);
        var (top, left) = (entries.GetLowerBound(0), entries.GetLowerBound(1));
        return Build(entries.GetLength(0), entries.GetLength(1), (i, j) => entries[top + i, left + j], nameof(entries));
    }

    /// <summary>The matrix with these rows.</summary>
    /// <exception cref="ArgumentException">The rows differ in length.</exception>
    public static DenseMat<T> OfRows<T>(params Vec<T>[] rows) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(rows);
        if (Array.FindIndex(rows, row => row is null || row.Length != rows[0].Length) is >= 0 and int odd)
        {
            string fault = rows[odd] is null ? "is null" : $"has {rows[odd].Length} entries, but row 1 has {rows[0].Length}";
            throw new ArgumentException($"Row {odd + 1} {fault}.", nameof(rows));
        }

        return Build(rows.Length, rows.Length == 0 ? 0 : rows[0].Length, (i, j) => rows[i][j], nameof(rows));
    }

    /// <summary>The matrix whose entry (i, j), counted from 0, is <paramref name="entry"/>(i, j).</summary>
    public static DenseMat<T> Generate<T>(int rows, int columns, Func<int, int, T> entry) where T : INumber<T>
    {
        ArgumentOutOfRangeException.ThrowIfNegative(rows);
        ArgumentOutOfRangeException.ThrowIfNegative(columns);
        ArgumentNullException.ThrowIfNull(entry);
        return Build(rows, columns, entry, nameof(entry));
    }

    /// <summary>The identity matrix.</summary>
    public static DenseMat<double> Identity(int size) => Identity<double>(size);

    /// <summary>The identity matrix.</summary>
    public static DenseMat<T> Identity<T>(int size) where T : INumber<T> =>
        Generate(size, size, (i, j) => i == j ? T.One : T.Zero);

    /// <summary>The square matrix with this diagonal, and zeros elsewhere.</summary>
    public static DenseMat<T> Diagonal<T>(IEnumerable<T> diagonal) where T : INumber<T> => SparseMat.Diagonal(diagonal).ToDense();

    private static DenseMat<T> Build<T>(int rows, int columns, Func<int, int, T> entry, string argument) where T : INumber<T>
    {
        var entries = Buffers.Uninitialized<T>(Shapes.DenseSize(rows, columns, nameof(rows)));
        for (int i = 0; i < rows; i++)
        {
            for (int j = 0; j < columns; j++) entries[i * columns + j] = entry(i, j);
        }

        return new(rows, columns, entries, argument);
    }
}
