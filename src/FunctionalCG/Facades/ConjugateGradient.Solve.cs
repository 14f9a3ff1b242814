using System.Numerics;

namespace FunctionalCG;

public static partial class ConjugateGradient
{
    /// <summary>Whoever prepares a solver means to use it often: about as often as this, before the matrix changes.</summary>
    private const int UsualSolves = 50;

    /// <summary>
    /// Solves Ax = b for a symmetric positive definite A. A row with only its diagonal entry fixes that unknown, and a singular
    /// system that has no solution gives its least-squares x.
    /// </summary>
    /// <param name="a">The matrix or operator.</param>
    /// <param name="b">The right-hand side.</param>
    /// <param name="tolerance">
    /// For <see cref="Stop.ScaledResidual(double)"/>: by default 1e-8 for double, 1e-4 for float and 0 for Rational.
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
        return SolveOnce(system, new() { Tolerance = tolerance, MaxIterations = maxIterations }, cancellationToken);
    }

    /// <summary>
    /// Solves a system to the default tolerance. If it has no preconditioner, <see cref="Preconditioner.Auto"/> chooses.
    /// </summary>
    public static LinearResult<T> Solve<T>(LinearSystem<T> system) where T : INumber<T> =>
        SolveOnce(Checked(system), new(), CancellationToken.None);

    /// <summary>
    /// Solves a system until a criterion holds. If it has no preconditioner, <see cref="Preconditioner.Auto"/> chooses.
    /// </summary>
    public static LinearResult<T> Solve<T>(LinearSystem<T> system, Stop stop) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(stop);
        return SolveOnce(Checked(system), new() { Stop = stop }, CancellationToken.None);
    }

    /// <summary>Sets up once for any number of right-hand sides, which are then solved as <c>Solve</c> would.</summary>
    /// <param name="a">The symmetric positive definite matrix or operator.</param>
    /// <param name="tolerance">
    /// For <see cref="Stop.ScaledResidual(double)"/>: by default 1e-8 for double, 1e-4 for float and 0 for Rational.
    /// </param>
    /// <param name="maxIterations">
    /// The most steps of each solve. By default, only a run that is going nowhere is cut short.
    /// </param>
    /// <param name="preconditioner">By default, the one that is likely to finish all the solves soonest.</param>
    /// <param name="expectedSolves">How many solves will share this set-up: by default 50.</param>
    /// <param name="fixedUnknowns">
    /// The unknowns, counted from 0, that keep the values which they have in each solve's start.
    /// </param>
    /// <param name="nullSpace">Vectors that A takes to zero. They are projected out of each b and x.</param>
    /// <param name="cancellationToken">Ends the set-up with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">A is not square or not symmetric, or another argument does not fit it.</exception>
    public static PreparedSolver<T> Prepare<T>(
        LinearOperator<T> a,
        double? tolerance = null,
        int? maxIterations = null,
        LinearOperator<T>? preconditioner = null,
        int? expectedSolves = null,
        IEnumerable<int>? fixedUnknowns = null,
        IEnumerable<Vec<T>>? nullSpace = null,
        CancellationToken cancellationToken = default) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(a);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(expectedSolves ?? UsualSolves, nameof(expectedSolves));
        Symmetry.Require(a, "The matrix", nameof(a));
        var settings = new SolverSettings<T>
        {
            Tolerance = tolerance,
            MaxIterations = maxIterations,
            Preconditioner = preconditioner,
            Solves = expectedSolves ?? UsualSolves,
            FixedUnknowns = [.. fixedUnknowns?.Distinct() ?? []],
            NullSpace = [.. nullSpace ?? []],
        };
        return new(SetUp<T>.Of(a, settings, cancellationToken).Arranged());
    }

    private static LinearResult<T> SolveOnce<T>(
        LinearSystem<T> system, SolverSettings<T> settings, CancellationToken cancellation)
        where T : INumber<T>
    {
        settings = settings with
        {
            Preconditioner = system.Preconditioner,
            FixedUnknowns = system.FixedUnknowns.Count == 0 ? [] : [.. system.FixedUnknowns.Keys],
            NullSpace = system.NullSpace,
        };
        return new PreparedSolver<T>(SetUp<T>.UnlessCancelled(system.A, settings, cancellation))
            .Solve(system, null, cancellation);
    }

    private static LinearSystem<T> Checked<T>(LinearSystem<T> system) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(system);
        if (system.IsGeneral) Symmetry.Require(system.A, "The matrix for conjugate gradients", nameof(system));
        return system;
    }
}
