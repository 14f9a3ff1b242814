using System.Numerics;
using System.Runtime.CompilerServices;

namespace FunctionalCG.Kernels;

/// <summary>Builds compressed sparse rows.</summary>
internal static class Csr
{
    /// <summary>Turns row lengths, stored one place up, into row starts.</summary>
    [MethodImpl(Simd.Hot)]
    public static void Accumulate(Span<int> starts)
    {
        for (int i = 0, total = 0; i < starts.Length; i++) starts[i] = total = checked(total + starts[i]);
    }

    /// <summary>
    /// The transpose, with sorted rows. Each thread takes a range of columns, and skips the blocks that miss it.
    /// </summary>
    public static Csr<T> Transpose<T>(this Csr<T> matrix) where T : INumber<T> => Transpose<T, Stored<T>>(matrix, default);

    /// <summary>A pattern's transpose, whose values say where in the pattern each entry is.</summary>
    public static Csr<int> TransposedPlaces(int rows, int columns, int[] starts, int[] indices) =>
        Transpose<int, Places>(new(rows, columns, starts, indices, []), default);

    private static Csr<T> Transpose<T, TValues>(Csr<T> matrix, TValues source)
        where T : INumber<T>
        where TValues : struct, IValues<T>
    {
        var spans = new (int Low, int High)[Math.Max(1, Blocks.Count(matrix.Rows))];
        Blocks.For(matrix.Rows, (start, end) =>
        {
            int reach = SlicedLayout.Reach(matrix.Indices.AsSpan(matrix.Starts[start]..matrix.Starts[end]), out int low);
            spans[start / Blocks.Size] = (low, low + reach);
        }, matrix.Cost);

        // Counts go two places up, so that filling leaves each row's start where it belongs.
        var next = Buffers.Zeroed<int>(matrix.Columns + 2);
        var (indices, values) = (Buffers.Uninitialized<int>(matrix.NonZeros), Buffers.Uninitialized<T>(matrix.NonZeros));
        ForBlocks((start, end, low, count) => Count(matrix, start, end, low, count, next));
        Accumulate(next);
        ForBlocks((start, end, low, count) => Fill(matrix, source, start, end, low, count, next, indices, values));
        return new(matrix.Columns, matrix.Rows, next, indices, values);

        void ForBlocks(Action<int, int, int, uint> body)
        {
            int ranges = Math.Clamp(matrix.NonZeros / 20_000, 1, Team.Size);
            Team.Run(ranges, range =>
            {
                int low = (int)((long)matrix.Columns * range / ranges), end = (int)(matrix.Columns * (range + 1L) / ranges);
                for (int block = 0; block < spans.Length; block++)
                {
                    if (spans[block].High < low || spans[block].Low >= end) continue;
                    body(block * Blocks.Size, (int)Math.Min(matrix.Rows, (block + 1L) * Blocks.Size), low, (uint)(end - low));
                }
            });
        }
    }

    [MethodImpl(Simd.Hot)]
    private static void Count<T>(Csr<T> matrix, int start, int end, int low, uint count, int[] next) where T : INumber<T>
    {
        foreach (int column in matrix.Indices.AsSpan(matrix.Starts[start]..matrix.Starts[end]))
        {
            if ((uint)(column - low) < count) next[column + 2]++;
        }
    }

    [MethodImpl(Simd.Hot)]
    private static void Fill<T, TValues>(
        Csr<T> matrix, TValues source, int start, int end, int low, uint count, int[] next, int[] indices, T[] values)
        where T : INumber<T>
        where TValues : struct, IValues<T>
    {
        var (starts, columns, entries) = (matrix.Starts, matrix.Indices, matrix.Values);
        for (int i = start; i < end; i++)
        {
            for (int k = starts[i], last = starts[i + 1]; k < last; k++)
            {
                if ((uint)(columns[k] - low) >= count) continue;
                int place = next[columns[k] + 1]++;
                (indices[place], values[place]) = (i, source.At(entries, k));
            }
        }
    }

    private interface IValues<T>
    {
        T At(T[] entries, int k);
    }

    private readonly struct Stored<T> : IValues<T>
    {
        public T At(T[] entries, int k) => entries[k];
    }

    private readonly struct Places : IValues<int>
    {
        public int At(int[] entries, int k) => k;
    }
}
