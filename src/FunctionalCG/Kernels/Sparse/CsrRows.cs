using System.Numerics;
using System.Runtime.CompilerServices;

namespace FunctionalCG.Kernels;

/// <summary>The rows and the pattern of compressed sparse rows.</summary>
internal static class CsrRows
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<int> ColumnsOf<T>(this Csr<T> matrix, int row) where T : INumber<T> =>
        matrix.Indices.AsSpan(matrix.Starts[row], matrix.Starts[row + 1] - matrix.Starts[row]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<T> ValuesOf<T>(this Csr<T> matrix, int row) where T : INumber<T> =>
        matrix.Values.AsSpan(matrix.Starts[row], matrix.Starts[row + 1] - matrix.Starts[row]);

    /// <summary>The matrix with other values, which shares the pattern's arrays.</summary>
    public static Csr<T> WithValues<T>(this Csr<T> matrix, T[] values) where T : INumber<T> =>
        new(matrix.Rows, matrix.Columns, matrix.Starts, matrix.Indices, values);

    /// <summary>Whether two matrices store the same places. It costs nothing where they share their arrays.</summary>
    public static bool HasPatternOf<T>(this Csr<T> matrix, Csr<T> other) where T : INumber<T> =>
        (matrix.Rows, matrix.Columns, matrix.NonZeros) == (other.Rows, other.Columns, other.NonZeros)
        && Agree(matrix.Starts, other.Starts, matrix.Rows) && Agree(matrix.Indices, other.Indices, matrix.NonZeros);

    /// <summary>A matrix with room for rows of these lengths, which are stored one place up and become its row starts.</summary>
    public static Csr<T> Allocate<T>(int rows, int columns, int[] lengths) where T : INumber<T>
    {
        lengths[0] = 0;
        Csr.Accumulate(lengths);
        return new(rows, columns, lengths, Buffers.Uninitialized<int>(lengths[rows]), Buffers.Uninitialized<T>(lengths[rows]));
    }

    private static bool Agree(int[] left, int[] right, int count) =>
        left == right
        || Blocks.Fold(count, (start, end) => left.AsSpan(start..end).SequenceEqual(right.AsSpan(start..end)), (a, b) => a && b);
}
