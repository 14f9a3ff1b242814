using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>A direction d, with gᵀd, ‖d‖ and the step to try first along it.</summary>
internal sealed record SearchDirection(DirectionRule Rule, Vec<double> Vector, double Slope, double Length)
{
    public double FirstStep { get; init; } = 1;

    /// <summary>The largest |dᵢ|, or 0 where nothing needed it.</summary>
    public double MaxNorm { get; init; }

    public double Beta { get; init; }

    /// <summary>Why the method has no direction here.</summary>
    public Ending? Fault { get; init; }

    public bool Descends => Slope < 0 && double.IsFinite(Slope) && FirstStep > 0 && double.IsFinite(FirstStep);

    public static SearchDirection Along(DirectionRule rule, Vec<double> d, Point point) =>
        Along(rule, d, Blas.SquareAndDot(d.Items, point.Gradient.Items));

    /// <summary>The search direction along a vector whose dᵀd and dᵀg are known.</summary>
    public static SearchDirection Along(DirectionRule rule, Vec<double> d, Sums<double> sums) =>
        new(rule, d, sums.Second, sums.First is > 1e-280 and < 1e280 ? Math.Sqrt(sums.First) : d.Norm());

    /// <summary>The same direction, whose first trial knows no curvature and so changes x by a modest share.</summary>
    public SearchDirection WithInitialStep(Point point)
    {
        double size = Blas.MaxAbs(point.X.Items), reach = Blas.MaxAbs(Vector.Items);
        double step = size > 0 ? 0.1 * size / reach
            : point.Value != 0 ? Math.Abs(point.Value / Slope)
            : 1 / reach;
        return this with { FirstStep = step, MaxNorm = reach };
    }
}
