using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// The elimination tree of an ordered graph (Liu, 1990), in postorder, and the length of each column of the factor, which
/// takes about one pass over the graph however large the factor is (Gilbert, Ng and Peyton, 1994).
/// </summary>
/// <param name="Vertices">The vertex at each place.</param>
/// <param name="Parents">The parent of each place, or −1.</param>
/// <param name="Below">The weight of the rows that the factor has below each place.</param>
internal sealed record EliminationTree(int[] Vertices, int[] Parents, int[] Below)
{
    /// <summary>The flops of eliminating a dense block of columns that has some rows below it.</summary>
    public static double FlopsOfBlock(double width, double below) => width * (below * below + below * width + width * width / 3);

    [MethodImpl(Simd.Hot)]
    public static EliminationTree Of(Graph graph, int[] order)
    {
        var parents = ParentsOf(graph, order);
        var places = Postorder(parents);
        var (vertices, newParents) = (new int[order.Length], new int[order.Length]);
        for (int k = 0; k < order.Length; k++)
            (vertices[places[k]], newParents[places[k]]) = (order[k], parents[k] < 0 ? -1 : places[parents[k]]);
        return new(vertices, newParents, CountRows(graph, vertices, newParents));
    }

    /// <summary>The place of each node in a postorder of a forest whose parents come after their children.</summary>
    [MethodImpl(Simd.Hot)]
    public static int[] Postorder(ReadOnlySpan<int> parents)
    {
        var (sizes, places) = (new int[parents.Length], new int[parents.Length]);
        for (int k = 0; k < parents.Length; k++)
        {
            sizes[k]++;
            if (parents[k] >= 0) sizes[parents[k]] += sizes[k];
        }

        // Once a node has its place, its size gives way to the end of the room that is left for its children.
        for (int k = parents.Length - 1, roots = parents.Length; k >= 0; k--)
        {
            ref int end = ref parents[k] < 0 ? ref roots : ref sizes[parents[k]];
            (places[k], end) = (end - 1, end - sizes[k]);
            sizes[k] = places[k];
        }

        return places;
    }

    /// <summary>The inverse of a permutation.</summary>
    [MethodImpl(Simd.Hot)]
    public static int[] Invert(int[] order)
    {
        var places = new int[order.Length];
        for (int k = 0; k < order.Length; k++) places[order[k]] = k;
        return places;
    }

    [MethodImpl(Simd.Hot)]
    private static int[] ParentsOf(Graph graph, int[] order)
    {
        var (places, parents, ancestors) = (Invert(order), new int[order.Length], new int[order.Length]);
        for (int k = 0; k < order.Length; k++)
        {
            (parents[k], ancestors[k]) = (-1, k);
            foreach (int u in graph[order[k]])
            {
                for (int j = places[u], next; j < k; j = next)
                {
                    (next, ancestors[j]) = (ancestors[j], k);
                    if (next == j) next = parents[j] = k;
                }
            }
        }

        return parents;
    }

    // Row i lies in the columns on the paths from its entries up to i. Adding its weight at each entry, and taking it off
    // where two paths join and at i, makes each column's count the sum over its subtree.
    [MethodImpl(Simd.Hot)]
    private static int[] CountRows(Graph graph, int[] vertices, int[] parents)
    {
        int n = vertices.Length;
        var (places, below, ancestors, lastEntries, firstDescendants) = (Invert(vertices), new int[n], new int[n], new int[n], new int[n]);
        for (int k = 0; k < n; k++) (ancestors[k], lastEntries[k], firstDescendants[k]) = (k, -1, k);
        for (int k = 0; k < n; k++)
        {
            int first = firstDescendants[k], sum = below[k];
            foreach (int u in graph[vertices[k]])
            {
                int i = places[u];
                if (i < k) continue;
                int last = lastEntries[i];
                lastEntries[i] = k;
                if (last >= first) continue;
                int join = last < 0 ? i : last;
                while (ancestors[join] != join) join = ancestors[join] = ancestors[ancestors[join]];
                sum += graph.Weights[u];
                below[join] -= graph.Weights[u];
            }

            below[k] = sum;
            if (parents[k] is not (>= 0 and int parent)) continue;
            (ancestors[k], below[parent], firstDescendants[parent]) = (parent, below[parent] + sum, Math.Min(firstDescendants[parent], first));
        }

        return below;
    }
}
