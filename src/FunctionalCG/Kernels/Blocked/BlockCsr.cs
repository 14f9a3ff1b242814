using System.Numerics;
using System.Runtime.CompilerServices;

namespace FunctionalCG.Kernels;

/// <summary>
/// Compressed sparse rows of square blocks of side 1, 2 or 3, each stored along its rows. Rows, columns and indices count
/// blocks, and are trusted. The vectors that it multiplies have <see cref="Width"/> places for each block.
/// </summary>
internal sealed class BlockCsr<T>(int size, int rows, int columns, int[] starts, int[] indices, T[] values) where T : INumber<T>
{
    private Csr<int>? byColumn;

    /// <summary>The side of a block.</summary>
    public int Size => size;

    public int Width => BlockLanes.Width(size);

    public int Rows => rows;

    public int Columns => columns;

    public int[] Starts => starts;

    public int[] Indices => indices;

    /// <summary>The blocks, and a zero after them: see <see cref="BlockLanes"/>.</summary>
    public T[] Values => values;

    /// <summary>The number of blocks.</summary>
    public int Count => starts[rows];

    /// <summary>The mean number of entries in a row of blocks, as <see cref="Blocks"/> wants it.</summary>
    public int Cost => (Count / Math.Max(rows, 1) + 1) * size * size;

    public long Bytes => 4L * rows + (4L + size * size * Unsafe.SizeOf<T>()) * Count;

    /// <summary>The transpose's pattern. Its values say which block each entry is.</summary>
    public Csr<int> ByColumn => byColumn ??= Csr.TransposedPlaces(rows, columns, starts, indices);

    public BlockKernels<T> Kernels { get; } = BlockKernels.For<T>(size);

    /// <summary>The same pattern, with blocks that are yet to be written.</summary>
    public BlockCsr<TOther> Blank<TOther>() where TOther : INumber<TOther> =>
        new(size, rows, columns, starts, indices, BlockCsr.Room<TOther>(size, Count)) { byColumn = byColumn };

    /// <summary>factor · diag(left) · this · diag(right), rounded. A scale that is null is all ones.</summary>
    public BlockCsr<TOther> Scaled<TOther>(double factor, double[]? left, double[]? right, BlockCsr<TOther>? result = null)
        where TOther : INumber<TOther>
    {
        result ??= Blank<TOther>();
        Blocks.ForRanges(rows, (start, end) => Kernels.Scale(this, factor, left, right, result.Values, start, end), Cost);
        return result;
    }

    /// <summary>y = Ax, or y ← y + Ax.</summary>
    public void Multiply(T[] x, T[] y, bool add = false) =>
        Blocks.ForRanges(rows, (start, end) => Kernels.Multiply(this, x, y, add, start, end), Cost);
}

internal static class BlockCsr
{
    /// <summary>The array for this many blocks, which are yet to be written.</summary>
    public static T[] Room<T>(int size, int count) where T : INumber<T>
    {
        var values = Buffers.Uninitialized<T>(checked(count * size * size + 1));
        values[^1] = T.Zero;
        return values;
    }

    /// <summary>The matrix whose rows an assembly makes.</summary>
    public static BlockCsr<T> Of<T>(int size, int columns, RowAssembly assembly, CancellationToken cancellation)
        where T : INumber<T>
    {
        var (starts, indices, values) = assembly.Run<T>(cancellation);
        return new(size, starts.Length - 1, columns, starts, indices, values);
    }
}
