using System.Numerics;

namespace FunctionalCG;

/// <summary>
/// A least-squares solve with no factor. A small gradient can hide a large error along a small singular value, and the steps find
/// that value only once the rest of the gradient is smaller still. So the run goes on to the square of the tolerance, unless it
/// is costly and shows no sign of being ill-conditioned.
/// </summary>
internal sealed class PlainFit<T>(NormalEquations<T> equations, FitSettings settings) where T : INumber<T>
{
    // Two digits fewer in x than in the residual are what a well-conditioned problem gives.
    private const double ErrorOverTolerance = 100;

    // Columns whose norms are further apart are in different units, and may be nearly parallel, as constants and timestamps are.
    private const double NormsAlike = 100;

    private const string Unseen = " Nearly dependent columns can hide below that: tighten the tolerance to look for them.";

    private readonly LeastSquaresProblem<T> problem = equations.Problem;

    /// <summary>The gradient at which a thorough run ends.</summary>
    public double Aim { get; } = Math.Max(settings.Tolerance * settings.Tolerance, Scalar<T>.Epsilon);

    private Ending Hidden => new(
        Outcome.Stagnated,
        "No step reduces the gradient any more, and x may be far off: "
        + (problem.ScaleColumns ? "" : "scale the columns (ScaleColumns, or --scale-columns), and ")
        + "centre any columns that are nearly parallel.");

    /// <summary>Whether a result is as good as the tolerance leads one to expect.</summary>
    public bool IsTrusted(LeastSquaresResult<T> result) =>
        result.Converged && result.ErrorEstimate <= ErrorOverTolerance * settings.Tolerance;

    /// <summary>Solves, from the start or from the last state of an earlier result.</summary>
    /// <param name="from">The earlier result, or null.</param>
    /// <param name="mayStopEarly">Whether a run that looks well-conditioned may stop at the tolerance itself.</param>
    /// <param name="steps">A limit besides those of the settings, or null.</param>
    public LeastSquaresResult<T> Solve(LeastSquaresResult<T>? from = null, bool mayStopEarly = false, int? steps = null)
    {
        if (mayStopEarly && AreNormsAlike())
        {
            from = Run(from, settings.SmallResidual(problem), steps);
            if (IsTrusted(from)) return from.With(from.Ending with { Message = from.Ending.Message + Unseen });
            if (from.Outcome is not (Outcome.Converged or Outcome.Stagnated)) return from;
        }

        var result = Run(from, Stop.Solved(Gradient, Math.Min(Aim, settings.Tolerance)), steps);
        return result.With(Judge(result, isLast: steps is null || result.Iterations == settings.MaxIterations));
    }

    // Stop.NormalResidual has a floor under ‖r‖, which would hide small singular values where Ax = b has a solution.
    private double Gradient(Progress progress) => progress.NormalResidual == 0 ? 0 : Math.Min(
        T.IsZero(problem.Damping) ? progress.RelativeResidual : 1, equations.ScaledGradient(progress) / progress.ResidualNorm);

    private Ending Judge(LeastSquaresResult<T> result, bool isLast)
    {
        // The estimate counts where the columns give no warning, or where there were steps enough to heed it.
        double error = AreNormsAlike() || result.Iterations >= LeastSquares.TrialSteps ? result.ErrorEstimate : 1;
        var met = settings.Met(problem, result.Truth);
        return result.Outcome switch
        {
            Outcome.Converged => met ?? result.Ending,
            Outcome.Stagnated when error <= settings.Tolerance || equations.IsWithinRounding(result.X, result.Truth, Aim) =>
                met ?? (result.ErrorEstimate > Math.Sqrt(Scalar<T>.DefaultTolerance) ? Hidden : Confirmation.OutOfReach),
            Outcome.Stagnated => Hidden,
            Outcome.IterationLimit when isLast && error <= ErrorOverTolerance * settings.Tolerance => met ?? result.Ending,
            _ => result.Ending,
        };
    }

    private LeastSquaresResult<T> Run(LeastSquaresResult<T>? from, Stop goal, int? steps)
    {
        int taken = from?.Iterations ?? 0;
        var stop = goal | settings.Limits(problem, taken);
        return LeastSquaresRunner<T>.Sequence(storage => from?.State ?? equations.Start(storage))
            .Until(steps is { } most ? stop | Stop.After(most - taken) : stop)
            .OnProgress(settings.OnProgress)
            .Run();
    }

    private bool AreNormsAlike()
    {
        var (least, greatest) = (double.MaxValue, 0.0);
        foreach (double norm in equations.ColumnNorms)
        {
            if (norm > 0) (least, greatest) = (Math.Min(least, norm), Math.Max(greatest, norm));
        }

        return greatest <= NormsAlike * least;
    }
}
