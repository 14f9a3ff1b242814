using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// One level of blocks while the hierarchy is set up. Its matrix is unit·A. A coarse unknown's basis function has length 1,
/// weighted by the finest diagonal, so coarse levels need no scaling, and the terms that add up to their entries are about 1.
/// </summary>
internal sealed class BlockGrid
{
    // A diagonal block's inverse has to stay positive definite in float.
    private const double LeastPivot = 1e-5;

    private object? room;

    /// <param name="matrix">A.</param>
    /// <param name="blocksPerNode">How many adjacent rows of blocks make a node.</param>
    /// <param name="weights">The finest level's diagonal times the unit, with 1 for no row; null on any other level.</param>
    /// <param name="unit">See <see cref="Finest{T}.Unit"/>; 1 on any level but the finest.</param>
    /// <param name="rounding">The share of its terms below which a sum is only rounding.</param>
    public BlockGrid(BlockTriangle<double> matrix, int blocksPerNode, double[]? weights, double unit, double rounding)
    {
        (Matrix, BlocksPerNode, Weights, Unit, Rounding) = (matrix, blocksPerNode, weights, unit, rounding);
        InverseDiagonal = BlockCsr.Room<double>(Half.Size, Half.Rows);
        Blocks.For(Half.Rows, Invert, 8 * Half.Size * Half.Size);
    }

    public BlockTriangle<double> Matrix { get; }

    public BlockCsr<double> Half => Matrix.Half;

    public int BlocksPerNode { get; }

    public int Nodes => Half.Rows / BlocksPerNode;

    public double[]? Weights { get; }

    public double Unit { get; }

    public double Rounding { get; }

    /// <summary>The inverse of each diagonal block. An unknown without energy counts as firmly grounded.</summary>
    public double[] InverseDiagonal { get; }

    /// <summary>The diagonal of S, which is exact in float; null where it is all ones.</summary>
    public double[]? Scale =>
        field ??= Weights is null ? null : Real.Map(Weights, static weight => (float)(1 / Math.Sqrt(weight)));

    /// <summary>Room for other blocks in H's pattern. Learning works in it, and then the smoother takes it over.</summary>
    public BlockCsr<T> Room<T>() where T : INumber<T> => (BlockCsr<T>)(room = room as BlockCsr<T> ?? Half.Blank<T>());

    /// <summary>The finest level. It shares the triangle of the matrix's own layout where it can.</summary>
    public static BlockGrid Of<T>(Finest<T> finest, BlockPattern pattern) where T : INumber<T>
    {
        var triangle = finest.Matrix.Blocked is { Triangle: BlockTriangle<double> shared } blocked && blocked.Pattern == pattern
            ? shared
            : pattern.Triangle<T, double>(finest.Matrix.Csr);
        var weights = Real.Map(pattern.Numbering.Import(finest.Diagonal), entry => entry > 0 ? finest.Unit * entry : 1);
        return new(triangle, pattern.BlocksPerNode, weights, finest.Unit, finest.Rounding);
    }

    /// <summary>unit·SAS by scalar rows, one for each place of a vector.</summary>
    [MethodImpl(Simd.Hot)]
    public Csr<double> ScaledMatrix()
    {
        var (half, above, scale) = (Matrix.Half.Scaled<double>(Unit, Scale, Scale), Half.ByColumn, Scale);
        int size = half.Size, width = half.Width, capacity = checked(2 * half.Count * size * size + Matrix.Length), count = 0;
        var starts = new int[Matrix.Length + 1];
        var (indices, values) = (Buffers.Uninitialized<int>(capacity), Buffers.Uninitialized<double>(capacity));
        for (int place = 0; place < Matrix.Length; starts[++place] = count)
        {
            var (i, r) = Math.DivRem(place, width);
            (indices[count], values[count++]) = (place, r < size ? 0 : 1);
            for (int k = half.Starts[i]; k < half.Starts[i + 1] && r < size; k++)
                Append(half.Indices[k], (k * size + r) * size, 1);
            for (int k = above.Starts[i]; k < above.Starts[i + 1] && r < size; k++)
                Append(above.Indices[k], above.Values[k] * size * size + r, size);
        }

        return CsrCleaner.Clean(new Csr<double>(Matrix.Length, Matrix.Length, starts, indices, values));

        void Append(int column, int first, int step)
        {
            for (int c = 0; c < size; c++)
                (indices[count], values[count++]) = (column * width + c, half.Values[first + c * step]);
        }
    }

    // By LDLᵀ, on a block that is filled up to 3 × 3 with the identity.
    [MethodImpl(Simd.Hot)]
    private void Invert(int start, int end)
    {
        var (values, size, width) = (Half.Values, Half.Size, Half.Width);
        Span<double> a = stackalloc double[9], terms = stackalloc double[3];
        for (int i = start; i < end; i++)
        {
            a.Clear();
            terms.Fill(1);
            for (int r = 0, block = (Half.Starts[i + 1] - 1) * size * size; r < size; r++)
            {
                terms[r] = Weights?[i * width + r] ?? 1;
                for (int c = 0; c <= r; c++) a[3 * r + c] = Unit * (values[block + r * size + c] + values[block + c * size + r]);
            }

            double d0 = 1 / Pivot(a[0], a[0], terms[0]), l10 = a[3] * d0, l20 = a[6] * d0;
            double d1 = 1 / Pivot(a[4] - l10 * a[3], a[4], terms[1]), l21 = (a[7] - l20 * a[3]) * d1;
            double d2 = 1 / Pivot(a[8] - l20 * a[6] - l21 * (a[7] - l20 * a[3]), a[8], terms[2]), m20 = l10 * l21 - l20;
            (a[8], a[7], a[6]) = (d2, -l21 * d2, m20 * d2);
            (a[4], a[3], a[0]) = (d1 - l21 * a[7], -l10 * d1 - l21 * a[6], d0 + l10 * l10 * d1 + m20 * a[6]);
            (a[1], a[2], a[5]) = (a[3], a[6], a[7]);
            for (int r = 0, k = i * size * size; r < size; r++)
            {
                for (int c = 0; c < size; c++) InverseDiagonal[k++] = a[3 * r + c];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Pivot(double pivot, double diagonal, double terms) =>
        diagonal > Rounding * terms ? Math.Max(Math.Abs(pivot), LeastPivot * diagonal) : terms;
}
