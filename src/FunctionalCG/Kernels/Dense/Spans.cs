using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FunctionalCG.Kernels;

/// <summary>Vector loops as in <see cref="Simd"/>, for rows and columns that lie anywhere in their arrays.</summary>
internal static class Spans
{
    /// <summary>sum ← sum + a·x, for as many entries as x has.</summary>
    [MethodImpl(Simd.Hot)]
    public static void AddScaled<T>(Span<T> sum, T a, ReadOnlySpan<T> x) where T : INumber<T>
    {
        int i = 0;
        if (Simd.Knows<T>())
        {
            ref T ps = ref MemoryMarshal.GetReference(sum[..x.Length]), px = ref MemoryMarshal.GetReference(x);
            for (var va = new Vector<T>(a); i <= x.Length - Vector<T>.Count; i += Vector<T>.Count)
                Simd.Store(ref ps, i, Simd.Load(ref ps, i) + va * Simd.Load(ref px, i));
        }

        for (; i < x.Length; i++) sum[i] += a * x[i];
    }

    /// <summary>sum ← sum + (a·x) ∘ y, for as many entries as x has.</summary>
    [MethodImpl(Simd.Hot)]
    public static void AddProduct<T>(Span<T> sum, T a, ReadOnlySpan<T> x, ReadOnlySpan<T> y) where T : INumber<T>
    {
        int i = 0;
        if (Simd.Knows<T>())
        {
            ref T ps = ref MemoryMarshal.GetReference(sum[..x.Length]), px = ref MemoryMarshal.GetReference(x);
            ref T py = ref MemoryMarshal.GetReference(y[..x.Length]);
            for (var va = new Vector<T>(a); i <= x.Length - Vector<T>.Count; i += Vector<T>.Count)
                Simd.Store(ref ps, i, Simd.Load(ref ps, i) + va * Simd.Load(ref px, i) * Simd.Load(ref py, i));
        }

        for (; i < x.Length; i++) sum[i] += a * x[i] * y[i];
    }
}
