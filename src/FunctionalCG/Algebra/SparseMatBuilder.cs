using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// Assembles a sparse matrix from entries and element matrices, in any order. Entries at the same place add up. After
/// <see cref="Build"/> and <see cref="Clear"/>, it refills the same pattern without sorting. One thread uses it at a time.
/// </summary>
/// <typeparam name="T"><see cref="double"/>, <see cref="float"/> or <see cref="Rational"/>.</typeparam>
public sealed class SparseMatBuilder<T> where T : INumber<T>
{
    // Entries at the places of the last matrix built go straight to it. All others wait for the next Build.
    private PatternFiller<T>? known;
    private TripletList<T> waiting = new();

    /// <summary>A builder of a matrix of this shape, which starts as zeros.</summary>
    public SparseMatBuilder(int rows, int columns)
    {
        Scalar<T>.RequireSupported();
        SparseMat.RequireShape(rows, columns);
        (Rows, Columns) = (rows, columns);
    }

    /// <summary>The matrix's number of rows.</summary>
    public int Rows { get; }

    /// <summary>The matrix's number of columns.</summary>
    public int Columns { get; }

    /// <summary>Adds a value to the entry at a row and a column, counted from 0. A zero is stored too.</summary>
    /// <exception cref="ArgumentException">The place is outside the matrix, or the value is not finite.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int row, int column, T value)
    {
        MatrixText.RequireInside(row, column, Rows, Columns, nameof(row));
        if (!T.IsFinite(value)) throw MatrixText.NonFinite(value, row, column, nameof(value));
        Put(row, column, value);
    }

    /// <summary>Adds an element matrix: its entry (i, j) goes to (indices[i], indices[j]).</summary>
    /// <exception cref="ArgumentException">
    /// The sizes differ, an index is outside the matrix, or an entry is not finite. Nothing of the element is added.
    /// </exception>
    public void Add(ReadOnlySpan<int> indices, DenseMat<T> element) => Add(indices, indices, element);

    /// <inheritdoc cref="Add(ReadOnlySpan{int}, DenseMat{T})"/>
    public void Add(ReadOnlySpan<int> indices, T[,] element)
    {
        ArgumentNullException.ThrowIfNull(element);
        RequireShape(indices.Length, indices.Length, element.GetLength(0), element.GetLength(1));
        Add(indices, indices, Buffers.AlongRows(element));
    }

    /// <summary>Adds an element matrix whose entries run along its rows: entry (i, j) goes to (indices[i], indices[j]).</summary>
    /// <inheritdoc cref="Add(ReadOnlySpan{int}, DenseMat{T})"/>
    public void Add(ReadOnlySpan<int> indices, ReadOnlySpan<T> element) => Add(indices, indices, element);

    /// <summary>Adds a block: its entry (i, j) goes to (rows[i], columns[j]).</summary>
    /// <inheritdoc cref="Add(ReadOnlySpan{int}, DenseMat{T})"/>
    public void Add(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, DenseMat<T> element)
    {
        ArgumentNullException.ThrowIfNull(element);
        RequireShape(rows.Length, columns.Length, element.Rows, element.Columns);
        Add(rows, columns, element.AsSpan());
    }

    /// <summary>Adds a block whose entries run along its rows: entry (i, j) goes to (rows[i], columns[j]).</summary>
    /// <inheritdoc cref="Add(ReadOnlySpan{int}, DenseMat{T})"/>
    [MethodImpl(Simd.Hot)]
    public void Add(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, ReadOnlySpan<T> element)
    {
        RequireValid(rows, columns, element);
        int k = 0;
        foreach (int row in rows)
        {
            foreach (int column in columns) Put(row, column, element[k++]);
        }
    }

    /// <summary>
    /// The sum of all that was added since <see cref="Clear"/>. It also stores the places of earlier matrices, so that one matrix
    /// after another has the same pattern.
    /// </summary>
    /// <exception cref="ArgumentException">A sum has overflowed.</exception>
    public SparseMat<T> Build()
    {
        var csr = known?.Snapshot();
        if (csr is null || waiting.Count > 0)
        {
            var fresh = CsrCleaner.Clean(RowBuckets.Of(Rows, Columns, waiting.Parts()));
            csr = csr is null ? fresh : SparseSum.Of(csr, T.One, fresh);
            (known, waiting) = (new(csr), new());
        }

        return SparseMat<T>.AdoptClean(csr);
    }

    /// <summary>Sets every entry to zero, and keeps the pattern of the last matrix built. That matrix does not change.</summary>
    public void Clear()
    {
        known?.Clear();
        waiting = new();
    }

    /// <summary>The matrix's shape.</summary>
    public override string ToString() => Invariant($"a builder of a {Rows:N0} × {Columns:N0} sparse matrix");

    private static void RequireShape(int rows, int columns, int elementRows, int elementColumns)
    {
        if ((rows, columns) != (elementRows, elementColumns))
            throw new ArgumentException(
                $"The element is {elementRows} × {elementColumns}, but its indices call for {rows} × {columns}.");
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Put(int row, int column, T value)
    {
        if (known is null || !known.TryAdd(row, column, value)) waiting.Add(row, column, value);
    }

    [MethodImpl(Simd.Hot)]
    private void RequireValid(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, ReadOnlySpan<T> element)
    {
        if (element.Length != (long)rows.Length * columns.Length)
            throw new ArgumentException(
                $"The element has {element.Length} entries, but its indices call for {rows.Length} × {columns.Length}.",
                nameof(element));
        if (element.IsEmpty) return;
        for (int i = 0; i < rows.Length; i++)
            MatrixText.RequireInside(rows[i], columns[Math.Min(i, columns.Length - 1)], Rows, Columns, nameof(rows));
        foreach (int column in columns) MatrixText.RequireInside(rows[0], column, Rows, Columns, nameof(columns));
        for (int k = 0; k < element.Length; k++)
        {
            if (T.IsFinite(element[k])) continue;
            var (i, j) = Math.DivRem(k, columns.Length);
            throw new ArgumentException(
                Invariant($"The element holds {element[k]} at [{i}, {j}], which goes to index [{rows[i]}, {columns[j]}]."),
                nameof(element));
        }
    }
}
