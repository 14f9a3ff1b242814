using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// The levels for systems of equations: smoothed aggregation of whole nodes, which keeps a near null space in every coarse
/// space, and block Gauss-Seidel.
/// </summary>
internal sealed class BlockHierarchy<TStored> : Hierarchy<TStored> where TStored : INumber<TStored>
{
    // A brick's couplings to its corners are a quarter of those to its faces, and have to count as strong.
    public const double Strong = 0.1;

    // Coarsening that keeps more than this share of the nodes has stalled.
    private const double MostKept = 0.75;

    // In a graph where every node is near every other, smoothing P makes the coarse level the larger one. This counts both
    // of its triangles against one of the fine level's.
    private const double MostFill = 3;

    private readonly Plan plan;

    private BlockHierarchy(Level<TStored>[] levels, float[] scale, Plan plan)
        : base(new(levels), scale, plan.Pattern.Numbering) => this.plan = plan;

    public override string Remark => plan.Remark;

    /// <param name="finest">The matrix.</param>
    /// <param name="nodes">Its nodes.</param>
    /// <param name="space">The near null space, or null to find one.</param>
    public static BlockHierarchy<TStored> Of<T>(Finest<T> finest, Nodes nodes, NearNullSpace? space) where T : INumber<T>
    {
        var (a, cancellation) = (finest.Matrix, finest.Cancellation);
        var pattern = a.Blocked?.Pattern is { } known && known.Nodes.AreLike(nodes) ? known : BlockPattern.Of(a.Csr, nodes);
        cancellation.ThrowIfCancellationRequested();
        var grid = BlockGrid.Of(finest, pattern);
        var (modes, remark) = space is null ? OwnModes(a, grid, pattern, cancellation) : (space.Modes(pattern), space.ToString());
        var (levels, scale, coarsest) = (new List<Level<TStored>>(), InFloat(grid.Scale!), new CoarsestSolver(a.NonZeros));
        var plan = new Plan(pattern, scale, ", with " + remark);
        for (int depth = 0; ; depth++)
        {
            long size = grid.Half.Size, blocks = grid.Half.Count, each = grid.BlocksPerNode;
            plan.Last = coarsest.TryAnalyse(
                grid.Half.Rows * grid.Half.Size, grid.Nodes, 2 * blocks / (each * each), blocks * size * size, grid.ScaledMatrix,
                cancellation);
            if (plan.Last is not null) break;
            var strengths = NodeCouplings.Norms(grid);
            var aggregates = Aggregation.For(strengths, Strong);
            if (aggregates.Count == 0 || aggregates.Count > MostKept * grid.Nodes) break;
            var tentative = new TentativeProlongator(grid, aggregates, modes);
            double largest = BlockSpectrum.Largest(grid);
            var p = BlockProlongator.Smooth<TStored>(grid, tentative, largest, cancellation);
            if (BlockGalerkin.Rows(grid.Half, grid.Scale, p).ExpectedEntries > MostFill * grid.Half.Count)
                p = BlockProlongator.Smooth<TStored>(grid, tentative, double.PositiveInfinity, cancellation);
            plan.Prolongators.Add(p);
            (plan.BlocksPerAggregate, modes) = (modes.Count / p.Size, tentative.Coarse);
            grid = Descend(grid, p, plan, levels, cancellation);
        }

        return new([.. levels, LastLevel(grid, plan, cancellation)], scale, plan);
    }

    public override Hierarchy<TStored> WithValues<T>(Finest<T> finest)
    {
        var (grid, levels) = (BlockGrid.Of(finest, plan.Pattern), new List<Level<TStored>>());
        var scale = InFloat(grid.Scale!);
        double[] change = [.. plan.Scale.Select((before, i) => before / (double)scale[i])];
        foreach (var p in plan.Prolongators)
            grid = Descend(grid, levels.Count == 0 ? p.Scaled<TStored>(1, change, null) : p, plan, levels, finest.Cancellation);
        return new BlockHierarchy<TStored>([.. levels, LastLevel(grid, plan, finest.Cancellation)], scale, plan);
    }

    // The translations, and for a solid the rotations about coordinates that the matrix itself gives.
    private static (Modes, string) OwnModes<T>(
        SparseMat<T> a, BlockGrid grid, BlockPattern pattern, CancellationToken cancellation)
        where T : INumber<T>
    {
        if (MultigridKind.OfSystem(a.Csr, a.KnownDiagonal, pattern.Nodes).IsRescaled)
            return (RelaxedTranslations.Of(grid, pattern, cancellation), "translations found by relaxation");
        int size = pattern.Nodes.Size, width = grid.Half.Width;
        return size is 2 or 3 && LearnedCoordinates.Of(grid, cancellation) is { } x
            ? (Modes.RigidBody(pattern, size, (node, axis) => x[node * width + axis]), "translations and learned rotations")
            : (Modes.Generate(pattern, size, (_, component, row) => row[component] = 1), "translations");
    }

    private static float[] InFloat(double[] scale) => Array.ConvertAll(scale, static s => (float)s);

    // Adds the grid's level, and returns the next grid.
    private static BlockGrid Descend(
        BlockGrid grid, BlockCsr<TStored> p, Plan plan, List<Level<TStored>> levels, CancellationToken cancellation)
    {
        var c = BlockCsr.Of<double>(p.Size, p.Columns, BlockGalerkin.Rows(grid.Half, grid.Scale, p), cancellation);
        var coarse = BlockGalerkin.Symmetrise(c, plan.BlocksPerAggregate, grid.Unit, cancellation);
        var smoother = new GaussSeidel<TStored>(grid, levels.Count == 0 ? 1 : 2);
        levels.Add(new(grid.Matrix.Length, smoother, new BlockTransfer<TStored>(p)));
        return new(coarse, plan.BlocksPerAggregate, null, 1, grid.Rounding);
    }

    private static Level<TStored> LastLevel(BlockGrid grid, Plan plan, CancellationToken cancellation)
    {
        if (plan.Last is null) return new(grid.Matrix.Length, new GaussSeidel<TStored>(grid, 1));

        // A near null space that does not suit the matrix can make a smoothed basis function far longer than 1. Its pivot
        // would magnify the rounding of P, so the longer it is, the sooner it is grounded.
        var matrix = grid.ScaledMatrix();
        double[] terms = Array.ConvertAll(matrix.Diagonal(), static entry => Math.Max(entry * entry, 1));
        return CoarsestSolver.Factor<TStored>(plan.Last, matrix, terms, grid.Rounding, cancellation);
    }

    // What new values on the same pattern can keep.
    private sealed record Plan(BlockPattern Pattern, float[] Scale, string Remark)
    {
        public List<BlockCsr<TStored>> Prolongators { get; } = [];

        public int BlocksPerAggregate { get; set; }

        public SymbolicFactor? Last { get; set; }
    }
}
