using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FunctionalCG.Kernels;

/// <summary>A square pattern: node i's neighbours are entries [Starts[i], Starts[i + 1]) of Indices, which are trusted.</summary>
internal sealed record NodeGraph(int Count, int[] Starts, int[] Indices)
{
    // How many nodes ahead a search asks for the neighbours that it will need.
    private const int LookAhead = 8;

    public int Edges => Starts[Count];

    public int Cost => Edges / Math.Max(Count, 1) + 1;

    /// <summary>Which nodes a matrix couples.</summary>
    public static NodeGraph Of<T>(Csr<T> a, Nodes nodes) where T : INumber<T>
    {
        if (nodes.Size == 1) return new(a.Rows, a.Starts, a.Indices);
        var nodeOf = Buffers.Uninitialized<int>(a.Rows);
        Blocks.For(nodes.Rows.Length, [MethodImpl(Simd.Hot)] (start, end) =>
        {
            for (int k = start; k < end; k++)
            {
                if (nodes.Rows[k] >= 0) nodeOf[nodes.Rows[k]] = k / nodes.Size;
            }
        });
        var assembly = new RowAssembly(nodes.Count, 0, () => new Neighbours(a.Starts, a.Indices, nodes, nodeOf).Of);
        var (starts, indices, _) = assembly.Run<double>(default);
        return new(nodes.Count, starts, indices);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Around(int node) => Indices.AsSpan(Starts[node], Starts[node + 1] - Starts[node]);

    /// <summary>
    /// The nodes breadth first, as Cuthill and McKee order them, which puts neighbours near each other. Each search starts from
    /// the last of <paramref name="seeds"/> that is still unreached, or else from the first such node. So one order, given as
    /// the seeds of a second, makes that start from the far end of each component, and gives a narrower band.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    public int[] BreadthFirst(int[]? seeds = null)
    {
        var (order, unreached) = (Buffers.Uninitialized<int>(Count + 1), new byte[Count]);
        unreached.AsSpan().Fill(1);
        ref int queue = ref order[0], starts = ref Starts[0], indices = ref MemoryMarshal.GetArrayDataReference(Indices);
        ref byte isNew = ref MemoryMarshal.GetArrayDataReference(unreached);
        nint head = 0, tail = 0;
        for (int next = 0; tail < Count; next++)
        {
            int seed = seeds?[Count - 1 - next] ?? next;
            if (unreached[seed] == 0) continue;
            for ((order[tail++], unreached[seed]) = (seed, 0); head < tail; head++)
            {
                if (head + 2 * LookAhead < tail)
                {
                    BlockLanes.Prefetch(ref Unsafe.Add(ref starts, Unsafe.Add(ref queue, head + 2 * LookAhead)), 0);
                    ref int soon = ref Unsafe.Add(ref indices, Unsafe.Add(ref starts, Unsafe.Add(ref queue, head + LookAhead)));
                    BlockLanes.Prefetch(ref soon, 0);
                    BlockLanes.Prefetch(ref soon, 64);
                }

                nint node = Unsafe.Add(ref queue, head);
                for (nint k = Unsafe.Add(ref starts, node), last = Unsafe.Add(ref starts, node + 1); k < last; k++)
                {
                    int neighbour = Unsafe.Add(ref indices, k);
                    Unsafe.Add(ref queue, tail) = neighbour;
                    tail += Unsafe.Add(ref isNew, neighbour);
                    Unsafe.Add(ref isNew, neighbour) = 0;
                }
            }
        }

        return order;
    }

    /// <summary>The stripes when node j is numbered rank[j], or keeps its number.</summary>
    public Stripes Stripes(int[]? rank, int cost, int multiple = 1)
    {
        var (lowest, highest) = (Buffers.Uninitialized<int>(Count), Buffers.Uninitialized<int>(Count));
        Blocks.For(Count, [MethodImpl(Simd.Hot)] (start, end) =>
        {
            for (int node = start; node < end; node++)
            {
                int own = rank?[node] ?? node, low = own, high = own;
                foreach (int neighbour in Around(node))
                {
                    int number = rank is null ? neighbour : rank[neighbour], below = number - low, above = high - number;
                    (low, high) = (low + (below & (below >> 31)), high - (above & (above >> 31)));
                }

                (lowest[own], highest[own]) = (low, high);
            }
        }, Cost);
        return Kernels.Stripes.For(lowest, highest, (long)Edges * cost, multiple);
    }

    private sealed class Neighbours(int[] starts, int[] indices, Nodes nodes, int[] nodeOf) : IRowAccumulator
    {
        private readonly byte[] seen = new byte[nodes.Count];
        private readonly int[] found = Buffers.Uninitialized<int>(nodes.Count + 1);

        public int Count { get; private set; }

        [MethodImpl(Simd.Hot)]
        public Neighbours Of(int node)
        {
            ref byte isOld = ref seen[0];
            ref int list = ref found[0], owner = ref nodeOf[0];
            ReadOnlySpan<int> before = [];
            nint count = 0;
            foreach (int row in nodes.Rows.AsSpan(node * nodes.Size, nodes.Size))
            {
                var columns = row < 0 ? before : indices.AsSpan(starts[row]..starts[row + 1]);
                if (columns.SequenceEqual(before)) continue;
                foreach (int column in before = columns)
                {
                    int neighbour = Unsafe.Add(ref owner, column);
                    Unsafe.Add(ref list, count) = neighbour;
                    count += 1 - Unsafe.Add(ref isOld, neighbour);
                    Unsafe.Add(ref isOld, neighbour) = 1;
                }
            }

            Count = (int)count;
            return this;
        }

        public void MoveTo(Span<int> indices, Span<double> values)
        {
            found.AsSpan(0, Count).CopyTo(indices);
            Clear();
        }

        [MethodImpl(Simd.Hot)]
        public void Clear()
        {
            foreach (int neighbour in found.AsSpan(0, Count)) seen[neighbour] = 0;
        }
    }
}
