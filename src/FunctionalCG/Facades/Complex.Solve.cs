using System.Numerics;

namespace FunctionalCG;

// The one-call solvers of complex systems, which are those of the equivalent real ones.

public static partial class HermitianConjugateGradient
{
    /// <summary>Solves Ax = b for a Hermitian positive definite A.</summary>
    /// <param name="a">The matrix.</param>
    /// <param name="b">The right-hand side.</param>
    /// <param name="tolerance">For <see cref="Stop.ScaledResidual(double)"/>: by default 1e-8.</param>
    /// <param name="maxIterations">The most steps to take. By default, only a run that is going nowhere is cut short.</param>
    /// <param name="preconditioner">One for <see cref="ComplexMat.Real"/>. The default is that of a real system.</param>
    /// <param name="initialGuess">The start; by default zero.</param>
    /// <param name="cancellationToken">Ends the run as <see cref="Outcome.Cancelled"/>.</param>
    /// <exception cref="ArgumentException">A is not Hermitian, sizes differ, or a vector is not finite.</exception>
    public static ComplexResult Solve(
        ComplexMat a,
        IEnumerable<Complex> b,
        double? tolerance = null,
        int? maxIterations = null,
        LinearOperator<double>? preconditioner = null,
        IEnumerable<Complex>? initialGuess = null,
        CancellationToken cancellationToken = default) => ComplexResult.Of(
        ComplexSystem.Of(a, b),
        initialGuess,
        (real, right, start) =>
            ConjugateGradient.Solve(real, right, tolerance, maxIterations, preconditioner, start, cancellationToken));
}

public static partial class Minres
{
    /// <summary>Solves Ax = b for a Hermitian A, which may be indefinite.</summary>
    /// <inheritdoc cref="HermitianConjugateGradient.Solve"/>
    public static ComplexResult Solve(
        ComplexMat a,
        IEnumerable<Complex> b,
        double? tolerance = null,
        int? maxIterations = null,
        LinearOperator<double>? preconditioner = null,
        IEnumerable<Complex>? initialGuess = null,
        CancellationToken cancellationToken = default) => ComplexResult.Of(
        ComplexSystem.Of(a, b),
        initialGuess,
        (real, right, start) => Solve(real, right, tolerance, maxIterations, preconditioner, start, cancellationToken));
}

public static partial class BiCGStab
{
    /// <summary>Solves Ax = b for any square complex A.</summary>
    /// <inheritdoc cref="HermitianConjugateGradient.Solve"/>
    public static ComplexResult Solve(
        ComplexMat a,
        IEnumerable<Complex> b,
        double? tolerance = null,
        int? maxIterations = null,
        LinearOperator<double>? preconditioner = null,
        IEnumerable<Complex>? initialGuess = null,
        CancellationToken cancellationToken = default) => ComplexResult.Of(
        ComplexSystem.General(a, b),
        initialGuess,
        (real, right, start) => Solve(real, right, tolerance, maxIterations, preconditioner, start, cancellationToken));
}
