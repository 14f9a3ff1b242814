using System.Numerics;
using System.Runtime.CompilerServices;

namespace FunctionalCG.Kernels;

/// <summary>Sorts triplets by row, by counting. A row keeps its entries in the order given, on any number of threads.</summary>
internal static class RowBuckets
{
    /// <summary>Fewer triplets than this are not worth a thread.</summary>
    private const int FewestOfOneThread = 1 << 16;

    /// <summary>The triplets of all parts as rows, unsorted and with their duplicates. Their rows must be in range.</summary>
    public static Csr<T> Of<T>(int rows, int columns, IReadOnlyList<ReadOnlyMemory<(int Row, int Column, T Value)>> parts)
        where T : INumber<T>
    {
        // Each thread has a counter for every row, which pays only if it has as many triplets.
        int total = parts.Sum(part => part.Length), threads = Math.Clamp(total / Math.Max(rows, FewestOfOneThread), 1, Team.Size);
        var next = new int[threads][];
        for (int thread = 0; thread < threads; thread++) next[thread] = Buffers.Zeroed<int>(rows);
        ForShares((thread, share) => Count(share.Span, next[thread]));
        var matrix = new Csr<T>(
            rows, columns, Offsets(next, rows), Buffers.Uninitialized<int>(total), Buffers.Uninitialized<T>(total));
        ForShares((thread, share) => Scatter(share.Span, next[thread], matrix.Indices, matrix.Values));
        return matrix;

        void ForShares(Action<int, ReadOnlyMemory<(int, int, T)>> body) => Team.Run(threads, thread =>
        {
            int start = (int)((long)total * thread / threads), end = (int)(total * (thread + 1L) / threads);
            foreach (var part in parts)
            {
                body(thread, part[Math.Clamp(start, 0, part.Length)..Math.Clamp(end, 0, part.Length)]);
                (start, end) = (start - part.Length, end - part.Length);
            }
        });
    }

    [MethodImpl(Simd.Hot)]
    private static void Count<T>(ReadOnlySpan<(int Row, int Column, T Value)> triplets, int[] counts)
    {
        foreach (ref readonly var triplet in triplets) counts[triplet.Row]++;
    }

    /// <summary>Turns each thread's counts into its first place in each row, and returns the row starts.</summary>
    [MethodImpl(Simd.Hot)]
    private static int[] Offsets(int[][] next, int rows)
    {
        var starts = Buffers.Uninitialized<int>(rows + 1);
        int total = 0;
        for (int i = 0; i < rows; i++)
        {
            starts[i] = total;
            foreach (var counts in next) (counts[i], total) = (total, total + counts[i]);
        }

        starts[rows] = total;
        return starts;
    }

    [MethodImpl(Simd.Hot)]
    private static void Scatter<T>(ReadOnlySpan<(int Row, int Column, T Value)> triplets, int[] next, int[] indices, T[] values)
    {
        foreach (ref readonly var triplet in triplets)
        {
            int place = next[triplet.Row]++;
            (indices[place], values[place]) = (triplet.Column, triplet.Value);
        }
    }
}
