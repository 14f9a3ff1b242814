namespace FunctionalCG;

/// <summary>
/// Finds a Wolfe step after the plan of Moré and Thuente (1994): extrapolate until an interval must hold one, then shrink
/// the interval by safeguarded interpolation. One end is always the lowest sample with a sufficient decrease.
/// </summary>
internal sealed class WolfeSearch(double c1, double c2)
{
    private const int MostTrials = 100;
    private const int MostTrialsInNoise = 4;

    /// <summary>Whether the slope is bounded above as well as below.</summary>
    public bool IsStrong { get; init; } = true;

    /// <summary>Whether a value within the line's noise of φ(0) counts as a decrease, so that slopes alone decide.</summary>
    public bool ToleratesNoise { get; init; }

    /// <summary>Whether a minimiser that is pinned between neighbouring points will do, whatever its slope.</summary>
    public bool AcceptsTightBracket { get; init; }

    public double? Find(SearchLine line)
    {
        var (low, high) = (line.Origin, (Sample?)null);
        var (width, earlierWidth) = (double.PositiveInfinity, double.PositiveInfinity);
        double t = line.SuggestedStep;
        for (int trial = 1, inNoise = 0; trial <= MostTrials; trial++)
        {
            // Values that differ by a millionth of the gain so far may differ by rounding alone, so the slopes decide.
            double value = line.Value(t), noise = Math.Max(line.Noise, 1e-6 * (line.InitialValue - low.Value));
            bool isLow = double.IsFinite(value) && value <= low.Value + noise
                && (line.Decreases(t, value, c1) || (ToleratesNoise && value <= line.InitialValue + line.Noise));
            var sample = new Sample(t, value, isLow || line.SlopeIsFree ? line.Slope(t) : double.NaN);
            var behind = low;
            if (isLow && sample.IsFinite)
            {
                if (IsLevel(sample.Slope, line) && !IsWorthFinishing(sample, line, trial)) return t;
                if (line.IsUnbounded(sample)) return null;
                if (sample.Slope * (high?.Step - t ?? 1) >= 0) high = low;
                low = sample;
            }
            else
            {
                high = sample;
            }

            if (high is not { } other)
            {
                t = Interpolation.Beyond(behind, low, trial, noise);
                continue;
            }

            double span = Math.Abs(other.Step - low.Step);
            if (span * -line.InitialSlope <= line.Noise) inNoise++;
            if (!line.HasRoom(low.Step, other.Step) || inNoise > (AcceptsTightBracket ? 4 : 1) * MostTrialsInNoise)
                return AcceptsTightBracket ? FlatterEnd(low, other, noise) : null;

            bool isSlow = span > 0.66 * earlierWidth;
            t = isSlow ? Interpolation.Middle(low.Step, other.Step)
                : Interpolation.Onward(behind, low, other) ?? Interpolation.Between(low, other, trial, noise);
            (earlierWidth, width) = (width, span);
        }

        return null;
    }

    private static double? FlatterEnd(Sample low, Sample high, double noise) =>
        Math.Sign(low.Slope) * high.Slope < 0
            ? high.Value <= low.Value + noise && Math.Abs(high.Slope) < Math.Abs(low.Slope) ? high.Step : low.Step
            : null;

    private bool IsWorthFinishing(Sample sample, SearchLine line, int trial) =>
        ToleratesNoise && line.MayBeParabola && trial <= 3 && Math.Abs(sample.Slope) > 1e-8 * -line.InitialSlope
        && line.HasRoom(sample.Step, Interpolation.Secant(line.Origin, sample))
        && Interpolation.FitsParabola(line.Origin, sample, line.Noise);

    private bool IsLevel(double slope, SearchLine line) =>
        slope >= c2 * line.InitialSlope && (!IsStrong || slope <= -c2 * line.InitialSlope);
}
