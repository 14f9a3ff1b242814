using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>Groups strongly coupled nodes into aggregates, which become the nodes of the next level.</summary>
/// <param name="Of">Each node's aggregate, or <paramref name="Count"/> for a node that needs none.</param>
/// <param name="Count">The number of aggregates.</param>
internal sealed record Aggregation(int[] Of, int Count)
{
    private const int Free = -1;

    /// <param name="grid">The nodes and their couplings.</param>
    /// <param name="strong">A coupling is strong if it is at least this share of the strongest at either of its ends.</param>
    public static Aggregation For(Grid grid, double strong)
    {
        var of = Buffers.Uninitialized<int>(grid.Size);
        Blocks.For(grid.Size, (start, end) => of.AsSpan(start..end).Fill(Free));
        int seeds = Seed(grid, strong, of);
        Blocks.For(grid.Size, (start, end) => Join(grid, of, start, end), grid.Matrix.Cost);
        Blocks.For(grid.Size, [MethodImpl(Simd.Hot)] (start, end) =>
        {
            for (int i = start; i < end; i++) of[i] = Math.Max(of[i], Pending(of[i]));
        });
        int count = Sweep(grid, of, seeds);
        Renumber(of, count);
        return new(of, count);
    }

    /// <summary>The nodes of each aggregate, in order: those of aggregate k are [Starts[k], Starts[k + 1]).</summary>
    [MethodImpl(Simd.Hot)]
    public (int[] Starts, int[] Nodes) Members()
    {
        // Counts go two places up, so that filling leaves each aggregate's start where it belongs.
        var (of, starts, nodes) = (Of, new int[Count + 3], Buffers.Uninitialized<int>(Of.Length));
        foreach (int aggregate in of) starts[aggregate + 2]++;
        Csr.Accumulate(starts);
        for (int i = 0; i < of.Length; i++) nodes[starts[of[i] + 1]++] = i;
        return (starts, nodes);
    }

    // Marks a choice that other nodes must not see yet. Applied twice, it gives the aggregate back; Free stays Free.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Pending(int aggregate) => -2 - aggregate;

    // A node whose strong neighbours are all free founds an aggregate with them. This one pass runs in order.
    [MethodImpl(Simd.Hot)]
    private static int Seed(Grid grid, double strong, int[] of)
    {
        var (starts, indices, values) = (grid.Matrix.Starts, grid.Matrix.Indices, grid.Matrix.Values);
        var (scale, strongest) = (grid.Scale, grid.Strongest);
        int count = 0;
        for (int i = 0; i < of.Length; i++)
        {
            if (of[i] != Free || strongest[i] == 0) continue;
            double factor = -grid.Unit * scale[i] / strong;
            int k = starts[i], last = starts[i + 1], members = 0;
            for (; k < last; k++)
            {
                int j = indices[k];
                if (values[k] * factor * scale[j] < float.MaxNative(strongest[i], strongest[j])) continue;
                if (of[j] != Free) break;
                members++;
            }

            if (k < last || members == 0) continue;
            for (k = starts[i]; k < last; k++)
            {
                int j = indices[k];
                if (values[k] * factor * scale[j] >= float.MaxNative(strongest[i], strongest[j])) of[j] = count;
            }

            of[i] = count++;
        }

        return count;
    }

    // Each other node joins the founded aggregate that pulls hardest on it.
    [MethodImpl(Simd.Hot)]
    private static void Join(Grid grid, int[] of, int start, int end)
    {
        for (int i = start; i < end; i++)
        {
            if (of[i] == Free && grid.Strongest[i] != 0) of[i] = Pending(Nearest(grid.Matrix, of, i));
        }
    }

    // The few that are still left join a neighbour that has just joined, or stand alone.
    [MethodImpl(Simd.Hot)]
    private static int Sweep(Grid grid, int[] of, int count)
    {
        for (int i = 0; (i = Array.IndexOf(of, Free, i)) >= 0; i++)
        {
            if (grid.Strongest[i] != 0) of[i] = Nearest(grid.Matrix, of, i) is not Free and int found ? found : count++;
        }

        return count;
    }

    // Numbers the aggregates in the order of their nodes, so that the coarse matrix is as banded as the fine one.
    [MethodImpl(Simd.Hot)]
    private static void Renumber(int[] of, int count)
    {
        var number = new int[count + 1];
        (number[0], int next) = (count + 1, 0);
        foreach (int aggregate in of)
        {
            if (number[aggregate + 1] == 0) number[aggregate + 1] = ++next;
        }

        Blocks.For(of.Length, [MethodImpl(Simd.Hot)] (start, end) =>
        {
            for (int i = start; i < end; i++) of[i] = number[of[i] + 1] - 1;
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Nearest(Csr<double> matrix, int[] of, int row)
    {
        var (indices, values) = (matrix.Indices, matrix.Values);
        var (nearest, pull, strongest) = (Free, 0.0, 0.0);
        for (int k = matrix.Starts[row], last = matrix.Starts[row + 1]; k < last; k++)
        {
            strongest = double.MinNative(strongest, values[k]);
            if (values[k] < pull && of[indices[k]] is >= 0 and int aggregate) (nearest, pull) = (aggregate, values[k]);
        }

        return pull <= 0.1 * strongest ? nearest : Free;
    }
}
