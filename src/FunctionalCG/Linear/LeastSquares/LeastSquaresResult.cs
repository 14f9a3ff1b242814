using System.Diagnostics;
using System.Numerics;

namespace FunctionalCG;

/// <summary>
/// How a least-squares run ended. Its norms are recomputed from <see cref="X"/>, never taken from the recurrence.
/// </summary>
/// <typeparam name="T"><see cref="double"/>, <see cref="float"/> or <see cref="Rational"/>.</typeparam>
[DebuggerDisplay("{ToString(),nq}")]
public sealed partial class LeastSquaresResult<T> where T : INumber<T>
{
    private readonly Ending ending;
    private readonly Progress truth;

    internal LeastSquaresResult(LeastSquaresState<T> state, Ending ending, Progress truth, IReadOnlyList<Progress> history) =>
        (State, this.ending, this.truth, History) = (state, ending, truth, history);

    /// <summary>How the run ended.</summary>
    public Outcome Outcome => ending.Outcome;

    /// <summary>Whether the criterion holds for the returned x. The message says which one.</summary>
    public bool Converged => Outcome == Outcome.Converged;

    /// <summary>The solution, or the best usable iterate.</summary>
    public Vec<T> X => State.X;

    /// <summary>The number of steps since state 0.</summary>
    public int Iterations => State.Iteration;

    /// <summary>‖b − Ax‖₂, which need not be small at a solution.</summary>
    public double ResidualNorm => truth.ResidualNorm;

    /// <summary>‖b − Ax‖₂ / ‖b‖₂.</summary>
    public double RelativeResidual => truth.RelativeResidual;

    /// <summary>‖Aᵀ(b − Ax) − λ²x‖₂.</summary>
    public double GradientNorm => truth.GradientNorm;

    /// <summary>The gradient's size free of units, as <see cref="Stop.NormalResidual"/> defines it.</summary>
    public double NormalResidual => truth.NormalResidual;

    /// <summary>The last state, from which the run can resume.</summary>
    public LeastSquaresState<T> State { get; }

    /// <summary>Each state's scalars, if <see cref="Iteration{TState, TResult}.WithHistory"/> asked for them.</summary>
    public IReadOnlyList<Progress> History { get; }

    internal Ending Ending => ending;

    /// <summary>The scalars, as recomputed from x.</summary>
    internal Progress Truth => truth;
}
