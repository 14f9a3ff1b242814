using System.Numerics;
using System.Runtime.CompilerServices;

namespace FunctionalCG.Kernels;

/// <summary>Linear combinations over one block, as in <see cref="Simd"/>. The result may be one of the inputs.</summary>
internal static class Combination
{
    /// <summary>result = a·x + b·y.</summary>
    [MethodImpl(Simd.Hot)]
    public static void Of<T>(T a, T[] x, T b, T[] y, T[] result, int start, int end) where T : INumber<T>
    {
        int i = start;
        if (Simd.Knows<T>())
        {
            ref T px = ref Simd.Checked(x, end), py = ref Simd.Checked(y, end), pr = ref Simd.Checked(result, end);
            Vector<T> va = new(a), vb = new(b);
            for (; i <= end - Vector<T>.Count; i += Vector<T>.Count)
                Simd.Store(ref pr, i, va * Simd.Load(ref px, i) + vb * Simd.Load(ref py, i));
        }

        for (; i < end; i++) result[i] = a * x[i] + b * y[i];
    }

    /// <summary>result = a·x + b·y + c·z.</summary>
    [MethodImpl(Simd.Hot)]
    public static void Of<T>(T a, T[] x, T b, T[] y, T c, T[] z, T[] result, int start, int end) where T : INumber<T>
    {
        int i = start;
        if (Simd.Knows<T>())
        {
            ref T px = ref Simd.Checked(x, end), py = ref Simd.Checked(y, end), pz = ref Simd.Checked(z, end);
            ref T pr = ref Simd.Checked(result, end);
            Vector<T> va = new(a), vb = new(b), vc = new(c);
            for (; i <= end - Vector<T>.Count; i += Vector<T>.Count)
                Simd.Store(ref pr, i, va * Simd.Load(ref px, i) + vb * Simd.Load(ref py, i) + vc * Simd.Load(ref pz, i));
        }

        for (; i < end; i++) result[i] = a * x[i] + b * y[i] + c * z[i];
    }
}
