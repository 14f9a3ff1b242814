using System.Numerics;
using System.Runtime.CompilerServices;

namespace FunctionalCG.Kernels;

/// <summary>Chooses the fastest layout for a matrix.</summary>
internal static class SparseLayout
{
    /// <summary>Below this many entries, analysing a matrix costs more than it saves.</summary>
    private const int WorthArranging = 2_000;

    /// <param name="matrix">The matrix, with sorted rows.</param>
    /// <param name="isSymmetric">Whether it equals its transpose exactly; asked only when that would help.</param>
    public static SparseLayout<T> For<T>(Csr<T> matrix, Func<bool> isSymmetric) where T : INumber<T> =>
        TryArrange<T, T, Unchanged<T>>(matrix, default, isSymmetric) ?? matrix;

    /// <param name="matrix">The matrix.</param>
    /// <param name="scaling">What the layout holds in place of each entry.</param>
    /// <param name="isSymmetric">As above, or null if the rows may be unsorted.</param>
    public static SparseLayout<T> For<TSource, T>(Csr<TSource> matrix, Scaled<TSource, T> scaling, Func<bool>? isSymmetric)
        where TSource : INumber<TSource>
        where T : INumber<T>
    {
        if (TryArrange<TSource, T, Scaled<TSource, T>>(matrix, scaling, isSymmetric) is { } layout) return layout;
        var (starts, indices, values) = (matrix.Starts, matrix.Indices, Buffers.Uninitialized<T>(matrix.NonZeros));
        Blocks.For(matrix.Rows, [MethodImpl(Simd.Hot)] (start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                for (int k = starts[i]; k < starts[i + 1]; k++) values[k] = scaling.Map(i, indices[k], matrix.Values[k]);
            }
        }, matrix.Cost);
        return new Csr<T>(matrix.Rows, matrix.Columns, starts, indices, values);
    }

    private static SparseLayout<T>? TryArrange<TSource, T, TMap>(Csr<TSource> matrix, TMap map, Func<bool>? isSymmetric)
        where TSource : INumber<TSource>
        where T : INumber<T>
        where TMap : struct, IEntryMap<TSource, T> =>
        matrix.NonZeros < WorthArranging || !Simd.Knows<T>()
            ? null
            : (isSymmetric is null ? null : DiagonalLayout<T>.TryBuild(matrix, map, isSymmetric))
                ?? SlicedLayout.TryBuild<TSource, T, TMap>(matrix, map);
}
