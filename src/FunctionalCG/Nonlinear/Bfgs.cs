namespace FunctionalCG;

/// <summary>
/// The default minimiser: x ← x + αd with α from a line search, then d ← −Hg, where the BFGS formula builds the inverse Hessian
/// H from the steps. It is BFGS for up to 24 variables, and limited-memory BFGS (L-BFGS) for more or with a preconditioner.
/// </summary>
public static class Bfgs
{
    internal const string Name = "BFGS";

    /// <summary>Finds a local minimum. Without a criterion, it goes on to working precision, whatever the units.</summary>
    /// <param name="objective">The function.</param>
    /// <param name="x0">The start.</param>
    /// <param name="options">The parts of the method to choose.</param>
    /// <param name="stop">When to end the run, in place of the default's generous limits.</param>
    /// <exception cref="ArgumentException">x0 is not finite, or the options do not fit it or the method.</exception>
    public static NonlinearResult Minimize(
        Objective objective, Vec<double> x0, NonlinearOptions? options = null, Stop? stop = null) =>
        Plan(objective, x0, options).Run(stop);

    /// <summary>State 0.</summary>
    public static NonlinearState Start(Objective objective, Vec<double> x0, NonlinearOptions? options = null) =>
        Plan(objective, x0, options).Start();

    /// <summary>The next state. The given one is unchanged, and a state with an ending is its own successor.</summary>
    public static NonlinearState Step(NonlinearState state) => Minimization.Step(Name, state);

    /// <summary>The lazy sequence of states, from state 0. It ends by itself where no step can help.</summary>
    public static Iteration<NonlinearState, NonlinearResult> Iterate(
        Objective objective, Vec<double> x0, NonlinearOptions? options = null) => Plan(objective, x0, options).Iterate();

    /// <summary>The lazy sequence of states, from a kept state and with all that it has learnt.</summary>
    public static Iteration<NonlinearState, NonlinearResult> Iterate(NonlinearState state) =>
        Minimization.Resume(Name, state);

    internal static Minimization Plan(Objective objective, Vec<double> x0, NonlinearOptions? options)
    {
        var metric = Minimization.Check(objective, x0, options);
        NonlinearOptions.RequireNoRules(options, Name);
        return metric.Operator is null && x0.Length <= BfgsRule.MostVariablesAtTheStart
            ? With(new BfgsRule(options?.Scale), c2: 0.7)
            : With(new LimitedMemoryBfgsRule(LimitedMemoryBfgsRule.CapacityFor(x0.Length), metric), c2: 0.8);

        Minimization With(DirectionRule rule, double c2) =>
            new(Name, objective, x0, rule, options?.Search ?? LineSearch.Default(c2));
    }
}
