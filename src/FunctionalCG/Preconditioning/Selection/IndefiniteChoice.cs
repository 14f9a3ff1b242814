using System.Numerics;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// The default of <see cref="Minres"/>: |diag(A)| where that is enough, and otherwise L|D|Lᵀ if the factor is affordable
/// (Gill, Murray, Ponceleón and Saunders, 1992). Both are positive definite whatever A is.
/// </summary>
internal static class IndefiniteChoice
{
    // Jacobi is enough if it gains this much in so many steps.
    private const int TrialSteps = 40;
    private const double TrialGain = 1e-3;

    // Otherwise a spectrum on both sides of zero takes this many times √n steps, or more.
    private const double StepsOfRootSize = 5;

    public static Preconditioner<T> For<T>(LinearOperator<T> a, CancellationToken cancellation) where T : INumber<T>
    {
        if (Preconditioner.Readable(a) is not { } matrix) return new Identity<T>(a.Rows);
        var diagonal = AbsoluteDiagonal.Of(matrix);
        var jacobi = new Jacobi<T>(diagonal);
        if (Scalar<T>.IsExact || a is IRowBlock<T> || IsEnough(jacobi, matrix, diagonal, cancellation)) return jacobi;

        double work =
            Math.Max(Cost.Negligible, Cost.OfJacobi(a.Rows, matrix.NonZeros, StepsOfRootSize * Math.Sqrt(a.Rows)).Of(1));
        var regular = Regularized(matrix, diagonal);
        return SymbolicFactor.Of(regular.Csr, regular.IsOwnTranspose, Cost.FlopsWithin(work), Cholesky.EntryLimit, cancellation)
            is { } symbolic
            ? Cholesky.Of(symbolic, regular, cancellation)
            : jacobi;
    }

    private static bool IsEnough<T>(Jacobi<T> jacobi, SparseMat<T> a, T[] diagonal, CancellationToken cancellation)
        where T : INumber<T>
    {
        var noise = Vec.Generate(a.Rows, i => Scalar<T>.FromDouble(Probe.Entry(i) * Scalar<T>.Sqrt(diagonal[i])));
        var stop = Stop.RelativeResidual(TrialGain) | Stop.After(TrialSteps) | Stop.Cancellation(cancellation);
        return Minres.Iterate(LinearSystem.Of(a, noise) with { Preconditioner = jacobi }).Until(stop).Run().Outcome
            != Outcome.IterationLimit;
    }

    // A constraint's zero becomes a small entry of the other sign than the unknowns', so that no order needs to pivot
    // (Vanderbei, 1995).
    private static SparseMat<T> Regularized<T>(SparseMat<T> a, T[] diagonal) where T : INumber<T>
    {
        var given = a.KnownDiagonal;
        T share = Scalar<T>.FromDouble(Math.Sqrt(Scalar<T>.Epsilon) * (given.Sum(entry => (long)T.Sign(entry)) < 0 ? 1 : -1));
        return a + SparseMat.Diagonal(diagonal.Select((size, i) => size == T.Abs(given[i]) ? T.Zero : share * size));
    }
}
