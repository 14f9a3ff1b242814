using System.Numerics;

namespace FunctionalCG;

public static partial class ConjugateGradient
{
    /// <summary>Solves Ax = b for a symmetric positive definite A.</summary>
    /// <param name="a">The matrix or operator.</param>
    /// <param name="b">The right-hand side.</param>
    /// <param name="tolerance">
    /// The relative residual to reach: by default 1e-8 for double, 1e-4 for float and 0 for Rational.
    /// </param>
    /// <param name="maxIterations">The most steps to take. By default, only a run that is going nowhere is cut short.</param>
    /// <param name="preconditioner">By default, <see cref="Preconditioner.Auto"/> chooses.</param>
    /// <param name="initialGuess">The start; by default zero.</param>
    /// <param name="cancellationToken">Ends the run as <see cref="Outcome.Cancelled"/>.</param>
    /// <exception cref="ArgumentException">A is not square or not symmetric, sizes differ, or a vector is not finite.</exception>
    public static LinearResult<T> Solve<T>(
        LinearOperator<T> a,
        Vec<T> b,
        double? tolerance = null,
        int? maxIterations = null,
        LinearOperator<T>? preconditioner = null,
        Vec<T>? initialGuess = null,
        CancellationToken cancellationToken = default) where T : INumber<T>
    {
        var system = LinearSystem.Of(a, b) with { Preconditioner = preconditioner, InitialGuess = initialGuess };
        return Solve(system, Defaults.Criterion<T>(system.A.Unknowns, tolerance, maxIterations, cancellationToken));
    }

    /// <summary>
    /// Solves a system to the default tolerance. If it has no preconditioner, <see cref="Preconditioner.Auto"/> chooses.
    /// </summary>
    public static LinearResult<T> Solve<T>(LinearSystem<T> system) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(system);
        return Solve(system, Defaults.Criterion<T>(system.A.Unknowns));
    }

    /// <summary>
    /// Solves a system until a criterion holds. If it has no preconditioner, <see cref="Preconditioner.Auto"/> chooses.
    /// </summary>
    public static LinearResult<T> Solve<T>(LinearSystem<T> system, Stop stop) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(stop);
        return Escalation.Iterate(Defaults.Prepare(system)).Until(stop).Run();
    }
}
