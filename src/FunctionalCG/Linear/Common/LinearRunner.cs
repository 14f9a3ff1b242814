using System.Numerics;

namespace FunctionalCG;

/// <summary>Drives a <see cref="LinearMethod{T}"/>, from state 0 or from a kept state.</summary>
internal class LinearRunner<T>(LinearMethod<T> method, LinearSystem<T> system, LinearState<T>? from, Storage<T> storage)
    : ConfirmingRunner<T, LinearState<T>, LinearResult<T>>(storage) where T : INumber<T>
{
    private readonly Workspace<T> work = new(system, storage);
    private LinearMeasure[] measures = [];
    private Meter<T>[] meters = [];
    private LinearState<T>? lastGiven;

    public override StopMonitor Monitor(Stop? stop)
    {
        if (stop?.ExtraMeasures is [_, ..] extra) measures = [.. extra.OfType<LinearMeasure>().Distinct()];
        string start = system.InitialGuess is null ? "zero" : "a guess";
        return new(stop, system.A.InnerProduct.BeginAgreement($"from {start} until {stop}"));
    }

    public override LinearState<T> Start() => WithNewMeters(from ?? method.Start(work));

    public override LinearState<T> Step(LinearState<T> state) => method.Step(state, work);

    public override Progress Measure(LinearState<T> state)
    {
        var progress = Measure(state, state.ResidualNorm);
        foreach (var meter in meters) progress = meter.Claim(progress, state);
        return progress;
    }

    public override Ending? JudgeGiven(LinearState<T> state, StopMonitor monitor, Func<bool> isLast)
    {
        // A meter follows one run forwards, and a caller's sequence may hold several.
        if (!ReferenceEquals(state.System, lastGiven?.System) || state.Iteration < lastGiven.Iteration) WithNewMeters(state);
        lastGiven = state;
        return base.JudgeGiven(state, monitor, isLast);
    }

    public override LinearResult<T> Conclude(LinearState<T> state, Ending ending, IReadOnlyList<Progress> history) =>
        new(state, ending, Truth.ResidualNorm, history);

    protected override Ending? EndingOf(LinearState<T> state) => state.Ending;

    protected override Vec<T> XOf(LinearState<T> state) => state.X;

    protected override bool CanRestart(LinearState<T> state) => method.CanRestart;

    protected override bool IsFinite(LinearState<T> state) => double.IsFinite(system.A.InnerProduct.MaxAbs(state.X.Items));

    protected override bool IsRounding(LinearState<T> state, Progress truth)
    {
        double start = system.InitialGuess is { } guess ? system.A.InnerProduct.Norm(guess.Items) : 0;
        double product = Math.Max(state.NormEstimate, system.A.Magnitude) * start;
        return base.IsRounding(state, truth) || truth.ResidualNorm < 64 * Scalar<T>.Epsilon * product;
    }

    protected override Progress Recompute(LinearState<T> state, Vec<T> x)
    {
        var truth = Measure(state, state.System.TrueResidualNorm(x, Storage));
        foreach (var meter in meters) truth = meter.Confirm(truth, state, x, Storage.Scratch(0, x.Length));
        return truth;
    }

    protected override LinearState<T> Restart(LinearState<T> state, Vec<T> x) => Metered(method.Restart(state, x, work));

    protected override LinearState<T> WithEnding(LinearState<T> state, Ending ending) => state with { Ending = ending };

    /// <summary>The state at the same x and iteration under another preconditioner, whose spectrum is measured afresh.</summary>
    protected LinearState<T> RestartUnder(LinearOperator<T> preconditioner, LinearState<T> state) =>
        WithNewMeters(method.Restart(state.Under(preconditioner), state.X, work));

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

    private LinearState<T> WithNewMeters(LinearState<T> first)
    {
        meters = Array.ConvertAll(measures, measure => measure.Begin(first.System, Storage));
        return Metered(first);
    }

    private LinearState<T> Metered(LinearState<T> first)
    {
        foreach (var meter in meters) meter.StartFrom(first);
        return first;
    }
}
