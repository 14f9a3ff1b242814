namespace FunctionalCG;

/// <summary>How far to go along a direction: a rule for a step t on φ(t) = f(x + td). Any search goes with any method.</summary>
public sealed class LineSearch
{
    private readonly string name;
    private readonly Func<SearchLine, double?> find;

    private LineSearch(string name, Func<SearchLine, double?> find) => (this.name, this.find) = (name, find);

    /// <summary>A local minimiser of φ, to the precision that φ′ allows.</summary>
    public static LineSearch Exact { get; } =
        new(nameof(Exact), new WolfeSearch(0, 1e-12) { ToleratesNoise = true, AcceptsTightBracket = true }.Find);

    /// <summary>t = 1, whatever φ does there, as in Newton's own method. Only a NaN or an infinity shortens the step.</summary>
    public static LineSearch FullStep { get; } = new(nameof(FullStep), static _ => 1);

    /// <summary>The first of t = 1, ½, ¼, … with φ(t) ≤ φ(0) + c₁tφ′(0): Armijo's rule.</summary>
    /// <param name="c1">In (0, 1).</param>
    /// <param name="shrink">The ratio of one trial to the last, in (0, 1).</param>
    public static LineSearch Backtracking(double c1 = 1e-4, double shrink = 0.5)
    {
        RequireBetween(c1, 0, 1, nameof(c1));
        RequireBetween(shrink, 0, 1, nameof(shrink));
        return new(Invariant($"Backtracking({c1}, {shrink})"), line => SteppingSearches.Backtrack(line, c1, shrink));
    }

    /// <summary>The first of t = δ, 2δ, 3δ, … with φ′(t) &gt; c₂φ′(0), where δ is halved until φ(δ) &lt; φ(0).</summary>
    /// <param name="increment">δ, above 0.</param>
    /// <param name="c2">In (0, 1).</param>
    public static LineSearch FixedIncrement(double increment, double c2 = 0.1)
    {
        RequireBetween(increment, 0, double.PositiveInfinity, nameof(increment));
        RequireBetween(c2, 0, 1, nameof(c2));
        return new(Invariant($"FixedIncrement({increment}, {c2})"), line => SteppingSearches.Increment(line, increment, c2));
    }

    /// <summary>A step with Armijo's condition and φ′(t) ≥ c₂φ′(0), for 0 &lt; c₁ &lt; c₂ &lt; 1.</summary>
    public static LineSearch Wolfe(double c1 = 1e-4, double c2 = 0.1) =>
        new(Describe(nameof(Wolfe), c1, c2), new WolfeSearch(c1, c2) { IsStrong = false }.Find);

    /// <summary>A step with Armijo's condition and |φ′(t)| ≤ c₂|φ′(0)|, for 0 &lt; c₁ &lt; c₂ &lt; 1.</summary>
    public static LineSearch StrongWolfe(double c1 = 1e-4, double c2 = 0.1) =>
        new(Describe(nameof(StrongWolfe), c1, c2), new WolfeSearch(c1, c2).Find);

    /// <summary>
    /// Hager and Zhang's search (2005): a Wolfe step, or one with (2c₁ − 1)φ′(0) ≥ φ′(t) ≥ c₂φ′(0) and
    /// φ(t) ≤ φ(0) + ε|φ(0)|. It still works where rounding hides the decrease. It needs 0 &lt; c₁ &lt; ½ and c₁ &lt; c₂ &lt; 1.
    /// </summary>
    public static LineSearch ApproximateWolfe(double c1 = 0.1, double c2 = 0.9, double epsilon = 1e-6)
    {
        RequireBetween(c1, 0, 0.5, nameof(c1));
        if (epsilon != 0) RequireBetween(epsilon, 0, 1, nameof(epsilon));
        return new(Describe(nameof(ApproximateWolfe), c1, c2), line => new HagerZhangSearch(line, c1, c2, epsilon).Find());
    }

    /// <summary>A search of your own: it returns a positive step, or null if it fails.</summary>
    public static LineSearch Of(Func<SearchLine, double?> find)
    {
        ArgumentNullException.ThrowIfNull(find);
        return new("the caller's own search", find);
    }

    /// <summary>A step that meets this search's conditions, or null if it found none.</summary>
    public double? Find(SearchLine line)
    {
        ArgumentNullException.ThrowIfNull(line);
        return find(line) is > 0 and < double.PositiveInfinity and var step ? step : null;
    }

    /// <summary>The search, much as it was written.</summary>
    public override string ToString() => name;

    /// <summary>The methods' own choice: strong Wolfe, which goes by the slope alone where rounding hides the decrease.</summary>
    internal static LineSearch Default(double c2) =>
        new(Invariant($"the default search with c₂ = {c2}"), new WolfeSearch(1e-4, c2) { ToleratesNoise = true }.Find);

    internal static void RequireBetween(double value, double low, double high, string name)
    {
        if (!(value > low && value < high))
            throw new ArgumentOutOfRangeException(name, value, Invariant($"{name} must lie strictly between {low} and {high}."));
    }

    private static string Describe(string name, double c1, double c2)
    {
        RequireBetween(c1, 0, 1, nameof(c1));
        RequireBetween(c2, c1, 1, nameof(c2));
        return Invariant($"{name}({c1}, {c2})");
    }
}
