using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// Scalar matrices with an entry for each two coupled nodes, taken from their first blocks, which hold the translations.
/// </summary>
internal static class NodeCouplings
{
    /// <summary>The blocks' norms, negative off the diagonal: what aggregation goes by.</summary>
    public static Grid Norms(BlockGrid grid) => Of(grid, traces: false);

    /// <summary>The blocks' traces. For an isotropic solid this is a multiple of the mesh's Laplacian.</summary>
    public static Grid Traces(BlockGrid grid) => Of(grid, traces: true);

    private static Grid Of(BlockGrid grid, bool traces)
    {
        var (half, above, each) = (grid.Half, grid.Half.ByColumn, grid.BlocksPerNode);
        var measures = Buffers.Uninitialized<double>(half.Count);
        Blocks.For(grid.Nodes, (start, end) => Measure(grid, traces, measures, start, end), half.Cost);

        var starts = new int[grid.Nodes + 1];
        Blocks.For(grid.Nodes, [MethodImpl(Simd.Hot)] (start, end) =>
        {
            for (int node = start, i = start * each; node < end; node++, i += each)
                starts[node + 1] = (half.Starts[i + 1] - half.Starts[i] - 1 + above.Starts[i + 1] - above.Starts[i]) / each;
        });
        Csr.Accumulate(starts);

        var (indices, values) = (Buffers.Uninitialized<int>(starts[^1]), Buffers.Uninitialized<double>(starts[^1]));
        var diagonal = Buffers.Uninitialized<double>(grid.Nodes);
        Blocks.For(grid.Nodes, [MethodImpl(Simd.Hot)] (start, end) =>
        {
            for (int node = start, i = start * each, place = starts[start]; node < end; node++, i += each)
            {
                int own = half.Starts[i + 1] - 1;
                for (int k = half.Starts[i]; k < own; k += each)
                    (indices[place], values[place++]) = (half.Indices[k] / each, measures[k]);
                for (int k = above.Starts[i], last = above.Starts[i + 1]; k < last; k += each)
                {
                    int block = above.Values[k];
                    (indices[place], values[place++]) =
                        (above.Indices[k] / each, block == own ? diagonal[node] = 2 * Math.Abs(measures[own]) : measures[block]);
                }
            }
        }, half.Cost);
        return new(new(grid.Nodes, grid.Nodes, starts, indices, values), diagonal, diagonal, 1, grid.Rounding);
    }

    [MethodImpl(Simd.Hot)]
    private static void Measure(BlockGrid grid, bool traces, double[] measures, int start, int end)
    {
        var (half, each, area, unit) = (grid.Half, grid.BlocksPerNode, grid.Half.Size * grid.Half.Size, grid.Unit);
        for (int i = start * each; i < end * each; i += each)
        {
            for (int k = half.Starts[i], last = half.Starts[i + 1]; k < last; k += each)
            {
                var block = half.Values.AsSpan(k * area, area);
                double sum = 0;
                if (traces || area == 1)
                {
                    for (int e = 0; e < block.Length; e += half.Size + 1) sum += unit * block[e];
                    measures[k] = sum;
                    continue;
                }

                foreach (double entry in block) sum += unit * entry * (unit * entry);
                measures[k] = -Math.Sqrt(sum);
            }
        }
    }
}
