using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG;

public sealed partial class SparseMat<T>
{
    /// <summary>The submatrix of these ranges of rows and columns, as in <c>a.Submatrix(1.., ..^1)</c>.</summary>
    public SparseMat<T> Submatrix(Range rows, Range columns) =>
        Submatrix(Shapes.Indices(rows, Rows, "rows", nameof(rows)), Shapes.Indices(columns, Columns, "columns", nameof(columns)));

    /// <summary>The stored entries of a row, counted from 0, without copying.</summary>
    public SparseRow<T> Row(int row)
    {
        Shapes.RequireIndex(row, Rows, "rows", nameof(row));
        return new(Csr.ColumnsOf(row), Csr.ValuesOf(row));
    }

    /// <summary>The compressed sparse rows, without copying.</summary>
    public CsrSpans<T> AsCsr() => new(RowStarts.AsSpan(0, Rows + 1), new(ColumnIndices, Values));

    /// <summary>
    /// The matrix whose entry (i, j) is this one's (rows[i], columns[j]). Indices may be in any order, and repeat.
    /// </summary>
    public SparseMat<T> Submatrix(IEnumerable<int> rows, IEnumerable<int> columns)
    {
        var from = Shapes.Indices(rows, Rows, "rows", nameof(rows));
        var chosen = Shapes.Indices(columns, Columns, "columns", nameof(columns));

        // Where each column goes: to first[column], and from there along `next`, until −1.
        var (first, next) = (Buffers.Uninitialized<int>(Columns), new int[chosen.Length]);
        Array.Fill(first, -1);
        for (int j = chosen.Length - 1; j >= 0; j--) (next[j], first[chosen[j]]) = (first[chosen[j]], j);

        var lengths = new int[from.Length + 1];
        Blocks.For(from.Length, (start, end) => Select(from, first, next, start, end, lengths, null), Csr.Cost);
        var part = CsrRows.Allocate<T>(from.Length, chosen.Length, lengths);
        Blocks.For(from.Length, (start, end) => Select(from, first, next, start, end, lengths, part), Csr.Cost);
        return AdoptClean(CsrCleaner.Clean(part));
    }

    /// <summary>The matrix without its stored zeros.</summary>
    public SparseMat<T> WithoutZeros() =>
        Values.AsSpan().Contains(T.Zero)
            ? SparseMat.FromTriplets(Rows, Columns, Triplets().Where(entry => !T.IsZero(entry.Value)))
            : this;

    /// <summary>The dense matrix with the same entries.</summary>
    public DenseMat<T> ToDense()
    {
        var entries = Buffers.Zeroed<T>(Shapes.DenseSize(Rows, Columns));
        foreach (var (row, column, value) in Triplets()) entries[row * Columns + column] = value;
        return new(Rows, Columns, entries, null);
    }

    /// <summary>Fills some rows of a submatrix; or, while there is none, counts their entries.</summary>
    [MethodImpl(Simd.Hot)]
    private void Select(int[] from, int[] first, int[] next, int start, int end, int[] lengths, Csr<T>? part)
    {
        for (int i = start; i < end; i++)
        {
            int place = part?.Starts[i] ?? 0;
            for (int k = RowStarts[from[i]]; k < RowStarts[from[i] + 1]; k++)
            {
                for (int j = first[ColumnIndices[k]]; j >= 0; j = next[j], place++)
                {
                    if (part is not null) (part.Indices[place], part.Values[place]) = (j, Values[k]);
                }
            }

            if (part is null) lengths[i + 1] = place;
        }
    }
}
