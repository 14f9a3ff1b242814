namespace FunctionalCG;

/// <summary>Where to try next on a line, given two samples. Each guess is exact on a parabola, within its safeguards.</summary>
internal static class Interpolation
{
    /// <summary>Where the straight line through two slopes is zero.</summary>
    public static double Secant(Sample a, Sample b) => a.Step + (b.Step - a.Step) * (a.Slope / (a.Slope - b.Slope));

    /// <summary>Whether the change in value is the one that the two slopes imply, to within rounding.</summary>
    public static bool FitsParabola(Sample a, Sample b, double noise)
    {
        double width = b.Step - a.Step, mismatch = b.Value - a.Value - width * (a.Slope + b.Slope) / 2;
        return Math.Abs(mismatch) <= noise + 1e-12 * Math.Abs(width * (b.Slope - a.Slope));
    }

    /// <summary>The midpoint, in orders of magnitude if the ends are many apart.</summary>
    public static double Middle(double a, double b) =>
        Math.Min(a, b) > 0 && Math.Max(a, b) > 100 * Math.Min(a, b) ? Math.Sqrt(a) * Math.Sqrt(b) : (a + b) / 2;

    /// <summary>A step past two samples that slope down. Its limit grows with each trial, to reach any scale soon.</summary>
    public static double Beyond(Sample behind, Sample ahead, int trial, double noise)
    {
        double stride = ahead.Step - behind.Step, growth = Math.Pow(4, Math.Max(1, trial - 1));
        if (ahead.Slope <= behind.Slope) return ahead.Step + growth * stride;

        double guess = ValuesTell(behind, ahead, noise) && Cubic(behind, ahead) is > 1 and var share
            ? behind.Step + share * stride
            : Secant(behind, ahead);
        double least = ahead.Step + (trial == 1 ? 1e-9 : 1.1) * stride;
        return Math.Clamp(guess, least, ahead.Step + Math.Max(growth, 10) * stride);
    }

    /// <summary>Where the last two lowest samples point to, if they flatten out well short of the bracket's other end.</summary>
    public static double? Onward(Sample behind, Sample low, Sample high)
    {
        if (!(low.Slope / behind.Slope is > 0 and < 1)) return null;
        double guess = Secant(behind, low);
        return (guess - low.Step) / (high.Step - low.Step) is > 0 and < 0.5 ? guess : null;
    }

    /// <summary>A step between the lowest sample and the other end of its bracket, whose value or slope may be missing.</summary>
    public static double Between(Sample low, Sample high, int trial, double noise)
    {
        // While nothing lower than the origin is known, the first guess may have been wrong by any factor.
        double most = low.Step == 0 && trial > 2 ? Math.Pow(0.5, trial - 1) : 1 - 1e-9;
        double share = Share(low, high, noise);
        if (!(share is > 0 and < 1))
            return low.Step == 0 ? high.Step * Math.Min(0.25, most * most) : Middle(low.Step, high.Step);

        double least = high.Value > low.Value + noise ? (high.IsFinite ? 1e-3 : 0.05) : 1e-9;
        return low.Step + (high.Step - low.Step) * Math.Min(Math.Max(share, least), most);
    }

    // Slopes outlast values in rounding, so the values are used only where they add something.
    private static bool ValuesTell(Sample a, Sample b, double noise) =>
        Math.Abs(b.Value - a.Value) > noise && !FitsParabola(a, b, noise);

    private static double Share(Sample low, Sample high, double noise)
    {
        double width = high.Step - low.Step, fall = -low.Slope * width, rise = high.Value - low.Value;
        double parabola = fall / (2 * (rise + fall));
        if (!high.IsFinite) return parabola;

        double turn = high.Slope * width + fall;
        if (!ValuesTell(low, high, noise)) return fall / turn;

        // A cubic cannot follow a wall that climbs like a high power, and would creep back from it.
        double power = turn / (rise + fall);
        if (rise > 0 && power > 3) return Math.Pow(fall / turn, 1 / (power - 1));

        double cubic = Cubic(low, high);
        return rise <= 0 || cubic < parabola ? cubic : (cubic + parabola) / 2;
    }

    /// <summary>The minimiser of the cubic through two samples, as a share of the way from the first to the second.</summary>
    private static double Cubic(Sample a, Sample b)
    {
        double width = b.Step - a.Step, start = a.Slope * width, end = b.Slope * width;
        double bend = start + end - 3 * (b.Value - a.Value);
        double scale = Math.Max(Math.Abs(bend), Math.Max(Math.Abs(start), Math.Abs(end)));
        (start, end, bend) = (start / scale, end / scale, bend / scale);
        double root = Math.Sqrt(bend * bend - start * end), middle = bend + start;
        return middle > 0 ? (middle + root) / (start + end + 2 * bend) : start / (middle - root);
    }
}
