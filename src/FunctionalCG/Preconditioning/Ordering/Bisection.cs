using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>Where a vertex lies in a <see cref="Bisection"/>.</summary>
internal enum Side : byte
{
    Outside,
    Left,
    Right,
    Separator,
}

/// <summary>
/// Two sides of a part of a graph, and a light set of vertices that separates them. It is found on a coarser graph, and then
/// improved by moving vertices out of the separator (Karypis and Kumar, 1998; Ashcraft and Liu, 1994). One instance serves one
/// part after another, and all parts share the coarser graphs, so a cut costs little more than its separator's neighbourhood.
/// </summary>
internal sealed class Bisection
{
    /// <summary>A part of this many vertices is cut directly, by the best of a few tries.</summary>
    public const int CoarsestSize = 120;

    private const int Tries = 6;
    private const int MostVerticesOfTries = 10_000;
    private const int MostPasses = 12;

    // The ratio of the sides' weights up to which a lighter separator is the better bargain.
    private const double MostImbalance = 1.5;

    // How many moves in a row may gain nothing. Straightening a step in a separator takes a whole line of them.
    private const int MostFruitlessMoves = 400;

    private readonly Graph graph;
    private readonly Bisection? coarser;
    private readonly int[] coarseOf = [];
    private readonly Side[] sides;
    private readonly int[] weights; // Of the part's share in each vertex.
    private readonly int[] gains;
    private readonly long[] totals = new long[4];
    private readonly List<int> part = [], separator = [];
    private readonly List<(int Vertex, Side From)> moves = [];
    private readonly PriorityQueue<int, long> queue = new();
    private int ticket;

    public Bisection(List<GraphCoarsening> levels, int level = 0)
    {
        graph = levels[level].Graph;
        (sides, weights, gains) = (new Side[graph.Size], level == 0 ? graph.Weights : new int[graph.Size], new int[graph.Size]);
        if (level + 1 < levels.Count) (coarser, coarseOf) = (new(levels, level + 1), levels[level + 1].CoarseOf);
    }

    private Span<int> Part => CollectionsMarshal.AsSpan(part);

