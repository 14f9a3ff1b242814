using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>dᵀAd along a state's direction, or why no step can be taken along it.</summary>
/// <param name="Value">dᵀAd.</param>
/// <param name="NormEstimate">The largest dᵀAd / dᵀd so far.</param>
/// <param name="Fault">Set unless the value is positive beyond doubt.</param>
internal readonly record struct Curvature<T>(T Value, double NormEstimate, Ending? Fault) where T : INumber<T>
{
    private const double GoldenSection = 0.6180339887498949;

    private static readonly Ending NonFinite = new(
        Outcome.NonFinite, "The product Ad is NaN or infinite: check the operator, or scale the matrix down.");

    private static readonly Ending Indefinite = new(
        Outcome.NotPositiveDefinite,
        "The matrix is not positive definite: the last state's direction d has dᵀAd ≤ 0.");

    private static readonly Ending Inconsistent = new(
        Outcome.Inconsistent,
        "The matrix is singular to working precision, and b is not in its range: check the boundary conditions. "
        + "With its default criterion, ConjugateGradient.Solve gives the least-squares x.");

    /// <summary>Writes q = Ad, and measures it.</summary>
    public static Curvature<T> Along(LinearState<T> s, T[] q, Workspace<T> work)
    {
        var a = s.System.A;
        var (square, value) = a.InnerProduct.Total(a.MultiplyAndMeasure(s.D.Items, q));
        if (!T.IsFinite(value)) return new(value, s.NormEstimate, NonFinite);

        double quotient = Scalar<T>.ToDouble(value) / Scalar<T>.ToDouble(square);
        double normOfA = double.IsFinite(quotient) ? Math.Max(s.NormEstimate, quotient) : s.NormEstimate;
        double scale = Math.Max(normOfA, a.Magnitude);
        bool sound = value > T.Zero && (Scalar<T>.IsExact || quotient > 4 * Scalar<T>.Epsilon * scale);
        return new(value, normOfA, sound ? null : Examine(s, q, value, scale, work.Storage));
    }

    // A tiny curvature may be real, in a badly scaled matrix. It is nothing only if it is lost in the rounding of its own terms.
    private static Ending? Examine(LinearState<T> s, T[] q, T value, double scale, Storage<T> storage)
    {
        var product = s.System.A.InnerProduct;
        double normOfD = product.Norm(s.D.Items), normOfQ = product.Norm(q);
        if (normOfD == 0) return Residuals.Vanished;
        if (Scalar<T>.IsExact) return normOfQ == 0 ? InconsistentAlong(s.D) : Indefinite;

        double noise = Scalar<T>.Epsilon * SizeOfTerms(s, scale, storage);
        if (Scalar<T>.ToDouble(value) > noise) return null;

        // A function's terms are known from one sample, which is too little to call it indefinite.
        if (s.System.A.KnownDiagonal is null && value <= T.Zero)
        {
            // Every direction so far may have been null, but q is not.
            var aq = storage.Scratch(3, q.Length);
            s.System.A.Multiply(q, aq);
            if (product.Norm(aq) / normOfQ is var stretch && double.IsFinite(stretch)) scale = Math.Max(scale, stretch);
            noise = Scalar<T>.Epsilon * scale * normOfD * normOfD;
        }

        // In a semidefinite matrix, ‖Ad‖² ≤ ‖A‖·dᵀAd.
        bool inNullSpace = Scalar<T>.ToDouble(value) >= -64 * noise && normOfQ <= 64 * Math.Sqrt(scale) * Math.Sqrt(noise);
        return inNullSpace ? InconsistentAlong(s.D) : value > T.Zero ? null : Indefinite;
    }

    private static Ending InconsistentAlong(Vec<T> d) => Inconsistent with { NullVector = new Vec<T>(d.ToArray()) };

    // Σ |aᵢᵢ| dᵢ², in which an empty row counts as ε‖A‖.
    private static double SizeOfTerms(LinearState<T> s, double scale, Storage<T> storage)
    {
        var (a, d, v) = (s.System.A, s.D.Items, storage.Scratch(2, s.D.Length));
        T ofEmptyRow = Scalar<T>.FromDouble(Scalar<T>.Epsilon * scale);
        if (a.KnownDiagonal is { } diagonal)
        {
            Blocks.For(d.Length, [MethodImpl(Simd.Hot)] (start, end) =>
            {
                for (int i = start; i < end; i++) v[i] = (T.IsZero(diagonal[i]) ? ofEmptyRow : T.Abs(diagonal[i])) * d[i];
            });
            return Scalar<T>.ToDouble(a.InnerProduct.Dot(v, d));
        }

        // That is the mean of vᵀAv over v = d with random weights of variance 1. No two of these weights are alike, so v leaves
        // the null space even if d has just two entries.
        var av = storage.Scratch(3, d.Length);
        for (int i = 0; i < d.Length; i++) v[i] = Scalar<T>.FromDouble(Math.Sqrt(12) * (i * GoldenSection % 1 - 0.5)) * d[i];
        T ofFullRows = a.InnerProduct.Total(a.MultiplyAndMeasure(v, av)).Second;
        for (int i = 0; i < d.Length; i++) v[i] = T.IsZero(av[i]) ? ofEmptyRow * d[i] : T.Zero;
        return Scalar<T>.ToDouble(T.Abs(ofFullRows) + a.InnerProduct.Dot(v, d));
    }
}
