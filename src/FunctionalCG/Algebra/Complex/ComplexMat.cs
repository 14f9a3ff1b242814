using System.Diagnostics;
using System.Numerics;

namespace FunctionalCG;

/// <summary>An immutable sparse matrix of finite complex numbers, held as its <see cref="EquivalentReal"/> matrix.</summary>
[DebuggerDisplay("{ToString(),nq}")]
public sealed class ComplexMat
{
    internal ComplexMat(SparseMat<double> real) => Real = real;

    /// <summary>The number of rows.</summary>
    public int Rows => Real.Rows / 2;

    /// <summary>The number of columns.</summary>
    public int Columns => Real.Columns / 2;

    /// <summary>The number of stored entries.</summary>
    public int NonZeros => Real.NonZeros / 4;

    /// <summary>The equivalent real matrix, from which any <see cref="Preconditioner"/> is made.</summary>
    public SparseMat<double> Real { get; }

    /// <summary>The entry at a row and a column, counted from 0.</summary>
    public Complex this[int row, int column]
    {
        get
        {
            MatrixText.RequireInside(row, column, Rows, Columns, nameof(row));
            return new(Real[2 * row, 2 * column], Real[2 * row + 1, 2 * column]);
        }
    }

    /// <summary>The product Av.</summary>
    public static Complex[] operator *(ComplexMat a, IEnumerable<Complex> vector)
    {
        ArgumentNullException.ThrowIfNull(a);
        return a.Apply(vector);
    }

    /// <summary>The matrix with the entries of an array that are not zero.</summary>
    /// <exception cref="ArgumentException">An entry is not finite.</exception>
    public static ComplexMat Of(Complex[,] entries)
    {
        ArgumentNullException.ThrowIfNull(entries);
        var (rows, columns) = (entries.GetLength(0), entries.GetLength(1));
        return FromTriplets(
            rows, columns, entries.Cast<Complex>().Select((value, k) =>
                (k / columns, k % columns, value)).Where(e => e.value != 0));
    }

    /// <summary>The matrix real + i·imaginary.</summary>
    /// <exception cref="ArgumentException">The shapes differ.</exception>
    public static ComplexMat FromParts(SparseMat<double> real, SparseMat<double> imaginary) =>
        new(EquivalentReal.Of(real, imaginary));

    /// <summary>The matrix with these entries, counted from 0. Entries at the same position add up.</summary>
    /// <exception cref="ArgumentException">An entry is outside the matrix, or is not finite.</exception>
    public static ComplexMat FromTriplets(int rows, int columns, IEnumerable<(int Row, int Column, Complex Value)> triplets)
    {
        ArgumentNullException.ThrowIfNull(triplets);
        var all = triplets as IReadOnlyCollection<(int Row, int Column, Complex Value)> ?? [.. triplets];
        return FromParts(
            SparseMat.FromTriplets(rows, columns, all.Select(entry => (entry.Row, entry.Column, entry.Value.Real))),
            SparseMat.FromTriplets(rows, columns, all.Select(entry => (entry.Row, entry.Column, entry.Value.Imaginary))));
    }

    /// <summary>The product Av.</summary>
    /// <exception cref="ArgumentException">The vector has another length, or is not finite.</exception>
    public Complex[] Apply(IEnumerable<Complex> vector) =>
        EquivalentReal.ToComplex(Real * Checked(vector, Columns, "The vector", nameof(vector)));

    /// <summary>The stored entries, row by row, with indices counted from 0.</summary>
    public IEnumerable<(int Row, int Column, Complex Value)> Triplets()
    {
        for (int i = 0; i < Rows; i++)
        {
            // The second row of each block is (b, a).
            for (int k = Real.RowStarts[2 * i + 1]; k < Real.RowStarts[2 * i + 2]; k += 2)
                yield return (i, Real.ColumnIndices[k] / 2, new(Real.Values[k + 1], Real.Values[k]));
        }
    }

    /// <summary>The shape.</summary>
    public override string ToString() => Invariant($"{Rows:N0} × {Columns:N0} complex sparse matrix, {NonZeros:N0} entries");

    internal static string Text(Complex z) => Invariant($"{z.Real}{(z.Imaginary < 0 ? '-' : '+')}{Math.Abs(z.Imaginary)}i");

    /// <summary>The equivalent real vector of one that has this length and is finite.</summary>
    internal static Vec<double> Checked(IEnumerable<Complex> vector, int length, string role, string argument)
    {
        ArgumentNullException.ThrowIfNull(vector, argument);
        var real = EquivalentReal.Of(vector);
        if (real.Length != 2 * length)
            throw new ArgumentException($"{role} has {real.Length / 2} entries, but the matrix calls for {length}.", argument);
        return Scalar<double>.FirstNonFinite(real.Items) is >= 0 and int bad
            ? throw new ArgumentException(
                Invariant($"{role} holds {real[bad]} in row {bad / 2 + 1} (index {bad / 2})."), argument)
            : real;
    }
}
