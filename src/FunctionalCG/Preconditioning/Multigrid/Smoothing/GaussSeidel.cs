using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// Block Gauss-Seidel: forwards before the coarse correction and backwards after it, in the order of the matrix's stripes.
/// Each sweep reads one triangle once, and the forward one yields its residual on the way.
/// </summary>
internal sealed class GaussSeidel<T> : Smoother<T> where T : INumber<T>
{
    private readonly BlockCsr<T> factors;
    private readonly Stripes stripes;
    private readonly int sweeps;
    private readonly Pool<T[]> corrections;
    private readonly ISweeps<T> kernels;

    public GaussSeidel(BlockGrid grid, int sweeps)
    {
        (factors, stripes, this.sweeps) =
            (grid.Half.Scaled(grid.Unit, grid.Scale, grid.Scale, grid.Room<T>()), grid.Matrix.Stripes, sweeps);
        Blocks.For(factors.Rows, (start, end) => PlaceInverses(grid.InverseDiagonal, grid.Scale, start, end), 16);
        int length = grid.Matrix.Length;
        corrections = new(() => Buffers.Uninitialized<T>(length));
        kernels = factors.Kernels;
    }

    private GaussSeidel(GaussSeidel<T> single, int width)
    {
        (factors, stripes, sweeps) = (single.factors, single.stripes, single.sweeps);
        corrections = new(() => Buffers.Uninitialized<T>(factors.Rows * factors.Width * width));
        kernels = BlockColumnKernels<T>.For(factors.Size, width);
    }

    public override Smoother<T> ForColumns(int width) => new GaussSeidel<T>(this, width);

    public override (T[] X, T[] Residual) Presmooth(T[] b, T[] one, T[] other)
    {
        Forward(b, one, other);
        for (int sweep = 1; sweep < sweeps; sweep++)
        {
            var correction = corrections.Take();
            Forward(other, correction, other);
            Blas.AddScaled(one, T.One, correction, one);
            corrections.Return(correction);
        }

        return (one, other);
    }

    public override T[] Postsmooth(T[] b, T[] x, T[] spare)
    {
        for (int sweep = 1; sweep < sweeps; sweep++)
        {
            Blas.Copy(b, spare);
            Backward(spare, x);
        }

        Backward(b, x);
        return x;
    }

    private void Forward(T[] b, T[] x, T[] residual) =>
        stripes.Forward((start, end) => kernels.SweepForward(factors, b, x, residual, start, end));

    private void Backward(T[] b, T[] x) => stripes.Backward((start, end) => kernels.SweepBackward(factors, b, x, start, end));

    // The inverse of each scaled diagonal block takes that block's place.
    [MethodImpl(Simd.Hot)]
    private void PlaceInverses(double[] inverses, double[]? scale, int start, int end)
    {
        var (values, size, width) = (factors.Values, factors.Size, factors.Width);
        for (int i = start, from = start * size * size; i < end; i++)
        {
            for (int r = i * width, to = (factors.Starts[i + 1] - 1) * size * size; r < i * width + size; r++)
            {
                for (int c = i * width; c < i * width + size; c++)
                    values[to++] = Real.From<T>(inverses[from++] / (scale is null ? 1 : scale[r] * scale[c]));
            }
        }
    }
}
