using System.Numerics;

namespace FunctionalCG;

/// <summary>Drives CGLS.</summary>
internal sealed class LeastSquaresRunner<T>(bool seen, Func<Storage<T>, LeastSquaresState<T>> start)
    : ConfirmingRunner<T, LeastSquaresState<T>, LeastSquaresResult<T>>(new(seen)) where T : INumber<T>
{
    private const Measures Measured = Measures.Residual | Measures.Gradient | Measures.NormalResidual | Measures.Merit;

    public static Iteration<LeastSquaresState<T>, LeastSquaresResult<T>> Sequence(Func<Storage<T>, LeastSquaresState<T>> start) =>
        new("CGLS", Measured, seen => new LeastSquaresRunner<T>(seen, start));

    public override LeastSquaresState<T> Start() => start(Storage);

    public override LeastSquaresState<T> Step(LeastSquaresState<T> state) => LeastSquares.Step(state, Storage);

    public override Progress Measure(LeastSquaresState<T> state) => state.Progress;

    public override LeastSquaresResult<T> Conclude(LeastSquaresState<T> state, Ending ending, IReadOnlyList<Progress> history) =>
        new(state, ending, Truth, history);

    protected override Ending? EndingOf(LeastSquaresState<T> state) => state.Ending;

    protected override Vec<T> XOf(LeastSquaresState<T> state) => state.X;

    protected override bool IsFinite(LeastSquaresState<T> state) => Scalar<T>.FirstNonFinite(state.X.Items) < 0;

    protected override bool IsSolved(Progress truth) => truth.Merit <= Scalar<T>.DefaultTolerance;

    protected override Progress Recompute(LeastSquaresState<T> state, Vec<T> x) =>
        Measure(state.Equations.Recompute(state, x, Storage));

    protected override LeastSquaresState<T> Restart(LeastSquaresState<T> state, Vec<T> x) =>
        state.Equations.Restart(state, x, Storage);

    protected override LeastSquaresState<T> WithEnding(LeastSquaresState<T> state, Ending ending) =>
        state with { Ending = ending };
}
