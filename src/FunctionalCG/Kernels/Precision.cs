using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FunctionalCG.Kernels;

/// <summary>Vector loops over one block, as in <see cref="Simd"/>, for work in one scalar inside a solve in another.</summary>
internal static class Precision
{
    /// <summary>result = factor · scale ∘ x, rounded to the result's scalar.</summary>
    [MethodImpl(Simd.Hot)]
    public static void Convert<TFrom, TTo>(TFrom[] x, float[] scale, double factor, TTo[] result, int start, int end)
        where TFrom : INumber<TFrom>
        where TTo : INumber<TTo>
    {
        int i = start, w = Vector<double>.Count;
        if (Simd.Knows<TFrom>() && Simd.Knows<TTo>())
        {
            ref TFrom px = ref Simd.Checked(x, end);
            ref TTo pr = ref Simd.Checked(result, end);
            ref float ps = ref Simd.Checked(scale, end);
            for (var f = new Vector<double>(factor); i <= end - 2 * w; i += 2 * w)
            {
                var ((low, high), (lowScale, highScale)) = (Load(ref px, i), Load(ref ps, i));
                Store(ref pr, i, low * f * lowScale, high * f * highScale);
            }
        }

        for (; i < end; i++) result[i] = Real.From<TTo>(Real.ToDouble(x[i]) * factor * scale[i]);
    }

    /// <summary>
    /// The same for multivectors whose width is whole registers of floats. Row i comes from row source[i], or is zero if that is
    /// −1.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    public static void ConvertRows<TFrom, TTo>(
        TFrom[] x, int[]? source, float[] scale, double factor, TTo[] result, int width, int start, int end)
    {
        ref TFrom px = ref Simd.Checked(x, source is null ? end * width : 0);
        ref TTo pr = ref Simd.Checked(result, end * width);
        for (int i = start; i < end; i++)
        {
            nint from = (nint)(source?[i] ?? i) * width, to = (nint)i * width;
            var f = new Vector<double>(factor * scale[i]);
            for (int j = 0; j < width; j += Vector<float>.Count)
            {
                var (low, high) = from < 0 ? default : Load(ref px, from + j);
                Store(ref pr, to + j, low * f, high * f);
            }
        }
    }

    /// <summary>The first entries of x, rounded to the result's scalar.</summary>
    [MethodImpl(Simd.Hot)]
    public static void Round<T>(double[] x, Span<T> result) where T : INumber<T>
    {
        int i = 0, w = Vector<double>.Count;
        ref double px = ref Simd.Checked(x, result.Length);
        ref T pr = ref MemoryMarshal.GetReference(result);
        for (; Simd.Knows<T>() && i <= result.Length - 2 * w; i += 2 * w)
            Store(ref pr, i, Simd.Load(ref px, i), Simd.Load(ref px, i + w));
        for (; i < result.Length; i++) result[i] = Real.From<T>(x[i]);
    }

    /// <summary>z = ofX·x + ofY·y + ofZ·z.</summary>
    [MethodImpl(Simd.Hot)]
    public static void Blend<T>(double ofX, T[] x, double ofY, T[] y, double ofZ, T[] z, int start, int end) where T : INumber<T>
    {
        T a = Real.From<T>(ofX), b = Real.From<T>(ofY), c = Real.From<T>(ofZ);
        int i = start;
        if (Simd.Knows<T>())
        {
            ref T px = ref Simd.Checked(x, end), py = ref Simd.Checked(y, end), pz = ref Simd.Checked(z, end);
            Vector<T> va = new(a), vb = new(b), vc = new(c);
            for (; i <= end - Vector<T>.Count; i += Vector<T>.Count)
                Simd.Store(ref pz, i, va * Simd.Load(ref px, i) + vb * Simd.Load(ref py, i) + vc * Simd.Load(ref pz, i));
        }

        for (; i < end; i++) z[i] = a * x[i] + b * y[i] + c * z[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store<T>(ref T x, nint i, Vector<double> low, Vector<double> high)
    {
        Simd.Store(ref x, i, typeof(T) == typeof(float) ? Vector.Narrow(low, high).As<float, T>() : low.As<double, T>());
        if (typeof(T) == typeof(double)) Simd.Store(ref x, i + Vector<double>.Count, high.As<double, T>());
    }

    // As many entries as a vector of floats has.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector<double> Low, Vector<double> High) Load<T>(ref T x, nint i)
    {
        var first = Simd.Load(ref x, i);
        return typeof(T) == typeof(float)
            ? (Vector.WidenLower(first.As<T, float>()), Vector.WidenUpper(first.As<T, float>()))
            : (first.As<T, double>(), Simd.Load(ref x, i + Vector<double>.Count).As<T, double>());
    }

    /// <summary>The largest |scaleᵢ·xᵢ|.</summary>
    [MethodImpl(Simd.Hot)]
    public static double LargestScaled<T>(T[] x, float[] scale, int start, int end) where T : INumber<T>
    {
        double largest = 0;
        for (int i = start; i < end; i++)
        {
            if (Math.Abs(Real.ToDouble(x[i]) * scale[i]) is var size && size > largest) largest = size;
        }

        return largest;
    }
}
