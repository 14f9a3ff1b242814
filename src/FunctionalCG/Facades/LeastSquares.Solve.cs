using System.Numerics;

namespace FunctionalCG;

public static partial class LeastSquares
{
    // Plain steps that have not finished by then are ill-conditioned enough to look for a sparse factor.
    internal const int TrialSteps = 500;

    // A plain run replaces a dense factor only if its error is within this many roundings, as that of QR would be.
    private const double AsGoodAsQr = 100;

    /// <summary>
    /// Minimises ‖Ax − b‖₂ for an A of any shape, which solves a square nonsymmetric system too. Among many solutions it
    /// finds the one of least norm. Where a QR factor is affordable it preconditions the steps, and x is as accurate as the data
    /// allow. For damping, scaling or a start, give a <see cref="LeastSquaresProblem{T}"/>.
    /// </summary>
    /// <param name="a">The matrix, or an operator with a transpose.</param>
    /// <param name="b">The right-hand side.</param>
    /// <param name="tolerance">
    /// For <see cref="Stop.RelativeResidual"/> or <see cref="Stop.NormalResidual"/>: by default 1e-8 for double, 1e-4 for float
    /// and 0 for Rational. Neither vouches for x, so the run may go on beyond them.
    /// </param>
    /// <param name="maxIterations">The most steps to take. By default, only a run that is going nowhere is cut short.</param>
    /// <param name="cancellationToken">Ends the run as <see cref="Outcome.Cancelled"/>.</param>
    /// <exception cref="ArgumentException">A lacks its true transpose, or b has another length or is not finite.</exception>
    public static LeastSquaresResult<T> Solve<T>(
        LinearOperator<T> a,
        Vec<T> b,
        double? tolerance = null,
        int? maxIterations = null,
        CancellationToken cancellationToken = default) where T : INumber<T> =>
        Solve(LeastSquaresProblem.Of(a, b), tolerance, maxIterations, cancellationToken);

    /// <summary>Solves a problem in the same way. If it is damped, only <see cref="Stop.NormalResidual"/> counts.</summary>
    public static LeastSquaresResult<T> Solve<T>(
        LeastSquaresProblem<T> problem,
        double? tolerance = null,
        int? maxIterations = null,
        CancellationToken cancellationToken = default) where T : INumber<T> =>
        Solve(problem, new FitSettings(tolerance ?? Scalar<T>.DefaultTolerance, maxIterations, cancellationToken));

    /// <summary>
    /// Factors at once if that is cheap. Otherwise plain steps get a trial first, and go on if no factor can be had.
    /// </summary>
    internal static LeastSquaresResult<T> Solve<T>(LeastSquaresProblem<T> problem, FitSettings settings) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(problem);
        var textbook = settings.SmallResidual(problem) | settings.Limits(problem, taken: 0);
        if (problem.NormOfB == 0)
            return Iterate(problem with { InitialGuess = null }).Until(textbook).OnProgress(settings.OnProgress).Run();

        var (equations, costs) = (new NormalEquations<T>(problem), FitCosts.Of(problem.A));
        var (plain, factored) = (new PlainFit<T>(equations, settings), new FactoredFit<T>(equations, settings));
        if (costs.IsFactorCheap) return factored.Solve(taken: 0) ?? plain.Solve();

        var trial = costs.IsFactorAffordable
            ? plain.Solve(steps: FitCosts.CheapSteps)
            : plain.Solve(mayStopEarly: costs.AreStepsCostly && problem.A is SparseMat<T>, steps: TrialSteps);
        bool suffices = plain.IsTrusted(trial) && (!costs.IsFactorAffordable || trial.ErrorEstimate <= AsGoodAsQr * plain.Aim);
        if (suffices || trial.Outcome is Outcome.Cancelled or Outcome.NonFinite || trial.Iterations == settings.MaxIterations)
            return trial;
        return factored.Solve(trial.Iterations) ?? (trial.Outcome == Outcome.IterationLimit ? plain.Solve(trial) : trial);
    }
}
