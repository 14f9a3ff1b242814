using System.Numerics;
using System.Runtime.CompilerServices;

namespace FunctionalCG.Kernels;

/// <summary>The product of two sparse matrices, row by row (Gustavson): one pass counts its entries, and one computes them.</summary>
internal static class SparseProduct
{
    /// <summary>The product, with sorted rows; or null if it has more entries than an array holds.</summary>
    public static Csr<T>? Of<T>(Csr<T> left, Csr<T> right) where T : INumber<T>
    {
        int cost = (int)Math.Min((long)left.Cost * right.Cost, int.MaxValue);
        if (Blocks.Fold(left.Rows, (start, end) => Fewest(left, right, start, end), (a, b) => a + b, left.Cost) > Array.MaxLength)
            return null;

        var pool = new Pool<RowSum<T>>(() => new());
        var lengths = Buffers.Uninitialized<int>(left.Rows + 1);
        long count = Blocks.Fold(left.Rows, (start, end) => Count(left, right, pool, lengths, start, end), (a, b) => a + b, cost);
        if (count > Array.MaxLength) return null;

        var product = CsrRows.Allocate<T>(left.Rows, right.Columns, lengths);
        Blocks.For(left.Rows, (start, end) => Fill(left, right, pool, product, start, end), cost);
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

    [MethodImpl(Simd.Hot)]
    private static long Count<T>(Csr<T> left, Csr<T> right, Pool<RowSum<T>> pool, int[] lengths, int start, int end)
        where T : INumber<T>
    {
        var (row, starts, count) = (pool.Take(), right.Starts, 0L);
        for (int i = start; i < end; i++)
        {
            int terms = 0;
            foreach (int k in left.ColumnsOf(i)) terms += starts[k + 1] - starts[k];
            row.Start(Math.Min(terms, right.Columns));
            foreach (int k in left.ColumnsOf(i)) row.Mark(right.ColumnsOf(k));
            count += lengths[i + 1] = row.Count;
        }

        pool.Return(row);
        return count;
    }

    [MethodImpl(Simd.Hot)]
    private static void Fill<T>(Csr<T> left, Csr<T> right, Pool<RowSum<T>> pool, Csr<T> product, int start, int end)
        where T : INumber<T>
    {
        var row = pool.Take();
        for (int i = start; i < end; i++)
        {
            var columns = left.ColumnsOf(i);
            var factors = left.ValuesOf(i);
            row.Start(product.ColumnsOf(i).Length);
            for (int k = 0; k < columns.Length; k++) row.Add(factors[k], right.ColumnsOf(columns[k]), right.ValuesOf(columns[k]));
            row.CopyTo(product.ColumnsOf(i), product.ValuesOf(i));
        }

        pool.Return(row);
    }
}
