namespace FunctionalCG;

/// <summary>
/// φ(t) = f(x + td), as a <see cref="LineSearch"/> sees it. The value and the slope at one t, asked for in turn, cost one
/// evaluation. A line that a method hands to a search is good only until that search returns.
/// </summary>
public sealed class SearchLine
{
    private readonly Func<double, double> value;
    private readonly Func<double, double> slope;

    internal SearchLine(Func<double, double> value, Func<double, double> slope, Sample origin, double suggestedStep) =>
        (this.value, this.slope, Origin, SuggestedStep) = (value, slope, origin, suggestedStep);

    /// <summary>φ(0).</summary>
    public double InitialValue => Origin.Value;

    /// <summary>φ′(0), which is negative.</summary>
    public double InitialSlope => Origin.Slope;

    /// <summary>The method's guess at a good step.</summary>
    public double SuggestedStep { get; }

    internal Sample Origin { get; }

    /// <summary>A change in φ this small may be rounding.</summary>
    internal double Noise { get; init; }

    /// <summary>Whether a slope costs nothing once the value is known.</summary>
    internal bool SlopeIsFree { get; init; } = true;

    /// <summary>Whether a step is worth making exact if φ is a parabola: that keeps the directions conjugate.</summary>
    internal bool MayBeParabola { get; init; }

    /// <summary>Whether a change in t of this size can change x.</summary>
    internal Func<double, bool> Resolves { get; init; } = static width => width > 0;

    /// <summary>Whether a sample lies so far down that φ has no lower bound.</summary>
    internal Func<Sample, bool> IsUnbounded { get; init; } = static sample => sample.Step > 1e150;

    /// <summary>A line from φ and φ′, on which to try a search by itself.</summary>
    /// <exception cref="ArgumentException">φ(0) is not finite, or φ′(0) is not negative.</exception>
    public static SearchLine Of(Func<double, double> value, Func<double, double> slope, double suggestedStep = 1)
    {
        ArgumentNullException.ThrowIfNull(value);
        ArgumentNullException.ThrowIfNull(slope);
        LineSearch.RequireBetween(suggestedStep, 0, double.PositiveInfinity, nameof(suggestedStep));
        var origin = new Sample(0, value(0), slope(0));
        if (origin.IsFinite && origin.Slope < 0)
            return new(value, slope, origin, suggestedStep) { Noise = Rounding.Assumed(origin.Value) };

        throw new ArgumentException(
            Invariant($"A line must start finite and downhill, but φ(0) = {origin.Value} and φ′(0) = {origin.Slope}."),
            nameof(slope));
    }

    /// <summary>φ(t). It may be NaN or infinite.</summary>
    public double Value(double t) => t == 0 ? InitialValue : value(t);

    /// <summary>φ′(t). It may be NaN or infinite.</summary>
    public double Slope(double t) => t == 0 ? InitialSlope : slope(t);

    /// <summary>φ(0) and φ′(0).</summary>
    public override string ToString() => Invariant($"a line with φ(0) = {InitialValue:G9} and φ′(0) = {InitialSlope:G3}");

    internal Sample At(double t) => new(t, Value(t), Slope(t));

    /// <summary>Armijo's condition: φ(t) ≤ φ(0) + c₁tφ′(0).</summary>
    internal bool Decreases(double t, double valueThere, double c1) =>
        double.IsFinite(valueThere) && valueThere <= InitialValue + c1 * t * InitialSlope;

    /// <summary>Whether there is a new point to try between two steps.</summary>
    internal bool HasRoom(double a, double b) =>
        Math.Abs(b - a) > 4 * Scalar<double>.Epsilon * Math.Max(a, b) && Resolves(Math.Abs(b - a));
}

/// <summary>t, φ(t) and φ′(t).</summary>
internal readonly record struct Sample(double Step, double Value, double Slope)
{
    public bool IsFinite => double.IsFinite(Value) && double.IsFinite(Slope);
}
