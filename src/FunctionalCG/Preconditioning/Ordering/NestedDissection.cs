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
    public static int SmallestCut = 1_000;

    // A cut costs about as much as this many flops for each arc. It saves a share of the separator's weight cubed.
    public static double FlopsOfOneArc = 30;

    private readonly Graph graph;
    private readonly double flopLimit;
    private readonly CancellationToken cancellation;
    private readonly int[] order;
    private readonly Pool<int[]> marks;

    private NestedDissection(Graph graph, double flopLimit, CancellationToken cancellation)
    {
        (this.graph, this.flopLimit, this.cancellation) = (graph, flopLimit, cancellation);
        (order, marks) = (new int[graph.Size], new(() => new int[graph.Size]));
    }

    /// <summary>The vertices in the order of their elimination, or null once that is sure to take too many flops.</summary>
    public static int[]? Order(Graph graph, double flopLimit, CancellationToken cancellation)
    {
        // A vertex that is joined to much of the graph would slow every step, and belongs at the end anyway.
        double dense = Math.Max(16, 10 * Math.Sqrt(graph.Size));
        var all = Enumerable.Range(0, graph.Size).ToArray();
        var sparse = Array.FindAll(all, v => graph[v].Length <= dense);
        if (sparse.Length == graph.Size) return new NestedDissection(graph, flopLimit, cancellation).Run(all);
        var rest = graph.Induced(sparse, new int[graph.Size]);
        return new NestedDissection(rest, flopLimit, cancellation).Run(all[..sparse.Length]) is { } order
            ? [.. order.Select(v => sparse[v]), .. all.Where(v => graph[v].Length > dense)]
            : null;
    }

    private int[]? Run(int[] all)
    {
        for (Part[] parts = [new(all, 0, true)]; parts.Length > 0;)
        {
            var (generation, next) = (parts, new Part[]?[parts.Length]);
            Team.Run(parts.Length, p => next[p] = Divide(generation[p]));
            if (next.Contains(null)) return null;
            parts = [.. next.SelectMany(children => children!)];
        }

        return order;
    }

    // Orders the part or its separator, and returns the parts that are left.
    [MethodImpl(Simd.Hot)]
    private Part[]? Divide(Part part)
    {
        cancellation.ThrowIfCancellationRequested();
        var vertices = part.Vertices;
        if (!part.IsWorthCutting || vertices.Length < SmallestCut) return OrderByDegree(part) ? [] : null;

        var subgraph = Induced(vertices);
        var bisection = Bisection.Of(subgraph);
        double separator = bisection.WeightOf(Bisection.Separator);
        if (separator >= Math.Min(bisection.WeightOf(0), bisection.WeightOf(1))) return OrderByDegree(part) ? [] : null;
        if (EliminationTree.FlopsOfBlock(separator, 0) > flopLimit) return null;

        List<int>[] sides = [[], [], []];
        for (int i = 0; i < vertices.Length; i++) sides[bisection.Sides[i]].Add(vertices[i]);
        sides[Bisection.Separator].CopyTo(order, part.Start + sides[0].Count + sides[1].Count);
        bool again = separator * separator * separator > FlopsOfOneArc * subgraph.Arcs;
        return [new([.. sides[0]], part.Start, again), new([.. sides[1]], part.Start + sides[0].Count, again)];
    }

    private bool OrderByDegree(Part part)
    {
        var scratch = marks.Take();
        var vertices = graph.WithHalo(part.Vertices, scratch);
        marks.Return(scratch);
        var subgraph = part.Vertices.Length == graph.Size ? graph : Induced(vertices);
        if (MinimumDegree.Order(subgraph, part.Vertices.Length, flopLimit, cancellation) is not { } local) return false;
        for (int i = 0; i < local.Length; i++) order[part.Start + i] = vertices[local[i]];
        return true;
    }

    private Graph Induced(int[] vertices)
    {
        if (vertices.Length == graph.Size && vertices.AsSpan().SequenceEqual(Enumerable.Range(0, graph.Size).ToArray())) return graph;
        var scratch = marks.Take();
        var subgraph = graph.Induced(vertices, scratch);
        marks.Return(scratch);
        return subgraph;
    }

    /// <summary>Vertices that take the places from <paramref name="Start"/> on.</summary>
    private sealed record Part(int[] Vertices, int Start, bool IsWorthCutting);
}
