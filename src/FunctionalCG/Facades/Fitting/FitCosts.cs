using System.Numerics;
using FunctionalCG.Preconditioning;

namespace FunctionalCG;

/// <summary>About what the ways to a least-squares solution take, in the flops of a dense factorisation.</summary>
/// <param name="Step">One plain step.</param>
/// <param name="DenseFactor">A dense factor. It is infinite where there can be none.</param>
internal readonly record struct FitCosts(double Step, double DenseFactor)
{
    /// <summary>The most that a factor may cost: some ten seconds on two cores.</summary>
    public const double Most = 5e11;

    /// <summary>A factor is made at once if it takes no longer than this many plain steps.</summary>
    public const int CheapSteps = 300;

    // Or no longer than about a twentieth of a second.
    private const double Negligible = 2e9;

    private const double CostlyStep = DenseQr.FlopsOfAnEntry * (1 << 22);

    public bool IsFactorCheap => DenseFactor <= Math.Clamp(CheapSteps * Step, Negligible, Most);

    public bool IsFactorAffordable => DenseFactor <= Most;

    /// <summary>Whether a step takes several milliseconds, as it does once the matrix is far beyond the cache.</summary>
    public bool AreStepsCostly => Step > CostlyStep;

    /// <summary>A function is taken to cost as much as a dense matrix, and must be tabulated to be factored.</summary>
    public static FitCosts Of<T>(LinearOperator<T> a) where T : INumber<T>
    {
        long entries = a is SparseMat<T> sparse ? sparse.NonZeros : (long)a.Rows * a.Columns;
        double step = DenseQr.FlopsOfAnEntry * (entries + a.Rows + a.Columns), factor = DenseQr.Cost(a.Rows, a.Columns, entries);
        return new(step, Scalar<T>.IsExact ? double.PositiveInfinity
            : a is SparseMat<T> or DenseMat<T> ? factor
            : entries <= DenseQr.MostEntries ? factor + Math.Min(a.Rows, a.Columns) * step / 2
            : double.PositiveInfinity);
    }
}
