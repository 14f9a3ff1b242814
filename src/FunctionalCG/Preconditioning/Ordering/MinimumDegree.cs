using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// Approximate minimum degree (Amestoy, Davis and Duff, 1996), on the quotient graph: an eliminated vertex becomes an
/// element, which lists the clique that it leaves. Halo vertices count in the degrees but are never eliminated, so that a
/// part of a dissection is ordered with its separators in view (Pellegrini, Roman and Amestoy, 2000).
/// </summary>
internal sealed class MinimumDegree
{
    private const int None = -1;
    private const int PivotsBetweenChecks = 1024;

    private readonly int interior;
    private readonly Vertex[] vertices;
    private readonly int[] firstOfDegree;
    private readonly int[] firstOfHash;
    private readonly int[] order;
    private int[] lists;
    private int used, ordered, remaining, least;
    private long stamp = 1;

    [MethodImpl(Simd.Hot)]
    private MinimumDegree(Graph graph, int interior)
    {
        (this.interior, vertices, order, used) = (interior, new Vertex[graph.Size], new int[interior], graph.Arcs);
        lists = graph.Neighbours;
        for (int v = 0; v < graph.Size; v++) remaining += graph.Weights[v];
        (firstOfDegree, firstOfHash) = (new int[remaining + 1], new int[1024]);
        Array.Fill(firstOfDegree, None);
        Array.Fill(firstOfHash, None);
        for (int v = 0; v < graph.Size; v++)
        {
            ref var vertex = ref vertices[v];
            (vertex.Start, vertex.Length, vertex.Weight) = (graph.Starts[v], graph[v].Length, graph.Weights[v]);
            (vertex.NextMember, vertex.LastMember, vertex.Mark) = (None, v, 1);
            foreach (int u in graph[v]) vertex.Degree += graph.Weights[u];
            if (v < interior) Enqueue(v);
        }
    }

    /// <summary>The first vertices in the order of their elimination, or null once that is sure to take too many flops.</summary>
    /// <param name="graph">The graph, whose lists it overwrites.</param>
    /// <param name="interior">How many vertices to order. The others are the halo.</param>
    /// <param name="flopLimit">When to give up.</param>
    /// <param name="cancellation">Throws.</param>
    [MethodImpl(Simd.Hot)]
    public static int[]? Order(Graph graph, int interior, double flopLimit, CancellationToken cancellation)
    {
        var state = new MinimumDegree(graph, interior);
        double flops = 0;
        for (int pivots = 1; state.ordered < interior; pivots++)
        {
            if (pivots % PivotsBetweenChecks == 0) cancellation.ThrowIfCancellationRequested();
            var (width, below) = state.EliminateNext();

            // The clique that is left has to be factored too.
            flops += EliminationTree.FlopsOfBlock(width, below);
            if (flops + EliminationTree.FlopsOfBlock(below, 0) > flopLimit) return null;
        }

        return state.order;
    }

    [MethodImpl(Simd.Hot)]
    private (int Width, int Below) EliminateNext()
    {
        while (firstOfDegree[least] == None) least++;
        int pivot = firstOfDegree[least], before = remaining;
        Dequeue(pivot);
        Emit(pivot);

        var clique = FormElement(pivot);
        MeasureElements(clique);
        foreach (int v in clique) Prune(v, pivot);
        stamp += firstOfDegree.Length;
        foreach (int v in clique) MergeTwins(v);

        int count = 0, size = 0;
        foreach (int v in clique)
        {
            if (vertices[v].Weight == 0) continue;
            size += vertices[v].Weight = -vertices[v].Weight;
            clique[count++] = v;
        }

        foreach (int v in clique[..count])
        {
            if (v >= interior) continue;
            vertices[v].Degree = Math.Min(vertices[v].Degree + size, remaining) - vertices[v].Weight;
            Enqueue(v);
        }

        ref var element = ref vertices[pivot];
        (element.Start, element.Length, element.Degree, element.Mark) = (used, count, size, 1);
        used += count;
        return (before - remaining, size);
    }

    // The pivot's neighbours, direct or through its elements, which it absorbs. They are marked by a negative weight.
    [MethodImpl(Simd.Hot)]
    private Span<int> FormElement(int pivot)
    {
        if (lists.Length - used < vertices.Length)
            Array.Resize(ref lists, checked(lists.Length + lists.Length / 2 + vertices.Length));
        var (all, items, self, end) = (vertices, lists, vertices[pivot], used);
        for (int k = 0; k <= self.Elements; k++)
        {
            var (start, length) = (self.Start + self.Elements, self.Length - self.Elements);
            if (k < self.Elements)
            {
                ref var element = ref all[items[self.Start + k]];
                (start, length, element.Mark) = (element.Start, element.Mark == 0 ? 0 : element.Length, 0);
            }

            foreach (int v in items.AsSpan(start, length))
            {
                if (all[v].Weight <= 0) continue;
                all[v].Weight = -all[v].Weight;
                items[end++] = v;
                if (v < interior) Dequeue(v);
            }
        }

        return items.AsSpan(used, end - used);
    }

