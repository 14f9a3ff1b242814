using System.Numerics;

namespace FunctionalCG;

/// <summary>What the one-call solvers do unless they are told otherwise.</summary>
internal static class Defaults
{
    /// <summary>
    /// The criterion for a system of this many unknowns. In floating point a hard system can need many times n steps,
    /// so the limits only catch a run that is going nowhere.
    /// </summary>
    public static Stop Criterion<T>(
        long size, double? tolerance = null, int? maxIterations = null, CancellationToken cancellation = default)
        where T : INumber<T>
    {
        var stop = Stop.ScaledResidual(tolerance ?? Scalar<T>.DefaultTolerance) | Limits(size, maxIterations);
        return stop | Stop.Cancellation(cancellation);
    }

    public static Stop Limits(long size, int? maxIterations) =>
        maxIterations is { } steps
            ? Stop.After(steps)
            : Stop.After((int)Math.Min(100_000 + 10 * size, int.MaxValue))
                | Stop.Stagnation((int)Math.Min(50_000 + 2 * size, int.MaxValue));

    /// <summary>The system with a preconditioner if it has none, and with the start at zero if that is the solution.</summary>
    public static LinearSystem<T> Prepare<T>(LinearSystem<T> system) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(system);
        if (system.NormOfB == 0 && system.FixedUnknowns.Count == 0) system = system with { InitialGuess = null };
        return system.Preconditioner is null ? system with { Preconditioner = Preconditioner.Auto(system.A) } : system;
    }
}
