using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// IC(0): LDLᵀ with the pattern of A. Where that breaks down or is unstable, it factors A + shift·diag(A) for ever
/// larger shifts, which is to scale A to a unit diagonal and add a multiple of I (Manteuffel, 1980).
/// </summary>
internal sealed class IncompleteCholesky<T> where T : INumber<T>
{
    private const double FirstShift = 1.0 / 1024;

    // Pivots that are barely positive give M⁻¹A huge eigenvalues, and CG then does worse than with Jacobi.
    private const double LargestStable = 5;

    private readonly Triangle<T> a;
    private readonly T[] entries;
    private readonly T[] weights;
    private readonly Pool<T[]> rows;

    private IncompleteCholesky(Triangle<T> a)
    {
        (entries, weights) = (Buffers.Uninitialized<T>(a.Below.NonZeros), Buffers.Uninitialized<T>(a.Below.Rows));
        (this.a, rows) = (a, new(() => Buffers.Zeroed<T>(weights.Length)));
    }

    /// <summary>The factors. If no shift helps then A is not positive definite, and Jacobi is left to let CG prove it.</summary>
    /// <remarks>A shift of n makes any scaled positive definite matrix diagonally dominant.</remarks>
    public static Preconditioner<T> Of(SparseMat<T> matrix, T[] diagonal) =>
        TryWithin(4.0 * matrix.Rows, matrix, new(matrix.Csr, diagonal)) ?? new Jacobi<T>(diagonal);

    /// <summary>The factors, unless they need a larger shift than this.</summary>
    public static Preconditioner<T>? TryWithin(double largestShift, SparseMat<T> matrix, Triangle<T> triangle)
    {
        // Without positive entries off the diagonal, the eigenvalues of M⁻¹A are below 2.
        bool surelyStable = Scalar<T>.IsExact || !HasPositive(triangle.Below.Values);
        var attempt = new IncompleteCholesky<T>(triangle);
        for (double shift = 0; shift <= largestShift; shift = Math.Max(FirstShift, 4 * shift))
        {
            if (!attempt.TryFactor(Scalar<T>.FromDouble(1 + shift))) continue;
            string description = "incomplete Cholesky" + (shift > 0 ? Invariant($" with a diagonal shifted by {shift:G2}") : "");
            var factors = new Factors<T>("ic", description, triangle, attempt.entries, attempt.weights);
            if (surelyStable || !(Trial.LargestEigenvalueOf(matrix, factors) > LargestStable)) return factors;
        }

        return null;
    }

    [MethodImpl(Simd.Hot)]
    private static bool HasPositive(T[] values)
    {
        foreach (T value in values)
        {
            if (value > T.Zero) return true;
        }

        return false;
    }

    private bool TryFactor(T boost)
    {
        bool sound = true;
        a.Schedule.Forward((start, end) =>
        {
            var row = rows.Take();
            if (sound && !TryFactor(boost, row, start, end)) sound = false;
            rows.Return(row);
        });
        return sound;
    }

    // lᵢⱼdⱼ = aᵢⱼ − Σₘ (lᵢₘdₘ) lⱼₘ and dᵢ = aᵢᵢ − Σⱼ (lᵢⱼdⱼ) lᵢⱼ. row holds the lᵢₘdₘ so far, and zeros.
    [MethodImpl(Simd.Hot)]
    private bool TryFactor(T boost, T[] row, int start, int end)
    {
        var (starts, indices, values, l) = (a.Below.Starts, a.Below.Indices, a.Below.Values, entries);
        T lostInRounding = Scalar<T>.FromDouble(Math.Pow(Scalar<T>.Epsilon, 0.75));
        T surelyNegative = Scalar<T>.FromDouble(Math.Sqrt(Scalar<T>.Epsilon));
        for (int i = start; i < end; i++)
        {
            T pivot = boost * a.Diagonal[i];
            int first = starts[i], last = starts[i + 1];
            for (int k = first; k < last; k++)
            {
                int j = indices[k];
                T sum = values[k];
                if (starts[j + 1] - starts[j] > 16 * (k - first + 1)) sum -= OverlapWithLongRow(row, first, k, j);
                else for (int m = starts[j], stop = starts[j + 1]; m < stop; m++) sum -= row[indices[m]] * l[m];
                (row[j], l[k]) = (sum, sum * weights[j]);
                pivot -= sum * l[k];
            }

            for (int k = first; k < last; k++) row[indices[k]] = T.Zero;
            if (!(pivot >= -surelyNegative * a.Diagonal[i])) return false;

            // A pivot that is lost in rounding belongs to a null vector. Grounding its node keeps the factors exact.
            weights[i] = T.One / (pivot > lostInRounding * a.Diagonal[i] ? pivot : a.Diagonal[i]);
        }

        return true;
    }

    // Searching row j for each of this row's few entries keeps a dense row from costing n² in all.
    private T OverlapWithLongRow(T[] row, int first, int last, int j)
    {
        T sum = T.Zero;
        foreach (int column in a.Below.Indices.AsSpan(first..last))
        {
            if (a.Below.Find(j, column) is >= 0 and int place) sum += row[column] * entries[place];
        }

        return sum;
    }
}
