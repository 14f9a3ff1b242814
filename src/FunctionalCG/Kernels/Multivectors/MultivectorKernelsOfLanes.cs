using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FunctionalCG.Kernels;

/// <summary>The kernels for one kind of register. The dense ones work on tiles of four rows by two registers.</summary>
internal sealed class MultivectorKernels<T, TVector, TLanes> : MultivectorKernels<T>
    where T : INumber<T>
    where TLanes : struct, ILanes<T, TVector>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private const int BytesAhead = 4_096;

    public override int Lanes => TLanes.Count;

    [MethodImpl(Simd.Hot)]
    public override void Update(T[]? first, Multivector<T> u, T[] m, Multivector<T> result, int start, int end)
    {
        nint width = result.Width, inner = u.Width, count = u.Count;
        ref T pu = ref Simd.Checked(u.Items, end * u.Width), pm = ref Simd.Checked(m, u.Count * result.Width);
        ref T pr = ref Simd.Checked(result.Items, end * result.Width);
        if (first is null) Array.Clear(result.Items, start * result.Width, (end - start) * result.Width);
        ref T pf = ref Simd.Checked(first ?? result.Items, end * result.Width);
        for (nint i = start; i < end; i += 4)
        {
            // A last tile repeats its last row.
            nint i1 = Math.Min(i + 1, end - 1), i2 = Math.Min(i + 2, end - 1), i3 = Math.Min(i + 3, end - 1);
            ref T u0 = ref Unsafe.Add(ref pu, i * inner), u1 = ref Unsafe.Add(ref pu, i1 * inner);
            ref T u2 = ref Unsafe.Add(ref pu, i2 * inner), u3 = ref Unsafe.Add(ref pu, i3 * inner);
            for (nint j = 0; j < width; j += 2 * TLanes.Count)
            {
                Prefetch(ref pf, i * width + 4 * j);
                Prefetch(ref u0, 4 * j);
                Load(ref pf, i * width + j, out var a0, out var b0);
                Load(ref pf, i1 * width + j, out var a1, out var b1);
                Load(ref pf, i2 * width + j, out var a2, out var b2);
                Load(ref pf, i3 * width + j, out var a3, out var b3);
                for (nint k = 0, place = j; k < count; k++, place += width)
                {
                    Load(ref pm, place, out var a, out var b);
                    AddScaled(ref Unsafe.Add(ref u0, k), a, b, ref a0, ref b0);
                    AddScaled(ref Unsafe.Add(ref u1, k), a, b, ref a1, ref b1);
                    AddScaled(ref Unsafe.Add(ref u2, k), a, b, ref a2, ref b2);
                    AddScaled(ref Unsafe.Add(ref u3, k), a, b, ref a3, ref b3);
                }

                Store(ref pr, i * width + j, a0, b0);
                Store(ref pr, i1 * width + j, a1, b1);
                Store(ref pr, i2 * width + j, a2, b2);
                Store(ref pr, i3 * width + j, a3, b3);
            }
        }
    }

    [MethodImpl(Simd.Hot)]
    public override void AddGram(Multivector<T> u, Multivector<T> v, Span<T> gram, int start, int end)
    {
        nint width = u.Width;
        ref T pu = ref Simd.Checked(u.Items, end * u.Width), pv = ref Simd.Checked(v.Items, end * u.Width);
        ref T pg = ref MemoryMarshal.GetReference(gram[..(u.Width * u.Width)]);
        for (nint i = 0; i < u.Count; i += 4)
        {
            for (nint j = i - i % (2 * TLanes.Count); j < u.Count; j += 2 * TLanes.Count)
            {
                Load(ref pg, i * width + j, out var a0, out var b0);
                Load(ref pg, (i + 1) * width + j, out var a1, out var b1);
                Load(ref pg, (i + 2) * width + j, out var a2, out var b2);
                Load(ref pg, (i + 3) * width + j, out var a3, out var b3);
                ref T left = ref Unsafe.Add(ref pu, i), right = ref Unsafe.Add(ref pv, j);
                for (nint row = start * width, last = end * width; row < last; row += width)
                {
                    Load(ref right, row, out var a, out var b);
                    AddScaled(ref Unsafe.Add(ref left, row), a, b, ref a0, ref b0);
                    AddScaled(ref Unsafe.Add(ref left, row + 1), a, b, ref a1, ref b1);
                    AddScaled(ref Unsafe.Add(ref left, row + 2), a, b, ref a2, ref b2);
                    AddScaled(ref Unsafe.Add(ref left, row + 3), a, b, ref a3, ref b3);
                }

                Store(ref pg, i * width + j, a0, b0);
                Store(ref pg, (i + 1) * width + j, a1, b1);
                Store(ref pg, (i + 2) * width + j, a2, b2);
                Store(ref pg, (i + 3) * width + j, a3, b3);
            }
        }
    }

    [MethodImpl(Simd.Hot)]
    public override void Multiply<TRows>(TRows a, T[] x, T[] y, int width, bool add, int start, int end)
    {
        ref T px = ref MemoryMarshal.GetArrayDataReference(x), py = ref Simd.Checked(y, end * width);
        nint wide = width, lanes = TLanes.Count;
        for (nint place = start; place < end; place++)
        {
            nint i = a.Open(place, out nint first, out nint last), j = 0;
            ref T target = ref Unsafe.Add(ref py, i * wide);
            if (Simd.Knows<T>() && first < last)
            {
                // In a band, the last column's rows are the ones that have not been read yet.
                ref T ahead = ref Unsafe.Add(ref px, a.Column(i, last - 1) * wide);
                for (nint at = BytesAhead; at < BytesAhead + wide * Unsafe.SizeOf<T>(); at += 64)
                {
                    BlockLanes.Prefetch(ref ahead, at);
                    BlockLanes.Prefetch(ref target, at);
                }
            }

            for (; j + 4 * lanes <= wide; j += 4 * lanes)
            {
                TVector s0 = default!, s1 = default!, s2 = default!, s3 = default!;
                for (nint k = first; k < last; k += TRows.Step)
                {
                    ref T row = ref Unsafe.Add(ref px, a.Column(i, k) * wide + j);
                    var value = Spread(ref a.Value(i, k));
                    s0 = TLanes.MultiplyAdd(value, TLanes.Load(ref row, 0), s0);
                    s1 = TLanes.MultiplyAdd(value, TLanes.Load(ref row, lanes), s1);
                    s2 = TLanes.MultiplyAdd(value, TLanes.Load(ref row, 2 * lanes), s2);
                    s3 = TLanes.MultiplyAdd(value, TLanes.Load(ref row, 3 * lanes), s3);
                }

                Put(ref target, j, s0, add);
                Put(ref target, j + lanes, s1, add);
                Put(ref target, j + 2 * lanes, s2, add);
                Put(ref target, j + 3 * lanes, s3, add);
            }

            // The last pair may be one register twice, of which one is kept.
            for (; j < wide; j += 2 * lanes)
            {
                TVector s0 = default!, s1 = default!;
                nint second = j + lanes < wide ? lanes : 0;
                for (nint k = first; k < last; k += TRows.Step)
                {
                    ref T row = ref Unsafe.Add(ref px, a.Column(i, k) * wide + j);
                    AddScaled(ref a.Value(i, k), TLanes.Load(ref row, 0), TLanes.Load(ref row, second), ref s0, ref s1);
                }

                Put(ref target, j, s0, add);
                if (second > 0) Put(ref target, j + lanes, s1, add);
            }
        }
    }

    [MethodImpl(Simd.Hot)]
    public override void Scale(T[] weights, T[] x, T[] y, int width, int start, int end)
    {
        ref T px = ref Simd.Checked(x, end * width), py = ref Simd.Checked(y, end * width);
        for (int i = start; i < end; i++)
        {
            var weight = TLanes.Broadcast(weights[i]);
            for (nint place = (nint)i * width, last = place + width; place < last; place += TLanes.Count)
                TLanes.Store(ref py, place, TLanes.MultiplyAdd(weight, TLanes.Load(ref px, place), default!));
        }
    }

    // One tile's share of the rows that come next. The hardware alone stops fetching while a tile computes.
    [MethodImpl(Inline)]
    private static void Prefetch(ref T first, nint index)
    {
        if (!Simd.Knows<T>()) return;
        ref T place = ref Unsafe.Add(ref first, index);
        BlockLanes.Prefetch(ref place, BytesAhead);
        BlockLanes.Prefetch(ref place, BytesAhead + 64);
        BlockLanes.Prefetch(ref place, BytesAhead + 128);
        BlockLanes.Prefetch(ref place, BytesAhead + 192);
    }

    [MethodImpl(Inline)]
    private static void Load(ref T first, nint index, out TVector a, out TVector b)
    {
        a = TLanes.Load(ref first, index);
        b = TLanes.Load(ref first, index + TLanes.Count);
    }

    [MethodImpl(Inline)]
    private static void Store(ref T first, nint index, TVector a, TVector b)
    {
        TLanes.Store(ref first, index, a);
        TLanes.Store(ref first, index + TLanes.Count, b);
    }

    [MethodImpl(Inline)]
    private static void Put(ref T first, nint index, TVector value, bool add) =>
        TLanes.Store(ref first, index, add ? TLanes.Add(TLanes.Load(ref first, index), value) : value);

    [MethodImpl(Inline)]
    private static void AddScaled(ref T factor, TVector a, TVector b, ref TVector sumOfA, ref TVector sumOfB)
    {
        var spread = Spread(ref factor);
        sumOfA = TLanes.MultiplyAdd(spread, a, sumOfA);
        sumOfB = TLanes.MultiplyAdd(spread, b, sumOfB);
    }

    // Straight from memory, which spares the ports that multiply.
    [MethodImpl(Inline)]
    private static TVector Spread(ref T value) =>
        typeof(TVector) == typeof(Vector<T>) ? (TVector)(object)new Vector<T>(value) : TLanes.Broadcast(value);
}
