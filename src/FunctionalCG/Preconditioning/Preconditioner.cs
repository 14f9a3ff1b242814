using System.Numerics;
using FunctionalCG.Preconditioning;

namespace FunctionalCG;

/// <summary>
/// Sets up preconditioners. Any symmetric positive definite <see cref="LinearOperator{T}"/> of your own serves as well.
/// </summary>
public static partial class Preconditioner
{
    /// <summary>The preconditioner that is likely to solve soonest. The choice depends on the matrix alone.</summary>
    /// <exception cref="ArgumentException">A is not square or not symmetric.</exception>
    public static Preconditioner<T> Auto<T>(LinearOperator<T> a) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(a);
        var symmetric = Symmetry.ForPreconditioner(a);
        return a is IRowBlock<T> rows ? rows.Choose(CancellationToken.None) : Choice.For(symmetric);
    }

    /// <summary>The identity, for asking <c>Solve</c> to use no preconditioner.</summary>
    public static Preconditioner<T> None<T>(LinearOperator<T> a) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(a);
        return new Identity<T>(a.Rows);
    }

    /// <summary>M = diag(A): costs almost nothing, and removes bad scaling.</summary>
    /// <exception cref="ArgumentException">A is not a square matrix, or a diagonal entry is not positive.</exception>
    public static Preconditioner<T> Jacobi<T>(LinearOperator<T> a) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(a);
        if (a.Rows != a.Columns) a.RequireSymmetric("The matrix", nameof(a));
        var diagonal = a.KnownDiagonal
            ?? throw new ArgumentException("A function has no entries: give Jacobi its diagonal.", nameof(a));
        return new Jacobi<T>(PositiveDiagonal.Require(diagonal, "Jacobi", nameof(a), FirstRow(a)));
    }

    /// <summary>M = diag(<paramref name="diagonal"/>), for an operator that is a function.</summary>
    /// <exception cref="ArgumentException">An entry is not positive.</exception>
    public static Preconditioner<T> Jacobi<T>(Vec<T> diagonal) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(diagonal);
        diagonal.RequireFinite(diagonal.Length, "The diagonal", nameof(diagonal));
        return new Jacobi<T>(PositiveDiagonal.Require(diagonal.Items, "Jacobi", nameof(diagonal)));
    }

    /// <summary>
    /// Symmetric successive over-relaxation: for A = L + D + Lᵀ, M = (D/ω + L)(D/ω)⁻¹(D/ω + L)ᵀ / (2 − ω).
    /// </summary>
    /// <param name="a">A symmetric matrix, sparse or dense.</param>
    /// <param name="omega">ω, between 0 and 2. At 1 this is symmetric Gauss-Seidel; fine grids gain from 1.5 or more.</param>
    /// <exception cref="ArgumentException">A is not a symmetric matrix, or a diagonal entry is not positive.</exception>
    public static Preconditioner<T> Ssor<T>(LinearOperator<T> a, double omega = 1) where T : INumber<T>
    {
        if (!(omega is > 0 and < 2 && Scalar<T>.FromDouble(omega) < T.One + T.One))
            throw new ArgumentOutOfRangeException(nameof(omega), omega, "SSOR is positive definite only for 0 < ω < 2.");
        var (matrix, diagonal) = Entries(a, "SSOR");
        var sweeps = Preconditioning.Ssor.Of(new Triangle<T>(matrix.Csr, diagonal), omega);

        // Only an indefinite matrix makes the sweeps blow up. Jacobi is left to let CG prove that.
        return Trial.Overflows(matrix, sweeps) ? new Jacobi<T>(diagonal) : sweeps;
    }

    /// <summary>
    /// Incomplete Cholesky without fill, IC(0). It never breaks down: where a pivot fails or the factors are unstable, it
    /// shifts the diagonal and tries again, and its <see cref="Preconditioner{T}.Description"/> says so.
    /// </summary>
    /// <param name="a">A symmetric matrix, sparse or dense.</param>
    /// <exception cref="ArgumentException">A is not a symmetric matrix, or a diagonal entry is not positive.</exception>
    public static Preconditioner<T> IncompleteCholesky<T>(LinearOperator<T> a) where T : INumber<T>
    {
        var (matrix, diagonal) = Entries(a, "Incomplete Cholesky");
        return Preconditioning.IncompleteCholesky<T>.Of(matrix, diagonal);
    }

    /// <summary>
    /// One symmetric cycle of aggregation multigrid, for large diffusion problems, graph Laplacians and bulky solids, singular
    /// ones too. It finds the nodes and the near null space from the matrix. It works in float inside, so it is linear and
    /// symmetric to float's rounding. That does not limit CG's accuracy.
    /// </summary>
    /// <param name="a">A symmetric matrix of double or float, sparse or dense.</param>
    /// <exception cref="ArgumentException">A is not such a matrix, or a diagonal entry is not positive.</exception>
    public static Preconditioner<T> Multigrid<T>(LinearOperator<T> a) where T : INumber<T> => Multigrid(a, null);

    /// <summary>Multigrid that keeps a near null space, such as a solid's rigid-body modes, on every level.</summary>
    /// <param name="a">A symmetric matrix of double or float, sparse or dense.</param>
    /// <param name="nearNullSpace">The space, or null to find one from the matrix.</param>
    /// <param name="cancellationToken">Ends the set-up with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">
    /// A is not such a matrix, a diagonal entry is not positive, or the space does not fit A's size.
    /// </exception>
    public static Preconditioner<T> Multigrid<T>(
        LinearOperator<T> a, NearNullSpace? nearNullSpace, CancellationToken cancellationToken = default) where T : INumber<T>
    {
        var (matrix, diagonal) = Entries(a, "Multigrid");
        if (a is IRowBlock<T> rows) return rows.Multigrid(diagonal, nearNullSpace, cancellationToken);
        return Scalar<T>.IsExact
            ? throw new ArgumentException("Multigrid rounds. Over Rational, use Jacobi, SSOR or incomplete Cholesky.", nameof(a))
            : Preconditioning.Multigrid.Of(matrix, diagonal, nearNullSpace, cancellation: cancellationToken).From(matrix);
    }

    /// <summary>
    /// The complete sparse Cholesky factorisation, with which CG needs a step or two. It suits plates, shells, surfaces and all
    /// that is thin or small, and takes singular matrices too. A matrix of float is factored in double.
    /// </summary>
    /// <param name="a">A symmetric matrix, sparse or dense.</param>
    /// <param name="cancellationToken">Ends the set-up with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">
    /// A is not a symmetric matrix, or the factor would have over 2 × 10⁹ entries or take more than half of the memory.
    /// </exception>
    public static Preconditioner<T> Cholesky<T>(LinearOperator<T> a, CancellationToken cancellationToken = default)
        where T : INumber<T>
    {
        var matrix = Symmetric(a, "Cholesky");
        long limit = Preconditioning.Cholesky.EntryLimit;
        var symbolic = SymbolicFactor.Of(matrix.Csr, matrix.IsOwnTranspose, entryLimit: limit, cancellation: cancellationToken)
            ?? throw new ArgumentException(
                Invariant($"The Cholesky factor would have more than {limit:N0} entries, which is the limit on this machine. ")
                    + "Use the automatic choice, which then takes another preconditioner.",
                nameof(a));
        return Preconditioning.Cholesky.Of(symbolic, matrix, cancellationToken).From(matrix);
    }

    /// <summary>Multigrid on a distributed matrix's local block alone, with a fault named by its row in the whole.</summary>
    internal static Preconditioner<T> BlockMultigrid<T>(LinearOperator<T> a) where T : INumber<T> =>
        Multigrid(Entries(a, "Multigrid").Matrix);

    private static (SparseMat<T> Matrix, T[] Diagonal) Entries<T>(LinearOperator<T> a, string method) where T : INumber<T>
    {
        var matrix = Symmetric(a, method);
        return (matrix, PositiveDiagonal.Require(PositiveDiagonal.Of(matrix), method, nameof(a), FirstRow(a)));
    }

    private static SparseMat<T> Symmetric<T>(LinearOperator<T> a, string method) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(a);
        var matrix = Readable(a)
            ?? throw new ArgumentException($"{method} needs a sparse or dense matrix, whose entries it can read.", nameof(a));
        return Symmetry.ForPreconditioner(a is IRowBlock<T> ? a : matrix) as SparseMat<T> ?? matrix;
    }

    private static long FirstRow<T>(LinearOperator<T> a) where T : INumber<T> => (a as IRowBlock<T>)?.FirstRow ?? 0;
}
