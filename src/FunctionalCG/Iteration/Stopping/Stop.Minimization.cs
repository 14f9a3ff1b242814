namespace FunctionalCG;

public sealed partial class Stop
{
    /// <summary>Converged when ‖∇f‖₂ ≤ <paramref name="tolerance"/>. What is small depends on the units of x and f.</summary>
    public static Stop GradientNorm(double tolerance) =>
        AtMost(tolerance, nameof(GradientNorm), "gradient's norm", Measures.Gradient, static p => p.GradientNorm);

    /// <summary>Converged when a step changes f by at most <paramref name="tolerance"/>. Slow progress meets this too.</summary>
    public static Stop ValueChange(double tolerance) =>
        AtMost(tolerance, nameof(ValueChange), "last change in the value", Measures.Objective, static p => p.ValueChange);

    /// <summary>Converged when a step has ‖Δx‖₂ ≤ <paramref name="tolerance"/>. Slow progress meets this too.</summary>
    public static Stop XChange(double tolerance) =>
        AtMost(tolerance, nameof(XChange), "last change in x", Measures.Objective, static p => p.XChange);

    /// <summary>
    /// Ends the run at the first state after this many evaluations. The step under way is finished, so the count may pass
    /// the limit. A resumed run counts from where it resumes.
    /// </summary>
    public static Stop Evaluations(long limit)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(limit);
        var ending = new Ending(
            Outcome.IterationLimit, "The limit on evaluations was reached: raise it, or resume from the last state.");
        return new($"Evaluations({limit})", Measures.Objective, _ =>
        {
            long? spentBefore = null;
            return (in progress, _) =>
            {
                spentBefore ??= progress.Iteration == 0 ? 0 : progress.Evaluations;
                return progress.Evaluations - spentBefore >= limit ? ending : null;
            };
        });
    }
}
