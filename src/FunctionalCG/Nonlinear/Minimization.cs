namespace FunctionalCG;

/// <summary>A problem and the method for it, checked: all that stays the same from state to state.</summary>
internal sealed record Minimization(string Method, Objective Objective, Vec<double> X0, DirectionRule Rule, LineSearch Search)
{
    /// <summary>A step that goes down for this far shows that there is no minimum.</summary>
    public double LongestStep { get; } = 1e100 * Math.Max(1, X0.Norm());

    /// <summary>Checks the arguments that every method takes, and returns the preconditioner.</summary>
    public static Metric Check(Objective objective, Vec<double> x0, NonlinearOptions? options)
    {
        ArgumentNullException.ThrowIfNull(objective);
        return NonlinearOptions.MetricOf(options, objective.Require(x0, nameof(x0)).Length);
    }

    /// <summary>Throws unless the state is one of this method's.</summary>
    public static NonlinearState Require(string method, NonlinearState state)
    {
        ArgumentNullException.ThrowIfNull(state);
        return state.Problem.Method == method ? state : throw new ArgumentException(
            $"The state is one of {state.Problem.Method}. To go on with {method}, start from its X.", nameof(state));
    }

    public static NonlinearState Step(string method, NonlinearState state) =>
        Descent.Step(Require(method, state), Storage<double>.Fresh);

    public static Iteration<NonlinearState, NonlinearResult> Resume(string method, NonlinearState state) =>
        Require(method, state).Problem.Sequence(_ => state);

    public NonlinearState Start() => Descent.Start(this, Storage<double>.Fresh);

    public Iteration<NonlinearState, NonlinearResult> Iterate() => Sequence(storage => Descent.Start(this, storage));

    /// <summary>Runs until the criterion holds. The default has no tolerance, only generous limits.</summary>
    public NonlinearResult Run(Stop? stop) => Iterate().Until(stop ?? Stop.After(100_000) | Stop.Evaluations(Budget)).Run();

    private long Budget => 200_000L * (Objective.HasGradient ? 1 : 10 + X0.Length / 10);

    private Iteration<NonlinearState, NonlinearResult> Sequence(Func<Storage<double>, NonlinearState> start) =>
        new(Method, Measures.Gradient | Measures.Merit | Measures.Objective, seen => new DescentRunner(this, seen, start));
}
