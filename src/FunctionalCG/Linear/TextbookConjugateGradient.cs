using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// Conjugate gradients as the textbook derives them, with g = −r: α = −gᵀd / dᵀAd, x ← x + αd, g ← g + αAd,
/// β = gᵀAd / dᵀAd, d ← −g + βd. With a preconditioner, M⁻¹g stands for g in the last two. In exact arithmetic the
/// iterates are those of <see cref="ConjugateGradient"/>, which needs two inner products fewer.
/// </summary>
public static partial class TextbookConjugateGradient
{
    /// <summary>The method as a value, for code that takes any method for Ax = b.</summary>
    public static LinearMethod<T> Method<T>() where T : INumber<T> => Recurrence<T>.Instance;

    private sealed class Recurrence<T>() : DirectionMethod<T>("textbook conjugate gradients") where T : INumber<T>
    {
        public static readonly Recurrence<T> Instance = new();

        internal override bool KeepsCoefficients => true;

        protected override LinearState<T> Advance(LinearState<T> s, Workspace<T> work)
        {
            // q = Ad
            var q = work.Scratch(0);
            var curvature = Curvature<T>.Along(s, q, work);
            if (curvature.Fault is not null) return s with { Ending = curvature.Fault };

            // α minimises f along d
            var product = s.System.A.InnerProduct;
            T alpha = product.Dot(s.R.Items, s.D.Items) / curvature.Value;
            var r = work.Replace(s.R);
            var (z, square, rho) = s.System.UpdateResidual(s.R, alpha, q, r, work.Scratch(1));

            // β makes the next direction conjugate to d
            T beta = -product.Dot(z, q) / curvature.Value;
            var (x, d) = (work.Replace(s.X), work.Replace(s.D));
            Blas.Advance(s.X.Items, s.StepLength(alpha), s.D.Items, z, beta, x.Items, d.Items);

            return Residuals.Check(s.Next(x, r, d, alpha, beta, rho, curvature), square, work);
        }
    }
}
