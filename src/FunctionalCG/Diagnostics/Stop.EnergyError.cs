namespace FunctionalCG;

public sealed partial class Stop
{
    /// <summary>
    /// For conjugate gradients: converged when the estimate of ‖x* − x‖_A / ‖x*‖_A is at most <paramref name="tolerance"/>.
    /// It leans to the safe side and allows for the drift of the recomputed residual. Yet no estimate can see a small
    /// eigenvalue that the run has not met: for a proof, use <see cref="EnergyError(double, double)"/>.
    /// </summary>
    public static Stop EnergyError(double tolerance) => AtMost(
        tolerance,
        nameof(EnergyError),
        "estimated relative error in the A-norm",
        Measures.Energy,
        static p => p.EnergyError,
        new EnergyMeasure());

    /// <summary>For conjugate gradients: converged when a bound shows that ‖x* − x‖_A / ‖x*‖_A is within a tolerance.</summary>
    /// <param name="tolerance">The relative error to reach.</param>
    /// <param name="smallestEigenvalue">A positive lower bound on the eigenvalues of M⁻¹A, which may be A itself.</param>
    public static Stop EnergyError(double tolerance, double smallestEigenvalue)
    {
        if (!(smallestEigenvalue > 0 && double.IsFinite(smallestEigenvalue)))
            throw new ArgumentOutOfRangeException(
                nameof(smallestEigenvalue), smallestEigenvalue, "The bound must be positive and finite.");
        string what = Invariant($"relative error in the A-norm, if no eigenvalue is below {smallestEigenvalue:G6},");
        double root = Math.Sqrt(smallestEigenvalue);
        double Bound(Progress progress) => progress.EnergyErrorAtUnitEigenvalue / root;
        return AtMost(tolerance, nameof(EnergyError), what, Measures.Energy, Bound, new EnergyMeasure());
    }
}
