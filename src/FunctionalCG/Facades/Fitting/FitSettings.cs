using System.Numerics;

namespace FunctionalCG;

/// <summary>What the caller of a least-squares solve has asked for.</summary>
/// <param name="Tolerance">For the relative residual or the normal residual.</param>
/// <param name="MaxIterations">The most steps of all runs together, or null.</param>
/// <param name="Cancellation">Ends a run, or a factorisation.</param>
internal sealed record FitSettings(double Tolerance, int? MaxIterations, CancellationToken Cancellation)
{
    /// <summary>Sees every state's scalars.</summary>
    public Action<Progress> OnProgress { get; init; } = _ => { };

    /// <summary>
    /// A small ‖r‖ or a small ‖Aᵀr‖. A damped problem is not solved by a small ‖r‖, so there only the second counts.
    /// </summary>
    public Stop SmallResidual<T>(LeastSquaresProblem<T> problem) where T : INumber<T> => T.IsZero(problem.Damping)
        ? Stop.RelativeResidual(Tolerance) | Stop.NormalResidual(Tolerance)
        : Stop.NormalResidual(Tolerance);

    /// <summary>The ending if these recomputed values meet the tolerance, or null.</summary>
    public Ending? Met<T>(LeastSquaresProblem<T> problem, Progress truth) where T : INumber<T> =>
        new StopMonitor(SmallResidual(problem)).Check(truth, null);

    /// <summary>The limits for a run that begins after this many steps.</summary>
    public Stop Limits<T>(LeastSquaresProblem<T> problem, int taken) where T : INumber<T> =>
        Defaults.Limits(Math.Min(problem.A.Rows, problem.A.Columns), MaxIterations - taken) | Stop.Cancellation(Cancellation);
}
