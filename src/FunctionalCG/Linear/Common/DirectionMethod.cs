using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// A method that minimises ½xᵀAx − bᵀx along one direction a step, for a symmetric positive definite A. Its states hold r and d
/// near 1 by powers of two, and rᵀM⁻¹r.
/// </summary>
internal abstract class DirectionMethod<T>(string name) : LinearMethod<T>(name) where T : INumber<T>
{
    public sealed override bool NeedsSymmetry => true;

    // d = M⁻¹r, in the same pass as the sums that measure r.
    internal override LinearState<T> FromResidual(LinearState<T> state, Workspace<T> work)
    {
        var (system, r, d) = (state.System, state.R.Items, work.Take());
        int exponent = Residuals.ExponentToRemove(r, system.A.InnerProduct);
        if (exponent != 0) Scalar<T>.ScaleB(r, -exponent, r);

        if (system.Preconditioner is null) Blas.Copy(r, d.Items);
        var sums = system.Preconditioner?.MultiplyAndMeasure(r, d.Items) ?? Blas.SquareAndDot(r, d.Items);
        var (square, rho) = system.A.InnerProduct.Total(sums);
        return Residuals.Check(state with { D = d, RExponent = exponent, DExponent = exponent, Rho = rho }, square, work);
    }
}
