using System.Numerics;

namespace FunctionalCG;

/// <summary>Makes iterations of your own.</summary>
public static class Iteration
{
    /// <summary>
    /// The lazy sequence start, step(start), step(step(start)), …, which any <see cref="Stop"/> can end. A step that makes the
    /// measure NaN or infinite ends it as <see cref="Outcome.NonFinite"/>.
    /// </summary>
    /// <param name="start">State 0, of any type.</param>
    /// <param name="step">Gives the next state, and leaves its argument as it is.</param>
    /// <param name="measure">
    /// Gives the numbers that criteria read, such as <c>new Progress { RelativeResidual = … }</c>. They are taken as true. The
    /// steps and the time are counted for you.
    /// </param>
    public static Iteration<TState, IterationResult<TState>> Unfold<TState>(
        TState start, Func<TState, TState> step, Func<TState, Progress> measure)
    {
        ArgumentNullException.ThrowIfNull(step);
        ArgumentNullException.ThrowIfNull(measure);
        const Measures Public =
            Measures.Residual | Measures.Gradient | Measures.Merit | Measures.Objective | Measures.NormalResidual;
        return new("an unfolded iteration", Public, _ => new UnfoldRunner<TState>(start, step, measure));
    }

    /// <summary>Any sequence of our states as an iteration. What its method measures is known only at the first state.</summary>
    internal static Iteration<TState, TResult> Over<TState, TResult>(IEnumerable<TState> states)
    {
        ArgumentNullException.ThrowIfNull(states);
        if (states is Iteration<TState, TResult> iteration) return iteration;
        return typeof(IJudgedState<TState>).IsAssignableFrom(typeof(TState))
            ? new("the given sequence", ~Measures.None, _ => new SequenceRunner<TState, TResult>(states))
            : throw new ArgumentException(
                $"A Stop cannot read {typeof(TState)}: make the sequence with Iteration.Unfold, and stop it first.",
                nameof(states));
    }

    /// <summary><c>Until</c> for a caller that does not know the type of the result. An iteration keeps its type.</summary>
    internal static IEnumerable<TState> Until<TState>(IEnumerable<TState> states, Stop stop) =>
        (states as IIteration<TState> ?? Over<TState, object>(states)).Until(stop);

    /// <summary><c>Observe</c> for any of our states. C# cannot infer T from it, hence an extension for each state.</summary>
    internal static Iteration<TState, TResult> Observe<T, TState, TResult>(
        Iteration<TState, TResult> states, StateObserver<T> observer)
        where T : INumber<T>
        where TState : IState<T> => StateView<T>.Observe(states, observer, state => state.HeldVectors);
}

/// <summary>An iteration, whatever its result.</summary>
internal interface IIteration<TState>
{
    string Method { get; }

    bool HasCriterion { get; }

    IEnumerable<TState> Until(Stop stop);

    /// <summary>Runs on the fast path, under a further criterion if any. The visitor must not let a state escape.</summary>
    void Visit(Stop? stop, Action<TState, Progress> visitor);

    /// <summary>A runner that overwrites nothing. Throws unless the method measures what the criterion reads.</summary>
    Runner<TState> RunnerFor(Stop? stop);
}
