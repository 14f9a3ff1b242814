namespace FunctionalCG.Kernels;

/// <summary>How a kernel walks the entries of a sparse layout. Places and indices are trusted.</summary>
internal interface ISparseRows<T>
{
    /// <summary>The distance between a row's entries.</summary>
    static abstract int Step { get; }

    /// <summary>The row that is stored at a place, with its entries [first, end).</summary>
    nint Open(nint place, out nint first, out nint end);

    ref T Value(nint row, nint entry);

    nint Column(nint row, nint entry);
}
