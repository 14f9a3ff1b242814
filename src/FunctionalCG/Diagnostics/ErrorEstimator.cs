using System.Numerics;

namespace FunctionalCG;

/// <summary>
/// Estimates ‖x − x*‖₂ / ‖x*‖₂ from the last state of CG. The error is (M⁻¹A)⁻¹ applied to M⁻¹r. The part of
/// M⁻¹r that the run has not yet been able to remove lies along d, and is divided by the smallest Ritz value.
/// </summary>
internal static class ErrorEstimator
{
    /// <param name="state">The last state.</param>
    /// <param name="diagnosis">Its diagnosis, of at least one step.</param>
    /// <param name="residualNorm">The true ‖b − Ax‖₂.</param>
    /// <param name="norms">‖x‖₂, and the norm of the state's D.</param>
    public static double Of<T>(LinearState<T> state, Diagnosis diagnosis, double residualNorm, (double X, double D) norms)
        where T : INumber<T>
    {
        // share = rᵀM⁻¹r / dᵀMd, so that share·d is the least preconditioned residual of any combination of the iterates.
        double share = 1;
        foreach (double beta in state.Coefficients!.After(0).Select(step => step.Beta).Append(Scalar<T>.ToDouble(state.Beta)))
            share = beta > 0 ? share / (share + beta) : 1;

        double error = Math.ScaleB(share * norms.D / diagnosis.SmallestEigenvalue, state.DExponent);
        double relative = state.ResidualNorm > 0 && norms.D > 0
            ? Drift(state, residualNorm) * error / norms.X
            : diagnosis.ConditionNumber * state.System.Relative(residualNorm);
        return Math.Max(relative, Scalar<T>.Epsilon);
    }

    // How many times the recurrence's residual the true one is. The rounding of a few huge rows does x no harm, so where a
    // product can be had at any time, a large ratio is taken again in the units of x.
    private static double Drift<T>(LinearState<T> state, double residualNorm) where T : INumber<T>
    {
        var (system, drift) = (state.System, Math.Max(1, residualNorm / state.ResidualNorm));
        if (drift < 2 || Projected<T>.Core(system.A) is not (SparseMat<T> or DenseMat<T>)) return drift;
        var sizes = new Vec<T>(RowScales<T>.Of(system.A, isDefinite: true).Sizes);
        return Math.Max(1, (system.B - system.A * state.X).PointwiseDivide(sizes).Norm() / state.Residual.PointwiseDivide(sizes).Norm());
    }
}
