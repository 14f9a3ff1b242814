using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// Two sides of a graph and a small set of vertices that separates them. It is found on a coarsened graph, and improved on
/// each finer one by moving vertices out of the separator (Karypis and Kumar, 1998; Ashcraft and Liu, 1994).
/// </summary>
internal sealed class Bisection
{
    public const byte Separator = 2;

    private const int CoarsestSize = 120;
    private const int Seeds = 6;
    private const int MostPasses = 12;

    private readonly Graph graph;
    private readonly byte[] sides;
    private readonly long[] weights = new long[3];
    private readonly List<int> separator = [];

    [MethodImpl(Simd.Hot)]
    private Bisection(Graph graph, byte[] sides)
    {
        (this.graph, this.sides) = (graph, sides);
        for (int v = 0; v < sides.Length; v++)
        {
            weights[sides[v]] += graph.Weights[v];
            if (sides[v] == Separator) separator.Add(v);
        }

        // A pass that gains nothing in each direction in turn ends it.
        var (gains, queue, log) = (new int[graph.Size], new PriorityQueue<int, long>(), new List<(int Vertex, byte Side)>());
        for (int pass = 0, idle = 0, side = weights[0] < weights[1] ? 0 : 1; pass < MostPasses && idle < 2; pass++, side ^= 1)
            idle = ShiftSeparator((byte)side, gains, queue, log) ? 0 : idle + 1;
    }

    /// <summary>For each vertex 0, 1 or <see cref="Separator"/>.</summary>
    public byte[] Sides => sides;

    // The ratio cut, which trades a little balance for a smaller separator.
    private double Cost => (weights[Separator] + 1.0) / ((weights[0] + 1e-3) * (weights[1] + 1e-3));

    public static Bisection Of(Graph graph)
    {
        long total = 0;
        foreach (int weight in graph.Weights.AsSpan(0, graph.Size)) total += weight;
        return Of(graph, null, total);
    }

    /// <summary>The weight of a side, or of the separator.</summary>
    public long WeightOf(int side) => weights[side];

    [MethodImpl(Simd.Hot)]
    private static Bisection Of(Graph graph, int[]? edgeWeights, long total)
    {
        var coarse = graph.Size > CoarsestSize ? GraphCoarsening.Of(graph, edgeWeights, (int)(4 * total / CoarsestSize)) : null;
        if (coarse is null || coarse.Graph.Size > 0.8 * graph.Size)
        {
            return Enumerable.Range(0, Seeds)
                .Select(seed => new Bisection(graph, GrowFrom(graph, (int)((long)graph.Size * seed / Seeds), total)))
                .MinBy(bisection => bisection.Cost)!;
        }

        var (coarseSides, sides) = (Of(coarse.Graph, coarse.EdgeWeights, total).sides, new byte[graph.Size]);
        for (int v = 0; v < sides.Length; v++) sides[v] = coarseSides[coarse.CoarseOf[v]];
        return new(graph, sides);
    }

    // Side 1 grows breadth first to half of the weight, and its frontier is the separator.
    [MethodImpl(Simd.Hot)]
    private static byte[] GrowFrom(Graph graph, int seed, long total)
    {
        var (sides, queue) = (new byte[graph.Size], new int[graph.Size]);
        for (long head = 0, tail = 0, inside = 0, outside = total; inside < outside; head++)
        {
            if (head == tail)
            {
                while (sides[seed] != 0) seed = (seed + 1) % graph.Size;
                (queue[tail++], outside) = (seed, outside - graph.Weights[seed]);
            }

            int v = queue[head];
            (sides[v], inside) = (1, inside + graph.Weights[v]);
            foreach (int u in graph[v])
            {
                if (sides[u] == 0) (sides[u], queue[tail++], outside) = (Separator, u, outside - graph.Weights[u]);
            }
        }

        return sides;
    }

    // Moves separator vertices to one side, which draws their neighbours on the other side into the separator. It takes the
    // best move even at a loss, to get past local minima, and ends by going back to the best state that it saw.
    [MethodImpl(Simd.Hot)]
    private bool ShiftSeparator(byte side, int[] gains, PriorityQueue<int, long> queue, List<(int Vertex, byte Side)> log)
    {
        var (other, vertexWeights, best) = ((byte)(side ^ 1), graph.Weights, Cost);
        int kept = 0, ticket = 0, patience = Math.Min(3 * separator.Count, 400);
        queue.Clear();
        log.Clear();
        foreach (int v in separator) Rate(v);
        for (int fruitless = 0; fruitless < patience && queue.TryDequeue(out int v, out long key);)
        {
            if (sides[v] != Separator || -(int)(key >> 32) != gains[v]) continue;
            Move(v, side);
            foreach (int u in graph[v])
            {
                if (sides[u] != other) continue;
                Move(u, Separator);
                foreach (int w in graph[u])
                {
                    if (sides[w] == Separator) Offer(w, gains[w] + vertexWeights[u]);
                }

                Rate(u);
            }

            if (Cost < best) (best, kept, fruitless) = (Cost, log.Count, 0);
            else fruitless++;
        }

        for (int k = log.Count - 1; k >= kept; k--) Place(log[k].Vertex, log[k].Side);
        for (int k = 0; k < kept; k++)
        {
            if (log[k].Side == other) separator.Add(log[k].Vertex);
        }

        separator.RemoveAll(v => sides[v] != Separator);
        return kept > 0;

        void Move(int v, byte to)
        {
            log.Add((v, sides[v]));
            Place(v, to);
        }

        void Rate(int v)
        {
            int gain = vertexWeights[v];
            foreach (int u in graph[v]) gain -= sides[u] == other ? vertexWeights[u] : 0;
            Offer(v, gain);
        }

        // Among equal gains the newest comes first, so that a run of moves stays in one place.
        void Offer(int v, int gain) => queue.Enqueue(v, ((long)-(gains[v] = gain) << 32) + (int.MaxValue - ticket++));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Place(int v, byte side)
    {
        weights[sides[v]] -= graph.Weights[v];
        weights[sides[v] = side] += graph.Weights[v];
    }
}
