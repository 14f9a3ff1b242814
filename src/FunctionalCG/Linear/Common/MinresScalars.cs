using System.Numerics;

namespace FunctionalCG;

/// <summary>The numbers that <see cref="Minres"/> carries from step to step.</summary>
/// <param name="Rho">vᵀM⁻¹v of the newest Lanczos vector.</param>
/// <param name="OldRho">The same of the one before, times the κ of its step.</param>
/// <param name="Weight">rᵀM⁻¹r.</param>
/// <param name="Norm">The largest entry of the Lanczos matrix so far, which is about ‖M⁻¹A‖. Zero while it is unknown.</param>
/// <param name="Last">The last step's rotation.</param>
/// <param name="BeforeLast">The one before it.</param>
internal readonly record struct MinresScalars<T>(T Rho, T OldRho, T Weight, double Norm, Rotation<T> Last, Rotation<T> BeforeLast)
    where T : INumber<T>
{
    /// <summary>An eigenvalue within this many rounding errors of zero is zero.</summary>
    private const double RoundingErrors = 16;

    /// <summary>Whether rᵀM⁻¹r has reached zero, exactly or by underflow.</summary>
    public bool IsSpent => T.IsZero(Weight);

    public static MinresScalars<T> First(T rho, double norm) =>
        new(rho, rho, rho, norm, Rotation<T>.First, new(T.Zero, T.Zero, T.Zero));

    public static MinresScalars<T> From(IReadOnlyList<T> k) =>
        new(k[0], k[1], k[2], Scalar<T>.ToDouble(k[3]), new(k[4], k[5], k[6]), new(k[7], k[8], k[9]));

    public T[] ToList() =>
        [Rho, OldRho, Weight, Scalar<T>.FromDouble(Norm), Last.T, Last.C, Last.S, BeforeLast.T, BeforeLast.C, BeforeLast.S];

    /// <summary>κ: the power of two that keeps the next vᵀM⁻¹v near 1. Exact arithmetic needs none.</summary>
    public T Scale() =>
        Scalar<T>.IsExact
            ? T.One
            : Scalar<T>.ScaleB(T.One, -Math.ILogB(Scalar<T>.Sqrt(Rho)) - (Norm > 0 ? Math.ILogB(Norm) : 0));

    /// <summary>With the new column of the Lanczos matrix taken into <see cref="Norm"/>.</summary>
    public MinresScalars<T> Seeing(T kappa, T alpha, T nextRho)
    {
        if (Scalar<T>.IsExact) return this;
        double largest = Math.Max(Scalar<T>.ToDouble(T.Abs(alpha)), Scalar<T>.Sqrt(nextRho) / Scalar<T>.Sqrt(Rho));
        return this with { Norm = Math.Max(Norm, largest / Scalar<T>.ToDouble(kappa)) };
    }

    /// <summary>
    /// Whether A maps M⁻¹r to zero, so that x is a least-squares solution. ‖Ar‖²/‖r‖² is the sum of two squares that the step
    /// has at hand, and that over the Lanczos β bounds r's Rayleigh quotient.
    /// </summary>
    public bool IsNullVector(T kappa, T t, T nextRho)
    {
        if (Scalar<T>.IsExact) return T.IsZero(t) && T.IsZero(nextRho);
        double scale = Scalar<T>.Sqrt(Weight) / Scalar<T>.Sqrt(Rho), beta = Scalar<T>.Sqrt(nextRho) / Scalar<T>.Sqrt(Rho);
        double stretch = scale * double.Hypot(Scalar<T>.ToDouble(t), Scalar<T>.ToDouble(Last.T) * beta);
        double noise = RoundingErrors * Scalar<T>.Epsilon * Norm * Scalar<T>.ToDouble(kappa);
        return stretch <= Math.Sqrt(noise) * Math.Sqrt(Math.Max(beta, noise));
    }

    public MinresScalars<T> After(T kappa, T nextRho, Rotation<T> rotation) =>
        new(nextRho, kappa * Rho, rotation.S * Weight, Norm, rotation, Last);
}
