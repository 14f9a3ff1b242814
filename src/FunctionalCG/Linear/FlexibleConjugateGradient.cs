using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// Flexible conjugate gradients (Notay, 2000), for a symmetric positive definite A and a preconditioner that varies from call to
/// call, such as an inner solve. It makes each direction conjugate to the last one explicitly, at the cost of one more sum:
/// α = rᵀz / dᵀAd, x ← x + αd, r ← r − αAd, z = M⁻¹(r), β = −zᵀAd / dᵀAd, d ← z + βd.
/// </summary>
public static partial class FlexibleConjugateGradient
{
    /// <summary>The method as a value, for code that takes any method for Ax = b.</summary>
    public static LinearMethod<T> Method<T>() where T : INumber<T> => Recurrence<T>.Instance;

    private sealed class Recurrence<T>() : DirectionMethod<T>("flexible conjugate gradients") where T : INumber<T>
    {
        public static readonly Recurrence<T> Instance = new();

        protected override LinearState<T> Advance(LinearState<T> s, Workspace<T> work)
        {
            // q = Ad
            var q = work.Scratch(0);
            var curvature = Curvature<T>.Along(s, q, work);
            if (curvature.Fault is not null) return s with { Ending = curvature.Fault };

            // r ← r − αq and z = M⁻¹(r)
            T alpha = s.Rho / curvature.Value;
            var r = work.Replace(s.R);
            var (z, square, rho) = s.System.UpdateResidual(s.R, alpha, q, r, work.Scratch(1));

            // x ← x + αd and d ← z + βd
            T beta = -s.System.A.InnerProduct.Dot(z, q) / curvature.Value;
            var (x, d) = (work.Replace(s.X), work.Replace(s.D));
            Blas.Advance(s.X.Items, s.StepLength(alpha), s.D.Items, z, beta, x.Items, d.Items);

            return Residuals.Check(s.Next(x, r, d, alpha, beta, rho, curvature), square, work);
        }
    }
}
