using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>The transfer by a prolongator in blocks.</summary>
internal sealed class BlockTransfer<T>(BlockCsr<T> p) : Transfer<T> where T : INumber<T>
{
    private readonly TransposedProduct<T> restriction = new(p);

    public override void Restrict(T[] fine, T[] coarse) => restriction.Multiply(fine, coarse);

    public override void Correct(T[] coarse, T[] fine, T[] spare) => p.Multiply(coarse, fine, add: true);
}
