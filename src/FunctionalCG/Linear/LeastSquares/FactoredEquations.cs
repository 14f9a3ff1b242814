using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// The normal equations with a factor as their preconditioner. Near a solution b − Ax and Aᵀr are all cancellation, and the
/// factor would magnify their rounding by the square of the condition number, so both are summed in twice the precision.
/// </summary>
internal sealed class FactoredEquations(NormalEquations<double> plain, RightPreconditioner factor)
    : NormalEquations<double>(plain)
{
    private readonly MatrixRows rows = new(plain.Problem.A);

    public RightPreconditioner Factor => factor;

    public override bool IsPreconditioned => true;

    protected override void WriteResidual(double[] x, double[] r) => rows.Residual(Problem.B.Items, x, r);

    protected override void MultiplyTransposed(double[] r, double[] s) => rows.MultiplyTransposed(r, s);

    // sᵀz is taken as a sum of squares, which cannot cancel.
    protected override NormalGradient<double> Precondition(NormalGradient<double> gradient)
    {
        var y = factor.MultiplyTransposed(gradient.S);
        return gradient with { Z = factor.Multiply(y), Gamma = Blas.Dot(y, y) };
    }

    // Here Aᵀr is exact but for the rounding of r, and so means something however small it is.
    protected override bool IsRounding(NormalGradient<double> gradient, double square) => false;
}
