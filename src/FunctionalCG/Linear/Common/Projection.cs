using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>The sums that project a vector u on a vector v, and whether the two are too near a right angle for that.</summary>
/// <param name="Dot">uᵀv.</param>
/// <param name="Square">vᵀv, which may have left the scalar's range.</param>
/// <param name="Norm">‖v‖₂.</param>
internal readonly record struct Projection<T>(T Dot, T Square, double Norm) where T : INumber<T>
{
    /// <summary>uᵀv / vᵀv.</summary>
    public T Coefficient => IsInRange(Norm) ? Dot / Square : Scalar<T>.FromDouble(Scalar<T>.ToDouble(Dot) / Norm / Norm);

    /// <summary>Writes v = A·<paramref name="d"/>, and projects u on it in the same pass.</summary>
    public static Projection<T> OfProduct(Vec<T> d, Vec<T> v, Vec<T> u, Workspace<T> work)
    {
        var (dot, square) = work.MultiplyAndSum(
            d, v, (start, end) => new(Simd.Dot(u.Items, v.Items, start, end), Simd.Dot(v.Items, v.Items, start, end)));
        double norm = Scalar<T>.Sqrt(square);
        return new(dot, square, IsInRange(norm) ? norm : work.Norm(v));
    }

    /// <summary>Whether uᵀv has no correct digit.</summary>
    public bool IsLost(double normOfU) => HasCosineBelow(Scalar<T>.Epsilon, normOfU);

    /// <summary>Whether uᵀv has lost half of its digits.</summary>
    public bool IsSlight(double normOfU) => HasCosineBelow(Math.Sqrt(Scalar<T>.Epsilon), normOfU);

    private static bool IsInRange(double norm) => Scalar<T>.IsExact || Math.Abs(Math.Log2(norm)) < Scalar<T>.SafeExponent;

    private bool HasCosineBelow(double bound, double normOfU) =>
        Scalar<T>.IsExact ? T.IsZero(Dot) : Math.Abs(Scalar<T>.ToDouble(Dot)) <= bound * normOfU * Norm;
}
