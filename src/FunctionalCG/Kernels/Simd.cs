using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FunctionalCG.Kernels;

/// <summary>
/// Vector loops over one block, [start, end), on one thread. An output may be one of the inputs. Each has a plain tail,
/// which is the whole loop for a scalar that the hardware does not know. Nothing is fused into a multiply-add, so a lane
/// and the tail round alike.
/// </summary>
internal static class Simd
{
    /// <summary>
    /// For kernels: they run hot from their first call, so they skip the JIT's unoptimised tier. A small caller that inlined one
    /// would spend its budget for inlining, and leave calls in the kernel's inner loop.
    /// </summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Knows<T>() => Vector.IsHardwareAccelerated && (typeof(T) == typeof(double) || typeof(T) == typeof(float));

    /// <summary>The array's first element, after the one bounds check that covers a loop up to <paramref name="end"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T Checked<T>(T[] array, int end) => ref MemoryMarshal.GetReference(array.AsSpan(0, end));

    /// <summary>An item at an index that is trusted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T At<T>(T[] array, nint index) => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(array), index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> Load<T>(ref T first, nint index) => Vector.LoadUnsafe(ref first, (nuint)index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store<T>(ref T first, nint index, Vector<T> value) => value.StoreUnsafe(ref first, (nuint)index);

    /// <summary>xᵀy.</summary>
    public static T Dot<T>(T[] x, T[] y, int start, int end) where T : INumber<T> =>
        Dot<T>(x.AsSpan(start, end - start), y.AsSpan(start, end - start));

    /// <summary>xᵀy.</summary>
    [MethodImpl(Hot)]
    public static T Dot<T>(ReadOnlySpan<T> x, ReadOnlySpan<T> y) where T : INumber<T>
    {
        int i = 0;
        T sum = T.Zero;
        if (Knows<T>() && x.Length >= 4 * Vector<T>.Count)
        {
            int w = Vector<T>.Count;
            ref T px = ref MemoryMarshal.GetReference(x), py = ref MemoryMarshal.GetReference(y[..x.Length]);
            Vector<T> s0 = default, s1 = default, s2 = default, s3 = default;
            for (; i <= x.Length - 4 * w; i += 4 * w)
            {
                s0 += Load(ref px, i) * Load(ref py, i);
                s1 += Load(ref px, (nint)i + w) * Load(ref py, (nint)i + w);
                s2 += Load(ref px, (nint)i + 2 * w) * Load(ref py, (nint)i + 2 * w);
                s3 += Load(ref px, (nint)i + 3 * w) * Load(ref py, (nint)i + 3 * w);
            }

            sum = Vector.Sum(s0 + s1 + (s2 + s3));
        }

        for (; i < x.Length; i++) sum += x[i] * y[i];
        return sum;
    }

    /// <summary>result = x + a·y.</summary>
    [MethodImpl(Hot)]
    public static void AddScaled<T>(T[] x, T a, T[] y, T[] result, int start, int end) where T : INumber<T>
    {
        int i = start;
        if (Knows<T>())
        {
            ref T px = ref Checked(x, end), py = ref Checked(y, end), pr = ref Checked(result, end);
            var va = new Vector<T>(a);
            for (; i <= end - Vector<T>.Count; i += Vector<T>.Count) Store(ref pr, i, Load(ref px, i) + va * Load(ref py, i));
        }

        for (; i < end; i++) result[i] = x[i] + a * y[i];
    }

    /// <summary>x ← x − a·y, for as many entries as y has.</summary>
    [MethodImpl(Hot)]
    public static void Subtract<T>(T[] x, T a, ReadOnlySpan<T> y) where T : INumber<T>
    {
        int i = 0;
        if (Knows<T>())
        {
            ref T px = ref Checked(x, y.Length), py = ref MemoryMarshal.GetReference(y);
            var va = new Vector<T>(a);
            for (; i <= y.Length - Vector<T>.Count; i += Vector<T>.Count)
                Store(ref px, i, Load(ref px, i) - va * Load(ref py, i));
        }

        for (; i < y.Length; i++) x[i] -= a * y[i];
    }

