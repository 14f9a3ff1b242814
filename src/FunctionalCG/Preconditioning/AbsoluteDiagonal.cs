using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>A positive diagonal that scales any square matrix.</summary>
internal static class AbsoluteDiagonal
{
    /// <summary>
    /// A diagonal entry below this share of its Schur complement, such as a regularised constraint's, counts as zero.
    /// </summary>
    private const double Negligible = 1e-3;

    /// <summary>
    /// |aᵢᵢ|. In place of a zero stands Σⱼ aᵢⱼ² / |aⱼⱼ|, the diagonal of a saddle point's Schur complement, or failing that the
    /// row's largest entry.
    /// </summary>
    public static T[] Of<T>(SparseMat<T> a) where T : INumber<T>
    {
        var (given, diagonal) = (a.KnownDiagonal, Buffers.Uninitialized<T>(a.Rows));
        T negligible = Scalar<T>.FromDouble(Negligible), ofEmptyRow = a.Magnitude > 0 ? Scalar<T>.FromDouble(a.Magnitude) : T.One;
        Blocks.For(a.Rows, [MethodImpl(Simd.Hot)] (start, end) =>
        {
            var (starts, indices, values) = (a.RowStarts, a.ColumnIndices, a.Values);
            for (int i = start; i < end; i++)
            {
                T own = T.Abs(given[i]), schur = T.Zero, largest = T.Zero;
                for (int k = starts[i]; k < starts[i + 1]; k++)
                {
                    T entry = T.Abs(values[k]), other = T.Abs(given[indices[k]]);
                    if (entry > largest) largest = entry;
                    if (other > own && own < negligible * entry) schur += entry / other * entry;
                }

                diagonal[i] = own < negligible * schur && T.IsFinite(schur) ? schur
                    : !T.IsZero(own) ? own
                    : !T.IsZero(largest) ? largest
                    : ofEmptyRow;
            }
        }, a.Csr.Cost);
        return diagonal;
    }
}
