using System.Collections;
using System.Numerics;

namespace FunctionalCG;

/// <summary>The numbers that <see cref="Minres"/> carries from step to step.</summary>
/// <param name="Rho">vᵀM⁻¹v of the newest Lanczos vector.</param>
/// <param name="OldRho">The same of the one before, times the κ of its step.</param>
/// <param name="Weight">rᵀM⁻¹r.</param>
/// <param name="Last">The last step's rotation.</param>
/// <param name="BeforeLast">The one before it.</param>
/// <param name="Condition">What the steps have shown of the matrix.</param>
internal sealed record MinresScalars<T>(
    T Rho, T OldRho, T Weight, Rotation<T> Last, Rotation<T> BeforeLast, ConditionEstimate Condition) : IReadOnlyList<T>
    where T : INumber<T>
{
    public int Count => Listed.Length;

    private T[] Listed => [Rho, OldRho, Weight, Last.T, Last.C, Last.S, BeforeLast.T, BeforeLast.C, BeforeLast.S];

    public T this[int index] => Listed[index];

    public static MinresScalars<T> First(T rho, double norm) =>
        new(rho, rho, rho, Rotation<T>.First, new(T.Zero, T.Zero, T.Zero), new(norm));

    /// <summary>κ: the power of two that keeps the next vᵀM⁻¹v near 1. Exact arithmetic needs none.</summary>
    public T Scale() =>
        Scalar<T>.IsExact
            ? T.One
            : Scalar<T>.ScaleB(T.One, -Math.ILogB(Scalar<T>.Sqrt(Rho)) - (Condition.Norm > 0 ? Math.ILogB(Condition.Norm) : 0));

    /// <summary>
    /// The estimate after a step with these numbers, which it takes in the usual terms of unit Lanczos vectors.
    /// </summary>
    public ConditionEstimate ConditionAfter(T kappa, T alpha, T nextRho, T epsilon, T delta, T t)
    {
        if (Scalar<T>.IsExact)
            return Condition with { IsSingular = T.IsZero(t) && T.IsZero(nextRho), IsNearestToLeastSquares = true };
        double scale = Scalar<T>.ToDouble(kappa), length = scale * Scalar<T>.Sqrt(Rho), residual = Scalar<T>.Sqrt(Weight);
        return Condition.After(
            alpha: Scalar<T>.ToDouble(alpha) / scale,
            beta: Scalar<T>.Sqrt(nextRho) / length,
            gamma: residual * Scalar<T>.ToDouble(t) / length,
            cosine: residual * Scalar<T>.ToDouble(Last.T) / Scalar<T>.Sqrt(Rho),
            (length, Scalar<T>.ToDouble(delta), Scalar<T>.ToDouble(epsilon)),
            Scalar<T>.Epsilon);
    }

    public IEnumerator<T> GetEnumerator() => Listed.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
