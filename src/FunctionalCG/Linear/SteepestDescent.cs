using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// Steepest descent. On Ax = b its line search is exact: d = M⁻¹r, α = rᵀd / dᵀAd, x ← x + αd, r ← r − αAd.
/// </summary>
public static partial class SteepestDescent
{
    private const string Name = "steepest descent";

    /// <summary>The method as a value, for code that takes any method for Ax = b.</summary>
    public static LinearMethod<T> Method<T>() where T : INumber<T> => Recurrence<T>.Instance;

    private sealed class Recurrence<T>() : DirectionMethod<T>(SteepestDescent.Name) where T : INumber<T>
    {
        public static readonly Recurrence<T> Instance = new();

        protected override LinearState<T> Advance(LinearState<T> s, Workspace<T> work)
        {
            // q = Ad
            var q = work.Scratch(0);
            var curvature = Curvature<T>.Along(s, q, work);
            if (curvature.Fault is not null) return s with { Ending = curvature.Fault };

            // r ← r − αq and z = M⁻¹r
            T alpha = s.Rho / curvature.Value;
            var r = work.Replace(s.R);
            var (z, square, rho) = s.System.UpdateResidual(s.R, alpha, q, r, q);

            // x ← x + αd and d ← z: nothing of the old direction is kept
            var (x, d) = (work.Replace(s.X), work.Replace(s.D));
            Blas.Advance(s.X.Items, s.StepLength(alpha), s.D.Items, z, T.Zero, x.Items, d.Items);

            return Residuals.Check(s.Next(x, r, d, alpha, T.Zero, rho, curvature), square, work);
        }
    }
}
