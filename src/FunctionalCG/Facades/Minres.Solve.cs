using System.Numerics;
using FunctionalCG.Preconditioning;

namespace FunctionalCG;

public static partial class Minres
{
    /// <summary>Solves Ax = b for a symmetric A, which may be indefinite.</summary>
    /// <param name="a">The matrix or operator.</param>
    /// <param name="b">The right-hand side.</param>
    /// <param name="tolerance">As for <see cref="ConjugateGradient"/>.</param>
    /// <param name="maxIterations">The most steps to take. By default, only a run that is going nowhere is cut short.</param>
    /// <param name="preconditioner">It must be positive definite. By default, <see cref="Preconditioner.AbsoluteJacobi"/>.</param>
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
        return Solve(system, Defaults.Criterion<T>(a.Unknowns, tolerance, maxIterations, cancellationToken));
    }

    /// <summary>Solves a system until a criterion holds. If it has no preconditioner, it gets the default one.</summary>
    public static LinearResult<T> Solve<T>(LinearSystem<T> system, Stop stop) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(system);
        ArgumentNullException.ThrowIfNull(stop);
        var m = system.Preconditioner ?? IndefiniteChoice.For(system.A, default);
        return Iterate(Defaults.Prepare(system with { Preconditioner = m })).Until(stop).Run();
    }
}
