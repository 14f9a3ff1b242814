namespace FunctionalCG;

/// <summary>The ways in which a minimisation ends by itself.</summary>
internal static class TerminationReason
{
    private const string CheckIt = "Check the gradient with Objective.CheckGradient";

    public static readonly Ending Minimum = new(
        Outcome.Converged, "x is a local minimum to working precision: what is left to gain is lost in the rounding of f.");

    public static readonly Ending ZeroGradient = new(Outcome.Converged, "The gradient is exactly zero.");

    public static readonly Ending OutOfReach = new(
        Outcome.Stagnated,
        "x is a local minimum to working precision, but rounding keeps the tolerance out of reach: loosen it, or leave it out.");

    public static readonly Ending Unbounded = new(
        Outcome.Unbounded, "The function falls without limit along the last direction: check its sign, or add a penalty.");

    public static readonly Ending Asymptote = new(
        Outcome.Stagnated,
        "f levels off as x grows without bound, so no minimum lies this way: add a penalty on x, or try another start.");

    public static readonly Ending FalseZeroGradient = new(
        Outcome.LineSearchFailed,
        $"The gradient is zero where the function is not level: does the callback write it? {CheckIt}.");

    private static readonly Ending Inconsistent = new(
        Outcome.LineSearchFailed,
        $"No step goes down, and the values near x do not bear the gradient out. {CheckIt}. "
        + "If it is right, x is at a kink, on a plateau or on the edge of the domain: try another start.");

    private static readonly Ending SearchFailed = new(
        Outcome.LineSearchFailed,
        $"The line search found no acceptable step, though x is not a minimum. {CheckIt}, rescale, or try Bfgs.");

    private static readonly Ending Stagnated = new(
        Outcome.Stagnated, "The steps no longer lower f, though x is not a minimum: rescale, or try another start or method.");

    private static readonly Ending Saddle = new(
        Outcome.Stagnated, "x is at a saddle or on a plateau, which this method cannot leave: try another start, or Bfgs.");

    public static Ending Plateau(int i) => new(
        Outcome.Stagnated,
        $"f has ceased to depend on variable {i + 1} (index {i}), so x may be on a mere plateau: try another start.");

    public static Ending RanOff(int i) => new(
        Outcome.Stagnated,
        $"f levels off as variable {i + 1} (index {i}) grows without bound, so no minimum lies this way: try another start.");

    public static Ending NonFiniteStart(Point start)
    {
        int bad = Scalar<double>.FirstNonFinite(start.Gradient.Items);
        string what = !double.IsFinite(start.Value) ? Invariant($"The value is {start.Value}")
            : bad < 0 ? "The gradient's norm overflows"
            : Invariant($"The gradient holds {start.Gradient[bad]} in row {bad + 1} (index {bad})");
        return new(Outcome.NonFinite, $"{what} at the start: begin inside the function's domain.");
    }

    /// <summary>The ending of a run that cannot leave a point which is no minimum.</summary>
    public static Ending Stuck(HessianEstimate hessian, bool searchFailed) =>
        !hessian.IsConsistent ? Inconsistent : hessian.LowerPoint is not null ? Saddle : searchFailed ? SearchFailed : Stagnated;
}
