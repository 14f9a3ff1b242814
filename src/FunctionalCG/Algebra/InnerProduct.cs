using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// The one place where the linear methods finish a sum over a vector. In one process a local sum is the total; when a
/// vector is spread over several, a subclass adds up their parts.
/// </summary>
internal class InnerProduct<T> where T : INumber<T>
{
    public static InnerProduct<T> Local { get; } = new();

    public virtual Sums<T> Total(Sums<T> local) => local;

    /// <summary>The largest of all parts, or NaN if one is.</summary>
    public virtual double Largest(double local) => local;

    /// <summary>The agreement for a new run, which every process must describe alike; null in one process.</summary>
    public virtual Agreement? BeginAgreement(string run) => null;

    public T Dot(T[] x, T[] y) => Total(new(Blas.Dot(x, y), T.Zero)).First;

    public double MaxAbs(T[] x) => Largest(Scalar<T>.ToDouble(Blas.MaxAbs(x)));

    /// <summary>‖x‖₂, also where its square would overflow or underflow.</summary>
    public double Norm(T[] x)
    {
        double norm = Scalar<T>.Sqrt(Dot(x, x));
        if (Scalar<T>.IsExact || Math.Abs(Math.Log2(norm)) < Scalar<T>.SafeExponent) return norm;

        double largest = MaxAbs(x);
        if (largest == 0 || !double.IsFinite(largest)) return largest;
        int exponent = Math.ILogB(largest);
        var part = Blocks.Sum<T>(x.Length, (start, end) =>
        {
            var scaled = x[start..end];
            Scalar<T>.ScaleB(scaled, -exponent, scaled);
            return new(Simd.Dot<T>(scaled, scaled), T.Zero);
        });
        return Math.ScaleB(Scalar<T>.Sqrt(Total(part).First), exponent);
    }
}