    // The ratio cut trades a little balance for a lighter separator. Past the limit, balance counts for much more.
    private double Cost
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            double left = WeightOf(Side.Left) + 1e-3, right = WeightOf(Side.Right) + 1e-3;
            double excess = Math.Max(1, (left > right ? left / right : right / left) / MostImbalance);
            return (WeightOf(Side.Separator) + 1) * excess * excess / (left * right);
        }
    }

    /// <summary>The weight of a side in the last cut.</summary>
    public long WeightOf(Side side) => totals[(int)side];

    /// <summary>Sorts a part into its left side, its right side and their separator, and returns the sizes of the two.</summary>
    [MethodImpl(Simd.Hot)]
    public (int Left, int Right) Cut(Span<int> vertices)
    {
        part.AddRange(vertices);
        Cut();
        int left = 0;
        foreach (int v in Part) left += sides[v] == Side.Left ? 1 : 0;
        Span<int> next = [0, 0, left, vertices.Length - separator.Count];
        foreach (int v in Part) vertices[next[(int)sides[v]]++] = v;
        Leave();
        return (left, next[(int)Side.Right] - left);
    }

    private void Cut()
    {
        if (coarser is not null && part.Count > CoarsestSize && TryProjectFrom(coarser))
        {
            Refine();
            return;
        }

        var (best, least) = (Array.Empty<Side>(), double.PositiveInfinity);
        for (int attempt = 0; attempt < Tries; attempt++)
        {
            GrowFrom((int)((long)part.Count * attempt / Tries));
            Refine();
            if (Cost < least) (best, least) = ([.. part.Select(v => sides[v])], Cost);
        }

        for (int i = 0; i < best.Length; i++) sides[part[i]] = best[i];
        Tally();
    }

    // It fails where the coarser graph is so nearly complete that its separator is most of it.
    [MethodImpl(Simd.Hot)]
    private bool TryProjectFrom(Bisection coarser)
    {
        var (map, coarseSides, coarseWeights) = (coarseOf, coarser.sides, coarser.weights);
        foreach (int v in Part)
        {
            int c = map[v];
            if (coarseSides[c] == Side.Outside)
            {
                (coarseSides[c], coarseWeights[c]) = (Side.Left, 0);
                coarser.part.Add(c);
            }

            coarseWeights[c] += weights[v];
        }

        coarser.Cut();
        separator.Clear();
        foreach (int v in Part)
        {
            if ((sides[v] = coarseSides[map[v]]) == Side.Separator) separator.Add(v);
        }

        coarser.totals.CopyTo(totals, 0);
        coarser.Leave();
        return WeightOf(Side.Separator) < WeightOf(Side.Left) + WeightOf(Side.Right) || part.Count > MostVerticesOfTries;
    }

    [MethodImpl(Simd.Hot)]
    private void Leave()
    {
        foreach (int v in Part) sides[v] = Side.Outside;
        part.Clear();
    }

    [MethodImpl(Simd.Hot)]
    private void Tally()
    {
        Array.Clear(totals);
        separator.Clear();
        foreach (int v in Part)
        {
            totals[(int)sides[v]] += weights[v];
            if (sides[v] == Side.Separator) separator.Add(v);
        }
    }

    // The left side grows breadth first until it outweighs the right, and its frontier is the separator.
    [MethodImpl(Simd.Hot)]
    private void GrowFrom(int seed)
    {
        foreach (int v in Part) sides[v] = Side.Right;
        Tally();
        for (int head = 0; WeightOf(Side.Left) < WeightOf(Side.Right); head++)
        {
            if (head == separator.Count)
            {
                while (sides[part[seed]] != Side.Right) seed = (seed + 1) % part.Count;
                separator.Add(part[seed]);
            }

            Place(separator[head], Side.Left);
            foreach (int u in graph[separator[head]])
            {
                if (sides[u] != Side.Right) continue;
                Place(u, Side.Separator);
                separator.Add(u);
            }
        }

        Tally();
    }

    // A pass that gains nothing in each direction in turn ends it.
    private void Refine()
    {
        var (to, from) = WeightOf(Side.Left) < WeightOf(Side.Right) ? (Side.Left, Side.Right) : (Side.Right, Side.Left);
        for (int pass = 0, idle = 0; pass < MostPasses && idle < 2; pass++, (to, from) = (from, to))
            idle = ShiftSeparator(to, from) ? 0 : idle + 1;
    }

    // Moves separator vertices to one side, which draws their neighbours on the other into the separator. It takes the best
    // move even at a loss, to get past local minima, and ends by going back to the best state that it saw.
    [MethodImpl(Simd.Hot)]
    private bool ShiftSeparator(Side to, Side from)
    {
        var (best, kept, patience) = (Cost, 0, Math.Min(3 * separator.Count, MostFruitlessMoves));
        ticket = 0;
        queue.Clear();
        moves.Clear();
        foreach (int v in separator)
        {
            int gain = weights[v];
            foreach (int u in graph[v]) gain -= sides[u] == from ? weights[u] : 0;
            Offer(v, gain);
        }

        for (int fruitless = 0; fruitless < patience && queue.TryDequeue(out int v, out long key);)
        {
            if (sides[v] != Side.Separator || -(int)(key >> 32) != gains[v]) continue;
            moves.Add((v, Side.Separator));
            Place(v, to);
            foreach (int u in graph[v])
            {
                if (sides[u] == from) DrawIn(u, from);
            }

            if (Cost < best) (best, kept, fruitless) = (Cost, moves.Count, 0);
            else fruitless++;
        }

        for (int k = moves.Count - 1; k >= kept; k--) Place(moves[k].Vertex, moves[k].From);
        for (int k = 0; k < kept; k++)
        {
            if (moves[k].From == from) separator.Add(moves[k].Vertex);
        }

        separator.RemoveAll(v => sides[v] != Side.Separator);
        return kept > 0;
    }

    [MethodImpl(Simd.Hot)]
    private void DrawIn(int v, Side from)
    {
        moves.Add((v, from));
        Place(v, Side.Separator);
        int gain = weights[v];
        foreach (int u in graph[v])
        {
            if (sides[u] == Side.Separator) Offer(u, gains[u] + weights[v]);
            else if (sides[u] == from) gain -= weights[u];
        }

        Offer(v, gain);
    }

    // Among equal gains the newest comes first, so that a run of moves stays in one place.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Offer(int v, int gain) => queue.Enqueue(v, ((long)-(gains[v] = gain) << 32) + (int.MaxValue - ticket++));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Place(int v, Side side)
    {
        totals[(int)sides[v]] -= weights[v];
        totals[(int)(sides[v] = side)] += weights[v];
    }
}
