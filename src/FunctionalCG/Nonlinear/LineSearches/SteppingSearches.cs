namespace FunctionalCG;

/// <summary>The searches that try a fixed sequence of steps.</summary>
internal static class SteppingSearches
{
    private const int MostTrials = 100_000;

    public static double? Backtrack(SearchLine line, double c1, double shrink)
    {
        double t = 1;
        for (int trial = 0; trial < MostTrials && CanShowDecrease(line, t); trial++, t *= shrink)
        {
            // Rounding can make Armijo's bound equal to φ(0), and a step that gains nothing is no success.
            double value = line.Value(t);
            if (line.Decreases(t, value, c1) && value < line.InitialValue && double.IsFinite(line.Slope(t))) return t;
        }

        return null;
    }

    public static double? Increment(SearchLine line, double increment, double c2)
    {
        while (!(line.Value(increment) < line.InitialValue))
        {
            if (!CanShowDecrease(line, increment /= 2)) return null;
        }

        // At the edge of the domain it goes on from the last good step, by halves.
        for (double k = 1, trial = 0; trial < MostTrials && line.HasRoom((k - 1) * increment, k * increment); trial++)
        {
            var sample = line.At(k * increment);
            if (sample.IsFinite && sample.Slope > c2 * line.InitialSlope) return sample.Step;
            (k, increment) = sample.IsFinite ? (k + 1, increment) : (2 * k - 1, increment / 2);
        }

        return null;
    }

    private static bool CanShowDecrease(SearchLine line, double t) =>
        line.Resolves(t) && line.InitialValue + t * line.InitialSlope < line.InitialValue;
}
