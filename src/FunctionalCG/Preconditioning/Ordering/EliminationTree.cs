using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// The elimination tree of an ordered graph (Liu, 1990), and the length of each column of the factor, which
/// takes about one pass over the graph however large the factor is (Gilbert, Ng and Peyton, 1994).
/// </summary>
/// <param name="Graph">The graph, whose vertices are the tree's nodes.</param>
/// <param name="Parents">The parent of each node, or −1.</param>
/// <param name="Postorder">The nodes, each directly after its descendants.</param>
/// <param name="Below">The weight of the rows that the factor has below each node.</param>
/// <param name="Reached">The nodes in the order in which the columns, taken in postorder, first reach them.</param>
internal sealed record EliminationTree(OrderedGraph Graph, int[] Parents, int[] Postorder, int[] Below, int[] Reached)
{
    /// <summary>The flops of eliminating a dense block of columns that has some rows below it.</summary>
    public static double FlopsOfBlock(double width, double below) => width * (below * below + below * width + width * width / 3);

    public static EliminationTree Of(OrderedGraph graph)
    {
        var parents = ParentsOf(graph);
        var postorder = Invert(PlacesInPostorder(parents));
        var (below, reached) = CountRows(graph, parents, postorder);
        return new(graph, parents, postorder, below, reached);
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
    private static int[] ParentsOf(OrderedGraph graph)
    {
        var (parents, ancestors) = (new int[graph.Size], new int[graph.Size]);
        for (int k = 0; k < parents.Length; k++)
        {
            (parents[k], ancestors[k]) = (-1, k);
            foreach (int earlier in graph.Earlier(k))
            {
                for (int j = earlier, next; (next = ancestors[j]) != k; j = next)
                {
                    ancestors[j] = k;
                    if (next == j) parents[j] = k;
                }
            }
        }

        return parents;
    }

    [MethodImpl(Simd.Hot)]
    private static int[] PlacesInPostorder(int[] parents)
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

    // Row i lies in the columns on the paths from its entries up to i. Adding its weight at each entry, and taking it off
    // where two paths join and at i, makes each column's count the sum over its subtree.
    [MethodImpl(Simd.Hot)]
    private static (int[] Below, int[] Reached) CountRows(OrderedGraph graph, int[] parents, int[] postorder)
    {
        int n = parents.Length, count = 0;
        var (weights, below, ancestors, lastEntries, reached) = (graph.Weights, new int[n], new int[n], new int[n], new int[n]);
        for (int k = 0; k < n; k++) ancestors[k] = lastEntries[k] = k;
        foreach (int k in postorder)
        {
            if (lastEntries[k] == k) reached[count++] = k;
            foreach (int i in graph.Later(k))
            {
                int join = lastEntries[i];
                if (join == i) reached[count++] = i;
                while (ancestors[join] != join) join = ancestors[join] = ancestors[ancestors[join]];
                lastEntries[i] = k;
                below[k] += weights[i];
                below[join] -= weights[i];
            }

            if (parents[k] >= 0) below[ancestors[k] = parents[k]] += below[k];
        }

        return (below, reached);
    }
}
