namespace FunctionalCG;

/// <summary>
/// How an <see cref="Iteration{TState, TResult}"/> drives one method through one run. It is made anew for each run or
/// enumeration, and owns that run's <see cref="Storage{T}"/>.
/// </summary>
internal abstract class Runner<TState>
{
    /// <summary>Called first; tells whether there is any state. Only a caller's own sequence can be empty.</summary>
    public virtual bool Open() => true;

    public virtual StopMonitor Monitor(Stop? stop) => new(stop);

    public abstract TState Start();

    /// <summary>The method's one step, on this run's storage.</summary>
    public abstract TState Step(TState state);

    public abstract Progress Measure(TState state);

    /// <summary>Decides whether the run ends here, and gives the state to show and go on from.</summary>
    public abstract (TState State, Ending? Ending) Judge(TState state, StopMonitor monitor);

    /// <summary>Decides whether a caller's own sequence ends at this state, which cannot be exchanged for another.</summary>
    /// <param name="state">The state.</param>
    /// <param name="monitor">The criterion.</param>
    /// <param name="isLast">Whether the sequence has no more states. It is asked only if nothing else ends the run.</param>
    public virtual Ending? JudgeGiven(TState state, StopMonitor monitor, Func<bool> isLast) =>
        Judge(state, monitor).Ending ?? (isLast() ? Ending.NoMoreStates : null);

    /// <summary>Gives up the current state's vectors, because the state is about to be shown.</summary>
    public abstract void Detach();

    /// <summary>The current state as a row of a table.</summary>
    public virtual ITableRow Row(TState state) => (ITableRow)state!;

    /// <summary>Called when the run is over, or has been abandoned.</summary>
    public virtual void Close()
    {
    }
}

/// <summary>A runner that also makes the run's result.</summary>
internal abstract class Runner<TState, TResult> : Runner<TState>
{
    public abstract TResult Conclude(TState state, Ending ending, IReadOnlyList<Progress> history);
}
