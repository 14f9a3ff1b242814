using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// The conjugate gradient method of Hestenes and Stiefel (1952) for a symmetric positive definite A, in its practical,
/// preconditioned form, with one product a step:
/// α = rᵀz / dᵀAd, x ← x + αd, r ← r − αAd, z = M⁻¹r, β = (rᵀz)ₖ₊₁ / (rᵀz)ₖ, d ← z + βd.
/// </summary>
public static partial class ConjugateGradient
{
    /// <summary>The method as a value, for code that takes any method for Ax = b.</summary>
    public static LinearMethod<T> Method<T>() where T : INumber<T> => Recurrence<T>.Instance;

    private sealed class Recurrence<T>() : DirectionMethod<T>("conjugate gradients") where T : INumber<T>
    {
        public static readonly Recurrence<T> Instance = new();

        internal override bool KeepsCoefficients => true;

        protected override LinearState<T> Advance(LinearState<T> s, Workspace<T> work)
        {
            // q = Ad
            var q = work.Scratch(0);
            var curvature = Curvature<T>.Along(s, q, work);
            if (curvature.Fault is not null) return s with { Ending = curvature.Fault };

            // r ← r − αq and z = M⁻¹r, which takes the place of q
            T alpha = s.Rho / curvature.Value;
            var r = work.Replace(s.R);
            var (z, square, rho) = s.System.UpdateResidual(s.R, alpha, q, r, q);

            // x ← x + αd and d ← z + βd
            T beta = rho / s.Rho;
            var (x, d) = (work.Replace(s.X), work.Replace(s.D));
            Blas.Advance(s.X.Items, s.StepLength(alpha), s.D.Items, z, beta, x.Items, d.Items);

            return Residuals.Check(s.Next(x, r, d, alpha, beta, rho, curvature), square, work);
        }
    }
}
