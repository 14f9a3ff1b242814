namespace FunctionalCG;

/// <summary>
/// When to end a run: an immutable value that composes with <c>|</c> and <c>&amp;</c> and can serve any number of runs.
/// When several criteria hold at once, convergence is the outcome.
/// </summary>
public sealed partial class Stop
{
    private readonly string description;
    private readonly Func<StopMonitor, Test> begin;

    /// <param name="description">How the criterion is written.</param>
    /// <param name="needs">What the method must measure.</param>
    /// <param name="begin">Makes the test for one run, so that what a test remembers belongs to that run.</param>
    internal Stop(string description, Measures needs, Func<StopMonitor, Test> begin) =>
        (this.description, Needs, this.begin) = (description, needs, begin);

    /// <summary>Says why a run should end at a state, or null. It may be asked again, with recomputed values.</summary>
    internal delegate Ending? Test(in Progress progress, object? state);

    internal Measures Needs { get; }

    /// <summary>The types as which the criterion looks at whole states.</summary>
    internal Type[] StateTypes { get; private init; } = [];

    /// <summary>The measures that the runner must take just for this criterion.</summary>
    internal ExtraMeasure[] ExtraMeasures { get; private init; } = [];

    /// <summary>Holds when either criterion does.</summary>
    public static Stop operator |(Stop left, Stop right) =>
        Combine(left, "|", right, static (a, b) => a is null ? b : b is null ? a : Prevailing(a, b));

    /// <summary>Holds when both criteria do, at the same state.</summary>
    public static Stop operator &(Stop left, Stop right) =>
        Combine(left, "&", right, static (a, b) => a is null || b is null ? null : Prevailing(a, b));

    /// <summary>Converged when ‖b − Ax‖₂ ≤ <paramref name="tolerance"/> · ‖b‖₂, whatever the preconditioner.</summary>
    public static Stop RelativeResidual(double tolerance) =>
        AtMost(tolerance, nameof(RelativeResidual), "relative residual", Measures.Residual, static p => p.RelativeResidual);

    /// <summary>Converged when ‖b − Ax‖₂ ≤ <paramref name="tolerance"/>.</summary>
    public static Stop AbsoluteResidual(double tolerance) =>
        AtMost(tolerance, nameof(AbsoluteResidual), "residual", Measures.Residual, static p => p.ResidualNorm);

    /// <summary>Ends the run after this many steps. A resumed run counts from where it resumes.</summary>
    public static Stop After(int steps)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(steps);
        var ending = new Ending(
            Outcome.IterationLimit, "The limit on steps was reached: raise it, or resume from the last state.");
        return new($"After({steps})", Measures.None, monitor =>
            (in progress, _) => progress.Iteration - monitor.FirstIteration >= steps ? ending : null);
    }

    /// <summary>Ends the run at the first state after this much time.</summary>
    public static Stop Elapsed(TimeSpan limit)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(limit, TimeSpan.Zero);
        var ending = new Ending(Outcome.TimeLimit, "The time ran out: allow more, or resume from the last state.");
        return new($"Elapsed({limit})", Measures.None, monitor =>
            (in progress, _) => monitor.Agreed(progress.Elapsed >= limit) ? ending : null);
    }

    /// <summary>
    /// Ends the run at the first state after the token is cancelled. Nothing is thrown, and the iterate is kept.
    /// </summary>
    public static Stop Cancellation(CancellationToken token)
    {
        var ending = new Ending(Outcome.Cancelled, "The run was cancelled; it can resume from the last state.");
        return new("Cancellation", Measures.None, monitor =>
            (in _, _) => monitor.Agreed(token.IsCancellationRequested) ? ending : null);
    }

    /// <summary>
    /// Ends the run when this many steps have passed without a new lowest residual (or value, in a minimisation). CG's
    /// residual can rise for long stretches of a healthy run, so be generous.
    /// </summary>
    public static Stop Stagnation(int steps)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(steps);
        var ending = new Ending(
            Outcome.Stagnated, $"There was no progress in {steps} steps: try a preconditioner or a looser tolerance.");
        return new($"Stagnation({steps})", Measures.Merit, monitor =>
        {
            var (lowest, since) = (double.PositiveInfinity, monitor.FirstIteration);
            return (in progress, _) =>
            {
                double merit = monitor.Read(progress.Merit, nameof(Stagnation));
                if (merit < lowest) (lowest, since) = (merit, progress.Iteration);
                return progress.Iteration - since >= steps ? ending : null;
            };
        });
    }

    /// <summary>Ends the run when a predicate holds for a state's scalars. The run stays on the fast path.</summary>
    public static Stop When(Func<Progress, bool> predicate)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        return new("When", Measures.None, monitor => (in progress, _) => monitor.Agreed(predicate(progress)) ? CallersOwn : null);
    }

    /// <summary>
    /// Ends the run when a predicate holds for a whole state. Every state is then made visible, as by <c>foreach</c>.
    /// </summary>
    public static Stop WhenState<TState>(Func<TState, bool> predicate)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        return new("WhenState", Measures.None, monitor =>
            (in _, state) => monitor.Agreed(predicate((TState)state!)) ? CallersOwn : null)
        {
            StateTypes = [typeof(TState)],
        };
    }

    /// <summary>The criterion, much as it was written.</summary>
    public override string ToString() => description;

    internal Test Begin(StopMonitor monitor) => begin(monitor);

    private static Ending CallersOwn { get; } = new(Outcome.Stopped, "The caller's own criterion held.");

    /// <summary>The convergence criterion that a measure is within a tolerance.</summary>
    private static Stop AtMost(
        double tolerance, string name, string what, Measures needs, Func<Progress, double> measure, params ExtraMeasure[] extra)
    {
        if (!(tolerance >= 0))
            throw new ArgumentOutOfRangeException(nameof(tolerance), tolerance, "A tolerance must be zero or more.");
        string shown = Invariant($"{tolerance:0.#####e+0}");
        var ending = new Ending(Outcome.Converged, $"The {what} is at most {shown}.");
        return new($"{name}({shown})", needs, monitor =>
            (in progress, _) => monitor.Tolerance(monitor.Read(measure(progress), name) <= tolerance) ? ending : null)
        { ExtraMeasures = extra };
    }

    private static Stop Combine(Stop left, string symbol, Stop right, Func<Ending?, Ending?, Ending?> combine)
    {
        ArgumentNullException.ThrowIfNull(left);
        ArgumentNullException.ThrowIfNull(right);
        return new($"({left} {symbol} {right})", left.Needs | right.Needs, monitor =>
        {
            // Both are always asked, since a test may be keeping count.
            var (first, second) = (left.begin(monitor), right.begin(monitor));
            return (in progress, state) => combine(first(progress, state), second(progress, state));
        })
        {
            StateTypes = [.. left.StateTypes, .. right.StateTypes],
            ExtraMeasures = [.. left.ExtraMeasures, .. right.ExtraMeasures],
        };
    }

    // The outcome does not depend on the order in which criteria were written.
    private static Ending Prevailing(Ending a, Ending b) => b.Outcome < a.Outcome ? b : a;
}
