using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// BiCGSTAB of van der Vorst (1992), for any square A, with two products a step. With a fixed shadow residual r̂ and ρ = r̂ᵀr:
/// d = M⁻¹p, v = Ad, α = ρ / r̂ᵀv, h = r − αv, z = M⁻¹h, t = Az, ω = tᵀh / tᵀt, x ← x + αd + ωz, r ← h − ωt,
/// β = (ρₖ₊₁ / ρₖ)(α / ω), p ← r + β(p − ωv). M acts from the right, so r is b − Ax. Where ρ or r̂ᵀv is lost in rounding, the
/// method restarts with a new r̂.
/// </summary>
public static partial class BiCGStab
{
    /// <summary>The method as a value, for code that takes any method for Ax = b.</summary>
    public static LinearMethod<T> Method<T>() where T : INumber<T> => Recurrence<T>.Instance;

    private sealed class Recurrence<T>() : LinearMethod<T>("BiCGStab") where T : INumber<T>
    {
        public static readonly Recurrence<T> Instance = new();

        /// <summary>Where the best ω is zero, this share of ‖h‖/‖t‖ goes on instead (Sleijpen and van der Vorst, 1995).</summary>
        private const double ForcedCosine = 0.7;

        /// <summary>Each forced ω lets the residual grow, so only a small system is solved in that way.</summary>
        private const int MostForcedInARow = 16;

        private const string Singular = "AM⁻¹ maps the residual to zero, so the matrix or the preconditioner is singular.";

        private const string Skew = "AM⁻¹ turns every residual by a right angle, as a skew-symmetric matrix does.";

        // r̂ = r, unless that would break down at once.
        protected override LinearState<T> Begin(LinearState<T> s, Workspace<T> work)
        {
            s = work.Normalized(s);
            var p = work.Scale(T.One, s.R);
            var d = work.Precondition(p);
            var (v, normOfR) = (work.Take(), work.Norm(p));
            var onV = Projection<T>.OfProduct(d, v, p, work);
            if (onV.Norm == 0) return work.End(s, Outcome.Stagnated, Singular);
            var shadow = work.AddScaled(p, onV.IsSlight(normOfR) ? Scalar<T>.FromDouble(normOfR / onV.Norm) : T.Zero, v);
            return work.Carry(s, d, [work.Dot(shadow, p), Scalar<T>.FromDouble(work.Norm(shadow)), T.Zero], [p, shadow]);
        }

        protected override LinearState<T> Advance(LinearState<T> s, Workspace<T> work)
        {
            var (oldP, shadow) = (s.Vectors[0], s.Vectors[1]);
            var (oldRho, normOfShadow, forced) = (s.Scalars[0], Scalar<T>.ToDouble(s.Scalars[1]), s.Scalars[2]);

            // The step of biconjugate gradients: h = r − αv
            var v = work.Take();
            var pivot = Projection<T>.OfProduct(s.D, v, shadow, work);
            if (!T.IsFinite(pivot.Dot)) return s with { Ending = Residuals.NonFinite };
            if (pivot.IsLost(normOfShadow)) return work.Restart(s with { Iteration = s.Iteration + 1, Alpha = T.Zero });
            T alpha = oldRho / pivot.Dot;
            var h = work.Replace(s.R);
            var (z, squareOfH, _) = work.SubtractAndPrecondition(s.R, alpha, v, h);

            // The step of least residual along z
            var t = work.Take();
            var onT = Projection<T>.OfProduct(z, t, h, work);
            double normOfH = Scalar<T>.Sqrt(squareOfH);
            forced = onT.IsSlight(normOfH) ? forced + T.One : T.Zero;
            T omega = onT.Norm == 0 ? T.Zero
                : T.IsZero(forced) ? onT.Coefficient
                : Scalar<T>.FromDouble(ForcedCosine * normOfH / onT.Norm);

            // x ← x + αd + ωz, r = h − ωt, and p − ωv
            var (x, r, p) = (work.Replace(s.X), work.Replace(h), work.Replace(oldP));
            (T alongD, T alongZ) = (s.StepLength(alpha), s.StepLength(omega));
            var (square, rho) = work.Sum((start, end) =>
            {
                Combination.Of(T.One, s.X.Items, alongD, s.D.Items, alongZ, z.Items, x.Items, start, end);
                Simd.AddScaled(h.Items, -omega, t.Items, r.Items, start, end);
                Simd.AddScaled(oldP.Items, -omega, v.Items, p.Items, start, end);
                return new(Simd.Dot(r.Items, r.Items, start, end), Simd.Dot(shadow.Items, r.Items, start, end));
            });

            var next = work.Stepped(work.Carry(s with { X = x, R = r, Alpha = alpha }, r, vectors: []), square);
            var onR = new Projection<T>(rho, square, Scalar<T>.Sqrt(square));
            if (next.Ending is not null) return next;
            if (forced >= T.CreateTruncating(MostForcedInARow)) return work.End(next, Outcome.Stagnated, Skew);
            if (T.IsZero(omega) || onR.IsLost(normOfShadow)) return work.Restart(next);

            // p ← r + β(p − ωv) and d = M⁻¹p
            T beta = rho / oldRho * (alpha / omega);
            var (d, _, _) = work.SubtractAndPrecondition(r, -beta, p, p, replaced: s.D);
            return work.Carry(next with { Beta = beta }, d, [rho, s.Scalars[1], forced], [p, shadow]);
        }
    }
}
