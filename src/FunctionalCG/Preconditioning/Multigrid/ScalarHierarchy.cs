using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// The levels for one unknown a node and constants as the near null space. The finest, which would take most of the time and
/// memory, is coarsened by plain aggregation and smoothed more. All others are coarsened by smoothed aggregation, so that the
/// loss does not grow with their number.
/// </summary>
internal sealed class ScalarHierarchy<TStored> : Hierarchy<TStored> where TStored : INumber<TStored>
{
    private const double BoostOfFinest = 2.2;

    // Couplings under a quarter of the strongest are weak, which makes aggregates follow anisotropy and jumps.
    private const double Strong = 0.25;

    // Coarsening that keeps more than this share of the nodes has stalled.
    private const double MostKept = 0.75;

    private readonly List<Coarsening> coarsenings;
    private readonly SymbolicFactor? last;

    private ScalarHierarchy(Cycle<TStored> cycle, float[] scale, List<Coarsening> coarsenings, SymbolicFactor? last)
        : base(cycle, scale, null) => (this.coarsenings, this.last) = (coarsenings, last);

    public static ScalarHierarchy<TStored> Of<T>(Finest<T> finest) where T : INumber<T> => Of(finest, null);

    /// <summary>The levels below a grid.</summary>
    /// <param name="grid">The finest level.</param>
    /// <param name="isSymmetric">Whether it equals its transpose exactly, or null if its rows are not sorted.</param>
    /// <param name="earlier">A hierarchy whose prolongators are to be kept.</param>
    /// <param name="cancellation">Throws.</param>
    public static ScalarHierarchy<TStored> Of(
        Grid grid, Func<bool>? isSymmetric, ScalarHierarchy<TStored>? earlier, CancellationToken cancellation)
    {
        var (levels, work, coarsenings) = (new List<Level<TStored>>(), new List<LevelWork<TStored>>(), new List<Coarsening>());
        var (scale, coarsest) = (grid.Scale, new CoarsestSolver(grid.Matrix.NonZeros));
        for (int depth = 0; ; depth++)
        {
            cancellation.ThrowIfCancellationRequested();
            work.Add(new(grid.Size));
            var symbolic = earlier is null
                ? coarsest.TryAnalyse(grid.Size, grid.Size, grid.Matrix.NonZeros, grid.Matrix.NonZeros / 2, grid.ScaledMatrix, cancellation)
                : depth == earlier.coarsenings.Count ? earlier.last : null;
            if (symbolic is not null)
            {
                var direct = CoarsestSolver.Factor<TStored>(symbolic, grid.ScaledMatrix(), grid.ScaledTerms(), grid.Rounding, cancellation);
                return End(direct, symbolic);
            }

            var layout = SparseLayout.For(grid.Matrix, grid.Scaling<TStored>(), depth == 0 ? isSymmetric : null);

            // The cheaper the finest level's product, the more of them pay.
            int degree = depth > 0 ? 2 : (layout.Bytes / grid.Size) switch { <= 24 => 4, <= 80 => 3, _ => 2 };
            var smoother = new Chebyshev<TStored>(layout, grid, degree, work[^1]);
            var step = earlier is null
                ? Coarsen(grid, depth, smoother.Largest, cancellation)
                : earlier.coarsenings.ElementAtOrDefault(depth) is { } kept ? (kept, kept.Coarsen(grid, cancellation)) : null;
            if (step is not var (coarsening, coarse)) return End(new(grid.Size, smoother), null);

            levels.Add(new(grid.Size, smoother, coarsening.Transfer<TStored>(grid, coarse)));
            coarsenings.Add(coarsening);
            grid = coarse;
        }

        ScalarHierarchy<TStored> End(Level<TStored> level, SymbolicFactor? symbolic)
        {
            var cycle = new Cycle<TStored>([.. levels, level]);
            cycle.Workspaces.Return([.. work]);
            return new(cycle, scale, coarsenings, symbolic);
        }
    }

    public override Hierarchy<TStored> WithValues<T>(Finest<T> finest) => Of(finest, this);

    private static ScalarHierarchy<TStored> Of<T>(Finest<T> finest, ScalarHierarchy<TStored>? earlier) where T : INumber<T>
    {
        var (a, n) = (finest.Matrix.Csr, finest.Matrix.Rows);
        var matrix = new Csr<double>(n, n, a.Starts, a.Indices, Real.InDouble(a.Values));
        var grid = new Grid(matrix, finest.Diagonal, finest.Diagonal, finest.Unit, finest.Rounding);
        return Of(grid, () => finest.Matrix.IsOwnTranspose, earlier, finest.Cancellation);
    }

    private static (Coarsening, Grid)? Coarsen(Grid grid, int depth, double largestEigenvalue, CancellationToken cancellation)
    {
        var aggregates = Aggregation.For(grid, Strong);
        if (aggregates.Count == 0 || aggregates.Count > MostKept * grid.Size) return null;
        if (depth >= 1)
        {
            var smoothed = new SmoothedAggregation(grid, aggregates, largestEigenvalue);
            if (smoothed.TryCoarsen(grid, cancellation) is { } coarse) return (smoothed, coarse);
        }

        var plain = new PlainAggregation(aggregates, depth == 0 ? BoostOfFinest : 1);
        return (plain, plain.Coarsen(grid, cancellation));
    }
}
