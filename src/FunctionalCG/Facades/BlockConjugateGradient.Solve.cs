using System.Numerics;

namespace FunctionalCG;

public static partial class BlockConjugateGradient
{
    /// <summary>
    /// Solves AX = B for a symmetric positive definite A, in blocks of up to 16 columns. Each column is held to the criterion of
    /// <see cref="ConjugateGradient"/>, which takes over where a block would be slower or breaks down.
    /// </summary>
    /// <param name="a">The matrix or operator.</param>
    /// <param name="columns">The right-hand sides.</param>
    /// <param name="tolerance">For <see cref="Stop.ScaledResidual(double)"/>, with the defaults of conjugate gradients.</param>
    /// <param name="maxIterations">
    /// The most steps of any column. By default, only a run that is going nowhere is cut short.
    /// </param>
    /// <param name="preconditioner">By default, the one that is likely to finish all columns soonest.</param>
    /// <param name="initialGuess">A start for each column; by default zero.</param>
    /// <param name="cancellationToken">Ends the run as <see cref="Outcome.Cancelled"/>.</param>
    /// <exception cref="ArgumentException">
    /// A is not square or not symmetric, or a column has another length or is not finite.
    /// </exception>
    public static BlockResult<T> Solve<T>(
        LinearOperator<T> a,
        IEnumerable<Vec<T>> columns,
        double? tolerance = null,
        int? maxIterations = null,
        LinearOperator<T>? preconditioner = null,
        IEnumerable<Vec<T>>? initialGuess = null,
        CancellationToken cancellationToken = default) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(a);
        Symmetry.Require(a, "The matrix", nameof(a));
        var b = BlockSystem.Checked(columns, a.Rows, "B", nameof(columns));
        var starts = initialGuess is null
            ? null
            : BlockSystem.Checked(initialGuess, a.Rows, "the initial guess", nameof(initialGuess), b.Length);
        var settings = new SolverSettings<T>
        {
            Tolerance = tolerance,
            MaxIterations = maxIterations,
            Preconditioner = preconditioner,
            Solves = Math.Max(b.Length, 1),
        };
        return new PreparedSolver<T>(SetUp<T>.UnlessCancelled(a, settings, cancellationToken))
            .Solve(
                [.. b.Select((column, j) => new LinearSystem<T>(a, column) { InitialGuess = starts?[j] })],
                null,
                cancellationToken);
    }

    /// <summary>The same, for right-hand sides that are arrays.</summary>
    public static BlockResult<T> Solve<T>(
        LinearOperator<T> a,
        IEnumerable<T[]> columns,
        double? tolerance = null,
        int? maxIterations = null,
        LinearOperator<T>? preconditioner = null,
        IEnumerable<Vec<T>>? initialGuess = null,
        CancellationToken cancellationToken = default) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(columns);
        var vectors = columns.Select(column => column is null ? null! : Vec.Of(column));
        return Solve(a, vectors, tolerance, maxIterations, preconditioner, initialGuess, cancellationToken);
    }

    /// <summary>The same, for right-hand sides that are the columns of a matrix.</summary>
    public static BlockResult<T> Solve<T>(
        LinearOperator<T> a,
        DenseMat<T> columns,
        double? tolerance = null,
        int? maxIterations = null,
        LinearOperator<T>? preconditioner = null,
        IEnumerable<Vec<T>>? initialGuess = null,
        CancellationToken cancellationToken = default) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(columns);
        var vectors = Enumerable.Range(0, columns.Columns).Select(columns.Column);
        return Solve(a, vectors, tolerance, maxIterations, preconditioner, initialGuess, cancellationToken);
    }
}
