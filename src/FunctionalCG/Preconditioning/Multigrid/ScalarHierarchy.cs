using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// The levels for one unknown a node and one near null vector. The finest, which would take most of the time and memory, is
/// coarsened by plain aggregation and smoothed more. All others are coarsened by smoothed aggregation, so that the loss does
/// not grow with their number.
/// </summary>
internal sealed class ScalarHierarchy<TStored> : Hierarchy<TStored> where TStored : INumber<TStored>
{
    public const double BoostOfFinest = 2.2;

    // Couplings under a quarter of the strongest are weak, which makes aggregates follow anisotropy and jumps.
    public const double Strong = 0.25;

    // Coarsening that keeps more than this share of the nodes has stalled.
    private const double MostKept = 0.75;

    // With one unknown a node a large direct level saves hardly a step, so it gets this much less work than for systems.
    private const int ThriftOfCoarsest = 4;

    private readonly Plan plan;

    private ScalarHierarchy(Cycle<TStored> cycle, float[] scale, Numbering? numbering, Plan plan)
        : base(cycle, scale, numbering) => this.plan = plan;

    public override string Remark => plan.NullVector is null ? "" : ", with a near null vector found by relaxation";

    public static ScalarHierarchy<TStored> Of<T>(Finest<T> finest) where T : INumber<T> =>
        Of(finest, new Plan { IsRescaled = IsRescaled(finest.Matrix) });

    /// <summary>The levels below a grid whose near null vector is constant.</summary>
    /// <param name="grid">The finest level.</param>
    /// <param name="isSymmetric">Whether it equals its transpose exactly, or null if its rows are not sorted.</param>
    /// <param name="earlier">A hierarchy whose prolongators are to be kept.</param>
    /// <param name="cancellation">Throws.</param>
    public static ScalarHierarchy<TStored> Of(
        Grid grid, Func<bool>? isSymmetric, ScalarHierarchy<TStored>? earlier, CancellationToken cancellation) =>
        Build(grid, null, earlier?.plan ?? new(), work => Polynomial(grid, isSymmetric, work), cancellation);

    public override Hierarchy<TStored> WithValues<T>(Finest<T> finest) => Of(finest, plan);

    private static ScalarHierarchy<TStored> Of<T>(Finest<T> finest, Plan plan) where T : INumber<T>
    {
        var (a, blocked) = (finest.Matrix, finest.Matrix.Blocked is { IsScalar: true } layout ? layout : null);
        var numbering = blocked is { Pattern.IsReordered: true } ? blocked.Pattern.Numbering : null;
        var rows = numbering is null ? a.Csr : blocked!.Reordered(a.Csr);
        var diagonal = numbering?.Import(finest.Diagonal) ?? finest.Diagonal;
        var matrix = new Csr<double>(a.Rows, a.Rows, rows.Starts, rows.Indices, Real.InDouble(rows.Values));
        var grid = new Grid(matrix, diagonal, diagonal, finest.Unit, finest.Rounding);
        return Build(grid, numbering, plan, work => blocked?.Triangle is null
            ? Polynomial(grid, numbering is null ? () => a.IsOwnTranspose : null, work)
            : new GaussSeidel<TStored>(BlockGrid.Of(finest, blocked.Pattern), 1), finest.Cancellation);
    }

    private static bool IsRescaled<T>(SparseMat<T> a) where T : INumber<T> =>
        MultigridKind.OfScalar(a.Csr, PositiveDiagonal.Of(a)).IsRescaled;

    // The cheaper the finest level's product, the more of them pay.
    private static Smoother<TStored> Polynomial(Grid grid, Func<bool>? isSymmetric, LevelWork<TStored> work)
    {
        var layout = SparseLayout.For(grid.Matrix, grid.Scaling<TStored>(), isSymmetric);
        int degree = (layout.Bytes / grid.Size) switch { <= 24 => 4, <= 80 => 3, _ => 2 };
        return new Chebyshev<TStored>(layout, grid, degree, work);
    }

    // Follows a plan that is complete, and otherwise writes it.
    private static ScalarHierarchy<TStored> Build(
        Grid grid,
        Numbering? numbering,
        Plan plan,
        Func<LevelWork<TStored>, Smoother<TStored>> firstSmoother,
        CancellationToken cancellation)
    {
        var (levels, work) = (new List<Level<TStored>>(), new List<LevelWork<TStored>>());
        var (scale, coarsest) = (grid.Scale, new CoarsestSolver(grid.Matrix.NonZeros / ThriftOfCoarsest));
        for (int depth = 0; ; depth++)
        {
            cancellation.ThrowIfCancellationRequested();
            work.Add(new(grid.Size));
            if (!plan.IsComplete)
                plan.Last = coarsest.TryAnalyse(
                    grid.Size, grid.Size, grid.Matrix.NonZeros, grid.Matrix.NonZeros / 2, grid.ScaledMatrix, cancellation);
            if (plan.Last is not null && depth == plan.Coarsenings.Count)
                return End(
                    CoarsestSolver.Factor<TStored>(
                        plan.Last, grid.ScaledMatrix(), grid.ScaledTerms(), grid.Rounding, cancellation));

            var smoother = depth == 0
                ? firstSmoother(work[0])
                : new Chebyshev<TStored>(SparseLayout.For(grid.Matrix, grid.Scaling<TStored>(), null), grid, 2, work[^1]);
            if (depth == 0 && plan.IsRescaled)
                grid = RelaxedVector.Rescale(grid, plan.NullVector ??= RelaxedVector.Of(grid, smoother, work[0]));

            var coarse = plan.IsComplete
                ? plan.Coarsenings.ElementAtOrDefault(depth)?.Coarsen(grid, cancellation)
                : Coarsen(grid, depth == 0 ? null : ((Chebyshev<TStored>)smoother).Largest, plan, cancellation);
            if (coarse is null) return End(new(grid.Size, smoother));
            levels.Add(new(grid.Size, smoother, plan.Coarsenings[depth].Transfer<TStored>(grid, coarse)));
            grid = coarse;
        }

        ScalarHierarchy<TStored> End(Level<TStored> level)
        {
            var cycle = new Cycle<TStored>([.. levels, level]);
            cycle.Workspaces.Return([.. work]);
            return new(cycle, scale, numbering, plan with { IsComplete = true });
        }
    }

    // The next level, unless coarsening has stalled. Without the largest eigenvalue, this one is the finest.
    private static Grid? Coarsen(Grid grid, double? largestEigenvalue, Plan plan, CancellationToken cancellation)
    {
        var aggregates = Aggregation.For(grid, Strong);
        if (aggregates.Count == 0 || aggregates.Count > MostKept * grid.Size) return null;
        if (largestEigenvalue is { } largest && new SmoothedAggregation(grid, aggregates, largest) is var smoothed
            && smoothed.TryCoarsen(grid, cancellation) is { } coarse)
        {
            plan.Coarsenings.Add(smoothed);
            return coarse;
        }

        plan.Coarsenings.Add(new PlainAggregation(aggregates, largestEigenvalue is null ? BoostOfFinest : 1));
        return plan.Coarsenings[^1].Coarsen(grid, cancellation);
    }

    // What new values on the same pattern can keep.
    private sealed record Plan
    {
        public bool IsComplete { get; init; }

        public bool IsRescaled { get; init; }

        public double[]? NullVector { get; set; }

        public List<Coarsening> Coarsenings { get; } = [];

        public SymbolicFactor? Last { get; set; }
    }
}
