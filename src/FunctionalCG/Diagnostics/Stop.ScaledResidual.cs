namespace FunctionalCG;

public sealed partial class Stop
{
    /// <summary>
    /// The default criterion of <c>Solve</c>, which a few huge rows cannot satisfy alone. Converged when ‖W(b − Ax)‖₂ ≤
    /// <paramref name="tolerance"/> · ‖Wb‖₂ for each of W = I, D^(−1/2) and D⁻¹, where D is the diagonal of A. The last two also
    /// hold once they are down to the rounding of Ax.
    /// </summary>
    public static Stop ScaledResidual(double tolerance) => ScaledResidual(new ScaledMeasure(tolerance));

    internal static Stop ScaledResidual(ScaledMeasure measure) => AtMost(
        measure.Tolerance,
        nameof(ScaledResidual),
        "relative residual, with the rows scaled or not,",
        Measures.Residual | Measures.ScaledResidual,
        static p => p.ScaledResidual,
        measure);
}
