using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// The noise and the curvature of f, measured around a point. They say whether the point is a minimum to working precision,
/// with no tolerance and in any units: it is if Newton's step promises no more than the noise.
/// </summary>
/// <param name="Noise">The rounding in f.</param>
/// <param name="Curvature">A factor Z of the inverse Hessian ZZᵀ, or else the inverse of a diagonal model of the Hessian.</param>
/// <param name="IsFull">Which of the two it is.</param>
/// <param name="Decrease">The decrease that Newton's step promises.</param>
internal sealed record HessianEstimate(double Noise, Vec<double> Curvature, bool IsFull, double Decrease)
{
    /// <summary>A change in f is beyond doubt when it is this many times the noise.</summary>
    public const double Margin = 1e3;

    private const int MostVariablesInFull = 300;

    /// <summary>Whether the values bore the gradient out.</summary>
    public bool IsConsistent { get; private init; }

    /// <summary>A lower x than the curvature leads one to expect: the way off a saddle or a plateau.</summary>
    public Vec<double>? LowerPoint { get; private init; }

    /// <summary>The variables that f does not pin down. Only the full Hessian shows them.</summary>
    public int[] Undetermined { get; private init; } = [];

    public bool FollowsStall { get; init; }

    public bool PredictsNoDecrease => LowerPoint is null && Decrease <= Margin * Noise;

    public static HessianEstimate Of(NonlinearState s, Evaluator f, int noiseLevel = 0)
    {
        double noise = Rounding.Measure(f, s.Point, s.Extent, 0);
        if (noiseLevel > 0) noise = Math.Max(noise, Rounding.Measure(f, s.Point, s.Extent, noiseLevel));

        // The full Hessian costs n evaluations or more, which a run of many variables must have earned.
        var known = s.SearchDirection.Rule.InverseFactor;
        int affordable = Math.Clamp(2 * s.Iteration, BfgsRule.MostVariablesAtTheStart, MostVariablesInFull);
        bool isFull = known is not null || s.X.Length <= affordable;

        var sampler = new DirectionalCurvature(f, s.Point, s.Extent, noise);
        var (curvature, gain, undetermined) = isFull
            ? FullHessian.Measure(sampler, s.Point, s.Extent, known, f.Storage)
            : DiagonalHessian.Measure(sampler, s.Point, s.Extent, f.Storage);
        var lower = sampler.Finish();
        bool isLower = sampler.Drop > 2 * gain;
        if (lower is not null && !isLower) f.Storage.Release(lower);
        return new(noise, curvature, isFull, gain)
        {
            IsConsistent = sampler.IsConsistent,
            LowerPoint = isLower ? lower : null,
            Undetermined = undetermined,
        };
    }

    /// <summary>Whether the measured diagonal is further from the weights in use than its own scatter explains.</summary>
    [MethodImpl(Simd.Hot)]
    public bool ShowsBadScaling(Vec<double>? weights)
    {
        var (measured, used) = (Curvature.Items, weights?.Items);
        var (least, most) = (double.PositiveInfinity, 0.0);
        for (int i = 0; i < measured.Length; i++)
        {
            double ratio = used is null ? measured[i] : measured[i] / used[i];
            (least, most) = (Math.Min(least, ratio), Math.Max(most, ratio));
        }

        return most > 1e4 * least;
    }

    /// <summary>The size that a variable has shown, or 1 if it has never left zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SizeOf(double x, double extent) =>
        Math.Max(Math.Abs(x), Math.Abs(extent)) is > 0 and var size ? size : 1;
}