    /// <summary>result = a·x.</summary>
    [MethodImpl(Hot)]
    public static void Scale<T>(T a, T[] x, T[] result, int start, int end) where T : INumber<T>
    {
        int i = start;
        if (Knows<T>())
        {
            ref T px = ref Checked(x, end), pr = ref Checked(result, end);
            var va = new Vector<T>(a);
            for (; i <= end - Vector<T>.Count; i += Vector<T>.Count) Store(ref pr, i, va * Load(ref px, i));
        }

        for (; i < end; i++) result[i] = a * x[i];
    }

    /// <summary>result = x ∘ y, entry by entry.</summary>
    [MethodImpl(Hot)]
    public static void Multiply<T>(T[] x, T[] y, T[] result, int start, int end) where T : INumber<T>
    {
        int i = start;
        if (Knows<T>())
        {
            ref T px = ref Checked(x, end), py = ref Checked(y, end), pr = ref Checked(result, end);
            for (; i <= end - Vector<T>.Count; i += Vector<T>.Count) Store(ref pr, i, Load(ref px, i) * Load(ref py, i));
        }

        for (; i < end; i++) result[i] = x[i] * y[i];
    }

    /// <summary>The larger in each lane, or NaN if either is. On .NET 8, Vector.Max may drop a NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> Max<T>(Vector<T> x, Vector<T> y) =>
#if NET9_0_OR_GREATER
        Vector.Max(x, y);
#else
        Vector.ConditionalSelect(Vector.IsNaN(x) | Vector.GreaterThan(x, y), x, y);
#endif

    /// <summary>The largest |xᵢ|, or NaN if there is one.</summary>
    [MethodImpl(Hot)]
    public static T MaxAbs<T>(T[] x, int start, int end) where T : INumber<T>
    {
        int i = start;
        T largest = T.Zero;
        if (Knows<T>() && end - start >= Vector<T>.Count)
        {
            ref T px = ref Checked(x, end);
            Vector<T> lanes = default;
            for (; i <= end - Vector<T>.Count; i += Vector<T>.Count) lanes = Max(lanes, Vector.Abs(Load(ref px, i)));
            for (int lane = 0; lane < Vector<T>.Count; lane++) largest = T.Max(largest, lanes[lane]);
        }

        for (; i < end; i++) largest = T.Max(largest, T.Abs(x[i]));
        return largest;
    }

    /// <summary>nextX = x + α·d and nextD = z + β·d.</summary>
    [MethodImpl(Hot)]
    public static void Advance<T>(T[] x, T alpha, T[] d, T[] z, T beta, T[] nextX, T[] nextD, int start, int end)
        where T : INumber<T>
    {
        int i = start;
        if (Knows<T>())
        {
            ref T px = ref Checked(x, end), pd = ref Checked(d, end), pz = ref Checked(z, end);
            ref T nx = ref Checked(nextX, end), nd = ref Checked(nextD, end);
            Vector<T> va = new(alpha), vb = new(beta);
            for (; i <= end - Vector<T>.Count; i += Vector<T>.Count)
            {
                Vector<T> vd = Load(ref pd, i), vx = Load(ref px, i), vz = Load(ref pz, i);
                Store(ref nx, i, vx + va * vd);
                Store(ref nd, i, vz + vb * vd);
            }
        }

        for (; i < end; i++) (nextX[i], nextD[i]) = (x[i] + alpha * d[i], z[i] + beta * d[i]);
    }

    /// <summary>nextR = r + a·q and z = w ∘ nextR; returns nextRᵀnextR and nextRᵀz.</summary>
    [MethodImpl(Hot)]
    public static Sums<T> AddScaledAndWeigh<T>(T[] r, T a, T[] q, T[] w, T[] nextR, T[] z, int start, int end)
        where T : INumber<T>
    {
        int i = start;
        if (Knows<T>())
        {
            ref T pr = ref Checked(r, end), pq = ref Checked(q, end), pw = ref Checked(w, end);
            ref T nr = ref Checked(nextR, end), pz = ref Checked(z, end);
            var va = new Vector<T>(a);
            for (; i <= end - Vector<T>.Count; i += Vector<T>.Count)
            {
                Vector<T> vr = Load(ref pr, i) + va * Load(ref pq, i), vw = Load(ref pw, i);
                Store(ref nr, i, vr);
                Store(ref pz, i, vw * vr);
            }
        }

        for (; i < end; i++)
        {
            nextR[i] = r[i] + a * q[i];
            z[i] = w[i] * nextR[i];
        }

        return new(Dot(nextR, nextR, start, end), Dot(nextR, z, start, end));
    }
}
