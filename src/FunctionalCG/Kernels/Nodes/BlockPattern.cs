using System.Numerics;
using System.Runtime.CompilerServices;

namespace FunctionalCG.Kernels;

/// <summary>
/// A matrix's pattern in blocks, with its nodes in an order that keeps neighbours close. A node of more than three unknowns
/// is several blocks.
/// </summary>
internal sealed class BlockPattern
{
    private readonly NodeGraph graph;
    private readonly int[]? order;
    private readonly int[]? rank;

    private BlockPattern(Nodes nodes, NodeGraph graph, int rows)
    {
        (Nodes, this.graph) = (nodes, graph);
        BlockSize = nodes.Size == 4 ? 2 : Math.Min(nodes.Size, 3);
        BlocksPerNode = (nodes.Size + BlockSize - 1) / BlockSize;
        if (!IsBanded(graph))
        {
            order = graph.BreadthFirst(nodes.Size > 1 ? graph.BreadthFirst() : null);
            rank = Buffers.Uninitialized<int>(nodes.Count);
            Blocks.For(nodes.Count, [MethodImpl(Simd.Hot)] (start, end) =>
            {
                for (int i = start; i < end; i++) rank[order[i]] = i;
            }, 4);
        }

        Stripes = graph.Stripes(rank, nodes.Size * nodes.Size / 2 + 1, BlocksPerNode);
        var rowAt = Buffers.Uninitialized<int>(checked(nodes.Count * BlocksPerNode * BlockLanes.Width(BlockSize)));
        Blocks.For(nodes.Count, (start, end) => Place(rowAt, start, end), nodes.Size);
        Numbering = new(rowAt, rows);
    }

    public Nodes Nodes { get; }

    public int BlockSize { get; }

    public int BlocksPerNode { get; }

    public Numbering Numbering { get; }

    public Stripes Stripes { get; }

    /// <summary>Whether the nodes are in another order than the user's.</summary>
    public bool IsReordered => order is not null;

    /// <summary>The numbers that all blocks hold, in both triangles.</summary>
    public long Entries => (long)graph.Edges * BlocksPerNode * BlocksPerNode * BlockSize * BlockSize;

    public static BlockPattern Of<T>(Csr<T> a, Nodes nodes) where T : INumber<T>
    {
        var graph = NodeGraph.Of(a, nodes);
        return new(nodes, graph, a.Rows);
    }

    /// <summary>The user's number of the node that has this internal number.</summary>
    public int NodeAt(int number) => order?[number] ?? number;

    /// <summary>A symmetric matrix of this pattern. The places that stand for no row are zero.</summary>
    public BlockTriangle<T> Triangle<TSource, T>(Csr<TSource> a) where TSource : INumber<TSource> where T : INumber<T> =>
        new(Fill(a, Shape<T>(half: true), half: true), Stripes);

    /// <summary>The same for new values, in the arrays of indices that an earlier triangle has.</summary>
    public BlockTriangle<T> Triangle<TSource, T>(Csr<TSource> a, BlockCsr<T> earlier)
        where TSource : INumber<TSource> where T : INumber<T> => new(Fill(a, earlier.Blank<T>(), half: true), Stripes);

    /// <summary>Any matrix of this pattern, with both triangles.</summary>
    public BlockCsr<T> Whole<T>(Csr<T> a) where T : INumber<T> =>
        BlockSize == 1 && Numbering.Import(a) is var rows
            ? new(1, rows.Rows, rows.Rows, rows.Starts, rows.Indices, rows.Values)
            : Fill(a, Shape<T>(half: false), half: false);

    // A good order of a solid has a band of about n^⅔, and of anything flatter less.
    [MethodImpl(Simd.Hot)]
    private static bool IsBanded(NodeGraph graph)
    {
        double widest = 4 * Math.Pow(graph.Count, 2.0 / 3) + 16;
        return Blocks.Fold(graph.Count, (start, end) =>
        {
            int reach = SlicedLayout.Reach(graph.Indices.AsSpan(graph.Starts[start]..graph.Starts[end]), out int low);
            return Math.Max(start - low, low + reach - end) <= widest;
        }, (left, right) => left && right, graph.Cost);
    }

    [MethodImpl(Simd.Hot)]
    private void Place(int[] rowAt, int start, int end)
    {
        int width = BlockLanes.Width(BlockSize), size = Nodes.Size;
        for (int i = start, place = start * BlocksPerNode * width; i < end; i++)
        {
            for (int block = 0, first = NodeAt(i) * size; block < BlocksPerNode; block++)
            {
                for (int lane = 0, c = block * BlockSize; lane < width; lane++, c++)
                    rowAt[place++] = lane < BlockSize && c < size ? Nodes.Rows[first + c] : -1;
            }
        }
    }

    private BlockCsr<T> Shape<T>(bool half) where T : INumber<T>
    {
        int rows = Nodes.Count * BlocksPerNode;
        var starts = Buffers.Uninitialized<int>(rows + 1);
        Blocks.For(Nodes.Count, (start, end) => List(starts, null, half, start, end), graph.Cost);
        starts[0] = 0;
        Csr.Accumulate(starts);
        var indices = Buffers.Uninitialized<int>(starts[rows]);
        Blocks.For(Nodes.Count, (start, end) => List(starts, indices, half, start, end), graph.Cost);
        return new(BlockSize, rows, rows, starts, indices, BlockCsr.Room<T>(BlockSize, starts[rows]));
    }

    // Counts or writes the columns of the user's nodes [start, end). The diagonal comes last, stored or not.
    [MethodImpl(Simd.Hot)]
    private void List(int[] starts, int[]? indices, bool half, int start, int end)
    {
        int each = BlocksPerNode;
        var numbers = rank;
        for (int node = start; node < end; node++)
        {
            int first = (numbers?[node] ?? node) * each, origin = half ? Stripes.Origin(first) : first + each;
            for (int row = first; row < first + each; row++)
            {
                int k = indices is null ? 0 : starts[row];
                foreach (int neighbour in graph.Around(node))
                {
                    int column = (numbers is null ? neighbour : numbers[neighbour]) * each;
                    int kept = Stripes.Precedes(column, first, origin) ? 1 : 0;
                    if (indices is not null) indices[k] = column;
                    for (int block = 1; block < each && indices is not null && kept == 1; block++)
                        indices[k + block] = column + block;
                    k += kept * each;
                }

                for (int column = first; column < (half ? row + 1 : first + each); column++, k++)
                {
                    if (indices is not null) indices[k] = column;
                }

                if (indices is null) starts[row + 1] = k;
            }
        }
    }

    private BlockCsr<T> Fill<TSource, T>(Csr<TSource> a, BlockCsr<T> blocks, bool half)
        where TSource : INumber<TSource> where T : INumber<T>
    {
        var fillers = new Pool<BlockFiller<TSource, T>>(() => new(a, Numbering, blocks, half));
        Blocks.ForRanges(blocks.Rows, (start, end) =>
        {
            var filler = fillers.Take();
            filler.Fill(start, end);
            fillers.Return(filler);
        }, blocks.Cost);
        return blocks;
    }
}
