using System.Numerics;
using System.Runtime.CompilerServices;

namespace FunctionalCG.Kernels;

/// <summary>The sum of two sparse matrices of one shape, with sorted rows.</summary>
internal static class SparseSum
{
    /// <summary>
    /// left + factor·right, which stores every place that either does. Where one of them already stores all of these, the sum
    /// shares its pattern's arrays: the left one's, if both do.
    /// </summary>
    public static Csr<T> Of<T>(Csr<T> left, T factor, Csr<T> right) where T : INumber<T>
    {
        if (left.HasPatternOf(right))
        {
            var values = Buffers.Uninitialized<T>(left.NonZeros);
            Blas.AddScaled(left.Values, factor, right.Values, values);
            return left.WithValues(values);
        }

        int cost = left.Cost + right.Cost;
        var lengths = Buffers.Uninitialized<int>(left.Rows + 1);
        long count = Blocks.Fold(left.Rows, (start, end) => Count(left, right, lengths, start, end), (a, b) => a + b, cost);
        var whole = count == left.NonZeros ? left : count == right.NonZeros ? right : null;
        var sum = whole?.WithValues(Buffers.Uninitialized<T>(whole.NonZeros))
            ?? CsrRows.Allocate<T>(left.Rows, left.Columns, lengths);
        Blocks.For(left.Rows, (start, end) => Merge(left, factor, right, sum, whole is null, start, end), cost);
        return sum;
    }

    [MethodImpl(Simd.Hot)]
    private static long Count<T>(Csr<T> left, Csr<T> right, int[] lengths, int start, int end) where T : INumber<T>
    {
        long count = 0;
        for (int i = start; i < end; i++)
        {
            Span<int> a = left.ColumnsOf(i), b = right.ColumnsOf(i);
            int p = 0, q = 0, steps = 0;
            for (; p < a.Length && q < b.Length; steps++)
            {
                int x = a[p], y = b[q];
                (p, q) = (p + (x <= y ? 1 : 0), q + (y <= x ? 1 : 0));
            }

            count += lengths[i + 1] = steps + (a.Length - p) + (b.Length - q);
        }

        return count;
    }

    [MethodImpl(Simd.Hot)]
    private static void Merge<T>(Csr<T> left, T factor, Csr<T> right, Csr<T> sum, bool isNewPattern, int start, int end)
        where T : INumber<T>
    {
        var (a, b, indices) = (left.Indices, right.Indices, sum.Indices);
        var (u, v, values) = (left.Values, right.Values, sum.Values);
        for (int i = start, p = left.Starts[start], q = right.Starts[start], k = sum.Starts[start]; i < end; i++)
        {
            for (int pEnd = left.Starts[i + 1], qEnd = right.Starts[i + 1], last = sum.Starts[i + 1]; k < last; k++)
            {
                int x = p < pEnd ? a[p] : int.MaxValue, y = q < qEnd ? b[q] : int.MaxValue;
                if (isNewPattern) indices[k] = Math.Min(x, y);
                values[k] = x < y ? u[p++] : y < x ? factor * v[q++] : u[p++] + factor * v[q++];
            }
        }
    }
}
