using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FunctionalCG.Kernels;

/// <summary>The sum of two sparse matrices of one shape, with sorted rows.</summary>
internal static class SparseSum
{
    private const int ShortRow = 16;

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
        var (leftStarts, rightStarts, a, b) = (left.Starts, right.Starts, left.Indices, right.Indices);
        for (int i = start; i < end; i++)
        {
            var row = a.AsSpan(leftStarts[i], leftStarts[i + 1] - leftStarts[i]);
            int first = rightStarts[i], length = rightStarts[i + 1] - first;
            int common = Vector256.IsHardwareAccelerated && length <= ShortRow && first <= b.Length - ShortRow
                ? CommonWithShort(row, b.AsSpan(first, ShortRow), length)
                : Common(row, b.AsSpan(first, length));
            count += lengths[i + 1] = row.Length + length - common;
        }

        return count;
    }

    /// <summary>How many columns two sorted rows have in common.</summary>
    [MethodImpl(Simd.Hot)]
    private static int Common(ReadOnlySpan<int> a, ReadOnlySpan<int> b)
    {
        int p = 0, q = 0, steps = 0;
        for (; p < a.Length && q < b.Length; steps++)
        {
            int x = a[p], y = b[q];
            (p, q) = (p + (x <= y ? 1 : 0), q + (y <= x ? 1 : 0));
        }

        return p + q - steps;
    }

    /// <summary>
    /// The same for the first <paramref name="length"/> columns of b, which fit two registers: all against all.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CommonWithShort(ReadOnlySpan<int> a, ReadOnlySpan<int> b, int length)
    {
        Vector256<int> low = Vector256.Create(b), high = Vector256.Create(b[8..]), inLow = default, inHigh = default;
        foreach (int column in a)
        {
            var x = Vector256.Create(column);
            (inLow, inHigh) = (inLow | Vector256.Equals(x, low), inHigh | Vector256.Equals(x, high));
        }

        uint found = inLow.ExtractMostSignificantBits() | inHigh.ExtractMostSignificantBits() << 8;
        return BitOperations.PopCount(found & ((1u << length) - 1));
    }

    [MethodImpl(Simd.Hot)]
    private static void Merge<T>(Csr<T> left, T factor, Csr<T> right, Csr<T> sum, bool isNewPattern, int start, int end)
        where T : INumber<T>
    {
        nint p = left.Starts[start], q = right.Starts[start], k = sum.Starts[start];
        ref int a = ref Simd.Checked(left.Indices, left.Starts[end]), b = ref Simd.Checked(right.Indices, right.Starts[end]);
        ref T u = ref Simd.Checked(left.Values, left.Starts[end]), v = ref Simd.Checked(right.Values, right.Starts[end]);
        ref int indices = ref Simd.Checked(sum.Indices, sum.Starts[end]);
        ref T values = ref Simd.Checked(sum.Values, sum.Starts[end]);
        for (int i = start; i < end; i++)
        {
            nint pEnd = left.Starts[i + 1], qEnd = right.Starts[i + 1];
            for (; p < pEnd && q < qEnd; k++)
            {
                int x = Unsafe.Add(ref a, p), y = Unsafe.Add(ref b, q);
                if (isNewPattern) Unsafe.Add(ref indices, k) = x < y ? x : y;
                Unsafe.Add(ref values, k) = x < y ? Unsafe.Add(ref u, p++)
                    : y < x ? factor * Unsafe.Add(ref v, q++)
                    : Unsafe.Add(ref u, p++) + factor * Unsafe.Add(ref v, q++);
            }

            for (; p < pEnd; p++, k++)
            {
                if (isNewPattern) Unsafe.Add(ref indices, k) = Unsafe.Add(ref a, p);
                Unsafe.Add(ref values, k) = Unsafe.Add(ref u, p);
            }

            for (; q < qEnd; q++, k++)
            {
                if (isNewPattern) Unsafe.Add(ref indices, k) = Unsafe.Add(ref b, q);
                Unsafe.Add(ref values, k) = factor * Unsafe.Add(ref v, q);
            }
        }
    }
}
