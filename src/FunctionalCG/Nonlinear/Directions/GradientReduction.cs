namespace FunctionalCG;

/// <summary>How fast the gradient falls, over stretches of steps that double in length.</summary>
internal readonly record struct GradientReduction()
{
    private const int FirstTest = 64;
    private const double GoodFall = 1e3;

    /// <summary>Whether a stretch has just ended with little to show.</summary>
    public bool IsSlow { get; private init; }

    private int Steps { get; init; }

    private double Least { get; init; } = double.PositiveInfinity;

    private double LeastBefore { get; init; }

    public GradientReduction After(Point point)
    {
        var (steps, least) = (Steps + 1, Math.Min(Least, point.GradientNorm));
        bool endsStretch = int.IsPow2(steps);
        return new()
        {
            Steps = steps,
            Least = least,
            LeastBefore = endsStretch ? least : LeastBefore,
            IsSlow = endsStretch && steps >= FirstTest && least * GoodFall > LeastBefore,
        };
    }
}
