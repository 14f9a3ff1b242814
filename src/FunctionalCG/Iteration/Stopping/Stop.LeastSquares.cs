namespace FunctionalCG;

public sealed partial class Stop
{
    /// <summary>
    /// For least squares: converged when ‖Aᵀr‖₂ ≤ <paramref name="tolerance"/> · ‖r‖₂, with each entry of Aᵀr divided by its
    /// column's norm. These are the cosines between r and the columns, so no choice of units changes them. With damping, Aᵀr
    /// is Aᵀr − λ²x. Since a tiny r is mostly rounding, ‖r‖₂ counts as at least 10⁻⁶‖b‖₂ (0.05‖b‖₂ in <see cref="float"/>).
    /// </summary>
    public static Stop NormalResidual(double tolerance) => AtMost(
        tolerance,
        nameof(NormalResidual),
        "normal residual (Aᵀr, scaled)",
        Measures.NormalResidual,
        static progress => progress.NormalResidual);

    /// <summary>For least squares: converged when a measure of the gradient is within a tolerance.</summary>
    internal static Stop Solved(Func<Progress, double> measure, double tolerance) =>
        AtMost(tolerance, nameof(Solved), "scaled gradient", Measures.NormalResidual, measure);
}
