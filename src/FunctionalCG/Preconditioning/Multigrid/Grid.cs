using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// One level's matrix A while the hierarchy is set up. Coarsening works on A in double, where constants are nearly null
/// vectors. The cycle keeps only Â = unit·SAS, which has a unit diagonal and so is safe in float.
/// </summary>
internal sealed class Grid
{
    private const double LargestScale = 1e30;

    // Smoothing alone deals with a row whose other entries add up to less than this share of its diagonal.
    private const double Dominant = 0.2;

    /// <param name="matrix">A. Its rows need not be sorted.</param>
    /// <param name="diagonal">Its diagonal.</param>
    /// <param name="terms">For each diagonal entry, the size of the finest level's entries that were added up in it.</param>
    /// <param name="unit">A power of two that brings the middle of the finest diagonal's range near 1.</param>
    /// <param name="rounding">The share of its terms below which a sum is only rounding.</param>
    public Grid(Csr<double> matrix, double[] diagonal, double[] terms, double unit, double rounding)
    {
        (Matrix, Terms, Unit, Rounding) = (matrix, terms, unit, rounding);
        (Scale, Strongest) = (Buffers.Uninitialized<float>(Size), Buffers.Uninitialized<float>(Size));
        Blocks.For(Size, [MethodImpl(Simd.Hot)] (start, end) =>
        {
            // A node without energy is a whole floating component. It is scaled as if it were firmly grounded.
            for (int i = start; i < end; i++)
            {
                double energy = diagonal[i] > rounding * terms[i] ? diagonal[i] : terms[i];
                Scale[i] = energy > 0 ? (float)double.MinNative(1 / Math.Sqrt(unit * energy), LargestScale) : 1;
            }
        }, 4);
        SpectralBound = Blocks.Fold(Size, Survey, Math.Max, matrix.Cost);
    }

    public int Size => Matrix.Rows;

    public Csr<double> Matrix { get; }

    public double[] Terms { get; }

    public double Unit { get; }

    public double Rounding { get; }

    /// <summary>The diagonal of S.</summary>
    public float[] Scale { get; }

    /// <summary>Turns an entry of A into that of Â.</summary>
    public Scaled<double, T> Scaling<T>() where T : INumber<T> => new(Unit, Scale, Scale);

    /// <summary>Each row's strongest coupling, the largest −Âᵢⱼ; or 0 where smoothing alone deals with the row.</summary>
    public float[] Strongest { get; }

    /// <summary>Gershgorin's bound on the eigenvalues of Â.</summary>
    public double SpectralBound { get; }

    /// <summary>The next level, whose rows and their <see cref="Terms"/> an assembly makes.</summary>
    public Grid Coarser(RowAssembly rows, double[] diagonal, double[] terms, CancellationToken cancellation)
    {
        var (starts, indices, values) = rows.Run<double>(cancellation);
        return new(new(terms.Length, terms.Length, starts, indices, values), diagonal, terms, Unit, Rounding);
    }

    /// <summary>Â, with sorted rows.</summary>
    public Csr<double> ScaledMatrix()
    {
        var (starts, indices) = (Matrix.Starts[..(Size + 1)], Matrix.Indices[..Matrix.NonZeros]);
        var (values, scaling) = (new double[indices.Length], Scaling<double>());
        for (int i = 0; i < Size; i++)
        {
            for (int k = starts[i]; k < starts[i + 1]; k++) values[k] = scaling.Map(i, indices[k], Matrix.Values[k]);
        }

        return CsrCleaner.Clean(new Csr<double>(Size, Size, starts, indices, values));
    }

    /// <summary>The <see cref="Terms"/> of Â.</summary>
    public double[] ScaledTerms() => [.. Terms.Select((term, i) => term * Unit * Scale[i] * Scale[i])];

    [MethodImpl(Simd.Hot)]
    private double Survey(int start, int end)
    {
        var (starts, indices, values, scale) = (Matrix.Starts, Matrix.Indices, Matrix.Values, Scale);
        double bound = 1;
        for (int i = start; i < end; i++)
        {
            double sum = 0, lowest = 0, s = scale[i];
            for (int k = starts[i], last = starts[i + 1]; k < last; k++)
            {
                sum += Math.Abs(values[k]);
                lowest = double.MinNative(lowest, values[k] * scale[indices[k]]);
            }

            sum *= Unit * s * s;
            bound = double.MaxNative(bound, sum);
            Strongest[i] = sum > 1 + Dominant ? (float)(-lowest * Unit * s) : 0;
        }

        return bound;
    }
}
