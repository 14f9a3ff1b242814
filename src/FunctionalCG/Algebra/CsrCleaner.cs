using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>Puts CSR arrays in the form that the kernels expect: sorted rows, no duplicates, no spare room.</summary>
internal static class CsrCleaner
{
    /// <summary>Marks the end of a row that has shrunk.</summary>
    private const int Unused = -1;

    /// <summary>
    /// The clean matrix, in the same arrays where possible. Duplicates add up in the order given, so a symmetric assembly stays
    /// symmetric to the bit.
    /// </summary>
    public static Csr<T> Clean<T>(Csr<T> matrix) where T : INumber<T>
    {
        var pool = new Pool<RowSum<T>>(() => new());
        int kept = Blocks.Fold(matrix.Rows, (start, end) => CleanRows(matrix, pool, start, end), (a, b) => a + b, matrix.Cost);
        return kept == matrix.Values.Length && kept == matrix.Indices.Length ? matrix : Compact(matrix);
    }

    [MethodImpl(Simd.Hot)]
    private static int CleanRows<T>(Csr<T> matrix, Pool<RowSum<T>> pool, int start, int end) where T : INumber<T>
    {
        var row = pool.Take();
        int kept = matrix.Starts[end] - matrix.Starts[start];
        for (int i = start; i < end; i++)
        {
            var columns = matrix.ColumnsOf(i);
            if (Ascends(columns)) continue;
            int count = row.Arrange(columns);
            row.Write(matrix.ValuesOf(i), columns, matrix.ValuesOf(i));
            if (count < columns.Length) columns[count] = Unused;
            kept -= columns.Length - count;
        }

        pool.Return(row);
        return kept;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Ascends(ReadOnlySpan<int> columns)
    {
        for (int k = 1; k < columns.Length; k++)
        {
            if (columns[k] <= columns[k - 1]) return false;
        }

        return true;
    }

    private static Csr<T> Compact<T>(Csr<T> matrix) where T : INumber<T>
    {
        var lengths = Buffers.Uninitialized<int>(matrix.Rows + 1);
        Blocks.For(matrix.Rows, [MethodImpl(Simd.Hot)] (start, end) =>
        {
            for (int i = start; i < end; i++)
                lengths[i + 1] = matrix.ColumnsOf(i).IndexOf(Unused) is >= 0 and int length ? length : matrix.ColumnsOf(i).Length;
        }, matrix.Cost);

        var compact = CsrRows.Allocate<T>(matrix.Rows, matrix.Columns, lengths);
        Blocks.For(matrix.Rows, [MethodImpl(Simd.Hot)] (start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                var columns = compact.ColumnsOf(i);
                matrix.ColumnsOf(i)[..columns.Length].CopyTo(columns);
                matrix.ValuesOf(i)[..columns.Length].CopyTo(compact.ValuesOf(i));
            }
        }, matrix.Cost);
        return compact;
    }
}
