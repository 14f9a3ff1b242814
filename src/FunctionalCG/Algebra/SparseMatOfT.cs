using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>An immutable sparse matrix with finite entries. <see cref="SparseMat"/> makes them.</summary>
/// <typeparam name="T"><see cref="double"/>, <see cref="float"/> or <see cref="Rational"/>.</typeparam>
[DebuggerDisplay("{ToString(),nq}")]
public sealed partial class SparseMat<T> : LinearOperator<T> where T : INumber<T>
{
    // Worked out when first needed. Threads that race compute the same thing.
    private SparseLayout<T>? layout;
    private StrongBox<BlockLayout<T>?>? blocked;
    private SparseMat<T>? transpose;
    private T[]? diagonal;
    private StrongBox<bool>? isOwnTranspose;
    private StrongBox<Asymmetry<T>?>? asymmetry;

    private SparseMat(Csr<T> csr, double magnitude) : base(csr.Rows, csr.Columns) => (Csr, Magnitude) = (csr, magnitude);

    /// <summary>The number of stored entries.</summary>
    public int NonZeros => Csr.NonZeros;

    /// <summary>The rows, each sorted by column and without duplicates.</summary>
    internal Csr<T> Csr { get; }

    internal int[] RowStarts => Csr.Starts;

    internal int[] ColumnIndices => Csr.Indices;

    internal T[] Values => Csr.Values;

    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    internal SparseLayout<T> Layout => layout ??= SparseLayout.For(Csr, () => IsOwnTranspose);

    /// <summary>
    /// The layout in blocks, if the matrix gains by one. Products then use it in place of <see cref="Layout"/>.
    /// </summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    internal BlockLayout<T>? Blocked => (blocked ??= new(BlockLayout<T>.TryBuild(Csr, () => IsOwnTranspose))).Value;

    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    internal bool IsOwnTranspose => (isOwnTranspose ??= new(Rows == Columns && Asymmetry<T>.IsAbsent(Csr))).Value;

    internal override double Magnitude { get; }

    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    internal override T[] KnownDiagonal => diagonal ??= Csr.Diagonal();

    /// <summary>The entry at a row and a column, counted from 0.</summary>
    public T this[int row, int column]
    {
        get
        {
            MatrixText.RequireInside(row, column, Rows, Columns, nameof(row));
            return Csr.Find(row, column) is >= 0 and int place ? Values[place] : T.Zero;
        }
    }

    /// <summary>The main diagonal.</summary>
    public Vec<T> Diagonal() => new(KnownDiagonal);

    /// <summary>The stored entries, row by row, with indices counted from 0.</summary>
    public IEnumerable<(int Row, int Column, T Value)> Triplets()
    {
        for (int i = 0; i < Rows; i++)
        {
            for (int k = RowStarts[i]; k < RowStarts[i + 1]; k++) yield return (i, ColumnIndices[k], Values[k]);
        }
    }

    /// <summary>All entries, zeros included, as a new array.</summary>
    public T[,] ToArray()
    {
        var entries = new T[Rows, Columns];
        foreach (var (row, column, value) in Triplets()) entries[row, column] = value;
        return entries;
    }

    /// <summary>The transpose, which is built once.</summary>
    public override SparseMat<T> Transpose() =>
        transpose ??= IsOwnTranspose ? this : new(Csr.Transpose(), Magnitude) { transpose = this };

    /// <summary>The shape, and the entries of a small matrix.</summary>
    public override string ToString() =>
        Invariant($"{Rows:N0} × {Columns:N0} sparse matrix, {NonZeros:N0} entries")
        + MatrixText.Entries(Rows, Columns, (i, j) => this[i, j]);

    /// <summary>
    /// Takes over CSR arrays whose indices are in range. Sorts the rows and adds up duplicates where that is needed.
    /// </summary>
    internal static SparseMat<T> Adopt(
        int rows, int columns, int[] rowStarts, int[] columnIndices, T[] values, string argument = "values") =>
        AdoptClean(CsrCleaner.Clean(new Csr<T>(rows, columns, rowStarts, columnIndices, values)), argument);

    /// <summary>Takes over sorted rows without duplicates or spare room, and checks that they are finite.</summary>
    internal static SparseMat<T> AdoptClean(Csr<T> csr, string? argument = null)
    {
        T largest = Blas.MaxAbs(csr.Values);
        var matrix = new SparseMat<T>(csr, Scalar<T>.ToDouble(largest));
        if (T.IsFinite(largest)) return matrix;
        var (row, column, value) = matrix.Triplets().First(entry => !T.IsFinite(entry.Value));
        throw MatrixText.NonFinite(value, row, column, argument);
    }

    /// <summary>Records that the matrix was built as its own transpose, which saves checking it.</summary>
    internal SparseMat<T> KnownToBeSymmetric()
    {
        isOwnTranspose = new(true);
        return this;
    }

    /// <summary>Takes over the ordering and the blocks' pattern of an earlier matrix with the same pattern.</summary>
    internal void ArrangeLike(BlockLayout<T>? earlier) => blocked ??= new(earlier?.WithValues(Csr, () => IsOwnTranspose));

    internal override void Multiply(T[] x, T[] y)
    {
        if (Blocked is { } blocks) blocks.Multiply(x, y);
        else Layout.Multiply(x, y);
    }

    internal override Sums<T> MultiplyAndMeasure(T[] d, T[] q) =>
        MultiplyAndSum(d, q, (start, end) => new(Simd.Dot(d, d, start, end), Simd.Dot(d, q, start, end)));

    internal override Sums<T> MultiplyAndSum(T[] x, T[] y, Func<int, int, Sums<T>> body)
    {
        if (Blocked is { } blocks) return blocks.Multiply(x, y, body);
        var arranged = Layout;
        return Blocks.Sum<T>(
            Rows,
            (start, end) =>
            {
                arranged.Multiply(x, y, start, end);
                return body(start, end);
            },
            arranged.Cost);
    }

    internal override bool TryMultiplyColumns(Multivector<T> x, Multivector<T> y, Action<int, int> after)
    {
        // A stencil's diagonals are fewer bytes than its rows. Other layouts gain nothing where lanes run across the columns.
        var arranged = Blocked is null && Layout is DiagonalLayout<T> ? Layout : Csr;
        y.ForRows((start, end) =>
        {
            arranged.MultiplyColumns(x.Items, y.Items, x.Width, add: false, start, end);
            after(start, end);
        });
        return true;
    }

    internal override Asymmetry<T>? FindAsymmetry() =>
        IsOwnTranspose ? null : (asymmetry ??= new(Asymmetry<T>.Find(Csr, KnownDiagonal))).Value;
}
