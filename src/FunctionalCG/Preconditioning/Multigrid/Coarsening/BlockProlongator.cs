using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// P = (I − ωD⁻¹A)P₀ in blocks (Vaněk, Mandel and Brezina). A row is smoothed in terms of B, where a weak aggregate's part can
/// simply be added to the node's own. That keeps B in the range of P, and weak couplings out of the coarse matrix.
/// </summary>
internal static class BlockProlongator
{
    private const double Damping = 1.3;

    // A part is weak if its norm is below this share of the largest in its row.
    private const double Negligible = 0.16;

    /// <summary>S⁻¹P, with as many blocks for each aggregate as the modes fill. An infinite eigenvalue leaves P₀.</summary>
    public static BlockCsr<T> Smooth<T>(
        BlockGrid grid, TentativeProlongator tentative, double largestEigenvalue, CancellationToken cancellation)
        where T : INumber<T>
    {
        var (half, aggregates) = (grid.Half, tentative.Aggregates);
        int each = tentative.Fine.Count / half.Size, columns = aggregates.Count * each;
        var firstColumn = new int[half.Rows];
        Blocks.For(half.Rows, [MethodImpl(Simd.Hot)] (start, end) =>
        {
            for (int i = start; i < end; i++) firstColumn[i] = aggregates.Of[i / grid.BlocksPerNode] * each;
        }, 4);
        double omega = Damping / largestEigenvalue;
        var rows =
            new RowAssembly(half.Rows, half.Size * half.Size, () => new RowMaker(grid, tentative, firstColumn, omega).Make);
        return BlockCsr.Of<T>(half.Size, columns, rows, cancellation);
    }

    private sealed class RowMaker
    {
        private readonly BlockGrid grid;
        private readonly TentativeProlongator tentative;
        private readonly int[] firstColumn;
        private readonly double omega;
        private readonly int size, each, columns;
        private readonly BlockAccumulator product, smoothed, row;
        private readonly double[] unscale = new double[9], damped = new double[9];
        private readonly double negligible = Negligible;
        private double[] squares = [];

        public RowMaker(BlockGrid grid, TentativeProlongator tentative, int[] firstColumn, double omega)
        {
            (this.grid, this.tentative, this.firstColumn, this.omega, size) =
                (grid, tentative, firstColumn, omega, grid.Half.Size);
            each = tentative.Fine.Count / size;
            columns = tentative.Aggregates.Count * each;

            // The columns after the last take the nodes that have no aggregate.
            product = BlockAccumulator.For(size, columns + each);
            (smoothed, row) = (BlockAccumulator.For(size, columns), BlockAccumulator.For(size, columns));
        }

        [MethodImpl(Simd.Hot)]
        public BlockAccumulator Make(int i)
        {
            var (b, k, own, width) = (tentative.Fine.Values, tentative.Fine.Count, firstColumn[i], product.Width);
            if (own == columns) return row;

            // The parts of S⁻¹(B − ωD⁻¹AB), aggregate by aggregate.
            for (int r = 0, e = 0; r < size; r++)
            {
                double inverse = unscale[r * size + r] = 1 / (grid.Scale?[i * width + r] ?? 1);
                for (int c = 0; c < size; c++, e++)
                    damped[e] = -omega * grid.Unit * inverse * grid.InverseDiagonal[i * size * size + e];
            }

            for (int u = 0; u < each; u++) smoothed.AddProduct(own + u, unscale, size, b.AsSpan(i * size * k + u * size), k);
            if (omega > 0) product.AddSymmetricProduct(grid.Half, i, b, each, firstColumn);
            double least = negligible * negligible * MeasureParts();
            for (int part = 0, first = 0; first < product.Count; part++, first += each)
            {
                int column = product.Columns[first];
                if (column == columns) continue;
                for (int u = 0; u < each; u++)
                    smoothed.AddProduct((squares[part] < least ? own : column) + u, damped, size, product.Sum(first + u), width);
            }

            // Each part times its aggregate's R⁻¹.
            for (int first = 0; first < smoothed.Count; first += each)
            {
                int column = smoothed.Columns[first];
                var inverse = tentative.InverseOfR.AsSpan(column * size * k);
                for (int v = 0; v < each; v++)
                {
                    for (int u = 0; u <= v; u++)
                        row.AddProduct(column + v, smoothed.Sum(first + u), width, inverse[(u * size * k + v * size)..], k);
                }
            }

            product.Clear();
            smoothed.Clear();
            return row;
        }

        // The squared norm of each aggregate's part of AB, and the largest.
        [MethodImpl(Simd.Hot)]
        private double MeasureParts()
        {
            if (squares.Length < product.Count) squares = new double[2 * product.Count];
            double largest = 0;
            for (int part = 0, first = 0; first < product.Count; part++, first += each)
            {
                var sum = product.Sum(first);
                double square = 0;
                for (int r = 0; r < sum.Length; r += product.Width)
                {
                    foreach (double entry in sum.Slice(r, size)) square += grid.Unit * entry * (grid.Unit * entry);
                }

                largest = Math.Max(largest, squares[part] = square);
            }

            return largest;
        }
    }
}
