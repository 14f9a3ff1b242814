using System.Collections;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// What the growth of a few balls says about a matrix's graph, in whatever order its rows are. Each estimate is a median, and
/// reads a few thousand rows however many there are.
/// </summary>
internal static class GraphShape
{
    private const int Seeds = 3;

    // The radii of two balls give the graph's dimension, which then gives the radius of the whole.
    private const int SmallBall = 128, Growth = 16;

    // A ball of this many rows is thicker than any mesh that is cheap to factor.
    private const int LargeBall = 8_192;

    // In a mesh, a factor costs about the cube of a ball's surface for each ball's worth of rows, or more. This leaves a margin.
    private const double FlopsOfSurface = 0.6;

    /// <summary>How many hops it takes to cross the graph.</summary>
    public static double Radius(int rows, int[] starts, int[] indices) =>
        Median(rows, starts, indices, Growth * SmallBall, sizes =>
        {
            if (sizes[^1] < Growth * SmallBall) return sizes.Count - 1;
            double inner = RadiusAt(sizes, SmallBall), outer = RadiusAt(sizes, Growth * SmallBall);
            return outer * Math.Pow(outer / inner, Math.Log((double)rows / (Growth * SmallBall), Growth));
        });

    /// <summary>About the fewest flops of a mesh's Cholesky factor. It overstates those of a graph with hubs.</summary>
    public static double LeastFlops(int rows, int[] starts, int[] indices) => rows < LargeBall
        ? 0
        : Median(rows, starts, indices, LargeBall, sizes =>
            sizes[^1] < LargeBall ? 0 : FlopsOfSurface * Math.Pow(sizes[^1] - sizes[^2], 3) / sizes[^1] * rows);

    private static double Median(int rows, int[] starts, int[] indices, int size, Func<List<int>, double> estimate) =>
        Enumerable.Range(0, Seeds)
            .Select(s => estimate(Grow((int)((s + 0.5 + 0.49 * Probe.Entry(s)) * rows / Seeds), size, rows, starts, indices)))
            .Order()
            .ElementAt(Seeds / 2);

    private static double RadiusAt(List<int> sizes, int size)
    {
        int hops = sizes.FindLastIndex(before => before < size);
        return hops + Math.Log((double)size / sizes[hops]) / Math.Log((double)sizes[hops + 1] / sizes[hops]);
    }

    // The ball's size after each hop, until it has this size or the whole component.
    [MethodImpl(Simd.Hot)]
    private static List<int> Grow(int seed, int size, int rows, int[] starts, int[] indices)
    {
        var (ball, sizes, isSeen) = (new List<int> { seed }, new List<int>(), new BitArray(rows) { [seed] = true });
        double dense = 10 * Math.Sqrt(rows);
        for (int head = 0; head < ball.Count;)
        {
            sizes.Add(ball.Count);
            if (ball.Count >= size) break;
            for (; head < sizes[^1]; head++)
            {
                // A dense row, such as a constraint, joins everything and yet carries little.
                var row = indices.AsSpan(starts[ball[head]]..starts[ball[head] + 1]);
                foreach (int j in row.Length < dense ? row : [])
                {
                    if (isSeen[j]) continue;
                    isSeen[j] = true;
                    ball.Add(j);
                }
            }
        }

        return sizes;
    }
}
