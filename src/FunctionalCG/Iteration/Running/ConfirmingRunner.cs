using System.Numerics;

namespace FunctionalCG;

/// <summary>
/// Runs a method whose residual comes from a recurrence, and judges every ending on a residual recomputed from x. It gathers
/// the evidence and carries out what <see cref="Confirmation"/> decides.
/// </summary>
internal abstract class ConfirmingRunner<T, TState, TResult>(Storage<T> storage) : Runner<TState, TResult>
    where T : INumber<T>
    where TState : class
{
    private static readonly Ending NoBetterX = new(
        Outcome.Stagnated,
        "x is the least-squares solution, yet its residual misses the tolerance: stop on Stop.NormalResidual instead.");

    private Confirmation known;
    private Vec<T>? best;

    protected Storage<T> Storage => storage;

    /// <summary>The recomputed values of the state at which the run ended.</summary>
    protected Progress Truth { get; private set; }

    public sealed override (TState State, Ending? Ending) Judge(TState state, StopMonitor monitor)
    {
        var evidence = Claim(state, monitor);
        if (best is null) Learn((Confirmation.At(evidence.Claim.Merit, Scalar<T>.Epsilon), IsBest: true), XOf(state));

        var decision = known.Decide(evidence);
        if (decision.Course == Course.Check) decision = known.Decide(evidence = Check(state, evidence, monitor));
        if (decision.Course == Course.GoOn) Learn(known.AfterGoingOn(evidence), XOf(state));
        return decision switch
        {
            { Course: Course.Restart } => RestartFromTruth(state, monitor),
            { MayReturnBest: true } => EndAtBest(state, decision.Ending!, evidence, monitor),
            _ => (state, decision.Ending),
        };
    }

    // A given sequence cannot be restarted, but its later states may still meet the criterion.
    public override Ending? JudgeGiven(TState state, StopMonitor monitor, Func<bool> isLast)
    {
        var (evidence, nothing) = (Claim(state, monitor) with { CanRestart = EndingOf(state) is null }, default(Confirmation));
        if (nothing.Decide(evidence).Course == Course.Check && nothing.Decide(Check(state, evidence, monitor)).Ending is { } end)
            return end;
        return isLast() ? nothing.Decide(Check(state, evidence, monitor)).Ending ?? Ending.NoMoreStates : null;
    }

    public sealed override void Detach() => storage.Detach();

    /// <summary>Why the state has no successor, or null.</summary>
    protected abstract Ending? EndingOf(TState state);

    protected abstract Vec<T> XOf(TState state);

    /// <summary>The state's scalars, with everything that a criterion reads recomputed from <paramref name="x"/>.</summary>
    protected abstract Progress Recompute(TState state, Vec<T> x);

    /// <summary>The state at <paramref name="x"/> with its true residual and a fresh direction, at the same iteration.</summary>
    protected abstract TState Restart(TState state, Vec<T> x);

    protected abstract TState WithEnding(TState state, Ending ending);

    /// <summary>Whether all of the state's x is finite.</summary>
    protected abstract bool IsFinite(TState state);

    /// <summary>Whether the method can go on from a new residual.</summary>
    protected virtual bool CanRestart(TState state) => true;

    /// <summary>Whether recomputed values meet the method's default tolerance, by which a run without one is judged.</summary>
    protected virtual bool IsSolved(Progress truth) => truth.RelativeResidual <= Scalar<T>.DefaultTolerance;

    /// <summary>Whether rounding alone explains recomputed values, as it does in a singular system that has a solution.</summary>
    protected virtual bool IsRounding(TState state, Progress truth) =>
        truth.RelativeResidual < Math.Pow(Scalar<T>.Epsilon, 2.0 / 3);

    private static Reading Read(Progress progress, TState state, StopMonitor monitor) =>
        new(progress.Merit, monitor.Check(progress, state), monitor.ToleranceUnmet);

    private Evidence Claim(TState state, StopMonitor monitor) =>
        new(Read(Measure(state), state, monitor), EndingOf(state), CanRestart(state));

    private Evidence Check(TState state, Evidence evidence, StopMonitor monitor)
    {
        Truth = Recompute(state, XOf(state));
        return evidence with { Truth = Read(Truth, state, monitor), IsAccepted = monitor.HasTolerance || IsSolved(Truth) };
    }

    private void Learn((Confirmation Known, bool IsBest) news, Vec<T> x) =>
        (known, best) = (news.Known, news.IsBest ? storage.Keep(x, best) : best);

    private (TState, Ending?) RestartFromTruth(TState state, StopMonitor monitor)
    {
        // So far the best x was chosen by the recurrence, which has just proved wrong.
        if (!known.HasRestarted) known = known with { BestMerit = Recompute(state, best!).Merit };
        Learn(known.AfterRestarting(Truth.Merit), XOf(state));
        var restarted = Restart(state, XOf(state));

        // An exact least-squares solution leaves no step to take, and yet its residual may be more than the criterion allows.
        bool fallsShort = monitor.ToleranceUnmet && Truth.ResidualNorm > 0;
        return (restarted, fallsShort && EndingOf(restarted)?.Outcome == Outcome.Converged ? NoBetterX : EndingOf(restarted));
    }

    private (TState, Ending?) EndAtBest(TState state, Ending ending, Evidence evidence, StopMonitor monitor)
    {
        // After these endings the last x can be far worse than an earlier one. After any other, it is what was asked for.
        bool overflowed = !Scalar<T>.IsExact && !IsFinite(state);
        bool diverged = ending.Outcome == Outcome.NonFinite && !double.IsFinite(Truth.Merit);
        if (!overflowed && !diverged && ending.Outcome is not (Outcome.Stagnated or Outcome.Inconsistent)) return (state, ending);

        var earlier = Recompute(state, best!);
        bool goBack = overflowed || (diverged ? double.IsFinite(earlier.Merit) : earlier.Merit < Truth.Merit);
        if (goBack) Truth = earlier;
        var x = goBack ? best! : XOf(state);

        // The recurrence may have passed over an x that meets the criterion.
        bool givesUp = ending == Confirmation.OutOfReach || ending.Outcome == Outcome.Inconsistent;
        if (goBack && givesUp && monitor.Check(Truth, state) is { Outcome: Outcome.Converged } met)
            return (Restart(state, x), met);

        if (ending.Outcome == Outcome.Inconsistent && IsRounding(state, Truth))
        {
            // The rounding of a far start is in the recurrence only, so one restart is rid of it.
            if (evidence is { CanRestart: true, Truth: { ToleranceUnmet: true, Verdict: null } } && !known.HasRestarted)
            {
                known = known.AfterRestarting(Truth.Merit).Known with { BestMerit = Truth.Merit };
                best = storage.Keep(x, null);
                var restarted = Restart(state, x);
                return (restarted, EndingOf(restarted));
            }

            ending = Confirmation.OutOfReach;
        }

        if (!goBack && ending != Confirmation.OutOfReach) return (state, ending);
        var last = Restart(state, x);
        return (evidence.Own is null ? last : WithEnding(last, ending), ending);
    }
}
