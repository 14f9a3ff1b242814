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
    public static int ZerosOfOneBlock = 32;
    public static double ShareOfZeros = 0.1;

    public int Count => FirstColumns.Length - 1;

    [MethodImpl(Simd.Hot)]
    public static Supernodes Of(CompressedGraph compressed, EliminationTree tree)
    {
        var (graph, firstRows) = compressed;
        var (supernodeOf, parents) = Amalgamate(graph, tree);
        var (vertices, firstVertices) = Arrange(graph, tree.Vertices, supernodeOf, parents.Length);

        var (order, columnOf) = (new int[firstRows[graph.Size]], new int[graph.Size + 1]);
        for (int k = 0, column = 0; k < graph.Size; columnOf[++k] = column)
        {
            for (int row = firstRows[vertices[k]]; row < firstRows[vertices[k] + 1]; row++) order[column++] = row;
        }

        // The last column of a supernode has all of the rows below it.
        var (firstColumns, rowStarts) = (Array.ConvertAll(firstVertices, k => columnOf[k]), new int[parents.Length + 1]);
        for (int k = 0; k < graph.Size; k++) rowStarts[supernodeOf[k] + 1] = tree.Below[k];
        for (int s = 0; s < parents.Length; s++) rowStarts[s + 1] += firstColumns[s + 1] - firstColumns[s];
        Csr.Accumulate(rowStarts);
        return new(order, firstColumns, rowStarts, ListRows(graph, vertices, firstVertices, parents, columnOf, rowStarts));
    }

    // The supernode of each place of the tree, and the supernodes' own tree, in postorder.
    [MethodImpl(Simd.Hot)]
    private static (int[] SupernodeOf, int[] Parents) Amalgamate(Graph graph, EliminationTree tree)
    {
        var (parents, below, n) = (tree.Parents, tree.Below, graph.Size);
        var (widths, zeros, joinsParent, closestChild) = (new int[n], new long[n], new bool[n], new int[n]);
        Array.Fill(closestChild, -1);
        var (nextSibling, count) = (new int[n], n);
        for (int k = 0; k < n; k++)
        {
            widths[k] = graph.Weights[tree.Vertices[k]];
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
        for (int k = n - 1; k >= 0; k--)
        {
            supernodeOf[k] = joinsParent[k] ? supernodeOf[parents[k]] : --count;
            if (!joinsParent[k]) supernodeParents[count] = parents[k] < 0 ? -1 : supernodeOf[parents[k]];
        }

        return (supernodeOf, supernodeParents);
    }

    // Within a supernode any order gives the same fill. That of the first neighbours makes each descendant's columns adjacent.
    [MethodImpl(Simd.Hot)]
    private static (int[] Vertices, int[] FirstVertices) Arrange(Graph graph, int[] postorder, int[] supernodeOf, int count)
    {
        var (places, next, vertices) = (EliminationTree.Invert(postorder), new int[count + 2], new int[graph.Size]);
        foreach (int s in supernodeOf) next[s + 2]++;
        Csr.Accumulate(next);
        var isPlaced = new bool[graph.Size];
        foreach (int v in postorder)
        {
            if (!isPlaced[v]) (isPlaced[v], vertices[next[supernodeOf[places[v]] + 1]++]) = (true, v);
            foreach (int u in graph[v])
            {
                if (!isPlaced[u]) (isPlaced[u], vertices[next[supernodeOf[places[u]] + 1]++]) = (true, u);
            }
        }

        return (vertices, next[..(count + 1)]);
    }

    // A vertex lies in the supernodes on the paths from its earlier neighbours up to its own. Taking the vertices in order
    // leaves every list sorted.
    [MethodImpl(Simd.Hot)]
    private static int[] ListRows(Graph graph, int[] vertices, int[] firstVertices, int[] parents, int[] columnOf, int[] rowStarts)
    {
        var (rows, next) = (Buffers.Uninitialized<int>(rowStarts[^1]), rowStarts[..^1]);
        var (supernodeOf, lastSeen) = (new int[graph.Size], new int[parents.Length]);
        for (int s = 0; s < parents.Length; s++)
        {
            foreach (int v in vertices.AsSpan(firstVertices[s]..firstVertices[s + 1])) supernodeOf[v] = s;
        }

        for (int k = 0; k < vertices.Length; k++)
        {
            int own = supernodeOf[vertices[k]], first = columnOf[k], end = columnOf[k + 1];
            for (int column = first; column < end; column++) rows[next[own]++] = column;
            foreach (int u in graph[vertices[k]])
            {
                for (int s = supernodeOf[u]; s < own && lastSeen[s] != k; s = parents[s])
                {
                    lastSeen[s] = k;
                    for (int column = first; column < end; column++) rows[next[s]++] = column;
                }
            }
        }

        return rows;
    }
}
