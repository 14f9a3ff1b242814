using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// The coarse matrix in blocks. As A = H + Hᵀ, PᵀAP = C + Cᵀ with C = PᵀHP: half the work, and exactly symmetric.
/// </summary>
internal static class BlockGalerkin
{
    /// <summary>The rows of C, where P is diag(scale)·p. A row is (a row of PᵀH)·P, so HP is never stored.</summary>
    public static RowAssembly Rows<T>(BlockCsr<double> half, double[]? scale, BlockCsr<T> p) where T : INumber<T>
    {
        _ = p.ByColumn;
        return new(p.Columns, p.Size * p.Size, () =>
        {
            var (wide, row) = (BlockAccumulator.For(p.Size, half.Columns), BlockAccumulator.For(p.Size, p.Columns));
            return index =>
            {
                wide.AddTransposedProduct(p, scale, index, half);
                row.AddProduct(wide, scale, p);
                wide.Clear();
                return row;
            };
        });
    }

    /// <summary>factor · (C + Cᵀ). The blocks of one node, of which there are <paramref name="each"/>, stay together.</summary>
    public static BlockTriangle<double> Symmetrise(BlockCsr<double> c, int each, double factor, CancellationToken cancellation)
    {
        var (stripes, above) = (StripesOf(c, each), c.ByColumn);
        var rows = new RowAssembly(c.Rows, c.Size * c.Size, () =>
        {
            var row = BlockAccumulator.For(c.Size, c.Columns);
            return [MethodImpl(Simd.Hot)] (i) =>
            {
                int origin = stripes.Origin(i), first = i - i % each;
                for (int k = c.Starts[i]; k < c.Starts[i + 1]; k++)
                {
                    if (Stripes.Precedes(c.Indices[k], first, origin)) row.Add(c.Indices[k], factor, c, k, transposed: false);
                }

                for (int k = above.Starts[i]; k < above.Starts[i + 1]; k++)
                {
                    if (Stripes.Precedes(above.Indices[k], first, origin))
                        row.Add(above.Indices[k], factor, c, above.Values[k], true);
                }

                // The node's own blocks come last, and last of all half of the diagonal one.
                for (int j = first; j <= i; j++)
                {
                    double share = j == i ? factor / 2 : factor;
                    row.Add(j, share, c, Array.IndexOf(c.Indices, j, c.Starts[i]), transposed: false);
                    row.Add(j, share, c, Array.IndexOf(c.Indices, i, c.Starts[j]), transposed: true);
                }

                return row;
            };
        });
        return new(BlockCsr.Of<double>(c.Size, c.Columns, rows, cancellation), stripes);
    }

    private static Stripes StripesOf(BlockCsr<double> c, int each)
    {
        var (lowest, highest) = (new int[c.Rows / each], new int[c.Rows / each]);
        for (int node = 0; node < lowest.Length; node++)
        {
            int reach = SlicedLayout.Reach(c.Indices.AsSpan(c.Starts[node * each]..c.Starts[(node + 1) * each]), out int low);
            (lowest[node], highest[node]) = (low / each, (low + reach) / each);
        }

        return Stripes.For(lowest, highest, (long)c.Count * c.Size * c.Size / 2, each);
    }
}
