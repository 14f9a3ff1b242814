global using static System.FormattableString;
using System.Globalization;
using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>What the methods need to know about a scalar beyond its arithmetic.</summary>
internal static class Scalar<T> where T : INumber<T>
{
    public static bool IsExact => typeof(T) == typeof(Rational);

    /// <summary>The gap between 1 and the next number: 0 for an exact scalar.</summary>
    public static double Epsilon => IsExact ? 0 : typeof(T) == typeof(float) ? 1.0 / (1 << 23) : 1.0 / (1L << 52);

    /// <summary>The relative residual that a solve aims for unless it is told otherwise.</summary>
    public static double DefaultTolerance => IsExact ? 0 : typeof(T) == typeof(float) ? 1e-4 : 1e-8;

    /// <summary>Numbers within 2^±this can be squared twice without leaving the scalar's range.</summary>
    public static int SafeExponent => typeof(T) == typeof(float) ? 30 : 250;

    public static void RequireSupported()
    {
        if (typeof(T) != typeof(double) && typeof(T) != typeof(float) && !IsExact)
            throw new NotSupportedException(
                $"The scalar must be double, float or Rational, but it is {typeof(T).Name}. Write 1.0 and not 1.");
    }

    public static double ToDouble(T value) => double.CreateTruncating(value);

    public static T FromDouble(double value) => T.CreateTruncating(value);

    /// <summary>The square root, which is zero only for zero.</summary>
    public static double Sqrt(T value) => value is Rational exact ? exact.SquareRoot() : Math.Sqrt(ToDouble(value));

    /// <summary>value · 2^exponent.</summary>
    public static T ScaleB(T value, int exponent) => exponent == 0 ? value : FromDouble(Math.ScaleB(ToDouble(value), exponent));

    /// <summary>result = x · 2^exponent.</summary>
    public static void ScaleB(T[] x, int exponent, T[] result)
    {
        // In stages, since the whole factor may be out of range when the product is not.
        do
        {
            int part = Math.Clamp(exponent, -4 * SafeExponent, 4 * SafeExponent);
            Blas.Scale(ScaleB(T.One, part), x, result);
            (x, exponent) = (result, exponent - part);
        }
        while (exponent != 0);
    }

    /// <summary>The index of the first NaN or infinity, or −1.</summary>
    public static int FirstNonFinite(T[] values) =>
        IsExact || T.IsFinite(Blas.MaxAbs(values)) ? -1 : Array.FindIndex(values, value => !T.IsFinite(value));

    /// <summary>A few digits, or a fraction if it has no more than about 40.</summary>
    public static string Brief(T value) => value switch
    {
        Rational exact when exact.Numerator.GetBitLength() + exact.Denominator.GetBitLength() <= 133 => exact.ToString(),
        _ => (IsExact ? "≈" : "") + value.ToString("G6", CultureInfo.InvariantCulture),
    };
}
