using System.Numerics;

namespace FunctionalCG;

/// <summary>
/// What a <see cref="DirectionMethod{T}"/> does with a new residual: sees whether it ends the sequence, and keeps it in range.
/// </summary>
internal static class Residuals
{
    public static readonly Ending Zero = new(Outcome.Converged, "The residual is exactly zero.") { IsSpent = true };

    public static readonly Ending BadPreconditioner = new(
        Outcome.BadPreconditioner, "The preconditioner is not positive definite, since rᵀM⁻¹r ≤ 0: try Jacobi, or none.");

    public static Ending NonFinite { get; } = new(
        Outcome.NonFinite,
        "The residual or its preconditioned form is NaN or infinite: check the operator and the preconditioner.");

    public static Ending Vanished { get; } = new(
        Outcome.Stagnated,
        "The recurrence has vanished, but rounding has left a true residual: set a tolerance to go on from it.")
    { IsSpent = true };

    /// <summary>Gives a state whose R and D the step has just written its ‖r‖ and its ending, from RᵀR.</summary>
    public static LinearState<T> Check<T>(LinearState<T> s, T square, Workspace<T> work) where T : INumber<T>
    {
        s = s with { ResidualNorm = Math.ScaleB(Scalar<T>.Sqrt(square), s.RExponent) };
        if (!T.IsFinite(square) || !T.IsFinite(s.Rho)) return s with { Ending = NonFinite };
        if (HasVanished(s, square)) return s with { Ending = OnVanishing(s, work.Storage) };
        return s.Rho > T.Zero ? KeepInRange(s, square) : s with { Ending = BadPreconditioner };
    }

    /// <summary>The ending of a state whose recurrence has reached zero.</summary>
    public static Ending OnVanishing<T>(LinearState<T> s, Storage<T> storage) where T : INumber<T> =>
        s.System.TrueResidualNorm(s.X, storage) == 0 ? Zero : Vanished;

    private static bool HasVanished<T>(LinearState<T> s, T square) where T : INumber<T> =>
        Scalar<T>.IsExact
            ? T.IsZero(square)
            : T.IsZero(Scalar<T>.FromDouble(s.ResidualNorm))
                || (T.IsZero(s.Rho) && Exponent(square) < -Scalar<T>.SafeExponent);

    /// <summary>The power of two to divide a vector by, so that its square is safe; 0 for a vector of ordinary size.</summary>
    public static int ExponentToRemove<T>(T[] vector, InnerProduct<T> product) where T : INumber<T>
    {
        double largest = Scalar<T>.IsExact ? 0 : product.MaxAbs(vector);
        int exponent = largest != 0 && double.IsFinite(largest) ? Math.ILogB(largest) : 0;
        return Math.Abs(exponent) > Scalar<T>.SafeExponent / 8 ? exponent : 0;
    }

    // Centres rᵀr, rᵀz and the likely dᵀAd on 1 when they wander. A power of two changes no bit of any iterate.
    private static LinearState<T> KeepInRange<T>(LinearState<T> s, T square) where T : INumber<T>
    {
        if (Scalar<T>.IsExact) return s;
        int ofSquare = Exponent(square), ofRho = Exponent(s.Rho);
        double normOfA = Math.Max(s.NormEstimate, s.System.A.Magnitude);
        int ofCurvature = normOfA > 0 && s.Rho == square ? ofRho + Math.ILogB(normOfA) : ofRho;
        int centre = (Math.Min(ofSquare, Math.Min(ofRho, ofCurvature)) + Math.Max(ofSquare, Math.Max(ofRho, ofCurvature))) / 2;
        if (Math.Abs(centre) <= Scalar<T>.SafeExponent) return s;

        int shift = centre / 2;
        Scalar<T>.ScaleB(s.R.Items, -shift, s.R.Items);
        s = s with { RExponent = s.RExponent + shift, Rho = Scalar<T>.ScaleB(s.Rho, -2 * shift) };
        if (s.Directions is not null) return s;
        Scalar<T>.ScaleB(s.D.Items, -shift, s.D.Items);
        return s with { DExponent = s.RExponent };
    }

    private static int Exponent<T>(T value) where T : INumber<T> => Math.ILogB(Scalar<T>.ToDouble(value));
}
