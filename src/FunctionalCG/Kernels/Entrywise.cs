using System.Numerics;
using System.Runtime.CompilerServices;

namespace FunctionalCG.Kernels;

/// <summary>Loops that the algebra needs and the methods do not. They divide, since a reciprocal would round twice.</summary>
internal static class Entrywise
{
    /// <summary>result = x / a.</summary>
    public static void Divide<T>(T[] x, T a, T[] result) where T : INumber<T> =>
        Blocks.For(x.Length, [MethodImpl(Simd.Hot)] (start, end) =>
        {
            int i = start;
            for (; Simd.Knows<T>() && i <= end - Vector<T>.Count; i += Vector<T>.Count)
                (new Vector<T>(x, i) / new Vector<T>(a)).CopyTo(result, i);
            for (; i < end; i++) result[i] = x[i] / a;
        });

    /// <summary>result = x / y, entry by entry.</summary>
    public static void Divide<T>(T[] x, T[] y, T[] result) where T : INumber<T> =>
        Blocks.For(x.Length, [MethodImpl(Simd.Hot)] (start, end) =>
        {
            int i = start;
            for (; Simd.Knows<T>() && i <= end - Vector<T>.Count; i += Vector<T>.Count)
                (new Vector<T>(x, i) / new Vector<T>(y, i)).CopyTo(result, i);
            for (; i < end; i++) result[i] = x[i] / y[i];
        });

    /// <summary>sum += a·x, on one thread.</summary>
    [MethodImpl(Simd.Hot)]
    public static void Accumulate<T>(Span<T> sum, T a, ReadOnlySpan<T> x) where T : INumber<T>
    {
        int i = 0;
        for (; Simd.Knows<T>() && i <= sum.Length - Vector<T>.Count; i += Vector<T>.Count)
            (new Vector<T>(sum[i..]) + new Vector<T>(a) * new Vector<T>(x[i..])).CopyTo(sum[i..]);
        for (; i < sum.Length; i++) sum[i] += a * x[i];
    }
}
