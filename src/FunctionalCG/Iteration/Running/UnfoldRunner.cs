namespace FunctionalCG;

/// <summary>Drives a caller's start, step and measure. Each state is measured once.</summary>
internal sealed class UnfoldRunner<TState>(TState start, Func<TState, TState> step, Func<TState, Progress> measure)
    : Runner<TState, IterationResult<TState>>
{
    private static readonly Ending NonFinite = new(
        Outcome.NonFinite, "The next state's measure is NaN or infinite: the iteration diverges, or its step is at fault.");

    private Progress progress;
    private Ending? own;
    private string? unmeasuredAtStart;

    public override TState Start()
    {
        progress = Measured(start, 0);
        return start;
    }

    public override TState Step(TState state)
    {
        var next = step(state);
        var measured = Measured(next, progress.Iteration + 1);
        if (double.IsFinite(progress.Merit) && !double.IsFinite(measured.Merit))
        {
            own = NonFinite;
            return state;
        }

        progress = measured;
        return next;
    }

    public override Progress Measure(TState state) => progress;

    public override (TState State, Ending? Ending) Judge(TState state, StopMonitor monitor)
    {
        var ending = own ?? monitor.Check(progress, state);

        // A change has no value at state 0, so only a measure that is still missing at state 1 is a mistake.
        if (progress.Iteration == 0) unmeasuredAtStart = monitor.Unmeasured;
        if (progress.Iteration == 1 && unmeasuredAtStart is not null && monitor.Unmeasured is { } criterion)
            throw new InvalidOperationException(
                $"Stop.{criterion} can never hold, since what it reads is NaN in states 0 and 1: set that in the measure.");
        return (state, ending);
    }

    public override void Detach()
    {
    }

    public override ITableRow Row(TState state) => new TableRow(Invariant($"{state}"), progress);

    public override IterationResult<TState> Conclude(TState state, Ending ending, IReadOnlyList<Progress> history) =>
        new(state, ending, progress, history);

    private Progress Measured(TState state, int iteration)
    {
        var p = measure(state);
        double merit = Known(p.Value, Known(p.RelativeResidual, Known(p.ResidualNorm, Known(p.GradientNorm, p.XChange))));
        return p with { Iteration = iteration, Merit = Known(merit, Known(p.NormalResidual, p.ValueChange)) };

        static double Known(double first, double otherwise) => double.IsNaN(first) ? otherwise : first;
    }

    private sealed class TableRow(string state, Progress progress) : ITableRow
    {
        public (string Heading, string Text)[] Cells() =>
            [("k", Invariant($"{progress.Iteration}")), ("state", state), ("measure", progress.KnownNumbers())];
    }
}
