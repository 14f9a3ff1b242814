using System.Numerics;

namespace FunctionalCG;

/// <summary>Drives any of the methods for Ax = b.</summary>
internal sealed class LinearRunner<T> : ConfirmingRunner<T, LinearState<T>, LinearResult<T>> where T : INumber<T>
{
    private readonly LinearSystem<T> system;
    private readonly Func<Storage<T>, LinearState<T>> start;
    private readonly Func<LinearState<T>, Storage<T>, LinearState<T>> step;
    private EnergyMeter<T>? meter;

    private LinearRunner(
        bool seen,
        LinearSystem<T> system,
        Func<Storage<T>, LinearState<T>> start,
        Func<LinearState<T>, Storage<T>, LinearState<T>> step)
        : base(new(seen)) => (this.system, this.start, this.step) = (system, start, step);

    /// <summary>The sequence of a method that starts from state 0.</summary>
    public static Iteration<LinearState<T>, LinearResult<T>> Iterate(
        string method, LinearSystem<T> system, Func<LinearState<T>, Storage<T>, LinearState<T>> step)
    {
        ArgumentNullException.ThrowIfNull(system);
        return Sequence(method, system, storage => Residuals.Start(method, system, storage), step);
    }

    /// <summary>The sequence of a method that goes on from a kept state.</summary>
    public static Iteration<LinearState<T>, LinearResult<T>> Resume(
        string method, LinearState<T> state, Func<LinearState<T>, Storage<T>, LinearState<T>> step)
    {
        Require(method, state);
        return Sequence(method, state.System, _ => state, step);
    }

    /// <summary>Throws unless the state is one of this method's.</summary>
    public static LinearState<T> Require(string method, LinearState<T> state)
    {
        ArgumentNullException.ThrowIfNull(state);
        return state.Method == method
            ? state
            : throw new ArgumentException(
                $"The state is one of {state.Method}. To go on with {method}, start from its X.", nameof(state));
    }

    public override Watch Watch(Stop? stop)
    {
        if (stop is not null && (stop.Needs & Measures.Energy) != 0) meter = new(Storage);
        string from = system.InitialGuess is null ? "zero" : "a guess";
        return new(stop, system.A.InnerProduct.OpenBallot($"from {from} until {stop}"));
    }

    public override LinearState<T> Start() => Metered(start(Storage));

    public override LinearState<T> Step(LinearState<T> state) => step(state, Storage);

    public override Progress Measure(LinearState<T> state) =>
        meter?.Claim(Measure(state, state.ResidualNorm), state) ?? Measure(state, state.ResidualNorm);

    public override LinearResult<T> Conclude(LinearState<T> state, Ending ending, IReadOnlyList<Progress> history) =>
        new(state, ending, Truth.ResidualNorm, history);

    protected override Ending? EndingOf(LinearState<T> state) => state.Ending;

    protected override Vec<T> XOf(LinearState<T> state) => state.X;

    protected override bool CanRestart(LinearState<T> state) => state.Directions is null;

    protected override bool IsFinite(LinearState<T> state) => double.IsFinite(state.System.A.InnerProduct.MaxAbs(state.X.Items));

    protected override bool IsRounding(LinearState<T> state, Progress truth)
    {
        double start = system.InitialGuess is { } guess ? system.A.InnerProduct.Norm(guess.Items) : 0;
        double product = Math.Max(state.Stiffness, system.A.Magnitude) * start;
        return base.IsRounding(state, truth) || truth.ResidualNorm < 64 * Scalar<T>.Epsilon * product;
    }

    protected override Progress Recompute(LinearState<T> state, Vec<T> x)
    {
        var truth = Measure(state, state.System.TrueResidualNorm(x, Storage));
        if (meter is null || !ReferenceEquals(x, state.X)) return truth;
        return meter.Confirm(truth, state, Storage.Scratch(0, x.Length));
    }

    protected override LinearState<T> Restart(LinearState<T> state, Vec<T> x) => Metered(Residuals.Restart(state, x, Storage));

    protected override LinearState<T> WithEnding(LinearState<T> state, Ending ending) => state with { Ending = ending };

    private LinearState<T> Metered(LinearState<T> first)
    {
        meter?.StartFrom(first);
        return first;
    }

    private static Iteration<LinearState<T>, LinearResult<T>> Sequence(
        string method,
        LinearSystem<T> system,
        Func<Storage<T>, LinearState<T>> start,
        Func<LinearState<T>, Storage<T>, LinearState<T>> step) =>
        new(method, Measures.Residual | Measures.Gradient | Measures.Merit | (Trail.IsKeptBy(method) ? Measures.Energy : 0),
            seen => new LinearRunner<T>(seen, system, start, step));

    private static Progress Measure(LinearState<T> state, double residualNorm) => new()
    {
        Iteration = state.Iteration,
        ResidualNorm = residualNorm,
        RelativeResidual = state.System.Relative(residualNorm),
        GradientNorm = residualNorm,
        Merit = residualNorm,
        Alpha = Scalar<T>.ToDouble(state.Alpha),
        Beta = Scalar<T>.ToDouble(state.Beta),
    };
}
