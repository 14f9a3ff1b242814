using System.Numerics;
using System.Runtime.CompilerServices;

namespace FunctionalCG.Kernels;

/// <summary>
/// The product of two sparse matrices, row by row (Gustavson): one pass counts its entries, and one computes them.
/// </summary>
internal static class SparseProduct
{
    /// <summary>The product, with sorted rows; or null if it has more entries than an array holds.</summary>
    public static Csr<T>? Of<T>(Csr<T> left, Csr<T> right) where T : INumber<T>
    {
        int cost = (int)Math.Min((long)left.Cost * right.Cost, int.MaxValue);
        if (Blocks.Fold(left.Rows, (start, end) => Fewest(left, right, start, end), (a, b) => a + b, left.Cost) > Array.MaxLength)
            return null;

        var pool = new Pool<Rows<T>>(() => new(left, right));
        var lengths = Buffers.Uninitialized<int>(left.Rows + 1);
        long count = Blocks.Fold(left.Rows, (start, end) =>
        {
            var rows = pool.Take();
            long part = rows.Count(lengths, start, end);
            pool.Return(rows);
            return part;
        }, (a, b) => a + b, cost);
        if (count > Array.MaxLength) return null;

        var product = CsrRows.Allocate<T>(left.Rows, right.Columns, lengths);
        Blocks.For(left.Rows, (start, end) =>
        {
            var rows = pool.Take();
            rows.Fill(product, start, end);
            pool.Return(rows);
        }, cost);
        return product;
    }

    // A row of the product is as long as its longest part at least, which shows a hopeless product without counting it.
    [MethodImpl(Simd.Hot)]
    private static long Fewest<T>(Csr<T> left, Csr<T> right, int start, int end) where T : INumber<T>
    {
        long fewest = 0;
        var starts = right.Starts;
        for (int i = start; i < end; i++)
        {
            int longest = 0;
            foreach (int k in left.ColumnsOf(i)) longest = Math.Max(longest, starts[k + 1] - starts[k]);
            fewest += longest;
        }

        return fewest;
    }

    /// <summary>One thread's work space.</summary>
    private sealed class Rows<T>(Csr<T> left, Csr<T> right) where T : INumber<T>
    {
        private readonly RowSum<T> sum = new();
        private int[] columns = [];
        private T[] terms = [];

        [MethodImpl(Simd.Hot)]
        public long Count(int[] lengths, int start, int end)
        {
            long count = 0;
            for (int i = start; i < end; i++)
            {
                int length = Gather(i, withValues: false);
                count += lengths[i + 1] = sum.Arrange(columns.AsSpan(0, length));
            }

            return count;
        }

        [MethodImpl(Simd.Hot)]
        public void Fill(Csr<T> product, int start, int end)
        {
            for (int i = start; i < end; i++)
            {
                int length = Gather(i, withValues: true);
                sum.Arrange(columns.AsSpan(0, length));
                sum.Write(terms.AsSpan(0, length), product.ColumnsOf(i), product.ValuesOf(i));
            }
        }

        /// <summary>Lists a row's terms before any is added, which lets their cache misses overlap.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private int Gather(int row, bool withValues)
        {
            var (starts, length) = (right.Starts, 0);
            var parts = left.ColumnsOf(row);
            var factors = left.ValuesOf(row);
            foreach (int k in parts) length += starts[k + 1] - starts[k];
            int width = Vector<int>.Count;
            if (length + width > columns.Length)
            {
                int room = (int)Math.Min(2L * length, right.NonZeros) + width;
                (columns, terms) = (new int[room], new T[room]);
            }

            ref int column = ref Simd.Checked(columns, length + width), index = ref Simd.Checked(right.Indices, right.NonZeros);
            ref T term = ref Simd.Checked(terms, length + width), value = ref Simd.Checked(right.Values, right.NonZeros);
            nint next = 0, lastWhole = right.NonZeros - width;
            for (int k = 0; k < parts.Length; k++)
            {
                T factor = factors[k];
                nint e = starts[parts[k]], last = starts[parts[k] + 1], to = next;
                next += last - e;

                // Whole registers, which may run past the row's end: the next row overwrites that.
                for (; Simd.Knows<T>() && e < last && e <= lastWhole; e += width, to += width)
                {
                    Simd.Store(ref column, to, Simd.Load(ref index, e));
                    for (int lane = 0; withValues && lane < Vector<int>.Count; lane += Vector<T>.Count)
                        Simd.Store(ref term, to + lane, new Vector<T>(factor) * Simd.Load(ref value, e + lane));
                }

                for (; e < last; e++, to++)
                {
                    Unsafe.Add(ref column, to) = Unsafe.Add(ref index, e);
                    if (withValues) Unsafe.Add(ref term, to) = factor * Unsafe.Add(ref value, e);
                }
            }

            return length;
        }
    }
}
