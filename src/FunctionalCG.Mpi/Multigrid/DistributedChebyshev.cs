using FunctionalCG.Kernels;
using FunctionalCG.Preconditioning;

namespace FunctionalCG.Mpi;

/// <summary>Chebyshev smoothing with the whole matrix, so it is the same polynomial however the rows are shared.</summary>
internal sealed class DistributedChebyshev : Smoother<float>
{
    private readonly DistributedMat<float> matrix;
    private readonly double[] weights;

    public DistributedChebyshev(DistributedGrid grid, int degree)
    {
        matrix = grid.ScaledMatrix();
        double bound = matrix.InnerProduct.Largest(grid.Local.SpectralBound);
        var (trial, _) = Trial.Run(matrix, new Identity<float>(matrix.Rows), 0, trial => trial.Steps >= Chebyshev.LanczosSteps);
        Largest = trial.Steps == 0 ? bound : Chebyshev.Largest(trial.LargestEigenvalue, bound);
        weights = Chebyshev.Weights(Largest, bound, degree);
    }

    /// <summary>The largest eigenvalue, or a little more.</summary>
    public double Largest { get; }

    // From zero, the first two sweeps are one that starts from b.
    public override (float[] X, float[] Residual) Presmooth(float[] b, float[] one, float[] other)
    {
        Sweep(weights[0], b, weights[1], b, -weights[0] * weights[1], one);
        var x = Sweeps(weights.AsSpan(2), b, one, other);
        var residual = x == one ? other : one;
        Sweep(0, x, 1, b, -1, residual);
        return (x, residual);
    }

    public override float[] Postsmooth(float[] b, float[] x, float[] spare) => Sweeps(weights, b, x, spare);

    private float[] Sweeps(ReadOnlySpan<double> steps, float[] b, float[] x, float[] spare)
    {
        foreach (double weight in steps)
        {
            Sweep(1, x, weight, b, -weight, spare);
            (x, spare) = (spare, x);
        }

        return x;
    }

    private void Sweep(double ofX, float[] x, double ofB, float[] b, double ofProduct, float[] result)
    {
        matrix.Multiply(x, result);
        Blocks.For(matrix.Rows, (start, end) => Precision.Blend(ofX, x, ofB, b, ofProduct, result, start, end));
    }
}
