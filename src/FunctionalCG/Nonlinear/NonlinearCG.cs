namespace FunctionalCG;

/// <summary>
/// Nonlinear conjugate gradients: x ← x + αd with α from a line search, then d ← −M⁻¹g + βd.
/// It runs a classical β rule only when the options give a <see cref="BetaRule"/> or a <see cref="RestartRule"/>.
/// Without either, it runs <see cref="Bfgs"/>.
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
    public static NonlinearState Step(NonlinearState state) => Minimization.Step(NameFor(state), state);

    /// <summary>The lazy sequence of states, from state 0. It ends by itself where no step can help.</summary>
    public static Iteration<NonlinearState, NonlinearResult> Iterate(
        Objective objective, Vec<double> x0, NonlinearOptions? options = null) => Plan(objective, x0, options).Iterate();

    /// <summary>The lazy sequence of states, from a kept state and with all that it has learnt.</summary>
    public static Iteration<NonlinearState, NonlinearResult> Iterate(NonlinearState state) =>
        Minimization.Resume(NameFor(state), state);

    private static Minimization Plan(Objective objective, Vec<double> x0, NonlinearOptions? options)
    {
        if (options is null or { Beta: null, Restart: null }) return Bfgs.Plan(objective, x0, options);

        var metric = Minimization.Check(objective, x0, options);
        var rule = new ConjugateGradientRule(options.Beta ?? BetaRule.HagerZhang, options.Restart ?? RestartRule.Never, metric);
        return new(Name, objective, x0, rule, options.Search ?? LineSearch.Default(0.1));
    }

    private static string NameFor(NonlinearState? state) => state?.Problem.Method == Bfgs.Name ? Bfgs.Name : Name;
}
