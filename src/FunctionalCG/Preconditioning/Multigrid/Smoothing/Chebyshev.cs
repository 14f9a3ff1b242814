using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>The polynomial of a Chebyshev smoother.</summary>
internal static class Chebyshev
{
    public const int LanczosSteps = 8;

    private const double Margin = 1.1; // Lanczos comes from below.

    /// <summary>The largest eigenvalue or a little more, from Lanczos's estimate and Gershgorin's bound.</summary>
    public static double Largest(double estimate, double bound) => Math.Min(bound, Margin * Math.Max(estimate, 1));

    /// <summary>One over its roots, on the upper part of the spectrum, which the coarse level cannot see.</summary>
    public static double[] Weights(double largest, double bound, int degree)
    {
        var (weights, lowest) = (new double[degree], Math.Max(largest / (2 * degree + 1.5), 2 - bound));
        for (int k = 0; k < degree; k++)
            weights[k] = 2 / (largest + lowest - (largest - lowest) * Math.Cos(Math.PI * (k + 0.5) / degree));
        return weights;
    }
}

/// <summary>
/// Chebyshev smoothing, for a matrix with a unit diagonal: x ← x + ω(b − Ax) for each of a few weights ω. It needs only
/// products, so it runs on all threads and in SIMD lanes, and being a polynomial in A it keeps the cycle symmetric.
/// </summary>
internal sealed class Chebyshev<T> : Smoother<T> where T : INumber<T>
{
    private readonly SparseLayout<T> matrix;
    private readonly Wavefront wavefront;
    private readonly Sweep[] opening;
    private readonly Sweep[] closing;
    private int width = 1;

    public Chebyshev(SparseLayout<T> matrix, Grid grid, int degree, LevelWork<T> work)
    {
        (this.matrix, wavefront) = (matrix, Wavefront.For(grid.Matrix));
        Largest = Chebyshev.Largest(EstimateLargestEigenvalue(work, grid.SpectralBound), grid.SpectralBound);
        closing =
            Array.ConvertAll(Chebyshev.Weights(Largest, grid.SpectralBound, degree), weight => new Sweep(1, weight, -weight));

        // From zero, the first two sweeps are one that starts from b. The residual takes the place that this frees.
        var (first, second) = (closing[0].OfB, closing[1].OfB);
        opening = [new(first, second, -first * second), .. closing[2..], new(0, 1, -1)];
    }

    /// <summary>The largest eigenvalue, or a little more.</summary>
    public double Largest { get; }

    public override (T[] X, T[] Residual) Presmooth(T[] b, T[] one, T[] other)
    {
        var (last, beforeLast) = Run(opening, b, b, one, other);
        return (beforeLast, last);
    }

    public override T[] Postsmooth(T[] b, T[] x, T[] spare) => Run(closing, b, x, spare, x).Last;

    public override Smoother<T> ForColumns(int width)
    {
        var copy = (Chebyshev<T>)MemberwiseClone();
        copy.width = width;
        return copy;
    }

    // The sweeps start from x, and write to the two arrays in turn.
    private (T[] Last, T[] BeforeLast) Run(Sweep[] sweeps, T[] b, T[] x, T[] even, T[] odd)
    {
        wavefront.Run(sweeps.Length, (k, start, end) =>
        {
            var (input, output) = k % 2 == 1 ? (even, odd) : (k == 0 ? x : odd, even);
            if (width == 1) matrix.Multiply(input, output, start, end);
            else matrix.MultiplyColumns(input, output, width, add: false, start, end);
            Precision.Blend(sweeps[k].OfX, input, sweeps[k].OfB, b, sweeps[k].OfProduct, output, start * width, end * width);
        });
        return sweeps.Length % 2 == 1 ? (even, odd) : (odd, even);
    }

    private double EstimateLargestEigenvalue(LevelWork<T> work, double bound)
    {
        int n = matrix.Rows;
        var (v, previous, w) = (work.B, work.X, work.Spare);
        Blocks.For(n, [MethodImpl(Simd.Hot)] (start, end) =>
        {
            for (int i = start; i < end; i++) (v[i], previous[i]) = (Real.From<T>(Probe.Entry(i)), T.Zero);
        });

        // Lanczos, with the vectors left unnormalised.
        var (diagonal, squaredOffDiagonal) = (new List<double>(), new List<double>());
        for (double last = double.PositiveInfinity; diagonal.Count < Chebyshev.LanczosSteps; (previous, v, w) = (v, w, previous))
        {
            var sums = Blocks.Sum<T>(n, (start, end) =>
            {
                matrix.Multiply(v, w, start, end);
                return new(Simd.Dot(v, v, start, end), Simd.Dot(v, w, start, end));
            }, matrix.Cost);
            var (square, product) = (Real.ToDouble(sums.First), Real.ToDouble(sums.Second));
            if (!(square > 1e-20 && double.IsFinite(product)) || (diagonal.Count > 0 && square < 1e-8 * last)) break;
            diagonal.Add(product / square);
            squaredOffDiagonal.Add(square / last);

            // The estimate only grows, and the bound then takes its place.
            if (Chebyshev.Largest(Probe.LargestEigenvalue(diagonal, squaredOffDiagonal), bound) == bound) break;
            var (alpha, beta) = (product / square, square / last);
            Blocks.For(n, (start, end) => Precision.Blend(-alpha, v, -beta, previous, 1, w, start, end));
            last = square;
        }

        return Probe.LargestEigenvalue(diagonal, squaredOffDiagonal);
    }

    /// <summary>x ← OfX·x + OfB·b + OfProduct·Ax.</summary>
    private readonly record struct Sweep(double OfX, double OfB, double OfProduct);
}
