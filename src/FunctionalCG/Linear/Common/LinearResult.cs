using System.Numerics;

namespace FunctionalCG;

/// <summary>
/// How a run on Ax = b ended. Its residuals are recomputed from <see cref="X"/>, never taken from the recurrence.
/// </summary>
/// <typeparam name="T"><see cref="double"/>, <see cref="float"/> or <see cref="Rational"/>.</typeparam>
public sealed partial class LinearResult<T> where T : INumber<T>
{
    private readonly Ending ending;
    private readonly LinearState<T> last;
    private readonly Lazy<LinearState<T>>? complete;

    // One process may ask for the message alone, so the sums that it needs from all are taken now.
    private readonly (double X, double D)? distributedNorms;
    private Vec<T>? reactions;

    /// <param name="state">The last state.</param>
    /// <param name="ending">Why it is the last.</param>
    /// <param name="residualNorm">Its true residual.</param>
    /// <param name="history">The scalars that were asked for.</param>
    /// <param name="complete">Gives the same state with its next direction, if that has been put off.</param>
    internal LinearResult(
        LinearState<T> state, Ending ending, double residualNorm, IReadOnlyList<Progress> history,
        Func<LinearState<T>>? complete = null)
    {
        (last, this.ending, ResidualNorm, History) = (state, ending, residualNorm, history);
        this.complete = complete is null ? null : new(complete);
        if (state.System.A.InnerProduct != InnerProduct<T>.Local && state.Coefficients is not null) distributedNorms = Norms;
    }

    /// <summary>How the run ended.</summary>
    public Outcome Outcome => ending.Outcome;

    /// <summary>Whether the criterion holds for b − Ax.</summary>
    public bool Converged => Outcome == Outcome.Converged;

    /// <summary>The solution, or the best usable iterate.</summary>
    public Vec<T> X => last.X;

    /// <summary>The number of steps since state 0.</summary>
    public int Iterations => last.Iteration;

    /// <summary>‖b − Ax‖₂. NaN if the operator gives NaN.</summary>
    public double ResidualNorm { get; }

    /// <summary>‖b − Ax‖₂ / ‖b‖₂. Declared fixed unknowns and a null space are taken out of both first.</summary>
    public double RelativeResidual => last.System.Relative(ResidualNorm);

    /// <summary>
    /// Ax − b in the rows of the fixed unknowns, which is the force or flux that holds each at its value, and zero in the others.
    /// </summary>
    public Vec<T> Reactions => reactions ??= FindReactions();

    /// <summary>The last state, from which the run can resume. Its system names the preconditioner that was used.</summary>
    public LinearState<T> State => complete?.Value ?? last;

    /// <summary>Each state's scalars, if <see cref="Iteration{TState, TResult}.WithHistory"/> asked for them.</summary>
    public IReadOnlyList<Progress> History { get; }

    internal Ending Ending => ending;

    private (double X, double D) Norms =>
        distributedNorms ?? (last.System.A.InnerProduct.Norm(X.Items), last.System.A.InnerProduct.Norm(State.D.Items));

    /// <summary>Whether this very vector is one of the result's.</summary>
    internal bool Holds(Vec<T> vector) => last.Holds(vector);

    /// <summary>The same result, whose last state is worked out when it is first asked for.</summary>
    internal LinearResult<T> Completed(Func<LinearState<T>> state) => new(last, ending, ResidualNorm, History, state);

    private Vec<T> FindReactions()
    {
        if (last.System.Origin is not { Reduction.Fixed: { } elimination, Given: var given }) return Vec.Zeros<T>(X.Length);
        var forces = given.A * X - given.B;
        elimination.ClearFree(forces.Items);
        return forces;
    }
}
