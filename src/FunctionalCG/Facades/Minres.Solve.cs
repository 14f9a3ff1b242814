using System.Numerics;

namespace FunctionalCG;

public static partial class Minres
{
    /// <summary>Solves Ax = b for a symmetric A, which may be indefinite.</summary>
    /// <param name="a">The matrix or operator.</param>
    /// <param name="b">The right-hand side.</param>
    /// <param name="tolerance">For <see cref="Stop.ScaledResidual(double)"/>, with the defaults of conjugate gradients.</param>
    /// <param name="maxIterations">The most steps to take. By default, only a run that is going nowhere is cut short.</param>
    /// <param name="preconditioner">
    /// It must be positive definite. By default it is <see cref="Preconditioner.AbsoluteJacobi"/>, or the factors L|D|Lᵀ where
    /// that would be slow and they are affordable.
    /// </param>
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
        CancellationToken cancellationToken = default) where T : INumber<T> => MethodSolver<T>.Solve(
        Method<T>(),
        LinearSystem.Of(a, b) with { Preconditioner = preconditioner, InitialGuess = initialGuess },
        new() { Tolerance = tolerance, MaxIterations = maxIterations },
        cancellationToken);

    /// <summary>Solves a system to the default tolerance. If it has no preconditioner, it gets the default one.</summary>
    public static LinearResult<T> Solve<T>(LinearSystem<T> system) where T : INumber<T> =>
        MethodSolver<T>.Solve(Method<T>(), system, new());

    /// <summary>Solves a system until a criterion holds. If it has no preconditioner, it gets the default one.</summary>
    public static LinearResult<T> Solve<T>(LinearSystem<T> system, Stop stop) where T : INumber<T> =>
        MethodSolver<T>.Solve(Method<T>(), system, new() { Stop = stop ?? throw new ArgumentNullException(nameof(stop)) });
}
