using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>The points x + td behind a <see cref="SearchLine"/>. Its one trial point becomes the next iterate.</summary>
internal sealed class Ray(NonlinearState from, Evaluator f)
{
    // Below this a value is about to overflow.
    private const double LowestValue = -1e280;
    private const int MostHalvings = 200;

    private readonly Point origin = from.Point;
    private readonly SearchDirection direction = from.SearchDirection;
    private readonly Vec<double> x = f.Storage.Take(from.X.Length), gradient = f.Storage.Take(from.X.Length);
    private double step = double.NaN, value, squaredNorm;
    private double? slope;
    private (double Step, double Value) lowest = (0, from.Value);
    private bool sawMinusInfinity, isClosed;

    /// <summary>Runs the search. If that fails, the lowest point that it saw is taken, which may be the origin.</summary>
    public Move Search(LineSearch search)
    {
        var line = new SearchLine(Value, Slope, new(0, origin.Value, direction.Slope), direction.FirstStep)
        {
            Noise = Math.Max(Rounding.Assumed(origin.Value), 4 * from.LastTest?.Noise ?? 0),
            SlopeIsFree = f.GradientIsFree,
            MayBeParabola = from.LooksQuadratic && direction.Rule.IsQuasiNewton,
            Resolves = Moves,
            IsUnbounded = IsUnbounded,
        };
        double? found = direction.Descends ? search.Find(line) : null;

        // Whatever a search says, a step to a NaN or an infinity is shortened.
        double alpha = found ?? lowest.Step;
        for (int k = 0; alpha > 0 && !line.At(alpha).IsFinite; k++) alpha = k < MostHalvings ? alpha / 2 : 0;
        isClosed = true;
        if (alpha == 0 || (found is null && !(value < origin.Value)))
        {
            f.Storage.Release(x);
            f.Storage.Release(gradient);
            return new(origin, direction, 0, origin);
        }

        var end = new Sample(alpha, value, slope!.Value);
        double norm = squaredNorm is > 1e-280 and < 1e280 ? Math.Sqrt(squaredNorm) : gradient.Norm();
        return new(origin, direction, alpha, new(x, value, gradient, norm))
        {
            Succeeded = found is not null,
            IsParabolic = Interpolation.FitsParabola(line.Origin, end, line.Noise),
            Ending = sawMinusInfinity && found is null ? TerminationReason.Unbounded
                : !IsUnbounded(end) ? null
                : value < 0 && origin.Value - value > 1e-6 * -value ? TerminationReason.Unbounded
                : TerminationReason.RanOff(Array.IndexOf(x.Items, x.Items.MaxBy(Math.Abs))),
        };
    }

    private bool IsUnbounded(Sample sample) =>
        sample.Value < origin.Value && (sample.Value < LowestValue || sample.Step * direction.Length > from.Problem.LongestStep);

    private double Value(double t)
    {
        if (isClosed) throw new InvalidOperationException("The line is good only until its search returns.");
        if (t == step) return value;

        (step, slope) = (t, null);
        if (!double.IsFinite(t * direction.Length)) return value = double.NaN;
        Blas.AddScaled(origin.X.Items, t, direction.Vector.Items, x.Items);
        value = f.Value(x.Items, gradient.Items);
        sawMinusInfinity |= double.IsNegativeInfinity(value);
        if (t > 0 && double.IsFinite(value) && value < lowest.Value) lowest = (t, value);
        return value;
    }

    private double Slope(double t)
    {
        if (!double.IsFinite(Value(t))) return double.NaN;
        if (slope is { } known) return known;

        f.Differentiate(x.Items, value, gradient.Items);
        var sums = Blas.SquareAndDot(gradient.Items, direction.Vector.Items);
        (squaredNorm, slope) = (sums.First, sums.Second);
        return sums.Second;
    }

    private bool Moves(double t)
    {
        var (start, d) = (origin.X.Items, direction.Vector.Items);
        for (int i = 0; i < start.Length; i++)
        {
            if (start[i] + t * d[i] != start[i]) return true;
        }

        return false;
    }
}
