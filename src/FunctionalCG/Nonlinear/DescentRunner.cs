namespace FunctionalCG;

/// <summary>Drives any of the minimisers.</summary>
internal sealed class DescentRunner(Minimization problem, bool seen, Func<Storage<double>, NonlinearState> start)
    : Runner<NonlinearState, NonlinearResult>
{
    // The iterate, a trial point and the best point, with their gradients; the extent; and a Hessian estimate's work.
    private const int VectorsBesideTheRule = 13;
    private const int ScratchVectors = 3;

    private readonly Storage<double> storage = new(seen);

    public override NonlinearState Start()
    {
        // All that the run can come to need is set aside now. Memory that is never touched costs nothing.
        int count = seen ? 0 : problem.Rule.Vectors + VectorsBesideTheRule;
        Enumerable.Range(0, count).Select(_ => storage.Take(problem.X0.Length)).ToList().ForEach(storage.Release);
        for (int slot = 0; slot < ScratchVectors && !seen; slot++) storage.Scratch(slot, problem.X0.Length);
        return start(storage);
    }

    public override NonlinearState Step(NonlinearState state) => Descent.Step(state, storage);

    public override Progress Measure(NonlinearState state) => new()
    {
        Iteration = state.Iteration,
        Value = state.Value,
        Merit = state.Value,
        GradientNorm = state.GradientNorm,
        ValueChange = state.ValueChange,
        XChange = state.XChange,
        Evaluations = state.Evaluations,
        Alpha = state.Alpha,
        Beta = state.Beta,
    };

    public override (NonlinearState State, Ending? Ending) Judge(NonlinearState state, StopMonitor monitor)
    {
        var (own, progress) = (state.Ending, Measure(state));
        bool isMinimum = own?.Outcome == Outcome.Converged;

        // From a minimum, the next step is no step.
        var verdict = monitor.Check(isMinimum ? progress with { ValueChange = 0, XChange = 0 } : progress, state);

        // A small gradient means nothing if it is false, or if the value is not a number or is on its way to −∞.
        bool overrules = own == TerminationReason.FalseZeroGradient || own == TerminationReason.Unbounded
            || !state.Point.IsFinite;
        if (verdict?.Outcome == Outcome.Converged && !overrules) return (state, verdict);
        return (state, isMinimum && monitor.ToleranceUnmet ? TerminationReason.OutOfReach : own ?? verdict);
    }

    // At a minimum, an earlier value is lower by luck of rounding alone, and its x is less accurate.
    public override NonlinearResult Conclude(NonlinearState state, Ending ending, IReadOnlyList<Progress> history)
    {
        bool isMinimum = ending.Outcome == Outcome.Converged || ending == TerminationReason.OutOfReach;
        return new(state, isMinimum ? state.Point : state.Best, ending, history);
    }

    public override void Detach() => storage.Detach();
}
