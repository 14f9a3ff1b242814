using System.Numerics;

namespace FunctionalCG;

/// <summary>
/// Estimates ‖x − x*‖₂ / ‖x*‖₂ from the last state of CG. The error is (M⁻¹A)⁻¹ applied to M⁻¹r, and the part of M⁻¹r that the
/// run has not removed lies along d. At worst that is divided by the smallest Ritz value, and at best by what would have
/// been right for the last steps. The estimate is the geometric mean of the two.
/// </summary>
internal static class ErrorEstimator
{
    /// <summary>"The last steps" reach back to where the residual was this many times larger.</summary>
    private const double Memory = 100;

    /// <param name="state">The last state.</param>
    /// <param name="diagnosis">Its diagnosis, of at least one step.</param>
    /// <param name="residualNorm">The true ‖b − Ax‖₂.</param>
    /// <param name="norms">‖x‖₂, and the norm of the state's D.</param>
    public static double Of<T>(LinearState<T> state, Diagnosis diagnosis, double residualNorm, (double X, double D) norms)
        where T : INumber<T>
    {
        // share = rᵀM⁻¹r / dᵀMd, so that share·d is the least preconditioned residual of any combination of the iterates.
        Coefficients[] steps = [.. state.Coefficients!.After(0), new() { Beta = Scalar<T>.ToDouble(state.Beta) }];
        var shares = new double[steps.Length];
        for (int k = 0; k < steps.Length; k++)
            shares[k] = k > 0 && steps[k].Beta > 0 ? shares[k - 1] / (shares[k - 1] + steps[k].Beta) : 1;

        double worst = 1 / diagnosis.SmallestEigenvalue, lately = RecentAmplification(steps, shares);
        double amplification = lately > 0 && lately < worst ? Math.Sqrt(lately) * Math.Sqrt(worst) : worst;
        double error = Math.ScaleB(shares[^1] * norms.D * amplification, state.DExponent);
        double relative = state.ResidualNorm > 0 && norms.D > 0
            ? Drift(state, residualNorm) * error / norms.X
            : diagnosis.ConditionNumber * state.System.Relative(residualNorm);
        return Math.Max(relative, Scalar<T>.Epsilon);
    }

    // The largest ratio of ‖x − xₖ‖_M to the least residual at step k, since the last restart. It follows from
    // dᵢᵀMdⱼ = rⱼᵀM⁻¹rⱼ / shareᵢ for i ≤ j. All squares are in units of the last rᵀM⁻¹r.
    private static double RecentAmplification(Coefficients[] steps, double[] shares)
    {
        var (rho, gains, distance, largest) = (1.0, 0.0, 0.0, 0.0);
        for (int k = steps.Length - 2; k >= 0 && steps[k + 1].Beta > 0 && rho * shares[k + 1] < Memory * Memory * shares[^1]; k--)
        {
            rho /= steps[k + 1].Beta;
            double gain = steps[k].Alpha * rho;
            (distance, gains) = (distance + steps[k].Alpha / shares[k] * (gain + 2 * gains), gains + gain);
            largest = Math.Max(largest, Math.Sqrt(distance / (rho * shares[k])));
        }

        return largest;
    }

    // How many times the recurrence's residual the true one is. The rounding of a few huge rows does x no harm, so where a
    // product can be had at any time, a large ratio is taken again in the units of x.
    private static double Drift<T>(LinearState<T> state, double residualNorm) where T : INumber<T>
    {
        var (system, drift) = (state.System, Math.Max(1, residualNorm / state.ResidualNorm));
        if (drift < 2 || Projected<T>.Core(system.A) is not (SparseMat<T> or DenseMat<T>)) return drift;
        var sizes = new Vec<T>(RowScales<T>.Of(system.A, isDefinite: true).Sizes);
        return Math.Max(
            1, (system.B - system.A * state.X).PointwiseDivide(sizes).Norm() / state.Residual.PointwiseDivide(sizes).Norm());
    }
}
