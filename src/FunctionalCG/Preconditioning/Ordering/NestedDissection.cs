using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// A fill-reducing order (George, 1973): each separator follows the two sides that it separates. A part that is too small or
/// too thin to repay another cut is ordered by minimum degree. The parts of one generation share the threads.
/// </summary>
internal sealed class NestedDissection
{
    // Minimum degree is as good below this many vertices.
    private const int SmallestCut = 1_000;

    // A cut costs about as much as this many flops for each vertex. It saves a share of the separator's weight cubed.
    private const double FlopsOfOneVertex = 200;

    // Minimum degree is tried first on a graph with fewer arcs than this, and is kept if it leaves so few flops for each.
    private const int ArcsOfSmallGraph = 400_000;
    private const double FlopsOfOneArc = 2_500;

    private readonly Graph graph;
    private readonly double flopLimit;
    private readonly CancellationToken cancellation;
    private readonly int[] order;
    private readonly Pool<int[]> marks;
    private readonly Pool<int[]> lists = new(static () => []);
    private readonly Pool<Bisection> bisections;
    private readonly int sparse;

    [MethodImpl(Simd.Hot)]
    private NestedDissection(Graph graph, double flopLimit, CancellationToken cancellation)
    {
        (this.graph, this.flopLimit, this.cancellation, order) = (graph, flopLimit, cancellation, new int[graph.Size]);

        // A vertex that is joined to much of the graph would slow every step, and belongs at the end anyway.
        // One that is joined to nothing may go anywhere.
        double dense = 10 * Math.Sqrt(graph.Size);
        for (int v = 0, end = graph.Size; v < graph.Size; v++)
            order[graph[v].Length > 0 && graph[v].Length <= dense ? sparse++ : --end] = v;
        marks = new(() =>
        {
            var unmarked = new int[graph.Size];
            foreach (int v in order.AsSpan(sparse)) unmarked[v] = -1;
            return unmarked;
        });
        var levels =
            new Lazy<List<GraphCoarsening>>(() => GraphCoarsening.Levels(WithoutDense(), Bisection.CoarsestSize, cancellation));
        bisections = new(() => new(levels.Value));
    }

    /// <summary>The vertices in the order of their elimination, or null once that is sure to take too many flops.</summary>
    public static int[]? Order(Graph graph, double flopLimit, CancellationToken cancellation)
    {
        var dissection = new NestedDissection(graph, flopLimit, cancellation);
        if (graph.Arcs < ArcsOfSmallGraph && dissection.sparse >= SmallestCut
            && dissection.OrderByDegree(dissection.order.AsSpan(0, dissection.sparse), FlopsOfOneArc * graph.Arcs))
            return dissection.order;

        for (Part[] parts = [new(0, dissection.sparse, true)]; parts.Length > 0;)
        {
            var (generation, next) = (parts, new Part[]?[parts.Length]);
            Team.Run(parts.Length, p => next[p] = dissection.Divide(generation[p]));
            if (next.Contains(null)) return null;
            parts = [.. next.SelectMany(children => children!)];
        }

        return dissection.order;
    }

    // The dense vertices stay, so that the numbers do, but lose their edges: those would join all coarse vertices.
    private Graph WithoutDense()
    {
        if (order.Skip(sparse).All(v => graph[v].IsEmpty)) return graph;
        var (isLeftOut, starts, neighbours) = (marks.Take(), new int[graph.Size + 1], new int[graph.Arcs]);
        for (int v = 0, count = 0; v < graph.Size; starts[++v] = count)
        {
            foreach (int u in graph[v])
            {
                if (isLeftOut[u] == 0 && isLeftOut[v] == 0) neighbours[count++] = u;
            }
        }

        marks.Return(isLeftOut);
        return new(graph.Size, starts, neighbours, graph.Weights);
    }

    // Orders the part or its separator, and returns the parts that are left.
    private Part[]? Divide(Part part)
    {
        cancellation.ThrowIfCancellationRequested();
        var vertices = order.AsSpan(part.Start, part.Length);
        if (!part.IsWorthCutting || part.Length < SmallestCut) return OrderByDegree(vertices, flopLimit) ? [] : null;

        var bisection = bisections.Take();
        var (left, right) = bisection.Cut(vertices);
        double separator = bisection.WeightOf(Side.Separator);
        bool isPoor = separator >= Math.Min(bisection.WeightOf(Side.Left), bisection.WeightOf(Side.Right));
        bisections.Return(bisection);
        if (isPoor) return [part with { IsWorthCutting = false }];
        if (EliminationTree.FlopsOfBlock(separator, 0) > flopLimit) return null;

        bool again = separator * separator * separator > FlopsOfOneVertex * part.Length;
        return [new(part.Start, left, again), new(part.Start + left, right, again)];
    }

    [MethodImpl(Simd.Hot)]
    private bool OrderByDegree(Span<int> vertices, double limit)
    {
        var (local, room) = (marks.Take(), lists.Take());
        var ordered = MinimumDegree.Order(graph.WithHalo(vertices, local, ref room), vertices.Length, limit, cancellation);
        marks.Return(local);
        lists.Return(room);
        if (ordered is null) return false;
        for (int i = 0; i < ordered.Length; i++) ordered[i] = vertices[ordered[i]];
        ordered.CopyTo(vertices);
        return true;
    }

    /// <summary>A range of the order.</summary>
    private sealed record Part(int Start, int Length, bool IsWorthCutting);
}
