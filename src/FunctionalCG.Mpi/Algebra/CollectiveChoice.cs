using System.Numerics;
using FunctionalCG.Preconditioning;

namespace FunctionalCG.Mpi;

/// <summary>
/// <see cref="Preconditioner.Auto"/> across ranks, by the same costs as in one process and from what all ranks see together.
/// A complete factor does not scale, so multigrid takes its place wherever it applies, and block Jacobi elsewhere.
/// </summary>
internal static class CollectiveChoice
{
    public static Preconditioner<T> For<T>(DistributedMat<T> a, CancellationToken cancellation) where T : unmanaged, INumber<T>
    {
        var (communicator, block) = (a.Communicator, a.LocalBlock);
        if (communicator.Ranks == 1) return Choice.For(block, 1, cancellation);

        // Without a positive diagonal the matrix is not positive definite, which plain CG will prove.
        var diagonal = PositiveDiagonal.Of(block);
        if (communicator.Max(PositiveDiagonal.FirstFault(diagonal)) >= 0) return new Identity<T>(a.Rows);
        var jacobi = new Jacobi<T>(diagonal);
        if (a.NonZeros < Choice.EntriesWorthALook) return jacobi;

        // The rank with the most entries speaks for the matrix.
        var ofBlock = a.Rows == 0 ? default : Traits.Of(block, diagonal);
        var own = (block.NonZeros, Traits: ofBlock, Steps: Choice.LeastSteps(block, ofBlock));
        var (_, traits, leastSteps) = communicator.AllGather(own).MaxBy(each => each.NonZeros);
        var multigrid = Cost.OfMultigrid(a.GlobalRows, a.NonZeros, traits);
        double CostOfJacobi(double steps) =>
            Cost.OfJacobi(a.GlobalRows, a.NonZeros, steps, hasBlocks: traits.Kind.UnknownsPerNode > 1).Of(1);
        bool IsBeaten(double steps) =>
            CostOfJacobi(steps) > Math.Max(Cost.Negligible, multigrid?.Of(1) ?? double.PositiveInfinity);

        var (steps, isHard) = IsBeaten(leastSteps)
            ? (leastSteps, true)
            : Choice.TryJacobi(a, jacobi, traits.IsBalanced, IsBeaten);
        if (IsBeaten(steps)) return DistributedMultigrid<T>.Of(a, diagonal, null, cancellation);
        if (!isHard || a.Rows == 0) return jacobi;

        var candidates = new Candidates<T>(block, diagonal);
        var blockJacobi = candidates.Within(candidates.CostOfJacobi(steps).Of(1), Strength.Multigrid, 1, default)
            ?? candidates.IncompleteCholesky(steps);

        // Each rank has its own, so nothing may act on it.
        blockJacobi.Forecast = null;
        return blockJacobi;
    }
}
