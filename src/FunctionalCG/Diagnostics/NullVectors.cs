using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>Finds vectors that a symmetric matrix takes to zero, exactly or to the precision of its entries.</summary>
internal static class NullVectors
{
    /// <summary>What entries of six digits, as C's %g and %f write them, can add up to in a row that should give zero.</summary>
    private const double SixDigits = 1e-5;

    /// <summary>The rounding of a row's sum, in units of ε times its diagonal entry.</summary>
    private const double RoundingOfARow = 64;

    /// <summary>The constants on the connected parts whose rows add up to zero, or null if there are none.</summary>
    public static NullSpace<T>? Constants<T>(LinearOperator<T> a) where T : INumber<T>
    {
        if (a.KnownDiagonal is null) return null;
        var ones = Vec.Ones<T>(a.Rows);
        var misses = Misses(a, ones.Items);

        // A weakly grounded part is not taken for a floating one while there is a true one to blame.
        foreach (double precision in Scalar<T>.IsExact ? [0] : new[] { RoundingOfARow * Scalar<T>.Epsilon, SixDigits })
        {
            if ((a as SparseMat<T> ?? (a as DenseMat<T>)?.ToSparse()) is { } matrix)
            {
                if (FloatingParts(matrix, misses, precision) is { } parts) return parts;
            }
            else if (a.InnerProduct.MaxAbs(misses) <= precision)
            {
                return NullSpace<T>.Empty(a).With(ones);
            }
        }

        return null;
    }

    /// <summary>The largest row sum over its diagonal entry, if that is what rounded entries would leave of zero.</summary>
    public static double? RoundedRowSum<T>(LinearOperator<T> a) where T : INumber<T>
    {
        if (Scalar<T>.IsExact || a is not (SparseMat<T> or DenseMat<T>)) return null;
        double largest = 0;
        for (int i = 0; i < a.Rows && largest <= SixDigits; i++)
        {
            T sum = T.Zero;
            foreach (var entry in a is SparseMat<T> sparse ? sparse.Csr.ValuesOf(i) : ((DenseMat<T>)a).Row(i)) sum += entry;
            if (!T.IsZero(sum)) largest = Math.Max(largest, Math.Abs(Scalar<T>.ToDouble(sum / a.KnownDiagonal![i])));
        }

        return largest > RoundingOfARow * Scalar<T>.Epsilon && largest <= SixDigits ? largest : null;
    }

    /// <summary>The null vector on which a run has broken down or been stopped, or null if it ended for another reason.</summary>
    public static Vec<T>? Behind<T>(LinearResult<T> run) where T : INumber<T>
    {
        if (run.Outcome == Outcome.Inconsistent) return run.Ending.NullVector as Vec<T>;
        if (Scalar<T>.IsExact || run.Outcome is not (Outcome.NotPositiveDefinite or Outcome.BadPreconditioner or Outcome.Stopped))
            return null;

        // In a matrix within δ of a semidefinite one with a unit diagonal, |dᵀAd| ≤ δ gives ‖Ad‖² ≤ 2δ‖A‖.
        var (a, d) = (run.State.System.A, run.State.D);
        if (a.KnownDiagonal is null) return run.Outcome == Outcome.Stopped ? d : null;
        double delta = run.Outcome == Outcome.Stopped ? SixDigits * SixDigits : SixDigits;
        var (roots, image) = (new Vec<T>(RowScales<T>.Of(a, isDefinite: true).Roots), a * d);
        double size = a.InnerProduct.Norm(d.PointwiseMultiply(roots).Items);
        double curvature = Scalar<T>.ToDouble(a.InnerProduct.Dot(d.Items, image.Items)) / size / size;
        double stretch = a.InnerProduct.Norm(image.PointwiseDivide(roots).Items) / size;
        return Math.Abs(curvature) <= delta && stretch * stretch <= 16 * delta ? d : null;
    }

    /// <summary>
    /// Whether the matrix takes the space to zero in the scalar's precision, and not just in that of its entries.
    /// </summary>
    public static bool AreExact<T>(LinearOperator<T> a, NullSpace<T> space) where T : INumber<T>
    {
        if (Scalar<T>.IsExact || a.KnownDiagonal is not { } diagonal) return true;
        return space.Members(a.Rows).All(v =>
        {
            var weighed = v.PointwiseMultiply(new(diagonal));
            double terms = Scalar<T>.ToDouble(a.InnerProduct.Dot(v.Items, weighed.Items));
            return Math.Abs(Scalar<T>.ToDouble(a.InnerProduct.Dot(v.Items, (a * v).Items)))
                <= Math.Max(RoundingOfARow * Scalar<T>.Epsilon, SixDigits * SixDigits) * terms;
        });
    }

    // |Av|ᵢ / |aᵢᵢ|, which is 0 in an empty row.
    private static T[] Misses<T>(LinearOperator<T> a, T[] v) where T : INumber<T>
    {
        var (image, diagonal) = (a.Apply(new Vec<T>(v)).Items, a.KnownDiagonal!);
        for (int i = 0; i < image.Length; i++)
            image[i] = T.IsZero(image[i]) ? T.Zero : T.IsZero(diagonal[i]) ? T.One : T.Abs(image[i] / diagonal[i]);
        return image;
    }

    [MethodImpl(Simd.Hot)]
    private static NullSpace<T>? FloatingParts<T>(SparseMat<T> a, T[] misses, double precision) where T : INumber<T>
    {
        const int Unseen = -2, Grounded = -1;
        var (labels, part, sizes) = (new int[a.Rows], new int[a.Rows], new List<int>());
        Array.Fill(labels, Unseen);
        for (int root = 0; root < a.Rows; root++)
        {
            if (labels[root] != Unseen) continue;
            (labels[root], part[0]) = (Grounded, root);
            var (size, floats) = (1, true);
            for (int head = 0; head < size; head++)
            {
                floats &= Scalar<T>.ToDouble(misses[part[head]]) <= precision;
                for (int k = a.RowStarts[part[head]]; k < a.RowStarts[part[head] + 1]; k++)
                {
                    if (a.ColumnIndices[k] is int j && labels[j] == Unseen && !T.IsZero(a.Values[k]))
                        (labels[j], part[size++]) = (Grounded, j);
                }
            }

            if (!floats) continue;
            foreach (int i in part.AsSpan(0, size)) labels[i] = sizes.Count;
            sizes.Add(size);
        }

        return sizes.Count == 0 ? null
            : sizes[0] == a.Rows ? NullSpace<T>.Empty(a).With(Vec.Ones<T>(a.Rows))
            : new(a.InnerProduct, labels, [.. sizes]);
    }
}
