using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// Decides whether a state has a successor. A run that stops getting anywhere proves nothing: it may be at a minimum, or have
/// met bad scaling, a saddle or a wrong gradient. So the noise and the Hessian are measured and the method restarts, and
/// only a stall that comes back ends the run. The record is what the last such test found.
/// </summary>
/// <param name="Value">f at the test.</param>
/// <param name="Noise">The rounding in f there.</param>
/// <param name="Ending">How the run ends if f falls no further. Null if the Hessian predicted a decrease.</param>
/// <param name="Attempt">How many tests just before it led to no gain.</param>
internal sealed record TerminationTest(double Value, double Noise, Ending? Ending, int Attempt)
{
    private const int MostAttempts = Rounding.Levels + 1;
    private const double ShortStep = 1e-6, Underflowing = 1e-280;

    public static NonlinearState AtStart(NonlinearState s, Evaluator f) =>
        s with { Ending = s.Point is { IsFinite: true, GradientNorm: 0 } ? AtStationaryStart(s, f) : s.SearchDirection.Fault };

    public static NonlinearState AfterStep(NonlinearState s, Move move, Evaluator f) =>
        move.Ending is not null ? s with { Ending = move.Ending }
        : s.Point is { Value: 0, GradientNorm: 0 } ? s with { Ending = AtExactZero(s, move, f) }
        : !move.Succeeded || HasStalled(s) ? AtStall(s, f, searchFailed: !move.Succeeded)
        : s.SearchDirection.Rule.NeedsHessian ? Restart(s, HessianEstimate.Of(s, f), f)
        : s;

    private static bool HasStalled(NonlinearState s) =>
        s.SearchDirection.Fault is not null
        || !s.SearchDirection.Descends
        || s.IdleSteps >= s.SearchDirection.Rule.MostIdleSteps(s.Iteration)
        || Rounding.Hides(s.X.Items, s.SearchDirection.FirstStep, s.Direction.Items, s.Extent.Items);

    private static NonlinearState AtStall(NonlinearState s, Evaluator f, bool searchFailed)
    {
        var last = s.LastTest;
        if (last?.Ending is not null && Math.Abs(last.Value - s.Value) <= HessianEstimate.Margin * last.Noise)
            return s with { Ending = last.Ending };

        if (!f.IsCareful)
        {
            f.IsCareful = true;
            if (!f.Objective.HasGradient) s = s.At(f.At(Copy(s.X, f)), f.Storage);
        }

        // A stall that keeps coming back may be due to coarser rounding than that of x's last bits.
        int attempt = last is null || last.Value - s.Value > 10 * last.Noise ? 0 : last.Attempt + 1;
        int noiseLevel = Math.Clamp(attempt - 1, 0, Rounding.Levels - 1);
        var hessian = HessianEstimate.Of(s, f, noiseLevel) with { FollowsStall = true };
        var atMinimum = !hessian.PredictsNoDecrease ? null
            : Plateau.Find(s, hessian, f) ?? (hessian.IsConsistent ? TerminationReason.Minimum : null);
        s = Restart(s with { LastTest = new(s.Value, hessian.Noise, atMinimum, attempt) }, hessian, f) with { IdleSteps = 0 };

        var ending = atMinimum is not null ? (HasStalled(s) ? atMinimum : null)
            : s.SearchDirection.Fault ?? (attempt + 1 < MostAttempts ? null : WhenStuck(s, hessian, f, searchFailed));
        return s with { Ending = ending };
    }

    private static Ending WhenStuck(NonlinearState s, HessianEstimate hessian, Evaluator f, bool searchFailed) =>
        Asymptote.Find(s, hessian.Noise, f) ?? TerminationReason.Stuck(hessian, searchFailed);

    // A true zero is reached by a short step or along a parabola. After any other step, f may only have underflowed.
    private static Ending AtExactZero(NonlinearState s, Move move, Evaluator f)
    {
        bool isShort = move.Alpha * move.Direction.Length < ShortStep * s.X.Norm();
        bool isTrue = isShort || (move.IsParabolic && move.From.Value > Underflowing);
        return (isTrue ? null : Asymptote.Find(s, 0, f)) ?? TerminationReason.ZeroGradient;
    }

    /// <summary>How a run ends whose first gradient is zero, or null if there is a way down.</summary>
    private static Ending? AtStationaryStart(NonlinearState s, Evaluator f)
    {
        if (s.X.Length == 0 || (s.Value == 0 && !Evaluator.LooksUnwritten(s.Gradient))) return TerminationReason.ZeroGradient;
        var hessian = HessianEstimate.Of(s, f);
        return hessian.LowerPoint is not null ? null
            : Plateau.Find(s, hessian, f)
                ?? (hessian.IsConsistent ? TerminationReason.ZeroGradient : TerminationReason.FalseZeroGradient);
    }

    private static NonlinearState Restart(NonlinearState s, HessianEstimate hessian, Evaluator f)
    {
        var rule = s.SearchDirection.Rule;
        if (hessian.LowerPoint is { } x && rule.IsQuasiNewton && hessian.FollowsStall)
            s = s.At(f.At(x), f.Storage) with { Alpha = double.NaN, ValueChange = double.NaN, XChange = double.NaN };
        else if (hessian.LowerPoint is { } unused)
            f.Storage.Release(unused);

        if (!rule.IsQuasiNewton) f.Storage.Release(hessian.Curvature);
        return s with { SearchDirection = rule.Restart(s.SearchDirection, s.Point, hessian, f) };
    }

    private static Vec<double> Copy(Vec<double> x, Evaluator f)
    {
        var copy = f.Storage.Take(x.Length);
        Blas.Copy(x.Items, copy.Items);
        return copy;
    }
}
