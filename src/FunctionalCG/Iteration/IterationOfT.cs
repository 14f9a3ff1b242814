using System.Collections;
using System.Diagnostics;

namespace FunctionalCG;

/// <summary>
/// A method's states, as a lazy and immutable sequence that starts with state 0. Enumerate it to see the states, or call
/// <see cref="Run"/> to get only the result: both take the same steps and give the same bits.
/// </summary>
/// <typeparam name="TState">The method's state.</typeparam>
/// <typeparam name="TResult">What a finished run gives.</typeparam>
[DebuggerDisplay("{ToString(),nq}")]
[DebuggerTypeProxy(typeof(Iteration<,>.DebuggerView))]
public sealed class Iteration<TState, TResult> : IEnumerable<TState>, IIteration<TState>
{
    private readonly Plan plan;

    /// <param name="method">The method's name, for messages.</param>
    /// <param name="measures">What its runner measures.</param>
    /// <param name="begin">Makes the runner for one run, given whether every one of its states will be seen.</param>
    internal Iteration(string method, Measures measures, Func<bool, Runner<TState, TResult>> begin)
        : this(new Plan(method, measures, begin))
    {
    }

    private Iteration(Plan plan) => this.plan = plan;

    /// <summary>
    /// The states up to and including the one at which <paramref name="stop"/>, or an earlier criterion, holds.
    /// </summary>
    /// <exception cref="ArgumentException">The criterion reads something that this method does not have.</exception>
    public Iteration<TState, TResult> Until(Stop stop)
    {
        ArgumentNullException.ThrowIfNull(stop);
        if ((stop.Needs & ~plan.Measures) is not Measures.None and var missing)
            throw new ArgumentException(
                $"{stop} does not apply to {plan.Method}, which does not measure: {missing}.", nameof(stop));
        if (Array.Find(stop.StateTypes, type => !type.IsAssignableFrom(typeof(TState))) is { } other)
            throw new ArgumentException(
                $"The predicate takes {other}, but the states of {plan.Method} are {typeof(TState)}.", nameof(stop));
        return new(plan with { Stop = plan.Stop is null ? stop : plan.Stop | stop });
    }

    string IIteration<TState>.Method => plan.Method;

    bool IIteration<TState>.HasCriterion => plan.Stop is not null;

    void IIteration<TState>.Visit(Stop? stop, Action<TState, Progress> visitor)
    {
        var visited = (stop is null ? this : Until(stop)).OnState(() => visitor).plan;
        _ = Steps(visited.Begin(visited.ShowsStatesToStop), visited).Count();
    }

    IEnumerable<TState> IIteration<TState>.Until(Stop stop) => Until(stop);

    Runner<TState> IIteration<TState>.RunnerFor(Stop? stop) => (stop is null ? this : Until(stop)).plan.Begin(true);

