using System.Numerics;

namespace FunctionalCG.Kernels;

/// <summary>
/// A symmetric matrix of blocks as A = H + Hᵀ, in half the bytes. A row of H has the blocks whose columns precede it in the
/// order of the stripes, and last of all half of its diagonal block.
/// </summary>
internal sealed record BlockTriangle<T>(BlockCsr<T> Half, Stripes Stripes) where T : INumber<T>
{
    /// <summary>The length of the vectors that it multiplies.</summary>
    public int Length => Half.Rows * Half.Width;

    /// <summary>y = Ax.</summary>
    public void Multiply(T[] x, T[] y) => Stripes.Forward((start, end) => Half.Kernels.MultiplySymmetric(Half, x, y, start, end));
}
