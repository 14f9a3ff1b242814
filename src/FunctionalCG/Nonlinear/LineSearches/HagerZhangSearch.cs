namespace FunctionalCG;

/// <summary>
/// The search of Hager and Zhang (2005, 2006), on one line. It keeps an interval whose left end is low and slopes down and
/// whose right end slopes up, and shrinks it by pairs of secant steps. These use only slopes, which outlast values in rounding.
/// </summary>
internal sealed class HagerZhangSearch(SearchLine line, double c1, double c2, double epsilon)
{
    private const int MostTrials = 100;

    private readonly double ceiling = line.InitialValue + epsilon * Math.Abs(line.InitialValue);
    private double? found;
    private int trials;

    private bool IsOver => found is not null || trials >= MostTrials;

    public double? Find()
    {
        var (a, b) = Bracket(FirstTrial());
        while (!IsOver && b.Slope >= 0 && line.HasRoom(a.Step, b.Step))
        {
            double width = b.Step - a.Step;
            (a, b) = DoubleSecant(a, b);
            if (b.Step - a.Step > 0.66 * width) (a, b) = Update(a, b, Interpolation.Middle(a.Step, b.Step));
        }

        return found;
    }

    // The conditions are undetermined, so the minimiser of a parabola is tried first: it keeps the directions conjugate.
    private double FirstTrial()
    {
        double t = line.SuggestedStep / 10, fall = -t * line.InitialSlope;
        double bend = line.Value(t) - line.InitialValue + fall;
        if (!double.IsFinite(bend)) return t / 10;
        double guess = bend > line.Noise ? t * fall / (2 * bend) : t * line.InitialSlope / (line.InitialSlope - line.Slope(t));
        return guess > 0 ? Math.Clamp(guess, t / 1e3, t * 1e3) : line.SuggestedStep;
    }

    private (Sample, Sample) Bracket(double t)
    {
        for (var a = line.Origin; ; t *= Math.Pow(5, 1 + trials / 3))
        {
            var c = Try(t);
            if (IsOver || SlopesUp(c) || (IsLow(c) && line.IsUnbounded(c))) return (a, c);
            if (!IsLow(c)) return Bisect(a, c);
            a = c;
        }
    }

    private (Sample, Sample) DoubleSecant(Sample a, Sample b)
    {
        double t = Interpolation.Secant(a, b);
        var (left, right) = Update(a, b, t);
        return t == right.Step ? Update(left, right, Interpolation.Secant(b, right))
            : t == left.Step ? Update(left, right, Interpolation.Secant(a, left))
            : (left, right);
    }

    private (Sample, Sample) Update(Sample a, Sample b, double t)
    {
        if (IsOver || !(t > a.Step && t < b.Step)) return (a, b);
        var c = Try(t);
        return SlopesUp(c) ? (a, c) : IsLow(c) ? (c, b) : Bisect(a, c);
    }

    // b slopes down but lies too high, or outside the domain: a valley comes before it.
    private (Sample, Sample) Bisect(Sample a, Sample b)
    {
        while (!IsOver && line.HasRoom(a.Step, b.Step))
        {
            var c = Try(Interpolation.Middle(a.Step, b.Step));
            if (SlopesUp(c)) return (a, c);
            (a, b) = IsLow(c) ? (c, b) : (a, c);
        }

        return (a, b);
    }

    private Sample Try(double t)
    {
        trials++;
        var c = line.At(t);
        bool approximate = IsLow(c) && c.Slope <= (2 * c1 - 1) * line.InitialSlope;
        if (c.IsFinite && c.Slope >= c2 * line.InitialSlope && (line.Decreases(t, c.Value, c1) || approximate)) found = t;
        return c;
    }

    private static bool SlopesUp(Sample c) => c.IsFinite && c.Slope >= 0;

    private bool IsLow(Sample c) => c.IsFinite && c.Value <= ceiling;
}
