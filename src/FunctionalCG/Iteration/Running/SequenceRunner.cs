namespace FunctionalCG;

/// <summary>A state that knows how its method is judged, so that any sequence of such states can be stopped.</summary>
internal interface IJudgedState<TSelf>
{
    /// <summary>The sequence that goes on from this state. Only its name, its measures and its runner are used.</summary>
    IIteration<TSelf> Resumed();
}

/// <summary>Takes its states from a caller's sequence, and leaves their judgment to the runner of their own method.</summary>
internal sealed class SequenceRunner<TState, TResult>(IEnumerable<TState> source) : Runner<TState, TResult>
{
    private readonly IEnumerator<TState> states = source.GetEnumerator();
    private Runner<TState> method = null!;

    private IJudgedState<TState> Current =>
        (IJudgedState<TState>?)states.Current ?? throw new InvalidOperationException("A state of the sequence is null.");

    public override bool Open() => states.MoveNext();

    public override StopMonitor Monitor(Stop? stop)
    {
        method = Current.Resumed().RunnerFor(stop);
        return method.Monitor(stop);
    }

    public override TState Start() => (TState)Current;

    // The judgment of the last state has already moved on to this one.
    public override TState Step(TState state) => (TState)Current;

    public override Progress Measure(TState state) => method.Measure(state);

    public override (TState State, Ending? Ending) Judge(TState state, StopMonitor monitor) =>
        (state, method.JudgeGiven(state, monitor, isLast: () => !states.MoveNext()));

    public override void Detach()
    {
    }

    public override void Close() => states.Dispose();

    public override TResult Conclude(TState state, Ending ending, IReadOnlyList<Progress> history) =>
        ((Runner<TState, TResult>)method).Conclude(state, ending, history);
}
