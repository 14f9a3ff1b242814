using System.Diagnostics;

namespace FunctionalCG;

/// <summary>How a run of <see cref="Iteration.Unfold"/> ended.</summary>
/// <typeparam name="TState">The caller's state.</typeparam>
[DebuggerDisplay("{ToString(),nq}")]
public sealed class IterationResult<TState>
{
    private readonly Ending ending;

    internal IterationResult(TState state, Ending ending, Progress progress, IReadOnlyList<Progress> history) =>
        (State, this.ending, Progress, History) = (state, ending, progress, history);

    /// <summary>How the run ended.</summary>
    public Outcome Outcome => ending.Outcome;

    /// <summary>Whether the criterion holds for the measure of <see cref="State"/>.</summary>
    public bool Converged => Outcome == Outcome.Converged;

    /// <summary>The last state. After <see cref="Outcome.NonFinite"/> it is the last one with a finite measure.</summary>
    public TState State { get; }

    /// <summary><see cref="State"/> again, under the name by which every result gives its answer.</summary>
    public TState X => State;

    /// <summary>The measure of <see cref="State"/>.</summary>
    public Progress Progress { get; }

    /// <summary>The number of steps that led to <see cref="State"/>.</summary>
    public int Iterations => Progress.Iteration;

    /// <summary>What happened, and what to try.</summary>
    public string Message =>
        Invariant($"{(Converged ? "Converged" : "Ended")} after {Iterations} step{(Iterations == 1 ? "" : "s")}. ")
        + ending.Message;

    /// <summary>Each state's measure, if <see cref="Iteration{TState, TResult}.WithHistory"/> asked for them.</summary>
    public IReadOnlyList<Progress> History { get; }

    /// <summary>The outcome, the state, and the message.</summary>
    public override string ToString() => Invariant($"{Outcome}: {State}. {Message}");
}
