using System.Numerics;
using FunctionalCG.Kernels;
using FunctionalCG.Preconditioning;

namespace FunctionalCG.Mpi;

/// <summary>
/// One V-cycle of aggregation multigrid across the ranks. Aggregates stay within a rank, but the smoothers, the prolongators and
/// the coarse matrices see all of A. Small levels are gathered onto ever fewer ranks, and one rank factors the last.
/// </summary>
internal sealed class DistributedMultigrid<T> : Preconditioner<T> where T : unmanaged, INumber<T>
{
    private readonly InnerProduct<T> product;
    private readonly Cycle<float> cycle;
    private readonly float[] scale;
    private readonly double unit;
    private readonly string remark;

    private DistributedMultigrid(DistributedMat<T> a, Level<float>[] levels, Grid finest, string remark) : base(a.Rows, "amg") =>
        (product, cycle, scale, unit, this.remark) = (a.InnerProduct, new(levels), finest.Scale, finest.Unit, remark);

    public int Depth => cycle.Levels.Length;

    public override string Description =>
        Invariant($"distributed algebraic multigrid on {Depth} level{(Depth == 1 ? "" : "s")}{remark}");

    /// <summary>The cycle. All ranks must ask, and all give up if any is cancelled.</summary>
    /// <param name="a">A symmetric matrix.</param>
    /// <param name="diagonal">This rank's part of its diagonal, all positive.</param>
    /// <param name="space">The near null space, or null to find one.</param>
    /// <param name="cancellation">Throws.</param>
    public static Preconditioner<T> Of(DistributedMat<T> a, T[] diagonal, NearNullSpace? space, CancellationToken cancellation)
    {
        var communicator = a.Communicator;
        communicator.RequireSame("the near null space", space?.ToString() ?? "none");
        if (communicator.Ranks == 1 || a.GlobalRows == 0)
            return Multigrid.Of(a.LocalBlock, diagonal, space, cancellation: cancellation);

        var exponents = communicator.AllGather(a.Rows == 0 ? (int.MaxValue, int.MinValue) : Multigrid.ExponentsOf(diagonal));
        if (Multigrid.UnitFor(exponents.Min(range => range.Item1), exponents.Max(range => range.Item2)) is not { } unit)
            return IncompleteCholesky<T>.Of(a.LocalBlock, diagonal);

        var (modes, remark) = space is null
            ? OwnModes(a)
            : (space.Rows(new RankShare(communicator, a.Partition)), $", with {space}");
        var finest = DistributedGrid.Of(a, Real.InDouble(diagonal), unit);
        bool isRescaled = modes is null
            && communicator.Sum(MultigridKind.OfScalar(a.LocalBlock.Csr, diagonal).IsRescaled ? a.Rows : -a.Rows) > 0;
        return new DistributedMultigrid<T>(
            a, Levels(finest, modes, isRescaled, cancellation), finest.Local, remark)
        { Builder = BuilderWith(space) };
    }

    /// <summary>
    /// The size of the nodes that the ranks' patterns show, if the rows are whole nodes of it, and otherwise 1.
    /// </summary>
    public static int NodeSize(DistributedMat<T> a) =>
        (int)a.Communicator.Max(Multigrid.NodesOf(a.LocalBlock)?.Size ?? 1) is var size && a.GlobalRows % size == 0 ? size : 1;

    internal override void Multiply(T[] x, T[] y)
    {
        // A power of two, which all ranks share, brings the residual well within float's range.
        double size = product.Largest(Blocks.Fold(Rows, (start, end) => Precision.LargestScaled(x, scale, start, end), Math.Max));
        double factor = size > 0 && double.IsFinite(size) ? Math.ScaleB(1, -Math.Max(Math.ILogB(size), -900)) : 1;
        var work = cycle.Workspaces.Take();
        Blocks.For(Rows, (start, end) => Precision.Convert(x, scale, factor, work[0].B, start, end));
        var z = cycle.Run(work);
        Blocks.For(Rows, (start, end) => Precision.Convert(z, scale, unit / factor, y, start, end));
        cycle.Workspaces.Return(work);
    }

    // Static, so that the builder does not keep an old hierarchy alive.
    private static Func<LinearOperator<T>, CancellationToken, Preconditioner<T>> BuilderWith(NearNullSpace? space) =>
        (a, cancellation) => Preconditioner.Multigrid(a, space, cancellation);

    private static (RowModes?, string) OwnModes(DistributedMat<T> a) => NodeSize(a) is > 1 and int size
        ? (RowModes.Generate(size, size, a.Rows, (i, row) => row[(int)((a.FirstRow + i) % size)] = 1), ", with translations")
        : (null, "");

    private static Level<float>[] Levels(DistributedGrid grid, RowModes? modes, bool isRescaled, CancellationToken cancellation)
    {
        var (communicator, levels) = (grid.Communicator, new List<Level<float>>());
        var coarsest = new CoarsestSolver(grid.Entries / communicator.Ranks);
        while (true)
        {
            if (communicator.Max(cancellation.IsCancellationRequested ? 1 : 0) > 0)
                throw new OperationCanceledException(cancellation);
            if (Direct(grid, coarsest) is { } direct) return [.. levels, direct];

            var smoother = new DistributedChebyshev(grid, Degree(grid, levels.Count == 0, modes is null));
            if (isRescaled) modes ??= new(1, 1, RelaxedVector.Of(grid.Local, smoother, new(grid.Local.Size)));
            var next = modes is null
                ? ScalarCoarsening.Of(grid, levels.Count == 0, smoother.Largest)
                : NodalCoarsening.Of(grid, modes, smoother.Largest);
            levels.Add(new(grid.Columns.Own, smoother, next?.Prolongator.Transfer(grid.Local, next.Coarse.Local)));
            if (next is null) return [.. levels];
            (grid, modes) = (next.Coarse, next.Modes);
        }
    }

    // Plain aggregation needs more smoothing, which short rows make cheap. A solid's coarse levels are small beside its finest.
    private static int Degree(DistributedGrid grid, bool isFinest, bool isScalar) =>
        isScalar ? !isFinest ? 2 : grid.Entries <= 10 * grid.Columns.Partition.Size ? 4 : 3 : isFinest ? 2 : 4;

    // The last level, if one rank holds all of this one and its factor is cheap.
    private static Level<float>? Direct(DistributedGrid grid, CoarsestSolver coarsest)
    {
        var (local, own) = (grid.Local, grid.Columns.Own);
        var symbolic = own == grid.Columns.Partition.Size
            ? coarsest.TryAnalyse(own, own, grid.Entries, grid.Entries / 2, local.ScaledMatrix, default)
            : null;
        if (grid.Communicator.Max(symbolic is null ? 0 : 1) == 0) return null;
        return symbolic is null
            ? new(0, Direct: Blas.Copy)
            : CoarsestSolver.Factor<float>(symbolic, local.ScaledMatrix(), local.ScaledTerms(), local.Rounding, default);
    }

    private sealed class RankShare(Communicator communicator, Partition partition)
        : RowShare(partition.First, partition.Count, partition.Size)
    {
        public override TValue[] OfAll<TValue>(TValue own) => communicator.AllGather(own);
    }
}
