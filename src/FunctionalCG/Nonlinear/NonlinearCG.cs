namespace FunctionalCG;

/// <summary>
/// Nonlinear conjugate gradients: x ← x + αd with α from a line search, then d ← −M⁻¹g + βd.
/// With a <see cref="BetaRule"/> it is exactly that classical method. Without one, M⁻¹ is learnt from the steps by the BFGS
/// formula, which makes −M⁻¹g conjugate to the last direction with β = 0, as in Hager and Zhang's limited-memory CG (2013).
/// </summary>
public static class NonlinearCG
{
    private const string Name = "nonlinear conjugate gradients";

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

    private static Minimization Plan(Objective objective, Vec<double> x0, NonlinearOptions? options)
    {
        var metric = Minimization.Check(objective, x0, options);
        if (options is not (null or { Beta: null, Restart: null }))
        {
            var (rule, restart) = (options.Beta ?? BetaRule.HagerZhang, options.Restart ?? RestartRule.Never);
            var search = options.Search ?? LineSearch.Default(0.1);
            return new(Name, objective, x0, new ConjugateGradientRule(rule, restart, metric), search);
        }

        return metric.Operator is null && x0.Length <= BfgsRule.MostVariablesAtTheStart
            ? Learning(new BfgsRule(options?.Scale), c2: 0.7)
            : Learning(new LimitedMemoryBfgsRule(LimitedMemoryBfgsRule.CapacityFor(x0.Length), metric), c2: 0.8);

        Minimization Learning(DirectionRule rule, double c2) =>
            new(Name, objective, x0, rule, options?.Search ?? LineSearch.Default(c2));
    }
}
