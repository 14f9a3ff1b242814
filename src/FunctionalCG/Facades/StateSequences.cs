using System.Numerics;

namespace FunctionalCG;

/// <summary>
/// <c>Until</c> for any sequence of our states, such as one from <c>Skip</c> or <c>Where</c>, and <c>Observe</c> for a run. On a
/// sequence of yours convergence is still confirmed from x, but nothing can be restarted. One that runs out ends as
/// <see cref="Outcome.Stopped"/>.
/// </summary>
public static class StateSequences
{
    /// <summary>The states up to and including the one at which <paramref name="stop"/> holds.</summary>
    public static Iteration<LinearState<T>, LinearResult<T>> Until<T>(this IEnumerable<LinearState<T>> states, Stop stop)
        where T : INumber<T> => Iteration.Over<LinearState<T>, LinearResult<T>>(states).Until(stop);

    /// <summary>The states up to and including the one at which <paramref name="stop"/> holds.</summary>
    public static Iteration<LeastSquaresState<T>, LeastSquaresResult<T>> Until<T>(
        this IEnumerable<LeastSquaresState<T>> states, Stop stop)
        where T : INumber<T> => Iteration.Over<LeastSquaresState<T>, LeastSquaresResult<T>>(states).Until(stop);

    /// <summary>The states up to and including the one at which <paramref name="stop"/> holds.</summary>
    public static Iteration<BlockState<T>, BlockResult<T>> Until<T>(this IEnumerable<BlockState<T>> states, Stop stop)
        where T : INumber<T> => Iteration.Over<BlockState<T>, BlockResult<T>>(states).Until(stop);

    /// <summary>The states up to and including the one at which <paramref name="stop"/> holds.</summary>
    public static Iteration<NonlinearState, NonlinearResult> Until(this IEnumerable<NonlinearState> states, Stop stop) =>
        Iteration.Over<NonlinearState, NonlinearResult>(states).Until(stop);

    /// <summary>The same sequence, which shows each state's vectors as spans. A run stays on the fast path.</summary>
    public static Iteration<LinearState<T>, LinearResult<T>> Observe<T>(
        this Iteration<LinearState<T>, LinearResult<T>> states, StateObserver<T> observer)
        where T : INumber<T> => Iteration.Observe(states, observer);

    /// <summary>The same sequence, which shows each state's vectors as spans. A run stays on the fast path.</summary>
    public static Iteration<LeastSquaresState<T>, LeastSquaresResult<T>> Observe<T>(
        this Iteration<LeastSquaresState<T>, LeastSquaresResult<T>> states, StateObserver<T> observer)
        where T : INumber<T> => Iteration.Observe(states, observer);

    /// <summary>The same sequence, which shows each state's vectors as spans. A run stays on the fast path.</summary>
    public static Iteration<NonlinearState, NonlinearResult> Observe(
        this Iteration<NonlinearState, NonlinearResult> states, StateObserver<double> observer) =>
        Iteration.Observe(states, observer);

    /// <summary>The same unfolded sequence, which shows each vector as the view's X, with its measure.</summary>
    public static Iteration<Vec<T>, IterationResult<Vec<T>>> Observe<T>(
        this Iteration<Vec<T>, IterationResult<Vec<T>>> states, StateObserver<T> observer)
        where T : INumber<T> => StateView<T>.Observe(states, observer, x => new(x));
}
