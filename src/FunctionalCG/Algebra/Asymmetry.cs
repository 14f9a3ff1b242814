using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>An entry that differs from its mirror image. Row and column count from 0.</summary>
internal sealed record Asymmetry<T>(long Row, long Column, T Entry, T Mirror) where T : INumber<T>
{
    // The cache lines of so many twins fit in the first-level cache.
    private const int Batch = 128;

    // More than the entries of any matrix, so that no other count cancels it.
    private const long Failed = 1L << 32;

    /// <summary>
    /// The asymmetry, unless rounding explains it: in the entries, or in a sum of terms the size of their diagonals.
    /// </summary>
    public static Asymmetry<T>? Of(long row, long column, T entry, T mirror, T rowDiagonal, T columnDiagonal)
    {
        if (entry == mirror) return null;
        if (Scalar<T>.IsExact) return new(row, column, entry, mirror);
        double scale = Math.Max(
            Scalar<T>.ToDouble(T.Max(T.Abs(entry), T.Abs(mirror))),
            Scalar<T>.Sqrt(T.Abs(rowDiagonal)) * Scalar<T>.Sqrt(T.Abs(columnDiagonal)));
        double rounding = Math.Pow(Scalar<T>.Epsilon, 0.75) * scale;
        return Scalar<T>.ToDouble(T.Abs(entry - mirror)) <= rounding ? null : new(row, column, entry, mirror);
    }

    /// <summary>Whether a square matrix equals its transpose to the last bit.</summary>
    public static bool IsAbsent(Csr<T> matrix) =>
        Blocks.Fold(
            matrix.Rows, (start, end) => Unmatched(matrix, start, end), (left, right) => left + right, 2 * matrix.Cost) == 0;

    /// <summary>The first asymmetry of a square matrix.</summary>
    public static Asymmetry<T>? Find(Csr<T> matrix, T[] diagonal) =>
        Blocks.Fold(
            matrix.Rows, (start, end) => Find(matrix, diagonal, start, end), (left, right) => left ?? right, 2 * matrix.Cost);

    public override string ToString() =>
        Invariant($"entry ({Row + 1},{Column + 1}) is {Entry} and entry ({Column + 1},{Row + 1}) is {Mirror}");

    // Looks up only the upper entries. If each has its twin, equal counts leave no lower entry without one.
    [MethodImpl(Simd.Hot)]
    private static long Unmatched(Csr<T> matrix, int start, int end)
    {
        var (starts, indices, values) = (matrix.Starts, matrix.Indices, matrix.Values);
        Span<int> rows = stackalloc int[Batch], places = stackalloc int[Batch];
        long unmatched = 0;
        for (int i = start, count = 0; i < end; i++)
        {
            int k = starts[i], last = starts[i + 1];
            for (; k < last && Simd.At(indices, k) < i; k++) unmatched += T.IsZero(Simd.At(values, k)) ? 0 : 1;
            for (k += k < last && indices[k] == i ? 1 : 0; k < last; k++)
            {
                if (T.IsZero(Simd.At(values, k))) continue;
                (rows[count], places[count++], unmatched) = (i, k, unmatched - 1);
                if (count < Batch) continue;
                if (!HaveTwins(matrix, rows, places)) return Failed;
                count = 0;
            }

            if (i == end - 1 && !HaveTwins(matrix, rows[..count], places[..count])) return Failed;
        }

        return unmatched;
    }

    // In a mesh that is in no order each stage misses the cache, so it is done for all entries before the next needs it.
    [MethodImpl(Simd.Hot)]
    private static bool HaveTwins(Csr<T> matrix, Span<int> rows, ReadOnlySpan<int> places)
    {
        var (starts, indices, values) = (matrix.Starts, matrix.Indices, matrix.Values);
        foreach (int k in places) BlockLanes.Prefetch(ref Simd.At(indices, Simd.At(starts, Simd.At(indices, k))), 0);
        for (int c = 0; c < rows.Length; c++)
        {
            if ((rows[c] = matrix.Find(Simd.At(indices, places[c]), rows[c])) < 0) return false;
            BlockLanes.Prefetch(ref Simd.At(values, rows[c]), 0);
        }

        for (int c = 0; c < rows.Length; c++)
        {
            if (Simd.At(values, rows[c]) != Simd.At(values, places[c])) return false;
        }

        return true;
    }

    [MethodImpl(Simd.Hot)]
    private static Asymmetry<T>? Find(Csr<T> matrix, T[] diagonal, int start, int end)
    {
        for (int i = start; i < end; i++)
        {
            for (int k = matrix.Starts[i]; k < matrix.Starts[i + 1]; k++)
            {
                int j = matrix.Indices[k], twin = matrix.Find(j, i);
                if (Of(i, j, matrix.Values[k], twin < 0 ? T.Zero : matrix.Values[twin], diagonal[i], diagonal[j]) is { } fault)
                    return fault;
            }
        }

        return null;
    }
}
