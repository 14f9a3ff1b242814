using System.Numerics;

namespace FunctionalCG.Kernels;

internal static class BlockKernels
{
    public static BlockKernels<T> For<T>(int size) where T : INumber<T> => size switch
    {
        1 => new BlockKernels<T, One>(),
        2 => new BlockKernels<T, Two>(),
        3 => new BlockKernels<T, Three>(),
        _ => throw new ArgumentOutOfRangeException(nameof(size)),
    };
}

/// <summary>The two halves of Gauss-Seidel over the rows [start, end), on one thread.</summary>
internal interface ISweeps<T> where T : INumber<T>
{
    /// <summary>
    /// One stripe's part of x = (D + L)⁻¹b and of the residual, which is −Lᵀx. Each row has L's blocks and then D⁻¹.
    /// The residual may be b.
    /// </summary>
    void SweepForward(BlockCsr<T> factors, T[] b, T[] x, T[] residual, int start, int end);

    /// <summary>One stripe's part of x ← (D + Lᵀ)⁻¹(b − Lx), from the same factors. It uses b up.</summary>
    void SweepBackward(BlockCsr<T> factors, T[] b, T[] x, int start, int end);
}

/// <summary>The loops over the rows [start, end) of a <see cref="BlockCsr{T}"/>, on one thread.</summary>
internal abstract class BlockKernels<T> : ISweeps<T> where T : INumber<T>
{
    /// <summary>y = Ax, or y ← y + Ax.</summary>
    public abstract void Multiply(BlockCsr<T> a, T[] x, T[] y, bool add, int start, int end);

    /// <summary>
    /// Adds these rows' part of Aᵀx to the vector that begins at y[offset]. The offset is trusted, and may be negative.
    /// </summary>
    public abstract void AddTransposed(BlockCsr<T> a, T[] x, T[] y, int offset, int start, int end);

    /// <summary>One stripe's part of y = (H + Hᵀ)x.</summary>
    public abstract void MultiplySymmetric(BlockCsr<T> half, T[] x, T[] y, int start, int end);

    public abstract void SweepForward(BlockCsr<T> factors, T[] b, T[] x, T[] residual, int start, int end);

    public abstract void SweepBackward(BlockCsr<T> factors, T[] b, T[] x, int start, int end);

    /// <summary>See <see cref="BlockCsr{T}.Scaled"/>.</summary>
    public abstract void Scale<TOther>(
        BlockCsr<T> a, double factor, double[]? left, double[]? right, TOther[] result, int start, int end)
        where TOther : INumber<TOther>;
}
