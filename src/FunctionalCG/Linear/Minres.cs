using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// MINRES of Paige and Saunders (1975), for a symmetric A that may be indefinite, with one product a step. Each x has the least
/// rᵀM⁻¹r in its Krylov space, so M must be positive definite. Lanczos gives vₖ₊₁ = κAzₖ − αvₖ − βvₖ₋₁ with z = M⁻¹v and any
/// scale κ, rotations turn the column (β, α, 1) into (ε, δ, 1), and then dₖ = κzₖ − δdₖ₋₁ − εdₖ₋₂, x ← x + c·dₖ and
/// r ← s·r − c·vₖ₊₁. No square root is taken, so it runs on <see cref="Rational"/>. A state's direction is that of the step
/// that led to it.
/// </summary>
public static partial class Minres
{
    /// <summary>The method as a value, for code that takes any method for Ax = b.</summary>
    public static LinearMethod<T> Method<T>() where T : INumber<T> => Recurrence<T>.Instance;

    private sealed class Recurrence<T>() : LinearMethod<T>("MINRES") where T : INumber<T>
    {
        public static readonly Recurrence<T> Instance = new();

        private const string Indefinite =
            "The preconditioner is not positive definite, as MINRES needs: use the default, or Preconditioner.AbsoluteJacobi.";

        private const string Singular =
            "The matrix is singular to working precision, and b is not in its range: check the constraints and the scaling.";

        public override bool NeedsSymmetry => true;

        protected override LinearState<T> Begin(LinearState<T> s, Workspace<T> work)
        {
            s = work.Normalized(s);
            var v = work.Scale(T.One, s.R);
            var z = work.Precondition(v);
            T rho = work.Dot(v, z);
            var scalars = MinresScalars<T>.First(rho, rho == work.Dot(v, v) ? s.System.A.Magnitude : 0);
            s = work.Carry(s with { Scalars = scalars }, Zeros(), vectors: [v, z, Zeros(), Zeros(), work.Scale(T.One, s.X)]);
            return rho <= T.Zero ? work.End(s, Outcome.BadPreconditioner, Indefinite) : s;

            Vec<T> Zeros() => work.Create(out _);
        }

        protected override LinearState<T> Advance(LinearState<T> s, Workspace<T> work)
        {
            var (v, z, oldV, oldD, leastSquares) = (s.Vectors[0], s.Vectors[1], s.Vectors[2], s.Vectors[3], s.Vectors[4]);
            var k = (MinresScalars<T>)s.Scalars;

            // Lanczos: nextV = κAz − β·oldV − αv
            T kappa = k.Scale(), beta = kappa * k.Rho / k.OldRho;
            var nextV = work.Take();
            T alpha = work.MultiplyAndSum(z, nextV, (start, end) =>
            {
                Combination.Of(kappa, nextV.Items, -beta, oldV.Items, nextV.Items, start, end);
                return new(Simd.Dot(z.Items, nextV.Items, start, end), T.Zero);
            }).First / k.Rho;
            var (nextZ, square, rho) = work.SubtractAndPrecondition(nextV, alpha, v, nextV);
            if (!T.IsFinite(rho)) return s with { Ending = Residuals.NonFinite };
            if (rho <= T.Zero && !T.IsZero(square)) return work.End(s, Outcome.BadPreconditioner, Indefinite);

            // QR: the last two rotations act on the new column, and a new one clears its last entry.
            var (epsilon, above) = k.BeforeLast.Apply(T.Zero, beta);
            var (delta, t) = k.Last.Apply(above, alpha);
            var condition = k.ConditionAfter(kappa, alpha, rho, epsilon, delta, t);
            if (condition.IsNearestToLeastSquares) leastSquares = work.Scale(T.One, s.X);
            if (condition.IsSingular) return work.End(work.Restart(s with { X = leastSquares }), Outcome.Inconsistent, Singular);
            var rotation = Rotation<T>.Of(t, k.Weight, rho);

            // d = κz − δ·d − ε·oldD, x ← x + c·d and r ← s·r − c·nextV
            var (d, x, r, length) = (work.Replace(oldD), work.Replace(s.X), work.Replace(s.R), s.StepLength(rotation.C));
            square = work.Sum((start, end) =>
            {
                Combination.Of(kappa, z.Items, -delta, s.D.Items, -epsilon, oldD.Items, d.Items, start, end);
                Simd.AddScaled(s.X.Items, length, d.Items, x.Items, start, end);
                Combination.Of(rotation.S, s.R.Items, -rotation.C, nextV.Items, r.Items, start, end);
                return new(Simd.Dot(r.Items, r.Items, start, end), T.Zero);
            }).First;

            k = new(rho, kappa * k.Rho, rotation.S * k.Weight, rotation, k.Last, condition);
            var next = s with { X = x, R = r, Alpha = rotation.C, Beta = -delta, Scalars = k };
            next = work.Carry(next, d, vectors: [nextV, nextZ, v, s.D, leastSquares]);
            return work.Stepped(next, T.IsZero(k.Weight) ? T.Zero : square);
        }
    }
}
