using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>How many hops it takes to cross a matrix's graph, in whatever order its rows are.</summary>
internal static class GraphRadius
{
    // The radii of two balls give the graph's dimension, which then gives the radius of the whole.
    private const int SmallBall = 128, Growth = 16;

    private const int Seeds = 3;

    /// <summary>The median of a few estimates. It reads a few thousand rows, however many there are.</summary>
    public static double Estimate(int rows, int[] starts, int[] indices) =>
        Enumerable.Range(0, Seeds).Select(s => Around((int)((s + 0.5 + 0.49 * Probe.Entry(s)) * rows / Seeds), rows, starts, indices))
            .Order().ElementAt(Seeds / 2);

    [MethodImpl(Simd.Hot)]
    private static double Around(int seed, int rows, int[] starts, int[] indices)
    {
        var (ball, isSeen) = (new List<int> { seed }, new System.Collections.BitArray(rows) { [seed] = true });
        double dense = 10 * Math.Sqrt(rows), inner = 0;
        for (int head = 0, hops = 0; ; hops++)
        {
            // A dense row, such as a constraint, joins everything and yet carries little.
            int before = ball.Count;
            for (; head < before; head++)
            {
                var row = indices.AsSpan(starts[ball[head]]..starts[ball[head] + 1]);
                foreach (int j in row.Length < dense ? row : [])
                {
                    if (isSeen[j]) continue;
                    isSeen[j] = true;
                    ball.Add(j);
                }
            }

            if (ball.Count == before) return hops;
            double RadiusAt(int size) => hops + Math.Log((double)size / before) / Math.Log((double)ball.Count / before);
            if (before < SmallBall && ball.Count >= SmallBall) inner = RadiusAt(SmallBall);
            if (ball.Count < Growth * SmallBall) continue;
            double outer = RadiusAt(Growth * SmallBall);
            return outer * Math.Pow(outer / inner, Math.Log((double)rows / (Growth * SmallBall), Growth));
        }
    }
}
