using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// Runs of columns of the factor that share their rows, and so make a dense block. A column joins its parent's supernode
/// even at the price of some stored zeros, since tiny blocks are slow (Ashcraft and Grimes, 1989).
/// </summary>
/// <param name="Order">The matrix's row at each column of the factor.</param>
/// <param name="FirstColumns">Where each supernode begins, and the end of the last.</param>
/// <param name="RowStarts">Where each supernode's rows begin in <paramref name="Rows"/>.</param>
/// <param name="Rows">Each supernode's own columns, and then the rows below them, ascending.</param>
internal sealed record Supernodes(int[] Order, int[] FirstColumns, int[] RowStarts, int[] Rows)
{
    // Handling one more block takes as long as computing with about this many entries.
    private const int ZerosOfOneBlock = 20;

    // Larger blocks gain little from joining, and every zero is read in every solve.
    private const double ShareOfZeros = 0.05;

    public int Count => FirstColumns.Length - 1;

    /// <param name="tree">The elimination tree.</param>
    /// <param name="firstRows">The matrix's first row for each vertex of the graph before it was ordered.</param>
    [MethodImpl(Simd.Hot)]
    public static Supernodes Of(EliminationTree tree, int[] firstRows)
    {
        var graph = tree.Graph;
        var (supernodeOf, parents) = Amalgamate(tree);

        // Within a supernode any order gives the same fill. This one makes the columns that a descendant reaches adjacent.
        var (next, nodes) = (new int[parents.Length + 2], new int[graph.Size]);
        foreach (int s in supernodeOf) next[s + 2]++;
        Csr.Accumulate(next);
        foreach (int k in tree.Reached) nodes[next[supernodeOf[k] + 1]++] = k;

        var (order, firstColumns, rowStarts) =
            (new int[firstRows[graph.Size]], new int[parents.Length + 1], new int[parents.Length + 1]);
        int column = 0;
        foreach (int k in nodes)
        {
            for (int i = 0; i < graph.Weights[k]; i++) order[column++] = firstRows[graph.Order[k]] + i;
            firstColumns[supernodeOf[k] + 1] = column;
        }

        // A supernode's last node has all of the rows below it.
        for (int k = 0; k < graph.Size; k++) rowStarts[supernodeOf[k] + 1] = tree.Below[k];
        for (int s = 0; s < parents.Length; s++) rowStarts[s + 1] += firstColumns[s + 1] - firstColumns[s];
        Csr.Accumulate(rowStarts);
        return new(order, firstColumns, rowStarts, ListRows(graph, nodes, supernodeOf, parents, rowStarts));
    }

    // The supernode of each node of the tree, and the supernodes' own tree, in postorder.
    [MethodImpl(Simd.Hot)]
    private static (int[] SupernodeOf, int[] Parents) Amalgamate(EliminationTree tree)
    {
        var (parents, below, n) = (tree.Parents, tree.Below, tree.Graph.Size);
        var (widths, zeros, joinsParent, closestChild) = (new int[n], new long[n], new bool[n], new int[n]);
        Array.Fill(closestChild, -1);
        var (nextSibling, count) = (new int[n], n);
        for (int k = 0; k < n; k++)
        {
            widths[k] = tree.Graph.Weights[k];
            for (int child = closestChild[k]; child >= 0; child = nextSibling[child])
            {
                long added = (long)widths[child] * (widths[k] + below[k] - below[child]), width = widths[k] + widths[child];
                long all = added + zeros[k] + zeros[child];
                if (added > ZerosOfOneBlock && all > ShareOfZeros * width * (width / 2 + below[k])) continue;
                (widths[k], zeros[k], joinsParent[child], count) = ((int)width, all, true, count - 1);
            }

            // The child with the most rows adds the fewest zeros, so it is asked first.
            if (parents[k] < 0) continue;
            ref int link = ref closestChild[parents[k]];
            if (link >= 0 && below[link] > below[k]) link = ref nextSibling[link];
            (nextSibling[k], link) = (link, k);
        }

        var (supernodeOf, supernodeParents) = (new int[n], new int[count]);
        for (int place = n - 1; place >= 0; place--)
        {
            int k = tree.Postorder[place];
            supernodeOf[k] = joinsParent[k] ? supernodeOf[parents[k]] : --count;
            if (!joinsParent[k]) supernodeParents[count] = parents[k] < 0 ? -1 : supernodeOf[parents[k]];
        }

        return (supernodeOf, supernodeParents);
    }

    // A node lies in the supernodes on the paths from its earlier neighbours up to its own. Taking the nodes in order leaves
    // every list sorted.
    [MethodImpl(Simd.Hot)]
    private static int[] ListRows(OrderedGraph graph, int[] nodes, int[] supernodeOf, int[] parents, int[] rowStarts)
    {
        var (rows, next, lastSeen) = (Buffers.Uninitialized<int>(rowStarts[^1]), rowStarts[..^1], new int[parents.Length]);
        int first = 0;
        foreach (int k in nodes)
        {
            int own = supernodeOf[k], end = lastSeen[own] = first + graph.Weights[k];
            for (int column = first; column < end; column++) rows[next[own]++] = column;
            foreach (int earlier in graph.Earlier(k))
            {
                for (int s = supernodeOf[earlier]; lastSeen[s] != end; s = parents[s])
                {
                    lastSeen[s] = end;
                    for (int column = first; column < end; column++) rows[next[s]++] = column;
                }
            }

            first = end;
        }

        return rows;
    }
}
