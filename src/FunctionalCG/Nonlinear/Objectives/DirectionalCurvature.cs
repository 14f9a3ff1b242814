using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// Measures the curvature of f at a point, along one direction at a time. It finds the displacement over which f bends by
/// a fixed multiple of its noise: far enough to be seen clearly and no further, in any units.
/// </summary>
internal sealed class DirectionalCurvature(Evaluator f, Point point, Vec<double> extent, double noise)
{
    private const int MostTrials = 24;
    private const int MostGrowths = 8;
    private const double Growth = 1e4;
    private const double Window = 100;

    private readonly Vec<double> shift = f.Storage.Take(point.Size), change = f.Storage.Take(point.Size);
    private Vec<double>? lower;

    /// <summary>The pᵀ∇²f·p that a sample aims for.</summary>
    public double Target { get; } = 1e7 * (noise > 0 ? Math.Max(noise, 1e-300) : Scalar<double>.Epsilon);

    /// <summary>The last sample's displacement p, as rounding made it.</summary>
    public double[] Shift => shift.Items;

    /// <summary>The change in the gradient over it.</summary>
    public double[] Change => change.Items;

    /// <summary>Whether the values have borne the gradient out on every sample.</summary>
    public bool IsConsistent { get; private set; } = true;

    /// <summary>By how much the lowest sample lies below the point.</summary>
    public double Drop { get; private set; }

    /// <summary>Samples along a direction that is thought to have unit curvature, on its downhill side.</summary>
    /// <param name="direction">The direction.</param>
    /// <param name="longest">The multiple of it beyond which f is taken to be flat.</param>
    public CurvatureSample Along(double[] direction, double longest = double.PositiveInfinity)
    {
        double slope = Blas.Dot(direction, point.Gradient.Items);
        double first = (slope > 0 ? -1 : 1) * Math.Min(Math.Sqrt(Target), longest);

        // On a plateau the slope may have underflowed, and the edge may lie on either side.
        var sample = Fit(direction, first, longest) ?? Fit(direction, -first, longest) ?? Try(direction, first);
        if (double.IsFinite(sample.Size))
        {
            // Between convex and concave, a change in value can be off the trapezoid by half the curvature at most.
            // A value that does not move at all is rounded coarsely, as in single precision, and refutes nothing.
            double excess = Math.Abs(sample.Mismatch) - 0.45 * Math.Abs(sample.Curvature);
            IsConsistent &= !IsClear(excess) || sample.Rise == 0;
            return sample;
        }

        IsConsistent = false;
        Blas.Scale(first, direction, Shift);
        Array.Clear(Change);
        return new(first, first * slope, Target, first * slope + Target / 2);
    }

    /// <summary>Gives back the vectors, and returns the x of the lowest sample if one was clearly lower.</summary>
    public Vec<double>? Finish()
    {
        f.Storage.Release(shift);
        f.Storage.Release(change);
        return lower;
    }

    /// <summary>The sample of the right length, or null if f is flat on this side or ends at once.</summary>
    private CurvatureSample? Fit(double[] direction, double first, double longest)
    {
        var (h, tooShort, tooLong) = (Math.Abs(first), 0.0, double.PositiveInfinity);
        for (int trial = 1; ; trial++)
        {
            var sample = Try(direction, Math.CopySign(h, first));
            double ratio = sample.Size / Target;
            if (ratio <= Window && (ratio >= 1 / Window || h >= longest)) return sample;
            (tooShort, tooLong) = ratio < 1 ? (h, tooLong) : (tooShort, h);
            if (trial == MostTrials) return double.IsFinite(ratio) && double.IsFinite(tooLong) ? sample : null;

            // Where f slopes down but has not yet bent, the variables may be far below their true size.
            if (trial >= MostGrowths && double.IsInfinity(tooLong) && !(sample.Slope < 0)) return null;

            h *= double.IsFinite(ratio) ? Math.Clamp(1 / Math.Sqrt(ratio), 1 / Growth / Growth, Growth) : 1 / Growth;
            h = Math.Min(h, longest);
            bool isBracketed = tooShort > 0 && double.IsFinite(tooLong);
            if (isBracketed && (trial > 3 || h <= tooShort || h >= tooLong)) h = Math.Sqrt(tooShort) * Math.Sqrt(tooLong);
        }
    }

    /// <summary>Whether a change over the last sample is more than rounding, which grows with x if that went far.</summary>
    private bool IsClear(double amount)
    {
        var (x, sizes, p) = (point.X.Items, extent.Items, Shift);
        bool isClear = amount > HessianEstimate.Margin * noise;
        for (int i = 0; isClear && i < x.Length; i++)
            isClear = amount > 10 * noise * Math.Abs(p[i] / HessianEstimate.SizeOf(x[i], sizes[i]));
        return isClear;
    }

    private CurvatureSample Try(double[] direction, double h)
    {
        var (x, g) = (point.X.Items, point.Gradient.Items);
        var (p, y) = (Shift, Change);
        Blas.AddScaled(x, h, direction, p);
        double rise = f.ValueAndGradient(p, y) - point.Value;
        var (slope, curvature) = Blocks.Sum<double>(x.Length, (start, end) =>
        {
            Simd.AddScaled(p, -1, x, p, start, end);
            Simd.AddScaled(y, -1, g, y, start, end);
            return new(Simd.Dot(p, g, start, end), Simd.Dot(p, y, start, end));
        });

        // A lower point is worth going to only if the gradient there knows that it is on the way down.
        if (-rise > Drop && slope + curvature < 0 && double.IsFinite(rise + curvature) && IsClear(-rise))
        {
            Drop = -rise;
            Blas.AddScaled(x, h, direction, (lower ??= f.Storage.Take(x.Length)).Items);
        }

        return new(h, slope, curvature, rise);
    }
}

/// <param name="Step">The multiple of the direction that p is.</param>
/// <param name="Slope">gᵀp.</param>
/// <param name="Curvature">pᵀ∇²f·p, from the change in the gradient.</param>
/// <param name="Rise">The change in value.</param>
internal readonly record struct CurvatureSample(double Step, double Slope, double Curvature, double Rise)
{
    /// <summary>The part of the rise that the gradients at both ends do not explain.</summary>
    public double Mismatch => Rise - Slope - Curvature / 2;

    public double Size => Math.Abs(Curvature) + Math.Abs(Mismatch);
}