    /// <summary>
    /// The first state, every <paramref name="steps"/>th after it, and the last. The steps in between reuse their buffers, as
    /// under <see cref="Run"/>. Callbacks and histories that are added later are thinned too; criteria still see every state.
    /// </summary>
    public Iteration<TState, TResult> Every(int steps)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(steps);
        return new(plan with { Stride = (int)Math.Min((long)plan.Stride * steps, int.MaxValue) });
    }

    /// <summary>
    /// The same sequence, which calls <paramref name="callback"/> with each state's scalars. A run stays on the fast path.
    /// </summary>
    public Iteration<TState, TResult> OnProgress(Action<Progress> callback)
    {
        ArgumentNullException.ThrowIfNull(callback);
        return OnState(() => (_, progress) => callback(progress));
    }

    /// <summary>The same sequence, whose result keeps each state's scalars. A run stays on the fast path.</summary>
    public Iteration<TState, TResult> WithHistory() => new(plan with { HistoryStride = plan.HistoryStride ?? plan.Stride });

    /// <summary>
    /// Runs to the end. Nobody sees the states on the way, so their buffers are reused and the loop allocates no vectors.
    /// </summary>
    /// <exception cref="InvalidOperationException">The iteration is over a sequence of yours, and that is empty.</exception>
    public TResult Run()
    {
        var runner = plan.Begin(plan.ShowsStatesToStop);
        List<Progress> history = [];
        var recorded = plan.HistoryStride is { } stride
            ? plan with { Callbacks = [new(stride, () => (_, progress) => history.Add(progress)), .. plan.Callbacks] }
            : plan;
        var (state, ending, _) = Steps(runner, recorded).Last();
        return runner.Conclude(state, ending!, history.AsReadOnly());
    }

    /// <summary>Starts an enumeration of its own. The states that it yields never change.</summary>
    public IEnumerator<TState> GetEnumerator() => Shown().Select(shown => shown.State).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>
    /// The first states as a table like a textbook's, with fractions over <see cref="Rational"/>, and then how the sequence ends.
    /// Each row has the α that led to its x, and the β that formed its direction d.
    /// </summary>
    /// <param name="rows">The most states to show. No further step is taken.</param>
    public string ToTable(int rows = 20)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(rows);
        return Table.Of(Shown().Select(shown => (shown.Runner.Row(shown.State), shown.Ending)), rows);
    }

    /// <summary>The method and its criterion. No step is taken.</summary>
    public override string ToString() =>
        $"The lazy states of {plan.Method}"
        + (plan.Stride == 1 ? "" : Invariant($", every {plan.Stride} steps"))
        + (plan.Stop is null ? "" : $", until {plan.Stop}");

    /// <summary>
    /// The same sequence with a callback, which is made anew for each run. It must not let the state escape, since later steps
    /// overwrite its vectors.
    /// </summary>
    internal Iteration<TState, TResult> OnState(Func<Action<TState, Progress>> begin) =>
        new(plan with { Callbacks = [.. plan.Callbacks, new(plan.Stride, begin)] });

    private static IEnumerable<(TState State, Ending? Ending, long Index)> Steps(Runner<TState> runner, Plan plan)
    {
        try
        {
            if (!runner.Open()) yield break;
            var monitor = runner.Monitor(plan.Stop);
            var callbacks = Array.ConvertAll(plan.Callbacks, callback => (callback.Stride, Call: callback.Begin()));
            long index = 0;
            for (var state = runner.Start(); ; state = runner.Step(state), index++)
            {
                (state, var ending) = runner.Judge(state, monitor);
                var progress = callbacks.Length == 0 ? default : runner.Measure(state) with { Elapsed = monitor.Elapsed };
                foreach (var (stride, call) in callbacks)
                {
                    if (ending is not null || index % stride == 0) call(state, progress);
                }

                yield return (state, ending, index);
                if (ending is not null) yield break;
            }
        }
        finally
        {
            runner.Close();
        }
    }

    private IEnumerable<(TState State, Ending? Ending, Runner<TState> Runner)> Shown()
    {
        var runner = plan.Begin(plan.Stride == 1 || plan.ShowsStatesToStop);
        foreach (var (state, ending, index) in Steps(runner, plan))
        {
            if (ending is null && index % plan.Stride != 0) continue;
            runner.Detach();
            yield return (state, ending, runner);
        }
    }

    // In place of the debugger's own view of a sequence, which offers to run all of it.
    private sealed class DebuggerView(Iteration<TState, TResult> states)
    {
        public string Method => states.plan.Method;

        public Stop? Until => states.plan.Stop;
    }

    private sealed record Callback(int Stride, Func<Action<TState, Progress>> Begin);

    private sealed record Plan(string Method, Measures Measures, Func<bool, Runner<TState, TResult>> Begin)
    {
        public Stop? Stop { get; init; }

        public int Stride { get; init; } = 1;

        public Callback[] Callbacks { get; init; } = [];

        /// <summary>Null if no history is kept.</summary>
        public int? HistoryStride { get; init; }

        public bool ShowsStatesToStop => Stop?.StateTypes.Length > 0;
    }
}