    // Leaves Mark − stamp as the weight that each element next to the clique has outside it.
    [MethodImpl(Simd.Hot)]
    private void MeasureElements(Span<int> clique)
    {
        var (all, items, now) = (vertices, lists, ++stamp);
        foreach (int v in clique)
        {
            int minusWeight = all[v].Weight;
            foreach (int e in items.AsSpan(all[v].Start, all[v].Elements))
            {
                ref var element = ref all[e];
                if (element.Mark >= now) element.Mark += minusWeight;
                else if (element.Mark != 0) element.Mark = now + element.Degree + minusWeight;
            }
        }
    }

    // Drops from v's list all that the new element covers, adds that element, and bounds v's degree outside it.
    [MethodImpl(Simd.Hot)]
    private void Prune(int v, int pivot)
    {
        var (all, now) = (vertices, stamp);
        ref var vertex = ref all[v];
        var list = lists.AsSpan(vertex.Start, vertex.Length);
        int count = 0, hash = 0;
        long outside = 0;
        foreach (int e in list[..vertex.Elements])
        {
            long beyond = all[e].Mark - now;
            if (beyond > 0) (outside, hash, list[count++]) = (outside + beyond, hash + e, e);
            else all[e].Mark = 0;
        }

        int elements = count;
        foreach (int u in list[vertex.Elements..])
        {
            int weight = all[u].Weight;
            if (weight > 0) (outside, hash, list[count++]) = (outside + weight, hash + u, u);
        }

        // With no neighbour outside the clique, v can follow the pivot at no cost.
        if (count == 0 && v < interior)
        {
            Emit(v);
            return;
        }

        // The list has lost the pivot or one of its elements, so there is room.
        list[count] = list[elements];
        list[elements] = pivot;
        (vertex.Elements, vertex.Length, vertex.Degree) = (elements + 1, count + 1, (int)Math.Min(vertex.Degree, outside));

        // Until v is queued again, its links chain the vertices of one hash.
        ref int first = ref firstOfHash[hash & (firstOfHash.Length - 1)];
        (vertex.Previous, vertex.Next, first) = (hash, first, v);
    }

    // Vertices with the same list stay alike, so they become one.
    [MethodImpl(Simd.Hot)]
    private void MergeTwins(int member)
    {
        var all = vertices;
        if (all[member].Weight == 0) return;
        ref int first = ref firstOfHash[all[member].Previous & (firstOfHash.Length - 1)];
        for (int v = first; v != None; v = all[v].Next)
        {
            ref var kept = ref all[v];
            for (int u = kept.Next; u != None && kept.Weight != 0; u = all[u].Next)
            {
                ref var twin = ref all[u];
                bool mayJoin = twin.Previous == kept.Previous && twin.Weight != 0 && (u < interior) == (v < interior);
                if (!mayJoin || !HaveSameList(kept, twin)) continue;
                (kept.Weight, twin.Weight) = (kept.Weight + twin.Weight, 0);
                (all[kept.LastMember].NextMember, kept.LastMember) = (u, twin.LastMember);
            }
        }

        first = None;
    }

    [MethodImpl(Simd.Hot)]
    private bool HaveSameList(in Vertex left, in Vertex right)
    {
        if (left.Length != right.Length || left.Elements != right.Elements) return false;
        long now = ++stamp;
        foreach (int u in lists.AsSpan(left.Start, left.Length)) vertices[u].Mark = now;
        foreach (int u in lists.AsSpan(right.Start, right.Length))
        {
            if (vertices[u].Mark != now) return false;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Emit(int v)
    {
        (remaining, vertices[v].Weight) = (remaining - Math.Abs(vertices[v].Weight), 0);
        for (; v != None; v = vertices[v].NextMember) order[ordered++] = v;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Enqueue(int v)
    {
        ref var vertex = ref vertices[v];
        ref int first = ref firstOfDegree[vertex.Degree];
        if (first != None) vertices[first].Previous = v;
        (vertex.Previous, vertex.Next, first, least) = (None, first, v, Math.Min(least, vertex.Degree));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Dequeue(int v)
    {
        ref var vertex = ref vertices[v];
        if (vertex.Next != None) vertices[vertex.Next].Previous = vertex.Previous;
        if (vertex.Previous != None) vertices[vertex.Previous].Next = vertex.Next;
        else firstOfDegree[vertex.Degree] = vertex.Next;
    }

    /// <summary>A variable, whose list has its elements and then its neighbours, or an element, which lists its clique.</summary>
    private struct Vertex
    {
        public long Mark; // 0 for an element that has been absorbed.
        public int Start, Length, Elements;
        public int Weight; // 0 once it is eliminated or merged.
        public int Degree; // Of an element, the weight of its clique.
        public int Next, Previous;
        public int NextMember, LastMember; // The vertices that were merged into this one.
    }
}
