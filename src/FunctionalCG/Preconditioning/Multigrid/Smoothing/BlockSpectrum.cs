using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// The top of the spectrum of D⁻¹A, by Lanczos on a few stripes. Smoothing a prolongator needs a typical value rather than a
/// bound, so that serves, at a small part of the cost of products with the whole matrix.
/// </summary>
internal static class BlockSpectrum
{
    private const int StripesSampled = 4, LanczosSteps = 8;

    // That of a Laplacian. Less is found only where rows hardly need a coarse level.
    private const double Least = 1.5;

    public static double Largest(BlockGrid grid)
    {
        int even = (grid.Matrix.Stripes.Count + 1) / 2, length = grid.Matrix.Length;
        var found = new double[Math.Clamp(even / 4, 1, StripesSampled)];
        var (v, product) = (Buffers.Uninitialized<double>(length), Buffers.Uninitialized<double>(length));
        Team.Run(found.Length, k => found[k] = Lanczos(grid, 2 * (int)((k + 0.5) * even / found.Length), v, product));
        return Math.Max(found.Average(), Least);
    }

    // The rows of an even stripe reach no other, so it is a principal submatrix.
    [MethodImpl(Simd.Hot)]
    private static double Lanczos(BlockGrid grid, int stripe, double[] v, double[] product)
    {
        var (half, (start, end), size, width) = (grid.Half, grid.Matrix.Stripes[stripe], grid.Half.Size, grid.Half.Width);
        int first = start * width, length = (end - start) * width;
        var (u, previous) = (new double[length], new double[length]);
        for (int k = 0; k < length; k++) u[k] = Probe.Entry(k) * Math.Sqrt(grid.Weights?[first + k] ?? 1);

        var (diagonal, squaredOffDiagonal) = (new List<double>(), new List<double>());
        for (double last = double.PositiveInfinity; diagonal.Count < LanczosSteps; (u, previous) = (previous, u))
        {
            var solved = v.AsSpan(first, length);
            solved.Clear();
            for (int i = 0, e = start * size * size; i < length; i += width)
            {
                for (int r = 0; r < size; r++)
                {
                    for (int c = 0; c < size; c++) solved[i + r] += grid.InverseDiagonal[e++] * u[i + c];
                }
            }

            half.Kernels.MultiplySymmetric(half, v, product, start, end);
            double square = Simd.Dot<double>(solved, u);
            double alpha = grid.Unit * Simd.Dot<double>(solved, product.AsSpan(first)) / square;
            if (!(square > 0 && double.IsFinite(alpha)) || (diagonal.Count > 0 && square < 1e-8 * last)) break;
            diagonal.Add(alpha);
            squaredOffDiagonal.Add(square / last);
            for (int k = 0; k < length; k++)
                previous[k] = grid.Unit * product[first + k] - alpha * u[k] - square / last * previous[k];
            last = square;
        }

        return Probe.LargestEigenvalue(diagonal, squaredOffDiagonal);
    }
}
