using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FunctionalCG.Kernels;

/// <summary>
/// A sparse product for multigrid, in which many terms fall on each entry. The right factor's rows are made of whole runs of
/// adjacent columns, one run for each aggregate, and so are the product's. Its rows are not sorted. Indices are trusted.
/// </summary>
internal static class RunProduct
{
    /// <exception cref="OverflowException">The product has more entries than an array holds.</exception>
    public static Csr<double> Of(Csr<double> left, Csr<double> right, int run)
    {
        var (starts, cost) = (Buffers.Zeroed<int>(left.Rows + 1), left.Cost * Math.Max(1, right.Cost / run));
        ForRows((marks, start, end) => Count(left, right, run, starts, marks, start, end));
        Csr.Accumulate(starts);
        var (indices, values) = (Buffers.Uninitialized<int>(starts[^1]), Buffers.Uninitialized<double>(starts[^1]));
        var product = new Csr<double>(left.Rows, right.Columns, starts, indices, values);
        ForRows((marks, start, end) => Fill(left, right, run, product, marks, start, end));
        return product;

        void ForRows(Action<int[], int, int> body)
        {
            var pool = new Pool<int[]>(() => new int[right.Columns + 1]);
            Blocks.For(left.Rows, (start, end) =>
            {
                var marks = pool.Take();
                body(marks, start, end);
                pool.Return(marks);
            }, cost);
        }
    }

    // The rows of one node have the same columns, and so have their products.
    [MethodImpl(Simd.Hot)]
    private static void Count(Csr<double> left, Csr<double> right, int run, int[] lengths, int[] lastRow, int start, int end)
    {
        var starts = right.Starts;
        ref int seen = ref lastRow[0], index = ref Simd.Checked(right.Indices, right.NonZeros);
        for (int i = start, count = 0; i < end; lengths[++i] = count)
        {
            if (run > 1 && i > start && left.ColumnsOf(i).SequenceEqual(left.ColumnsOf(i - 1))) continue;
            count = 0;
            foreach (int j in left.ColumnsOf(i))
            {
                for (nint e = starts[j], last = starts[j + 1]; e < last; e += run)
                {
                    ref int mark = ref Unsafe.Add(ref seen, Unsafe.Add(ref index, e));
                    (count, mark) = (count + (mark != i + 1 ? run : 0), i + 1);
                }
            }
        }
    }

    // ends has, for each run's first column, the end of its place in the product. One outside this row is stale.
    [MethodImpl(Simd.Hot)]
    private static void Fill(Csr<double> left, Csr<double> right, int run, Csr<double> product, int[] ends, int start, int end)
    {
        var (starts, columns) = (right.Starts, product.Indices);
        ref int place = ref ends[0], index = ref Simd.Checked(right.Indices, right.NonZeros);
        ref double value = ref Simd.Checked(right.Values, right.NonZeros);
        ref double sums = ref Simd.Checked(product.Values, product.NonZeros);
        product.Values.AsSpan(product.Starts[start]..product.Starts[end]).Clear();
        for (int i = start; i < end; i++)
        {
            int first = product.Starts[i], next = first;
            for (int k = left.Starts[i], stop = left.Starts[i + 1]; k < stop; k++)
            {
                var factor = Vector128.Create(left.Values[k]);
                for (nint e = starts[left.Indices[k]], last = starts[left.Indices[k] + 1]; e < last; e += run)
                {
                    int column = Unsafe.Add(ref index, e);
                    ref int known = ref Unsafe.Add(ref place, column);
                    if ((uint)(known - first - 1) >= (uint)(next - first))
                    {
                        for (int c = 0; c < run; c++) columns[next++] = column + c;
                        known = next;
                    }

                    ref double sum = ref Unsafe.Add(ref sums, known - run), term = ref Unsafe.Add(ref value, e);
                    nuint lane = 0;
                    for (; lane + 2 <= (nuint)run; lane += 2)
                        (Vector128.LoadUnsafe(ref sum, lane) + factor * Vector128.LoadUnsafe(ref term, lane))
                            .StoreUnsafe(ref sum, lane);
                    if (lane < (nuint)run) Unsafe.Add(ref sum, lane) += factor[0] * Unsafe.Add(ref term, lane);
                }
            }
        }
    }
}
