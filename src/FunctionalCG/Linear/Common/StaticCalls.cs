using System.Numerics;

namespace FunctionalCG;

// A method is a LinearMethod<T>, which has Start, Step and Iterate. These static spellings of them let the compiler infer T.

public static partial class ConjugateGradient
{
    /// <summary>State 0.</summary>
    public static LinearState<T> Start<T>(LinearSystem<T> system) where T : INumber<T> => Method<T>().Start(system);

    /// <summary>The next state. The given one is unchanged, and a state with an ending is its own successor.</summary>
    public static LinearState<T> Step<T>(LinearState<T> state) where T : INumber<T> => Method<T>().Step(state);

    /// <summary>The lazy sequence of states, from state 0.</summary>
    public static Iteration<LinearState<T>, LinearResult<T>> Iterate<T>(LinearSystem<T> system) where T : INumber<T> =>
        Method<T>().Iterate(system);

    /// <summary>The lazy sequence of states, from a kept state and with its direction intact.</summary>
    public static Iteration<LinearState<T>, LinearResult<T>> Iterate<T>(LinearState<T> state) where T : INumber<T> =>
        Method<T>().Iterate(state);
}

public static partial class TextbookConjugateGradient
{
    /// <summary>State 0.</summary>
    public static LinearState<T> Start<T>(LinearSystem<T> system) where T : INumber<T> => Method<T>().Start(system);

    /// <summary>The next state. The given one is unchanged, and a state with an ending is its own successor.</summary>
    public static LinearState<T> Step<T>(LinearState<T> state) where T : INumber<T> => Method<T>().Step(state);

    /// <summary>The lazy sequence of states, from state 0.</summary>
    public static Iteration<LinearState<T>, LinearResult<T>> Iterate<T>(LinearSystem<T> system) where T : INumber<T> =>
        Method<T>().Iterate(system);

    /// <summary>The lazy sequence of states, from a kept state and with its direction intact.</summary>
    public static Iteration<LinearState<T>, LinearResult<T>> Iterate<T>(LinearState<T> state) where T : INumber<T> =>
        Method<T>().Iterate(state);
}

public static partial class SteepestDescent
{
    /// <summary>State 0.</summary>
    public static LinearState<T> Start<T>(LinearSystem<T> system) where T : INumber<T> => Method<T>().Start(system);

    /// <summary>The next state. The given one is unchanged, and a state with an ending is its own successor.</summary>
    public static LinearState<T> Step<T>(LinearState<T> state) where T : INumber<T> => Method<T>().Step(state);

    /// <summary>The lazy sequence of states, from state 0.</summary>
    public static Iteration<LinearState<T>, LinearResult<T>> Iterate<T>(LinearSystem<T> system) where T : INumber<T> =>
        Method<T>().Iterate(system);

    /// <summary>The lazy sequence of states, from a kept state and with its direction intact.</summary>
    public static Iteration<LinearState<T>, LinearResult<T>> Iterate<T>(LinearState<T> state) where T : INumber<T> =>
        Method<T>().Iterate(state);
}

public static partial class FlexibleConjugateGradient
{
    /// <summary>State 0.</summary>
    public static LinearState<T> Start<T>(LinearSystem<T> system) where T : INumber<T> => Method<T>().Start(system);

    /// <summary>The next state. The given one is unchanged, and a state with an ending is its own successor.</summary>
    public static LinearState<T> Step<T>(LinearState<T> state) where T : INumber<T> => Method<T>().Step(state);

    /// <summary>The lazy sequence of states, from state 0.</summary>
    public static Iteration<LinearState<T>, LinearResult<T>> Iterate<T>(LinearSystem<T> system) where T : INumber<T> =>
        Method<T>().Iterate(system);

    /// <summary>The lazy sequence of states, from a kept state and with its direction intact.</summary>
    public static Iteration<LinearState<T>, LinearResult<T>> Iterate<T>(LinearState<T> state) where T : INumber<T> =>
        Method<T>().Iterate(state);
}

public static partial class Minres
{
    /// <summary>State 0.</summary>
    public static LinearState<T> Start<T>(LinearSystem<T> system) where T : INumber<T> => Method<T>().Start(system);

    /// <summary>The next state. The given one is unchanged, and a state with an ending is its own successor.</summary>
    public static LinearState<T> Step<T>(LinearState<T> state) where T : INumber<T> => Method<T>().Step(state);

    /// <summary>The lazy sequence of states, from state 0.</summary>
    public static Iteration<LinearState<T>, LinearResult<T>> Iterate<T>(LinearSystem<T> system) where T : INumber<T> =>
        Method<T>().Iterate(system);

    /// <summary>The lazy sequence of states, from a kept state and with its direction intact.</summary>
    public static Iteration<LinearState<T>, LinearResult<T>> Iterate<T>(LinearState<T> state) where T : INumber<T> =>
        Method<T>().Iterate(state);
}

public static partial class BiCGStab
{
    /// <summary>State 0.</summary>
    public static LinearState<T> Start<T>(LinearSystem<T> system) where T : INumber<T> => Method<T>().Start(system);

    /// <summary>The next state. The given one is unchanged, and a state with an ending is its own successor.</summary>
    public static LinearState<T> Step<T>(LinearState<T> state) where T : INumber<T> => Method<T>().Step(state);

    /// <summary>The lazy sequence of states, from state 0.</summary>
    public static Iteration<LinearState<T>, LinearResult<T>> Iterate<T>(LinearSystem<T> system) where T : INumber<T> =>
        Method<T>().Iterate(system);

    /// <summary>The lazy sequence of states, from a kept state and with its direction intact.</summary>
    public static Iteration<LinearState<T>, LinearResult<T>> Iterate<T>(LinearState<T> state) where T : INumber<T> =>
        Method<T>().Iterate(state);
}
