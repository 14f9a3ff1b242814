using System.Numerics;
using FunctionalCG.Preconditioning;

namespace FunctionalCG;

// The preconditioners of matrices that are not positive definite.
public static partial class Preconditioner
{
    /// <summary>
    /// M = |diag(A)|, which is positive definite whatever A is, as <see cref="Minres"/> needs. A zero on the diagonal, such as a
    /// constraint's, is replaced by an estimate of its Schur complement.
    /// </summary>
    /// <exception cref="ArgumentException">A is not a square matrix.</exception>
    public static Preconditioner<T> AbsoluteJacobi<T>(LinearOperator<T> a) where T : INumber<T> =>
        new Jacobi<T>(AbsoluteDiagonal.Of(SquareEntries(a, "Jacobi")));

    /// <summary>
    /// M = diag(A) with its signs, for <see cref="BiCGStab"/>. A zero is replaced as in <see cref="AbsoluteJacobi"/>.
    /// </summary>
    /// <exception cref="ArgumentException">A is not a square matrix.</exception>
    public static Preconditioner<T> SignedJacobi<T>(LinearOperator<T> a) where T : INumber<T>
    {
        var matrix = SquareEntries(a, "Jacobi");
        return new Jacobi<T>([.. AbsoluteDiagonal.Of(matrix).Zip(matrix.KnownDiagonal, T.CopySign)]);
    }

    /// <summary>
    /// Incomplete LU without fill, ILU(0), for <see cref="BiCGStab"/>. It never breaks down: a zero pivot is replaced, and where
    /// the factors are unstable it shifts the diagonal and tries again, and its <see cref="Preconditioner{T}.Description"/> says
    /// so.
    /// </summary>
    /// <exception cref="ArgumentException">A is not a square matrix.</exception>
    public static Preconditioner<T> IncompleteLU<T>(LinearOperator<T> a) where T : INumber<T> =>
        Preconditioning.IncompleteLU<T>.Of(SquareEntries(a, "Incomplete LU"));

    /// <summary>The matrix whose entries a preconditioner reads, or null for a function.</summary>
    internal static SparseMat<T>? Readable<T>(LinearOperator<T> a) where T : INumber<T> =>
        a as SparseMat<T> ?? (a as IRowBlock<T>)?.LocalBlock ?? (a as DenseMat<T>)?.ToSparse();

    private static SparseMat<T> SquareEntries<T>(LinearOperator<T> a, string method) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(a);
        if (a.Rows != a.Columns) a.RequireSymmetric("The matrix", nameof(a));
        return Readable(a)
            ?? throw new ArgumentException($"{method} needs a sparse or dense matrix, whose entries it can read.", nameof(a));
    }
}
