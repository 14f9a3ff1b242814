using System.Numerics;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// The preconditioners that one matrix could have, with their predicted costs. Each is built when it is first chosen, and
/// kept. What is kept saves time and changes no decision, so every run decides alike.
/// </summary>
/// <param name="a">A symmetric matrix of double or float, sparse or dense.</param>
/// <param name="diagonal">Its diagonal, all positive.</param>
internal sealed class Candidates<T>(LinearOperator<T> a, T[] diagonal) where T : INumber<T>
{
    // A factor's cost is nearly certain, while multigrid can take several times its predicted steps. It often does on
    // the thin bodies whose factors come close.
    private const double RiskOfMultigrid = 1.4, RiskOfMultigridOnSolid = 2;

    // An analysis is wasted unless the factor is then cheap, so it needs this much room above the least cost.
    private const double RoomForAnalysis = 1.3;

    // Factors that need a larger shift are no better than SSOR's, which need none.
    private const double LargestUsefulShift = 0.1;

    private readonly object gate = new();
    private SparseMat<T>? sparse;
    private Traits? traits;
    private SymbolicFactor? symbolic;
    private double flopsExceeded;
    private double? leastFlops;
    private Preconditioner<T>? multigrid, cholesky;

    public LinearOperator<T> Matrix => a;

    public long Entries { get; } = (a as SparseMat<T>)?.NonZeros ?? (long)a.Rows * a.Rows;

    public Traits Traits => traits ??= Traits.Of(Sparse, diagonal);

    private SparseMat<T> Sparse => sparse ??= a as SparseMat<T> ?? ((DenseMat<T>)a).ToSparse();

    // For the analysis, a dense matrix is one node.
    private int UnknownsPerNode => a is SparseMat<T> ? Traits.Kind.UnknownsPerNode : a.Rows;

    private Cost? CostOfMultigrid => a is SparseMat<T> ? Cost.OfMultigrid(a.Rows, Entries, Traits) : null;

    public Cost CostOfJacobi(double steps) =>
        Cost.OfJacobi(a.Rows, Entries, steps, hasBlocks: a is SparseMat<T> { Blocked.IsScalar: false });

    public Preconditioner<T> Jacobi(double steps) => Expecting(new Jacobi<T>(diagonal), Strength.Jacobi, CostOfJacobi(steps));

    /// <summary>For a band, and for a hard matrix that suits nothing stronger.</summary>
    public Preconditioner<T> IncompleteCholesky(double stepsOfJacobi)
    {
        if (a is not SparseMat<T> matrix) return Jacobi(stepsOfJacobi);
        var triangle = new Triangle<T>(matrix.Csr, diagonal);
        var factors = IncompleteCholesky<T>.TryWithin(LargestUsefulShift, matrix, triangle) ?? Ssor.Of(triangle, 1);
        return Trial.Overflows(matrix, factors)
            ? Jacobi(stepsOfJacobi)
            : Expecting(factors, Strength.IncompleteCholesky, Cost.OfIncompleteCholesky(a.Rows, Entries, stepsOfJacobi));
    }

    /// <summary>The cheapest that is stronger than the present one, or null if it would cost more than the budget.</summary>
    public Preconditioner<T>? Within(double budget, Strength present, int solves, CancellationToken cancellation)
    {
        if (budget < Cost.Negligible) return null;
        lock (gate)
        {
            var cycle = present < Strength.Multigrid ? CostOfMultigrid : null;
            if (!(cycle?.Of(solves) < budget)) cycle = null;
            double limit = (UnknownsPerNode > 1 ? RiskOfMultigridOnSolid : RiskOfMultigrid) * cycle?.Of(solves) ?? budget;
            if (present < Strength.Cholesky && IsWorthAnalysing(limit, solves)
                && CostOfFactorWithin(limit, solves, cancellation) is { } cost)
                return cholesky ??= Expecting(Cholesky.Of(symbolic!, Sparse, cancellation), Strength.Cholesky, cost);

            return cycle is { } predicted
                ? multigrid ??= Expecting(
                    Multigrid.Of(Sparse, diagonal, cancellation: cancellation), Strength.Multigrid, predicted)
                : null;
        }
    }

    private bool IsWorthAnalysing(double budget, int solves)
    {
        // A factor has about twice the matrix's entries at least.
        double left = budget / RoomForAnalysis - Cost.OfAnalysis(a.Rows, Entries, UnknownsPerNode);
        bool IsWithin(double flops) => Cost.OfCholesky(a.Rows, Entries, flops, 2 * Entries).Of(solves) <= left;
        bool isMesh = CostOfMultigrid is not null;
        return IsWithin(0)
            && (!isMesh || IsWithin(leastFlops ??= GraphShape.LeastFlops(a.Rows, Sparse.Csr.Starts, Sparse.Csr.Indices)));
    }

    // The analysis does not count, since it has been paid for by then.
    private Cost? CostOfFactorWithin(double budget, int solves, CancellationToken cancellation)
    {
        // Rounding the limit up spares a growing budget from repeating the analysis at each call.
        double flops = Math.Pow(8, Math.Ceiling(Math.Log(Cost.FlopsWithin(budget), 8)));
        if (symbolic is null && flops > flopsExceeded)
        {
            symbolic = SymbolicFactor.Of(Sparse.Csr, Sparse.IsOwnTranspose, flops, Cholesky.EntryLimit, cancellation);
            flopsExceeded = flops;
        }

        if (symbolic is null) return null;
        var cost = Cost.OfCholesky(a.Rows, Entries, symbolic.Flops, symbolic.Entries);
        return cost.Of(solves) <= budget ? cost : null;
    }

    private Preconditioner<T> Expecting(Preconditioner<T> preconditioner, Strength strength, Cost cost)
    {
        preconditioner.Forecast = new(this, strength, cost);
        return preconditioner;
    }
}
