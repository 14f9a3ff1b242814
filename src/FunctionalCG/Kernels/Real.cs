using System.Numerics;
using System.Runtime.CompilerServices;

namespace FunctionalCG.Kernels;

/// <summary>Conversions for inner loops, where the compiler gives up on inlining those of generic math.</summary>
internal static class Real
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double ToDouble<T>(T value) where T : INumber<T> =>
        typeof(T) == typeof(double) ? (double)(object)value
        : typeof(T) == typeof(float) ? (float)(object)value
        : double.CreateTruncating(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T From<T>(double value) where T : INumber<T> =>
        typeof(T) == typeof(double) ? (T)(object)value
        : typeof(T) == typeof(float) ? (T)(object)(float)value
        : T.CreateTruncating(value);

    /// <summary>The values in double: the same array if they already are.</summary>
    public static double[] InDouble<T>(T[] values) where T : INumber<T> =>
        values as double[] ?? Array.ConvertAll(values, ToDouble);

    /// <summary>A function of each value, on all threads.</summary>
    public static double[] Map(double[] values, Func<double, double> map)
    {
        var result = Buffers.Uninitialized<double>(values.Length);
        Blocks.For(values.Length, [MethodImpl(Simd.Hot)] (start, end) =>
        {
            for (int i = start; i < end; i++) result[i] = map(values[i]);
        }, 4);
        return result;
    }
}
