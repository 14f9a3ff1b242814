using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Solvers;

namespace FunctionalCG;

/// <summary>
/// Conjugate gradients as one of Math.NET's iterative solvers, for a symmetric positive definite matrix:
/// <c>matrix.SolveIterative(b, new ConjugateGradientSolver(), iterator, preconditioner)</c>. It remembers nothing of a run.
/// </summary>
public sealed class ConjugateGradientSolver : IIterativeSolver<double>
{
    /// <summary>
    /// Solves Ax = b until the iterator's criteria end the run. Its status is <see cref="IterationStatus.Converged"/> only
    /// if they hold for the recomputed residual b − Ax.
    /// </summary>
    /// <param name="matrix">A.</param>
    /// <param name="input">b.</param>
    /// <param name="result">The start, which is overwritten with the solution or the best usable iterate.</param>
    /// <param name="iterator">The criteria, or null for Math.NET's default ones.</param>
    /// <param name="preconditioner">Null for none. It must be symmetric positive definite, except under BiCGStab.</param>
    /// <exception cref="ArgumentException">A does not suit the method, sizes differ, or an entry is not finite.</exception>
    /// <exception cref="NumericalBreakdownException">
    /// No further step exists, as when A is not positive definite. The message says why, and the iterate is still written.
    /// </exception>
    public void Solve(
        Matrix<double> matrix,
        Vector<double> input,
        Vector<double> result,
        Iterator<double>? iterator,
        IPreconditioner<double>? preconditioner) =>
        MathNetRun.Solve(
            ConjugateGradient.Method<double>(), matrix, input, result, iterator, preconditioner, MathNetRun.DefiniteTwin);
}
