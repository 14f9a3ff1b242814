using System.Numerics;
using System.Runtime.CompilerServices;

namespace FunctionalCG.Kernels;

/// <summary>
/// Several vectors, stored row by row, so that SIMD lanes run across the columns and one entry of a matrix serves them all.
/// </summary>
/// <param name="Items">The entries.</param>
/// <param name="Width">The places in a row, from <see cref="WidthFor"/>. Those beyond the columns hold zeros.</param>
/// <param name="Count">The number of columns.</param>
internal readonly record struct Multivector<T>(T[] Items, int Width, int Count) where T : INumber<T>
{
    /// <summary>So many rows of a few multivectors stay in the first-level cache.</summary>
    private const int RowsAtOnce = 32;

    public int Rows => Items.Length / Width;

    /// <summary>The least width for so many columns: whole tiles of the kernels.</summary>
    public static int WidthFor(int count)
    {
        int tile = Math.Max(4, 2 * MultivectorKernels<T>.Best.Lanes);
        return (Math.Max(count, 1) + tile - 1) / tile * tile;
    }

    /// <summary>Calls <paramref name="body"/> on all threads with a few rows at a time, in order within each block.</summary>
    public void ForRows(Action<int, int> body) => Blocks.For(Rows, [MethodImpl(Simd.Hot)] (start, end) =>
    {
        for (; start < end; start += RowsAtOnce) body(start, Math.Min(end, start + RowsAtOnce));
    }, Width * Width);

    /// <summary>Copies each column to an array of its own.</summary>
    public T[][] Split()
    {
        int rows = Rows;
        T[][] columns = [.. Enumerable.Range(0, Count).Select(_ => Buffers.Uninitialized<T>(rows))];
        SplitTo(columns);
        return columns;
    }

    public void SplitTo(T[][] columns)
    {
        var (items, width) = (Items, Width);
        ForRows([MethodImpl(Simd.Hot)] (start, end) =>
        {
            for (int j = 0; j < columns.Length; j++)
            {
                var column = columns[j].AsSpan(start..end);
                for (int i = 0, place = start * width + j; i < column.Length; i++, place += width) column[i] = items[place];
            }
        });
    }

    /// <summary>Takes its columns from arrays of their own.</summary>
    public void MergeFrom(T[][] columns)
    {
        var (items, width) = (Items, Width);
        ForRows([MethodImpl(Simd.Hot)] (start, end) =>
        {
            if (columns.Length < width) Array.Clear(items, start * width, (end - start) * width);
            for (int j = 0; j < columns.Length; j++)
            {
                var column = columns[j].AsSpan(start..end);
                for (int i = 0, place = start * width + j; i < column.Length; i++, place += width) items[place] = column[i];
            }
        });
    }

    /// <summary>
    /// Writes to <paramref name="result"/> what a function makes of each column, for an operator that takes just one.
    /// </summary>
    public void MapColumns(Action<T[], T[]> map, Multivector<T> result, Pool<T[]> arrays)
    {
        T[][] columns = [.. Enumerable.Range(0, Count).Select(_ => arrays.Take())];
        var spare = arrays.Take();
        SplitTo(columns);
        for (int j = 0; j < Count; j++)
        {
            map(columns[j], spare);
            (columns[j], spare) = (spare, columns[j]);
        }

        result.MergeFrom(columns);
        Array.ForEach([.. columns, spare], arrays.Return);
    }

    /// <summary>The rows [start, end) of this = <paramref name="first"/> + u·m, where m is u's width by this one's.</summary>
    public void SetToSum(Multivector<T>? first, Multivector<T> u, T[] m, int start, int end) =>
        MultivectorKernels<T>.Best.Update(first?.Items, u, m, this, start, end);
}
