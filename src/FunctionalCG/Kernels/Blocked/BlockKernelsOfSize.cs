using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace FunctionalCG.Kernels;

/// <summary>
/// The kernels for one size of block. A row's product is gathered lane by lane and added up at the row's end; its transpose's
/// is scattered while the row is still in cache.
/// </summary>
internal sealed class BlockKernels<T, TSize> : BlockKernels<T> where T : INumber<T> where TSize : struct, IBlockSize
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    // The hardware's prefetcher stalls while a row is read for the second time.
    private const int BytesAhead = 2_048;

    private static int N { [MethodImpl(Inline)] get => TSize.Value; }

    private static int Width { [MethodImpl(Inline)] get => TSize.Value == 3 ? 4 : TSize.Value; }

    [MethodImpl(Simd.Hot)]
    public override void Multiply(BlockCsr<T> a, T[] x, T[] y, bool add, int start, int end)
    {
        ref T values = ref First(a.Values), px = ref Simd.Checked(x, a.Columns * Width), py = ref Simd.Checked(y, end * Width);
        ref int indices = ref First(a.Indices), starts = ref Simd.Checked(a.Starts, end + 1);
        for (nint i = start; i < end; i++)
        {
            Vector256<T> s0 = default, s1 = default, s2 = default;
            nint k = Unsafe.Add(ref starts, i), last = Unsafe.Add(ref starts, i + 1);
            if (N == 1) s0 = GatherByFours(ref values, ref indices, ref px, ref k, last, 1);
            for (; k < last; k++)
                Gather(ref Block(ref values, k, BytesAhead), ref At(ref px, ref indices, k), ref s0, ref s1, ref s2);
            ref T target = ref Unsafe.Add(ref py, i * Width);
            if (!add) Store(ref target, default);
            AddTotals(ref target, s0, s1, s2);
        }
    }

    [MethodImpl(Simd.Hot)]
    public override void AddTransposed(BlockCsr<T> a, T[] x, T[] y, int offset, int start, int end)
    {
        ref T values = ref First(a.Values), px = ref Simd.Checked(x, end * Width), py = ref First(y);
        ref int indices = ref First(a.Indices), starts = ref Simd.Checked(a.Starts, end + 1);
        for (nint i = start; i < end; i++)
        {
            Spread(ref Unsafe.Add(ref px, i * Width), out var x0, out var x1, out var x2);
            for (nint k = Unsafe.Add(ref starts, i), last = Unsafe.Add(ref starts, i + 1); k < last; k++)
            {
                ref T target = ref Unsafe.Add(ref py, offset + (nint)Unsafe.Add(ref indices, k) * Width);
                Store(ref target, Load(ref target, 0) + Combine(default, ref Block(ref values, k, BytesAhead), x0, x1, x2));
            }
        }
    }

    [MethodImpl(Simd.Hot)]
    public override void MultiplySymmetric(BlockCsr<T> half, T[] x, T[] y, int start, int end)
    {
        ref T px = ref Simd.Checked(x, half.Rows * Width), py = ref Simd.Checked(y, half.Rows * Width);
        ref T values = ref First(half.Values);
        ref int indices = ref First(half.Indices), starts = ref Simd.Checked(half.Starts, end + 1);
        for (nint i = start; i < end; i++)
        {
            Vector256<T> s0 = default, s1 = default, s2 = default;
            Spread(ref Unsafe.Add(ref px, i * Width), out var x0, out var x1, out var x2);
            Store(ref Unsafe.Add(ref py, i * Width), default);
            nint k = Unsafe.Add(ref starts, i), last = Unsafe.Add(ref starts, i + 1);
            if (N == 1) s0 = ExchangeByFours(ref values, ref indices, ref px, x0.ToScalar(), ref py, ref k, last);
            for (; k < last; k++)
            {
                nint place = (nint)Unsafe.Add(ref indices, k) * Width;
                ref T block = ref Block(ref values, k, BytesAhead), target = ref Unsafe.Add(ref py, place);
                Gather(ref block, ref Unsafe.Add(ref px, place), ref s0, ref s1, ref s2);
                Store(ref target, Combine(Load(ref target, 0), ref block, x0, x1, x2));
            }

            AddTotals(ref Unsafe.Add(ref py, i * Width), s0, s1, s2);
        }
    }

    [MethodImpl(Simd.Hot)]
    public override void SweepForward(BlockCsr<T> factors, T[] b, T[] x, T[] residual, int start, int end)
    {
        ref T values = ref First(factors.Values), pb = ref Simd.Checked(b, end * Width);
        ref T px = ref Simd.Checked(x, factors.Rows * Width), pr = ref Simd.Checked(residual, factors.Rows * Width);
        ref int indices = ref First(factors.Indices), starts = ref Simd.Checked(factors.Starts, end + 1);
        for (nint i = start; i < end; i++)
        {
            nint first = Unsafe.Add(ref starts, i), last = Unsafe.Add(ref starts, i + 1) - 1;
            Vector256<T> s0 = default, s1 = default, s2 = default;
            nint k = first;
            if (N == 1) s0 = GatherByFours(ref values, ref indices, ref px, ref k, last, 1);
            for (; k < last; k++)
                Gather(ref Block(ref values, k, BytesAhead), ref At(ref px, ref indices, k), ref s0, ref s1, ref s2);
            ref T own = ref Unsafe.Add(ref px, i * Width);
            Store(ref own, Relax(ref Unsafe.Add(ref values, last * (N * N)), ref Unsafe.Add(ref pb, i * Width), s0, s1, s2));
            Store(ref Unsafe.Add(ref pr, i * Width), default);
            Subtract(ref values, ref indices, first, last, ref own, ref pr);
        }
    }

    [MethodImpl(Simd.Hot)]
    public override void SweepBackward(BlockCsr<T> factors, T[] b, T[] x, int start, int end)
    {
        ref T px = ref Simd.Checked(x, factors.Rows * Width), pb = ref Simd.Checked(b, factors.Rows * Width);
        ref T values = ref First(factors.Values);
        ref int indices = ref First(factors.Indices), starts = ref Simd.Checked(factors.Starts, end + 1);
        for (nint i = end - 1; i >= start; i--)
        {
            nint first = Unsafe.Add(ref starts, i), last = Unsafe.Add(ref starts, i + 1) - 1;
            Vector256<T> s0 = default, s1 = default, s2 = default;
            nint rest = first;
            if (N == 1) s0 = GatherByFours(ref values, ref indices, ref px, ref rest, last, -1);
            for (nint k = last - 1; k >= rest; k--)
                Gather(ref Block(ref values, k, -BytesAhead), ref At(ref px, ref indices, k), ref s0, ref s1, ref s2);
            ref T own = ref Unsafe.Add(ref px, i * Width);
            Store(ref own, Relax(ref Unsafe.Add(ref values, last * (N * N)), ref Unsafe.Add(ref pb, i * Width), s0, s1, s2));
            Subtract(ref values, ref indices, first, last, ref own, ref pb);
        }
    }

    [MethodImpl(Simd.Hot)]
    public override void Scale<TOther>(
        BlockCsr<T> a, double factor, double[]? left, double[]? right, TOther[] result, int start, int end)
    {
        ReadOnlySpan<double> ones = [1, 1, 1];
        ref T values = ref First(a.Values);
        ref TOther scaled = ref Simd.Checked(result, a.Starts[end] * N * N);
        var (starts, indices) = (a.Starts, a.Indices);
        for (int i = start; i < end; i++)
        {
            var ofRow = left is null ? ones : left.AsSpan(i * Width, N);
            double l0 = factor * ofRow[0], l1 = factor * ofRow[Math.Min(1, N - 1)], l2 = factor * ofRow[N - 1];
            for (nint k = starts[i], last = starts[i + 1]; k < last; k++)
            {
                ref double r = ref right is null ? ref MemoryMarshal.GetReference(ones) : ref right[indices[k] * Width];
                ref T from = ref Block(ref values, k, BytesAhead);
                ref TOther to = ref Unsafe.Add(ref scaled, k * (N * N));
                ScaleRow(ref from, l0, ref r, ref to);
                if (N > 1) ScaleRow(ref Unsafe.Add(ref from, N), l1, ref r, ref Unsafe.Add(ref to, N));
                if (N > 2) ScaleRow(ref Unsafe.Add(ref from, 2 * N), l2, ref r, ref Unsafe.Add(ref to, 2 * N));
            }
        }
    }

    [MethodImpl(Inline)]
    private static void ScaleRow<TOther>(ref T from, double left, ref double right, ref TOther to) where TOther : INumber<TOther>
    {
        to = Real.From<TOther>(Real.ToDouble(from) * left * right);
        if (N > 1)
            Unsafe.Add(ref to, 1) = Real.From<TOther>(Real.ToDouble(Unsafe.Add(ref from, 1)) * left * Unsafe.Add(ref right, 1));
        if (N > 2)
            Unsafe.Add(ref to, 2) = Real.From<TOther>(Real.ToDouble(Unsafe.Add(ref from, 2)) * left * Unsafe.Add(ref right, 2));
    }

    [MethodImpl(Inline)]
    private static ref TItem First<TItem>(TItem[] array) => ref MemoryMarshal.GetArrayDataReference(array);

    [MethodImpl(Inline)]
    private static Vector256<T> Load(ref T first, nint index) => BlockLanes.Load<T, TSize>(ref first, index);

    [MethodImpl(Inline)]
    private static void Store(ref T target, Vector256<T> value) => BlockLanes.Store<T, TSize>(ref target, 0, value);

    [MethodImpl(Inline)]
    private static ref T At(ref T vector, ref int indices, nint k) =>
        ref Unsafe.Add(ref vector, (nint)Unsafe.Add(ref indices, k) * Width);

    [MethodImpl(Inline)]
    private static ref T Block(ref T values, nint k, nint bytesAhead)
    {
        ref T block = ref Unsafe.Add(ref values, k * (N * N));
        if (N > 1) BlockLanes.Prefetch(ref block, bytesAhead);
        return ref block;
    }

    // Each entry of x in all lanes.
    [MethodImpl(Inline)]
    private static void Spread(ref T x, out Vector256<T> x0, out Vector256<T> x1, out Vector256<T> x2)
    {
        x0 = Vector256.Create(x);
        x1 = N > 1 ? Vector256.Create(Unsafe.Add(ref x, 1)) : default;
        x2 = N > 2 ? Vector256.Create(Unsafe.Add(ref x, 2)) : default;
    }

    // Adds the terms of block · x to one sum for each row.
    [MethodImpl(Inline)]
    private static void Gather(ref T block, ref T x, ref Vector256<T> s0, ref Vector256<T> s1, ref Vector256<T> s2)
    {
        var entries = Load(ref x, 0);
        s0 = BlockLanes.AddProduct(s0, Load(ref block, 0), entries);
        if (N > 1) s1 = BlockLanes.AddProduct(s1, Load(ref block, N), entries);
        if (N > 2) s2 = BlockLanes.AddProduct(s2, Load(ref block, 2 * N), entries);
    }

    // Single entries go four at a time from k on, so that no addition waits for the one before.
    [MethodImpl(Inline)]
    private static Vector256<T> GatherByFours(ref T values, ref int indices, ref T x, ref nint k, nint last, int direction)
    {
        T even = T.Zero, odd = T.Zero;
        for (; k + 4 <= last; k += 4)
        {
            ref T value = ref Unsafe.Add(ref values, k);
            ref int index = ref Unsafe.Add(ref indices, k);
            BlockLanes.Prefetch(ref value, direction * BytesAhead);
            BlockLanes.Prefetch(ref index, direction * BytesAhead);
            even += value * At(ref x, ref index, 0) + Unsafe.Add(ref value, 2) * At(ref x, ref index, 2);
            odd += Unsafe.Add(ref value, 1) * At(ref x, ref index, 1) + Unsafe.Add(ref value, 3) * At(ref x, ref index, 3);
        }

        return Vector128.CreateScalarUnsafe(even + odd).ToVector256Unsafe();
    }

    // Both at once, from one reading of each entry.
    [MethodImpl(Inline)]
    private static Vector256<T> ExchangeByFours(ref T values, ref int indices, ref T x, T own, ref T y, ref nint k, nint last)
    {
        T even = T.Zero, odd = T.Zero;
        for (; k + 4 <= last; k += 4)
        {
            ref T value = ref Unsafe.Add(ref values, k);
            ref int index = ref Unsafe.Add(ref indices, k);
            BlockLanes.Prefetch(ref value, BytesAhead);
            BlockLanes.Prefetch(ref index, BytesAhead);
            even += Exchange(value, index, ref x, own, ref y)
                + Exchange(Unsafe.Add(ref value, 2), Unsafe.Add(ref index, 2), ref x, own, ref y);
            odd += Exchange(Unsafe.Add(ref value, 1), Unsafe.Add(ref index, 1), ref x, own, ref y)
                + Exchange(Unsafe.Add(ref value, 3), Unsafe.Add(ref index, 3), ref x, own, ref y);
        }

        return Vector128.CreateScalarUnsafe(even + odd).ToVector256Unsafe();
    }

    [MethodImpl(Inline)]
    private static T Exchange(T value, nint column, ref T x, T own, ref T y)
    {
        Unsafe.Add(ref y, column) += value * own;
        return value * Unsafe.Add(ref x, column);
    }

    [MethodImpl(Inline)]
    private static void ScatterByFours(ref T values, ref int indices, T x, ref T y, ref nint k, nint last)
    {
        for (; k + 4 <= last; k += 4)
        {
            ref T value = ref Unsafe.Add(ref values, k);
            ref int index = ref Unsafe.Add(ref indices, k);
            At(ref y, ref index, 0) += value * x;
            At(ref y, ref index, 1) += Unsafe.Add(ref value, 1) * x;
            At(ref y, ref index, 2) += Unsafe.Add(ref value, 2) * x;
            At(ref y, ref index, 3) += Unsafe.Add(ref value, 3) * x;
        }
    }

    // sum + blockᵀ · x.
    [MethodImpl(Inline)]
    private static Vector256<T> Combine(Vector256<T> sum, ref T block, Vector256<T> x0, Vector256<T> x1, Vector256<T> x2)
    {
        sum = BlockLanes.AddProduct(sum, Load(ref block, 0), x0);
        if (N > 1) sum = BlockLanes.AddProduct(sum, Load(ref block, N), x1);
        if (N > 2) sum = BlockLanes.AddProduct(sum, Load(ref block, 2 * N), x2);
        return sum;
    }

    [MethodImpl(Inline)]
    private static T Total(Vector256<T> sum) =>
        N == 1 ? sum.ToScalar()
        : N == 2 ? sum.ToScalar() + sum.GetElement(1)
        : sum.ToScalar() + sum.GetElement(1) + sum.GetElement(2);

    [MethodImpl(Inline)]
    private static void AddTotals(ref T y, Vector256<T> s0, Vector256<T> s1, Vector256<T> s2)
    {
        y += Total(s0);
        if (N > 1) Unsafe.Add(ref y, 1) += Total(s1);
        if (N > 2) Unsafe.Add(ref y, 2) += Total(s2);
    }

    // D⁻¹(b − the sums).
    [MethodImpl(Inline)]
    private static Vector256<T> Relax(ref T inverse, ref T b, Vector256<T> s0, Vector256<T> s1, Vector256<T> s2) => Combine(
        default,
        ref inverse,
        Vector256.Create(b - Total(s0)),
        N > 1 ? Vector256.Create(Unsafe.Add(ref b, 1) - Total(s1)) : default,
        N > 2 ? Vector256.Create(Unsafe.Add(ref b, 2) - Total(s2)) : default);

    // y ← y − (the blocks [first, last))ᵀ · x.
    [MethodImpl(Inline)]
    private static void Subtract(ref T values, ref int indices, nint first, nint last, ref T x, ref T y)
    {
        Spread(ref x, out var x0, out var x1, out var x2);
        (x0, x1, x2) = (-x0, -x1, -x2);
        if (N == 1) ScatterByFours(ref values, ref indices, x0.ToScalar(), ref y, ref first, last);
        for (nint k = first; k < last; k++)
        {
            ref T target = ref At(ref y, ref indices, k);
            Store(ref target, Combine(Load(ref target, 0), ref Unsafe.Add(ref values, k * (N * N)), x0, x1, x2));
        }
    }
}
