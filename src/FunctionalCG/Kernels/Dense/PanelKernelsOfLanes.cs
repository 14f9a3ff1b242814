using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FunctionalCG.Kernels;

/// <summary>The panel kernels on registers of one width.</summary>
internal sealed class PanelKernels<T, TVector, TLanes> : PanelKernels<T>
    where T : INumber<T> where TLanes : struct, ILanes<T, TVector>
{
    // Six rows by two windows make twelve sums, which with their operands fill AVX2's sixteen registers.
    private const int TileRows = 6;

    public override int Lanes => TLanes.Count;

    [MethodImpl(Simd.Hot)]
    public override void AddProduct(
        DenseRows<T> a, int depth, DenseRows<T> b, ReadOnlySpan<int> windows, DenseRows<T> c, ReadOnlySpan<int> rows)
    {
        ref T pb = ref First(b), pc = ref First(c);
        for (int i = 0, reach = 0; i < rows.Length; i += TileRows)
        {
            var strip = rows.Slice(i, Math.Min(TileRows, rows.Length - i));
            while (reach < windows.Length && windows[reach] <= strip[^1]) reach++;
            ref T pa = ref At(ref First(a), (nint)i * a.Stride);
            int j = 0;
            for (; j + 1 < reach; j += 2)
            {
                ref T left = ref At(ref pc, windows[j]), window = ref At(ref pb, j * b.Stride);
                Tile<TwoWindows>(
                    ref pa, a.Stride, depth, ref window, b.Stride, ref left, windows[j + 1] - windows[j], c.Stride, strip);
            }

            if (j < reach)
                Tile<OneWindow>(
                    ref pa, a.Stride, depth, ref At(ref pb, j * b.Stride), 0, ref At(ref pc, windows[j]), 0, c.Stride, strip);
        }
    }

    [MethodImpl(Simd.Hot)]
    public override void AddRankOne(DenseRows<T> c, int count, int k, DenseRows<T> b, int endColumn)
    {
        ref T pc = ref First(c);
        for (int window = (k + 1) / TLanes.Count, column; (column = window * TLanes.Count) < endColumn; window++)
        {
            var multipliers = TLanes.Load(ref First(b), window * b.Stride + k * TLanes.Count);
            for (nint row = 0, stride = c.Stride, end = count * stride; row < end; row += stride)
                Accumulate(ref pc, row + column, TLanes.Broadcast(At(ref pc, row + k)), multipliers);
        }
    }

    [MethodImpl(Simd.Hot)]
    public override void Pack(ReadOnlySpan<T> row, ReadOnlySpan<T> scale, T[] b, int start)
    {
        ref T pb = ref b[start], ps = ref MemoryMarshal.GetReference(scale);
        for (int k = 0; k < row.Length; k++) At(ref pb, (nint)k * TLanes.Count) = -(row[k] * At(ref ps, k));
    }

    [MethodImpl(Simd.Hot)]
    public override void CopyScaled(DenseRows<T> c, int count, ReadOnlySpan<T> scale, DenseRows<T> result)
    {
        ref T ps = ref MemoryMarshal.GetReference(scale);
        for (nint i = 0, width = scale.Length; i < count; i++)
        {
            ref T from = ref At(ref First(c), i * c.Stride), to = ref At(ref First(result), i * width);
            nint k = 0;
            for (; k <= width - TLanes.Count; k += TLanes.Count)
                TLanes.Store(ref to, k, TLanes.MultiplyAdd(TLanes.Load(ref from, k), TLanes.Load(ref ps, k), Zero));
            for (; k < width; k++) At(ref to, k) = At(ref from, k) * At(ref ps, k);
        }
    }

    [MethodImpl(Simd.Hot)]
    public override void Forward(DenseRows<T> l, int first, ReadOnlySpan<int> rows, T[] x, int limit, T[] beyond, T[] work)
    {
        nint width = l.Stride;
        ref T pl = ref First(l), y = ref work[0], own = ref x[first];
        TLanes.Store(ref y, width, Zero);
        for (nint i = 0; i < width; pl = ref At(ref pl, i), i++)
        {
            // The newest entries are read one by one: a vector load would wait for their stores.
            nint k = 0;
            T sum = At(ref own, i);
            if (i >= 2 * TLanes.Count)
            {
                var sums = Zero;
                for (; k <= i - 2 * TLanes.Count; k += TLanes.Count)
                    sums = TLanes.MultiplyAdd(TLanes.Load(ref pl, k), TLanes.Load(ref y, k), sums);
                sum -= TLanes.Sum(sums);
            }

            for (; k < i; k++) sum -= At(ref pl, k) * At(ref y, k);
            At(ref own, i) = At(ref y, i) = sum;
        }

        ref T near = ref x[0], far = ref beyond[0];
        int r = 0;
        for (; r <= rows.Length - 4; r += 4, pl = ref At(ref pl, 4 * width))
        {
            TVector s0 = Zero, s1 = s0, s2 = s0, s3 = s0;
            ref T half = ref At(ref pl, 2 * width);
            for (nint k = 0; k < width; k += TLanes.Count)
            {
                var v = TLanes.Load(ref y, k);
                s0 = TLanes.MultiplyAdd(TLanes.Load(ref pl, k), v, s0);
                s1 = TLanes.MultiplyAdd(TLanes.Load(ref pl, width + k), v, s1);
                s2 = TLanes.MultiplyAdd(TLanes.Load(ref half, k), v, s2);
                s3 = TLanes.MultiplyAdd(TLanes.Load(ref half, width + k), v, s3);
            }

            At(ref rows[r] < limit ? ref near : ref far, rows[r]) -= TLanes.Sum(s0);
            At(ref rows[r + 1] < limit ? ref near : ref far, rows[r + 1]) -= TLanes.Sum(s1);
            At(ref rows[r + 2] < limit ? ref near : ref far, rows[r + 2]) -= TLanes.Sum(s2);
            At(ref rows[r + 3] < limit ? ref near : ref far, rows[r + 3]) -= TLanes.Sum(s3);
        }

        for (; r < rows.Length; r++, pl = ref At(ref pl, width))
        {
            var sums = Zero;
            for (nint k = 0; k < width; k += TLanes.Count)
                sums = TLanes.MultiplyAdd(TLanes.Load(ref pl, k), TLanes.Load(ref y, k), sums);
            At(ref rows[r] < limit ? ref near : ref far, rows[r]) -= TLanes.Sum(sums);
        }
    }

    [MethodImpl(Simd.Hot)]
    public override void Backward(DenseRows<T> l, int first, ReadOnlySpan<int> rows, T[] x, T[] weights, T[] work)
    {
        // Memory is read from the end towards the start, as the panels are, so that the prefetcher sees one stream.
        nint width = l.Stride, top = (width - 1) / TLanes.Count * TLanes.Count;
        ref T pl = ref At(ref First(l), width * (width - 1) / 2 + rows.Length * width), y = ref work[0], px = ref x[0];
        for (nint k = 0; k < width; k += TLanes.Count) TLanes.Store(ref y, k, Zero);
        int r = rows.Length;
        for (; r >= 4; r -= 4)
        {
            pl = ref At(ref pl, -4 * width);
            ref T half = ref At(ref pl, 2 * width);
            TVector x0 = TLanes.Broadcast(At(ref px, rows[r - 4])), x1 = TLanes.Broadcast(At(ref px, rows[r - 3]));
            TVector x2 = TLanes.Broadcast(At(ref px, rows[r - 2])), x3 = TLanes.Broadcast(At(ref px, rows[r - 1]));
            for (nint k = top; k >= 0; k -= TLanes.Count)
            {
                var sum = TLanes.MultiplyAdd(TLanes.Load(ref half, width + k), x3, Zero);
                sum = TLanes.MultiplyAdd(TLanes.Load(ref half, k), x2, sum);
                sum = TLanes.MultiplyAdd(TLanes.Load(ref pl, width + k), x1, sum);
                Accumulate(ref y, k, TLanes.MultiplyAdd(TLanes.Load(ref pl, k), x0, sum));
            }
        }

        for (; r > 0; r--)
        {
            pl = ref At(ref pl, -width);
            var entry = TLanes.Broadcast(At(ref px, rows[r - 1]));
            for (nint k = top; k >= 0; k -= TLanes.Count) Accumulate(ref y, k, TLanes.Load(ref pl, k), entry);
        }

        // A window that reaches past its row spoils only sums that have been used.
        ref T own = ref x[first], weight = ref weights[first];
        for (nint i = width - 1; i >= 0; i--)
        {
            pl = ref At(ref pl, -i);
            var entry = TLanes.Broadcast(At(ref own, i) = At(ref own, i) * At(ref weight, i) - At(ref y, i));
            for (nint k = (i - 1) & -TLanes.Count; k >= 0; k -= TLanes.Count) Accumulate(ref y, k, TLanes.Load(ref pl, k), entry);
        }
    }

    private static TVector Zero
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TLanes.Broadcast(T.Zero);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref T At(ref T first, nint index) => ref Unsafe.Add(ref first, index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref T First(DenseRows<T> rows) => ref At(ref MemoryMarshal.GetArrayDataReference(rows.Items), rows.Start);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(ref T first, nint index, TVector value) =>
        TLanes.Store(ref first, index, TLanes.Add(TLanes.Load(ref first, index), value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(ref T first, nint index, TVector a, TVector b) =>
        TLanes.Store(ref first, index, TLanes.MultiplyAdd(a, b, TLanes.Load(ref first, index)));

    // A short strip repeats its last row, and drops the extra sums.
    [MethodImpl(Simd.Hot)]
    private static void Tile<TShape>(
        ref T a0, nint aStride, nint depth, ref T b0, nint bStride, ref T c, nint gap, nint cStride, ReadOnlySpan<int> rows)
        where TShape : struct
    {
        int count = rows.Length;
        ref T a1 = ref At(ref a0, count > 1 ? aStride : 0), a2 = ref At(ref a1, count > 2 ? aStride : 0);
        ref T a3 = ref At(ref a2, count > 3 ? aStride : 0), a4 = ref At(ref a3, count > 4 ? aStride : 0);
        ref T a5 = ref At(ref a4, count > 5 ? aStride : 0);
        TVector l0 = Zero, l1 = l0, l2 = l0, l3 = l0, l4 = l0, l5 = l0, r0 = l0, r1 = l0, r2 = l0, r3 = l0, r4 = l0, r5 = l0;
        for (nint k = 0; k < depth; k++, b0 = ref At(ref b0, TLanes.Count))
        {
            TVector left = TLanes.Load(ref b0, 0), right = TLanes.Load(ref b0, bStride), entry = TLanes.Broadcast(At(ref a0, k));
            l0 = TLanes.MultiplyAdd(entry, left, l0);
            if (typeof(TShape) == typeof(TwoWindows)) r0 = TLanes.MultiplyAdd(entry, right, r0);
            l1 = TLanes.MultiplyAdd(entry = TLanes.Broadcast(At(ref a1, k)), left, l1);
            if (typeof(TShape) == typeof(TwoWindows)) r1 = TLanes.MultiplyAdd(entry, right, r1);
            l2 = TLanes.MultiplyAdd(entry = TLanes.Broadcast(At(ref a2, k)), left, l2);
            if (typeof(TShape) == typeof(TwoWindows)) r2 = TLanes.MultiplyAdd(entry, right, r2);
            l3 = TLanes.MultiplyAdd(entry = TLanes.Broadcast(At(ref a3, k)), left, l3);
            if (typeof(TShape) == typeof(TwoWindows)) r3 = TLanes.MultiplyAdd(entry, right, r3);
            l4 = TLanes.MultiplyAdd(entry = TLanes.Broadcast(At(ref a4, k)), left, l4);
            if (typeof(TShape) == typeof(TwoWindows)) r4 = TLanes.MultiplyAdd(entry, right, r4);
            l5 = TLanes.MultiplyAdd(entry = TLanes.Broadcast(At(ref a5, k)), left, l5);
            if (typeof(TShape) == typeof(TwoWindows)) r5 = TLanes.MultiplyAdd(entry, right, r5);
        }

        AddToRow<TShape>(ref At(ref c, rows[0] * cStride), gap, l0, r0);
        if (count > 1) AddToRow<TShape>(ref At(ref c, rows[1] * cStride), gap, l1, r1);
        if (count > 2) AddToRow<TShape>(ref At(ref c, rows[2] * cStride), gap, l2, r2);
        if (count > 3) AddToRow<TShape>(ref At(ref c, rows[3] * cStride), gap, l3, r3);
        if (count > 4) AddToRow<TShape>(ref At(ref c, rows[4] * cStride), gap, l4, r4);
        if (count > 5) AddToRow<TShape>(ref At(ref c, rows[5] * cStride), gap, l5, r5);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddToRow<TShape>(ref T row, nint gap, TVector left, TVector right) where TShape : struct
    {
        Accumulate(ref row, 0, left);
        if (typeof(TShape) == typeof(TwoWindows)) Accumulate(ref row, gap, right);
    }

    private readonly struct OneWindow;

    private readonly struct TwoWindows;
}
