using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>A graph renumbered in the order of elimination, with each vertex's earlier and later neighbours apart.</summary>
internal sealed class OrderedGraph
{
    private readonly int[] starts;
    private readonly int[] middles;
    private readonly int[] neighbours;

    [MethodImpl(Simd.Hot)]
    public OrderedGraph(Graph graph, int[] order)
    {
        var places = EliminationTree.Invert(order);
        (Order, Weights, starts, middles) = (order, new int[order.Length], new int[order.Length + 1], new int[order.Length]);
        for (int k = 0; k < order.Length; k++)
            (starts[k + 1], Weights[k]) = (starts[k] + graph[order[k]].Length, graph.Weights[order[k]]);
        neighbours = Buffers.Uninitialized<int>(graph.Arcs);
        Blocks.For(order.Length, [MethodImpl(Simd.Hot)] (start, end) =>
        {
            // Each is written at both ends, and one end moves on: a branch here would go wrong half of the time.
            var lists = neighbours;
            for (int k = start; k < end; k++)
            {
                int low = starts[k], high = starts[k + 1] - 1;
                foreach (int u in graph[order[k]])
                {
                    int place = lists[low] = lists[high] = places[u], isEarlier = (place - k) >>> 31;
                    (low, high) = (low + isEarlier, high - 1 + isEarlier);
                }

                middles[k] = low;
            }
        }, 1 + graph.Arcs / Math.Max(1, order.Length));
    }

    public int Size => Order.Length;

    /// <summary>The old number of each vertex.</summary>
    public int[] Order { get; }

    public int[] Weights { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Earlier(int vertex) => neighbours.AsSpan(starts[vertex]..middles[vertex]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Later(int vertex) => neighbours.AsSpan(middles[vertex]..starts[vertex + 1]);
}
