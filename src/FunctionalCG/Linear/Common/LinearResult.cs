using System.Numerics;

namespace FunctionalCG;

/// <summary>
/// How a run on Ax = b ended. Its residuals are recomputed from <see cref="X"/>, never taken from the recurrence.
/// </summary>
/// <typeparam name="T"><see cref="double"/>, <see cref="float"/> or <see cref="Rational"/>.</typeparam>
public sealed partial class LinearResult<T> where T : INumber<T>
{
    private readonly Ending ending;

    internal LinearResult(LinearState<T> state, Ending ending, double residualNorm, IReadOnlyList<Progress> history) =>
        (State, this.ending, ResidualNorm, History) = (state, ending, residualNorm, history);

    /// <summary>How the run ended.</summary>
    public Outcome Outcome => ending.Outcome;

    /// <summary>Whether the criterion holds for b − Ax.</summary>
    public bool Converged => Outcome == Outcome.Converged;

    /// <summary>The solution, or the best usable iterate.</summary>
    public Vec<T> X => State.X;

    /// <summary>The number of steps since state 0.</summary>
    public int Iterations => State.Iteration;

    /// <summary>‖b − Ax‖₂. NaN if the operator gives NaN.</summary>
    public double ResidualNorm { get; }

    /// <summary>‖b − Ax‖₂ / ‖b‖₂.</summary>
    public double RelativeResidual => State.System.Relative(ResidualNorm);

    /// <summary>The last state, from which the run can resume. Its system names the preconditioner that was used.</summary>
    public LinearState<T> State { get; }

    /// <summary>Each state's scalars, if <see cref="Iteration{TState, TResult}.WithHistory"/> asked for them.</summary>
    public IReadOnlyList<Progress> History { get; }
}
