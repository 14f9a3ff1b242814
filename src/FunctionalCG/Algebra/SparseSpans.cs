namespace FunctionalCG;

/// <summary>The stored entries of one row of a sparse matrix, without a copy.</summary>
public readonly ref struct SparseRow<T>
{
    internal SparseRow(ReadOnlySpan<int> columnIndices, ReadOnlySpan<T> values)
    {
        ColumnIndices = columnIndices;
        Values = values;
    }

    /// <summary>Each entry's column, in ascending order.</summary>
    public ReadOnlySpan<int> ColumnIndices { get; }

    /// <summary>Each entry's value.</summary>
    public ReadOnlySpan<T> Values { get; }

    /// <summary>The number of stored entries.</summary>
    public int Length => Values.Length;

    /// <summary>The two spans.</summary>
    public void Deconstruct(out ReadOnlySpan<int> columnIndices, out ReadOnlySpan<T> values)
    {
        columnIndices = ColumnIndices;
        values = Values;
    }
}

/// <summary>A sparse matrix's compressed sparse rows, without a copy. Each row is sorted, and has no duplicates.</summary>
public readonly ref struct CsrSpans<T>
{
    private readonly SparseRow<T> entries;

    internal CsrSpans(ReadOnlySpan<int> rowStarts, SparseRow<T> entries)
    {
        RowStarts = rowStarts;
        this.entries = entries;
    }

    /// <summary>Where each row starts in the other two spans, and last of all their length.</summary>
    public ReadOnlySpan<int> RowStarts { get; }

    /// <summary>Each entry's column.</summary>
    public ReadOnlySpan<int> ColumnIndices => entries.ColumnIndices;

    /// <summary>Each entry's value.</summary>
    public ReadOnlySpan<T> Values => entries.Values;

    /// <summary>The three spans.</summary>
    public void Deconstruct(out ReadOnlySpan<int> rowStarts, out ReadOnlySpan<int> columnIndices, out ReadOnlySpan<T> values)
    {
        rowStarts = RowStarts;
        entries.Deconstruct(out columnIndices, out values);
    }
}
