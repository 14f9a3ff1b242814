using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>The transfer by a prolongator in blocks.</summary>
internal sealed class BlockTransfer<T>(BlockCsr<T> p) : Transfer<T> where T : INumber<T>
{
    private readonly TransposedProduct<T> restriction = new(p);

    public override void Restrict(T[] fine, T[] coarse) => restriction.Multiply(fine, coarse);

    public override void Correct(T[] coarse, T[] fine, T[] spare) => p.Multiply(coarse, fine, add: true);

    public override Transfer<T> ForColumns(int width) => new OfColumns(p, BlockColumnKernels<T>.For(p.Size, width));

    private sealed class OfColumns(BlockCsr<T> p, BlockColumnKernels<T> kernels) : Transfer<T>
    {
        private readonly Csr<int> byColumn = p.ByColumn;

        public override void Restrict(T[] fine, T[] coarse) =>
            Blocks.ForRanges(
                p.Columns, (start, end) => kernels.MultiplyTransposed(p, byColumn, fine, coarse, start, end), byColumn.Cost * 16);

        public override void Correct(T[] coarse, T[] fine, T[] spare) =>
            Blocks.ForRanges(p.Rows, (start, end) => kernels.AddProduct(p, coarse, fine, start, end), p.Cost);
    }
}
