using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// Measures a scale for each variable from a few samples, however many variables there are. It perturbs them all at once, at
/// random, and rescales each until every row of the Hessian answers equally. On a diagonal Hessian one round is enough.
/// </summary>
internal static class DiagonalHessian
{
    private const int Rounds = 3;
    private const int SamplesOfARound = 3;

    // A diagonal cannot see a narrow valley, so what it promises is taken for a small part of what there is.
    private const double Unseen = 100;

    /// <summary>The inverse of a diagonal model of the Hessian, and the decrease that Newton's step may bring.</summary>
    public static (Vec<double> Weights, double Decrease, int[] Undetermined) Measure(
        DirectionalCurvature sampler, Point point, Vec<double> extent, Storage<double> storage)
    {
        int n = point.Size;
        var (weights, direction, response) = (storage.Take(n), storage.Take(n), storage.Take(n));
        var (x, sizes, g) = (point.X.Items, extent.Items, point.Gradient.Items);
        var (scale, p, sum, y) = (weights.Items, direction.Items, response.Items, sampler.Change);
        double factor = 1e-6 / Math.Sqrt(sampler.Target);
        Blocks.For(n, [MethodImpl(Simd.Hot)] (start, end) =>
        {
            for (int i = start; i < end; i++) (scale[i], sum[i]) = (HessianEstimate.SizeOf(x[i], sizes[i]), 0);
        });

        for (int draw = 1; draw <= Rounds * SamplesOfARound; draw++)
        {
            Blocks.For(n, [MethodImpl(Simd.Hot)] (start, end) =>
            {
                for (int i = start; i < end; i++) p[i] = factor * scale[i] * Rounding.Jitter(i, draw);
            });
            double step = factor * Math.Abs(sampler.Along(p).Step), share = 1 / (0.75 * SamplesOfARound * step);
            bool endsRound = draw % SamplesOfARound == 0;

            // A variable that did not answer was moved too little, or does not matter.
            double boost = 1e3 * step * Math.Sqrt(n / sampler.Target);
            Blocks.For(n, [MethodImpl(Simd.Hot)] (start, end) =>
            {
                for (int i = start; i < end; i++)
                {
                    sum[i] += share * Math.Abs(y[i]);
                    if (endsRound) (scale[i], sum[i]) = (sum[i] > 0 ? Math.Sqrt(scale[i] / sum[i]) : boost * scale[i], 0);
                }
            });
            factor = endsRound ? 1 / Math.Sqrt(n) : step / Math.Sqrt(sampler.Target);
        }

        Blas.Multiply(scale, scale, scale);
        Blas.Multiply(scale, g, p);
        double gain = Blas.Dot(p, g) / 2;
        if (double.IsNormal(gain))
        {
            Blas.Scale(1 / Math.Sqrt(2 * gain), p, p);
            var sample = sampler.Along(p);
            gain = Math.Max(gain, sample.Slope / Math.Max(sample.Size, sampler.Target / 100) * sample.Slope / 2);
        }

        storage.Release(direction);
        storage.Release(response);
        return (weights, Unseen * gain, []);
    }
}
