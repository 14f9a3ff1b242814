using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// Solves the last level by sparse Cholesky, in double. Its null pivots are grounded, which solves a consistent singular system
/// exactly. The hierarchy ends at the first level whose factor is cheap beside the work on the finest.
/// </summary>
/// <param name="finestEntries">The number of entries of the finest matrix, in which all costs are counted.</param>
internal sealed class CoarsestSolver(long finestEntries)
{
    private const int AlwaysFactored = 200;

    // What ordering a level costs for each of its nodes and couplings, in entries of the finest matrix that a cycle reads.
    private const double CostOfNode = 1_000, CostOfCoupling = 50;

    // The factorisation may take about as long as a cycle or two, and a solve a tenth of one.
    private const double MostFlops = 60, MostEntries = 0.15;

    // A factor has at least this many times the entries of the matrix's triangle, unless that is nearly dense.
    private const double LeastFill = 3;

    /// <summary>The pattern of the factor, if this level is to be the last.</summary>
    public SymbolicFactor? TryAnalyse(
        int rows, int nodes, long couplings, long triangle, Func<Csr<double>> matrix, CancellationToken cancellation)
    {
        if (rows <= AlwaysFactored) return SymbolicFactor.Of(matrix(), false, cancellation: cancellation);
        return CostOfNode * nodes + CostOfCoupling * couplings > finestEntries
            || LeastFill * triangle > MostEntries * finestEntries
            ? null
            : SymbolicFactor.Of(matrix(), false, MostFlops * finestEntries, (long)(MostEntries * finestEntries), cancellation);
    }

    /// <summary>The last level.</summary>
    /// <param name="symbolic">The analysis of its pattern.</param>
    /// <param name="matrix">Its matrix, scaled, with sorted rows.</param>
    /// <param name="terms">For each diagonal entry, the size of what was added up in it.</param>
    /// <param name="rounding">The share of its terms below which a sum is only rounding.</param>
    /// <param name="cancellation">Throws.</param>
    public static Level<T> Factor<T>(
        SymbolicFactor symbolic, Csr<double> matrix, double[] terms, double rounding, CancellationToken cancellation)
        where T : INumber<T>
    {
        // Only an indefinite matrix overflows. Any positive definite stand-in then lets CG prove that.
        var factor = CholeskyFactor<double>.Of(symbolic, matrix, terms, rounding, cancellation: cancellation);
        return new(matrix.Rows, Direct: factor is null ? Blas.Copy : factor.Solve);
    }
}
