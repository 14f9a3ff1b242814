using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// The near null vector v of diffusion in other units, such as a normalised Laplacian: what smoothing leaves of a positive
/// vector when it works on Av = 0 (Brezina and others). Constants are then nearly in the null space of VAV.
/// </summary>
internal static class RelaxedVector
{
    private const int Relaxations = 8;

    // Near a fixed boundary the vector falls towards zero, and has to stay positive.
    private const double Least = 0.01;

    public static double[] Of<T>(Grid grid, Smoother<T> smoother, LevelWork<T> work) where T : INumber<T>
    {
        var (x, spare) = (work.X, work.Spare);
        Array.Fill(x, T.One);
        for (int k = 0; k < Relaxations; k++)
        {
            Blas.Clear(work.B);
            if (smoother.Postsmooth(work.B, x, spare) != x) (x, spare) = (spare, x);
        }

        var v = Buffers.Uninitialized<double>(grid.Size);
        Blocks.For(v.Length, [MethodImpl(Simd.Hot)] (start, end) =>
        {
            for (int i = start; i < end; i++)
                v[i] = grid.Scale[i] * (Real.ToDouble(x[i]) is > Least and < 1e6 and var entry ? entry : Least);
        });
        return v;
    }

    /// <summary>The grid of unit·VAV. Scaled to a unit diagonal, it is the same matrix.</summary>
    public static Grid Rescale(Grid grid, double[] v)
    {
        var (a, unit) = (grid.Matrix, grid.Unit);
        var (values, diagonal) = (Buffers.Uninitialized<double>(a.NonZeros), Buffers.Uninitialized<double>(a.Rows));
        Blocks.For(a.Rows, [MethodImpl(Simd.Hot)] (start, end) =>
        {
            var (starts, indices, entries) = (a.Starts, a.Indices, a.Values);
            for (int i = start; i < end; i++)
            {
                for (int k = starts[i], last = starts[i + 1]; k < last; k++)
                    values[k] = unit * entries[k] * (v[i] * v[indices[k]]);
                diagonal[i] = unit * grid.Terms[i] * (v[i] * v[i]);
            }
        }, a.Cost);
        return new(new(a.Rows, a.Rows, a.Starts, a.Indices, values), diagonal, diagonal, 1, grid.Rounding);
    }
}
