using System.Numerics;
using System.Runtime.CompilerServices;

namespace FunctionalCG.Kernels;

/// <summary>
/// Cuts rows into nodes where boundary conditions have removed single unknowns, and says which component each row is.
/// Translations cause no forces, so the couplings that balance a diagonal entry are those of its own component.
/// </summary>
internal static class PartialNodes
{
    // Two nodes of a grid have at most two thirds of their neighbours in common, and the rows of one node nearly all.
    private const float Alike = 0.72f;

    // Cuts are in doubt only where boundaries meet: at most this many for each missing unknown.
    private const double MostInDoubt = 0.25;

    /// <param name="a">The matrix.</param>
    /// <param name="size">The number of unknowns of a whole node.</param>
    /// <param name="bonds">For each row, how much more like the one before it is than the rows of two nodes are.</param>
    /// <param name="hasLostZeros">Whether the rows of one node can differ in their columns.</param>
    /// <param name="count">The number of nodes, if it is known. It settles the cuts that are in doubt.</param>
    [MethodImpl(Simd.Hot)]
    public static Nodes Of<T>(Csr<T> a, int size, float[] bonds, bool hasLostZeros, int? count) where T : INumber<T>
    {
        var cuts = Cut(bonds, size);
        var byNode = hasLostZeros ? BondsByNode(a, cuts) : null;
        var component = Label(a, cuts = byNode is null ? cuts : Cut(byNode, size), size);
        if (byNode is not null)
        {
            // That may have cut too much. What is alike goes back together, as long as its components ascend.
            for (int row = 1; row < a.Rows; row++) bonds[row] = component[row] <= component[row - 1] ? -size : bonds[row];
            cuts = Cut(bonds, size);
            if (count is { } wanted && Math.Abs(cuts.Count - 1 - wanted) is > 0 and int doubtful
                && doubtful <= MostInDoubt * ((cuts.Count - 1) * size - a.Rows))
            {
                cuts = CutInto(wanted, [.. bonds.Zip(byNode, (one, other) => Math.Max(one, -0.5f) + other)], size);
                component = Label(a, cuts, size);
            }
        }

        var rows = new int[(cuts.Count - 1) * size];
        Array.Fill(rows, -1);
        for (int node = 0; node + 1 < cuts.Count; node++)
        {
            for (int row = cuts[node]; row < cuts[node + 1]; row++) rows[node * size + component[row]] = row;
        }

        return new(size, cuts.Count - 1, rows);
    }

    // Where each node begins: the cuts, at most `size` apart, that break the weakest bonds in all.
    [MethodImpl(Simd.Hot)]
    private static List<int> Cut(float[] bonds, int size)
    {
        var (cost, previous) = (new double[bonds.Length + 1], new int[bonds.Length + 1]);
        for (int cut = 1; cut <= bonds.Length; cut++)
        {
            int best = Math.Max(0, cut - size);
            for (int from = best + 1; from < cut; from++) best = cost[from] < cost[best] ? from : best;
            (cost[cut], previous[cut]) = ((cut < bonds.Length ? bonds[cut] : 0) + cost[best], best);
        }

        var cuts = new List<int> { bonds.Length };
        while (cuts[^1] > 0) cuts.Add(previous[cuts[^1]]);
        cuts.Reverse();
        return cuts;
    }

    // By bisection on what is added to every bond. A slight slope along the rows tells equal bonds apart.
    private static List<int> CutInto(int count, float[] bonds, int size)
    {
        var (low, high, cuts) = (-2.0, 2.0, Cut(bonds, size));
        for (int step = 0; step < 30 && cuts.Count - 1 != count; step++)
        {
            double shift = (low + high) / 2;
            cuts = Cut([.. bonds.Select((bond, row) => (float)(bond + shift + 0.01 * row / bonds.Length))], size);
            (low, high) = cuts.Count - 1 > count ? (shift, high) : (low, shift);
        }

        return cuts;
    }

    // A whole node's components are in order. A partial node's ascend, and follow from its neighbours'.
    [MethodImpl(Simd.Hot)]
    private static byte[] Label<T>(Csr<T> a, List<int> cuts, int size) where T : INumber<T>
    {
        var (component, sums) = (new byte[a.Rows], new double[size + 1]);
        for (int node = 0; node + 1 < cuts.Count; node++)
        {
            for (int row = cuts[node]; row < cuts[node + 1]; row++)
                component[row] = (byte)(cuts[node + 1] - cuts[node] == size ? row - cuts[node] : size);
        }

        // The first pass goes by whole nodes alone, and the second by all.
        for (int pass = 0; pass < 2; pass++)
        {
            var known = (byte[])component.Clone();
            for (int node = 0; node + 1 < cuts.Count; node++)
            {
                if (cuts[node + 1] - cuts[node] == size) continue;
                for (int row = cuts[node], end = cuts[node + 1], next = 0; row < end; next = component[row++] + 1)
                {
                    Array.Clear(sums);
                    for (int k = a.Starts[row]; k < a.Starts[row + 1]; k++)
                        sums[a.Indices[k] == row ? size : known[a.Indices[k]]] += Real.ToDouble(a.Values[k]);
                    component[row] = (byte)Least(sums, next, size - (end - row));
                }
            }
        }

        return component;
    }

    // Without their zeros, the rows of two partial nodes can pass for one node. A guess that is mostly right tells them apart,
    // since the rows of a node still reach the same nodes.
    [MethodImpl(Simd.Hot)]
    private static float[] BondsByNode<T>(Csr<T> a, List<int> cuts) where T : INumber<T>
    {
        var (nodeOf, bonds) = (new int[a.Rows], new float[a.Rows]);
        for (int node = 0; node + 1 < cuts.Count; node++) nodeOf.AsSpan(cuts[node]..cuts[node + 1]).Fill(node);
        var marks = new Pool<int[]>(() => new int[cuts.Count]);
        Blocks.For(a.Rows, [MethodImpl(Simd.Hot)] (start, end) =>
        {
            // Each node is marked with the last row that reached it, counted from 2 so that none is marked at first.
            var reachedBy = marks.Take();
            for (int row = Math.Max(start - 1, 0), before = 0; row < end; row++)
            {
                int count = 0, common = 0, previous = -1;
                foreach (int column in a.Indices.AsSpan(a.Starts[row]..a.Starts[row + 1]))
                {
                    int node = nodeOf[column], isNew = node != previous ? 1 : 0;
                    (count, common) = (count + isNew, common + (reachedBy[node] == row + 1 ? 1 : 0));
                    (reachedBy[node], previous) = (row + 2, node);
                }

                if (row >= start) bonds[row] = (float)common / Math.Max(count + before - common, 1) - Alike;
                before = count;
            }

            marks.Return(reachedBy);
        }, a.Cost);
        return bonds;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Least(Span<double> sums, int first, int last)
    {
        for (int c = first + 1; c <= last; c++) first = sums[c] < sums[first] ? c : first;
        return first;
    }
}
