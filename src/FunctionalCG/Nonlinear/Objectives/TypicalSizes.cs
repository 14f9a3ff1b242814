namespace FunctionalCG;

/// <summary>
/// Guesses each variable's unit at the start. Its own size is the best hint, but a peak at 450 may be 4 wide: so a size is
/// cut until f is near a parabola over a first step.
/// </summary>
internal static class TypicalSizes
{
    /// <summary>The share of its size by which a first step may change a variable.</summary>
    public const double FirstShare = 0.1;

    private const int MostCuts = 24;
    private const double Cut = 3;

    public static double[] Of(Point start, Evaluator f)
    {
        double[] sizes = Array.ConvertAll(start.X.Items, x => Math.Abs(x) is > 1e-150 and < 1e150 ? Math.Abs(x) : 1);
        var (x, gradient) = (new double[start.Size], new double[start.Size]);
        if (start.GradientNorm == 0 || IsNearlyQuadratic(i => sizes[i], Rounding.Assumed(start.Value))) return sizes;

        for (int j = 0; j < sizes.Length; j++)
        {
            // What is no parabola at any size, such as a kink, keeps the size that it had.
            for (int cuts = 0; cuts <= MostCuts; cuts++)
            {
                double size = sizes[j] / Math.Pow(Cut, cuts);
                if (!IsNearlyQuadratic(i => i == j ? size : 0, cuts == 0 ? Rounding.Assumed(start.Value) : 0)) continue;
                sizes[j] = size;
                break;
            }
        }

        return sizes;

        bool IsNearlyQuadratic(Func<int, double> size, double noise)
        {
            for (int i = 0; i < x.Length; i++) x[i] = start.X[i] - Math.CopySign(FirstShare * size(i), start.Gradient[i]);
            double rise = f.ValueAndGradient(x, gradient) - start.Value, slope = 0, curvature = 0;
            for (int i = 0; i < x.Length; i++)
            {
                slope += (x[i] - start.X[i]) * start.Gradient[i];
                curvature += (x[i] - start.X[i]) * (gradient[i] - start.Gradient[i]);
            }

            double mismatch = Math.Abs(rise - slope - curvature / 2);
            return double.IsFinite(mismatch) && mismatch <= 0.03 * (Math.Abs(slope) + Math.Abs(curvature)) + noise;
        }
    }
}
