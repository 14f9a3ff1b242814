using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
#if !NET9_0_OR_GREATER
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
#endif

namespace FunctionalCG.Kernels;

/// <summary>
/// Sums of products that are as accurate as in twice the precision (Ogita, Rump and Oishi, 2005). A sum is held as a high
/// part and a low part, which collects the exact rounding error of each product and each addition.
/// </summary>
internal static class Compensated
{
    /// <summary>b − rowᵀx, rounded once. With no columns given, the row is dense.</summary>
    [MethodImpl(Simd.Hot)]
    public static double Residual(double b, ReadOnlySpan<double> row, ReadOnlySpan<int> columns, double[] x)
    {
        var (high, low, k) = (-b, 0.0, 0);
        if (columns.IsEmpty && Vector.IsHardwareAccelerated && row.Length >= 2 * Vector<double>.Count)
        {
            ref double pa = ref MemoryMarshal.GetReference(row), px = ref Simd.Checked(x, row.Length);
            Vector<double> highs = default, lows = default;
            for (; k <= row.Length - Vector<double>.Count; k += Vector<double>.Count)
                (highs, lows) = AddProduct(highs, lows, Simd.Load(ref pa, k), Simd.Load(ref px, k));
            low = Vector.Sum(lows);
            for (int lane = 0; lane < Vector<double>.Count; lane++) (high, low) = Add(high, low, highs[lane]);
        }

        for (; k < row.Length; k++) (high, low) = AddProduct(high, low, row[k], x[columns.IsEmpty ? k : columns[k]]);
        return 0 - (high + low);
    }

    /// <summary>Adds factor · row to a vector of sums. With no columns given, the row is dense.</summary>
    [MethodImpl(Simd.Hot)]
    public static void AddScaled(double[] high, double[] low, double factor, ReadOnlySpan<double> row, ReadOnlySpan<int> columns)
    {
        int k = 0;
        if (columns.IsEmpty && Vector.IsHardwareAccelerated)
        {
            ref double pa = ref MemoryMarshal.GetReference(row);
            ref double ph = ref Simd.Checked(high, row.Length), pl = ref Simd.Checked(low, row.Length);
            for (var factors = new Vector<double>(factor); k <= row.Length - Vector<double>.Count; k += Vector<double>.Count)
            {
                var (highs, lows) = AddProduct(Simd.Load(ref ph, k), Simd.Load(ref pl, k), Simd.Load(ref pa, k), factors);
                Simd.Store(ref ph, k, highs);
                Simd.Store(ref pl, k, lows);
            }
        }

        for (; k < row.Length; k++)
        {
            int j = columns.IsEmpty ? k : columns[k];
            (high[j], low[j]) = AddProduct(high[j], low[j], row[k], factor);
        }
    }

    /// <summary>high + low + term, by Knuth's error-free sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (double High, double Low) Add(double high, double low, double term)
    {
        double sum = high + term, taken = sum - high;
        return (sum, low + (high - (sum - taken) + (term - taken)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double High, double Low) AddProduct(double high, double low, double a, double b) =>
        Add(high, low + Math.FusedMultiplyAdd(a, b, -(a * b)), a * b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector<double> High, Vector<double> Low) AddProduct(
        Vector<double> high, Vector<double> low, Vector<double> a, Vector<double> b)
    {
        Vector<double> product = a * b, sum = high + product, taken = sum - high;
        return (sum, low + (Fused(a, b, -product) + (high - (sum - taken) + (product - taken))));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Fused(Vector<double> a, Vector<double> b, Vector<double> c)
    {
#if NET9_0_OR_GREATER
        return Vector.FusedMultiplyAdd(a, b, c);
#else
        if (Fma.IsSupported && Vector<double>.Count == 4)
            return Fma.MultiplyAdd(a.AsVector256(), b.AsVector256(), c.AsVector256()).AsVector();
        if (AdvSimd.Arm64.IsSupported && Vector<double>.Count == 2)
            return AdvSimd.Arm64.FusedMultiplyAdd(c.AsVector128(), a.AsVector128(), b.AsVector128()).AsVector();
        for (int lane = 0; lane < Vector<double>.Count; lane++)
            c = c.WithElement(lane, Math.FusedMultiplyAdd(a[lane], b[lane], c[lane]));
        return c;
#endif
    }
}
