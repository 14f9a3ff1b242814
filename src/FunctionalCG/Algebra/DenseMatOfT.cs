using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>An immutable dense matrix with finite entries. <see cref="DenseMat"/> makes them.</summary>
/// <typeparam name="T"><see cref="double"/>, <see cref="float"/> or <see cref="Rational"/>.</typeparam>
[DebuggerDisplay("{ToString(),nq}")]
public sealed partial class DenseMat<T> : LinearOperator<T> where T : INumber<T>
{
    private const int EntriesOfOneTask = 16_384;

    private readonly T[] entries;
    private DenseMat<T>? transpose;
    private T[]? diagonal;
    private StrongBox<Asymmetry<T>?>? asymmetry;

    /// <summary>Takes over entries that run along the rows.</summary>
    internal DenseMat(int rows, int columns, T[] entries, string? argument) : base(rows, columns)
    {
        if (Scalar<T>.FirstNonFinite(entries) is >= 0 and int bad)
            throw MatrixText.NonFinite(entries[bad], bad / columns, bad % columns, argument);
        (this.entries, Magnitude) = (entries, Scalar<T>.ToDouble(Blas.MaxAbs(entries)));
    }

    internal override double Magnitude { get; }

    internal override T[] KnownDiagonal => diagonal ??= Vec.Generate(Math.Min(Rows, Columns), i => this[i, i]).Items;

    /// <summary>The entry at a row and a column, counted from 0.</summary>
    public T this[int row, int column]
    {
        get
        {
            MatrixText.RequireInside(row, column, Rows, Columns, nameof(row));
            return entries[row * Columns + column];
        }
    }

    /// <summary>The submatrix of these ranges of rows and columns, as in <c>a.Submatrix(1.., ..^1)</c>.</summary>
    public DenseMat<T> Submatrix(Range rows, Range columns) =>
        Submatrix(Shapes.Indices(rows, Rows, "rows", nameof(rows)), Shapes.Indices(columns, Columns, "columns", nameof(columns)));

    /// <summary>
    /// The matrix whose entry (i, j) is this one's (rows[i], columns[j]). Indices may be in any order, and repeat.
    /// </summary>
    public DenseMat<T> Submatrix(IEnumerable<int> rows, IEnumerable<int> columns)
    {
        var from = Shapes.Indices(rows, Rows, "rows", nameof(rows));
        var chosen = Shapes.Indices(columns, Columns, "columns", nameof(columns));
        return DenseMat.Generate(from.Length, chosen.Length, (i, j) => entries[from[i] * Columns + chosen[j]]);
    }

    /// <summary>The entries of a row, counted from 0, without copying.</summary>
    public ReadOnlySpan<T> Row(int row)
    {
        Shapes.RequireIndex(row, Rows, "rows", nameof(row));
        return entries.AsSpan(row * Columns, Columns);
    }

    /// <summary>A copy of a column, counted from 0.</summary>
    public Vec<T> Column(int column)
    {
        Shapes.RequireIndex(column, Columns, "columns", nameof(column));
        return Vec.Generate(Rows, i => entries[i * Columns + column]);
    }

    /// <summary>The entries, row after row, without copying.</summary>
    public ReadOnlySpan<T> AsSpan() => entries;

    /// <summary>The main diagonal.</summary>
    public Vec<T> Diagonal() => new(KnownDiagonal);

    /// <summary>The entries, as a new array.</summary>
    public T[,] ToArray()
    {
        var result = new T[Rows, Columns];
        for (int k = 0; k < entries.Length; k++) result[k / Columns, k % Columns] = entries[k];
        return result;
    }

    /// <summary>The sparse matrix that stores the nonzero entries.</summary>
    public SparseMat<T> ToSparse()
    {
        int count = entries.Length - entries.AsSpan().Count(T.Zero);
        var (starts, indices, values) = (new int[Rows + 1], new int[count], new T[count]);
        for (int i = 0, k = 0; i < Rows; starts[++i] = k)
        {
            for (int j = 0; j < Columns; j++)
            {
                if (!T.IsZero(entries[i * Columns + j])) (indices[k], values[k++]) = (j, entries[i * Columns + j]);
            }
        }

        return SparseMat<T>.Adopt(Rows, Columns, starts, indices, values);
    }

    /// <summary>The transpose, which is built once.</summary>
    public override DenseMat<T> Transpose() => transpose ??= DenseMat.Generate(Columns, Rows, (i, j) => this[j, i]);

    /// <summary>The shape, and the entries of a small matrix.</summary>
    public override string ToString() =>
        Invariant($"{Rows:N0} × {Columns:N0} dense matrix{MatrixText.Entries(Rows, Columns, (i, j) => this[i, j])}");

    internal override void Multiply(T[] x, T[] y)
    {
        int each = EntriesOfOneTask / Math.Max(Columns, 1) + 1;
        Team.Run((Rows + each - 1) / each, task =>
        {
            for (int i = task * each; i < Math.Min(Rows, (task + 1) * each); i++)
                y[i] = Simd.Dot<T>(entries.AsSpan(i * Columns, Columns), x);
        });
    }

    internal override Asymmetry<T>? FindAsymmetry() => (asymmetry ??= new(FirstAsymmetry())).Value;

    private Asymmetry<T>? FirstAsymmetry()
    {
        for (int i = 0; i < Rows; i++)
        {
            for (int j = i + 1; j < Columns; j++)
            {
                if (Asymmetry<T>.Of(i, j, this[i, j], this[j, i], this[i, i], this[j, j]) is { } found) return found;
            }
        }

        return null;
    }
}
