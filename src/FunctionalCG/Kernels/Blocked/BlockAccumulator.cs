using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Row = System.Runtime.Intrinsics.Vector256<double>;

namespace FunctionalCG.Kernels;

/// <summary>
/// One row of a product of <see cref="BlockCsr{T}"/> matrices while it is added up. The sums lie side by side in the order in
/// which their columns were met, so they stay in the first-level cache. Indices are trusted.
/// </summary>
internal abstract class BlockAccumulator(int size, int columns) : IRowAccumulator
{
    private protected readonly int[] places = Buffers.Zeroed<int>(columns); // Counted from 1; 0 for a column not met.
    private protected int[] touched = new int[1];
    private protected double[] sums = [];

    public int Count { get; private protected set; }

    public ReadOnlySpan<int> Columns => touched.AsSpan(0, Count);

    /// <summary>The distance between the rows of a sum.</summary>
    public int Width { get; } = BlockLanes.Width(size);

    public static BlockAccumulator For(int size, int columns) => size switch
    {
        1 => new BlockAccumulator<One>(columns),
        2 => new BlockAccumulator<Two>(columns),
        _ => new BlockAccumulator<Three>(columns),
    };

    /// <summary>The sum for the <paramref name="k"/>-th of the <see cref="Columns"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Sum(int k) => sums.AsSpan(k * size * Width, size * Width);

    /// <summary>The sum for a column, which starts at zero.</summary>
    [MethodImpl(Simd.Hot)]
    public Span<double> SumFor(int column)
    {
        Reserve(1);
        if (places[column] == 0) (touched[Count], places[column]) = (column, ++Count);
        return Sum(places[column] - 1);
    }

    /// <summary>Adds row <paramref name="c"/> of (SP)ᵀA, where S is a diagonal matrix, or the identity if it is null.</summary>
    public abstract void AddTransposedProduct<T>(BlockCsr<T> p, double[]? scale, int c, BlockCsr<double> a) where T : INumber<T>;

    /// <summary>Adds W·SP, where W is the row in another accumulator, which it spoils.</summary>
    public abstract void AddProduct<T>(BlockAccumulator w, double[]? scale, BlockCsr<T> p) where T : INumber<T>;

    /// <summary>
    /// Adds a row of (H + Hᵀ)·B. Row j of B has <paramref name="blocks"/> blocks, in the columns from
    /// <paramref name="firstColumn"/>[j] on; <paramref name="b"/> holds its scalar rows one after another, and one more number.
    /// </summary>
    public abstract void AddSymmetricProduct(BlockCsr<double> half, int row, double[] b, int blocks, int[] firstColumn);

    /// <summary>Adds X·F to a column. The rows of each are the given distance apart, and one more number follows F.</summary>
    public abstract void AddProduct(int column, ReadOnlySpan<double> x, int strideOfX, ReadOnlySpan<double> f, int strideOfF);

    /// <summary>Adds a multiple of block <paramref name="k"/> of a matrix, or of its transpose, to a column.</summary>
    public abstract void Add(int column, double factor, BlockCsr<double> a, int k, bool transposed);

    public abstract void MoveTo(Span<int> indices, Span<double> values);

    [MethodImpl(Simd.Hot)]
    public void Clear()
    {
        foreach (int column in Columns) places[column] = 0;
        sums.AsSpan(0, Count * size * Width).Clear();
        Count = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private protected void Reserve(int more)
    {
        if (Count + more >= touched.Length) Grow(checked(2 * (Count + more)));
    }

    private void Grow(int room)
    {
        Array.Resize(ref touched, room);
        Array.Resize(ref sums, checked(room * size * Width));
    }
}

/// <summary>The loops for one size of block.</summary>
internal sealed class BlockAccumulator<TSize>(int columns) : BlockAccumulator(TSize.Value, columns)
    where TSize : struct, IBlockSize
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    // How many rows ahead a product asks for the blocks that it will read out of order.
    private const int LookAhead = 4;

    private static int N { [MethodImpl(Inline)] get => TSize.Value; }

    private static int W { [MethodImpl(Inline)] get => TSize.Value == 3 ? 4 : TSize.Value; }

    [MethodImpl(Simd.Hot)]
    public override void AddTransposedProduct<T>(BlockCsr<T> p, double[]? scale, int c, BlockCsr<double> a)
    {
        var (rows, blocks) = (p.ByColumn.Indices, p.ByColumn.Values);
        ref double x = ref MemoryMarshal.GetReference(stackalloc double[N * W]);
        for (int k = p.ByColumn.Starts[c], last = p.ByColumn.Starts[c + 1]; k < last; k++)
        {
            if (k + LookAhead < last)
            {
                BlockLanes.Prefetch(p.Values, blocks[k + LookAhead] * N * N, (blocks[k + LookAhead] + 1) * N * N);
                BlockLanes.Prefetch(a.Values, a.Starts[rows[k + LookAhead]] * N * N, a.Starts[rows[k + LookAhead] + 1] * N * N);
            }

            for (int r = 0; r < N; r++)
            {
                var row = BlockLanes.Widen<T, TSize>(ref p.Values[blocks[k] * N * N], r * N);
                BlockLanes.Store<double, TSize>(ref x, r * W, scale is null ? row : row * scale[rows[k] * W + r]);
            }

            AddRowOf(ref x, 1, W, a, rows[k]);
        }
    }

    [MethodImpl(Simd.Hot)]
    public override void AddProduct<T>(BlockAccumulator w, double[]? scale, BlockCsr<T> p)
    {
        var rows = w.Columns;
        for (int k = 0; k < rows.Length; k++)
        {
            if (k + LookAhead < rows.Length)
                BlockLanes.Prefetch(p.Values, p.Starts[rows[k + LookAhead]] * N * N, p.Starts[rows[k + LookAhead] + 1] * N * N);
            ref double x = ref w.Sum(k)[0];
            for (int r = 0; r < N && scale is not null; r++)
            {
                var factors = BlockLanes.Load<double, TSize>(ref scale[rows[k] * W], 0);
                BlockLanes.Store<double, TSize>(ref x, r * W, BlockLanes.Load<double, TSize>(ref x, r * W) * factors);
            }

            AddRowOf(ref x, W, 1, p, rows[k]);
        }
    }

    [MethodImpl(Simd.Hot)]
    public override void AddSymmetricProduct(BlockCsr<double> half, int row, double[] b, int blocks, int[] firstColumn)
    {
        var (starts, indices, above) = (half.Starts, half.Indices, half.ByColumn);
        Reserve(blocks * (starts[row + 1] - starts[row] + above.Starts[row + 1] - above.Starts[row]));
        ref double values = ref First(half.Values), pb = ref Simd.Checked(b, half.Rows * N * N * blocks + 1);
        int soon = Math.Min(row + LookAhead, half.Rows - 1);
        for (int k = above.Starts[soon]; k < above.Starts[soon + 1]; k++)
            BlockLanes.Prefetch(half.Values, above.Values[k] * N * N, above.Values[k] * N * N + N);
        nint count = Count, stride = blocks * N;
        for (nint k = starts[row], last = starts[row + 1]; k < last; k++)
            AddRow(ref Unsafe.Add(ref values, k * (N * N)), N, 1, ref pb, indices[k], stride, firstColumn, ref count);
        for (int k = above.Starts[row], last = above.Starts[row + 1]; k < last; k++)
        {
            ref double block = ref Unsafe.Add(ref values, (nint)above.Values[k] * (N * N));
            AddRow(ref block, 1, N, ref pb, above.Indices[k], stride, firstColumn, ref count);
        }

        Count = (int)count;
    }

    [MethodImpl(Simd.Hot)]
    public override void AddProduct(int column, ReadOnlySpan<double> x, int strideOfX, ReadOnlySpan<double> f, int strideOfF)
    {
        LoadRows(ref MemoryMarshal.GetReference(f[..((N - 1) * strideOfF + W)]), strideOfF, out var f0, out var f1, out var f2);
        ref double first = ref MemoryMarshal.GetReference(x[..((N - 1) * strideOfX + N)]);
        AddProduct(ref SumFor(column)[0], ref first, strideOfX, 1, f0, f1, f2);
    }

    [MethodImpl(Simd.Hot)]
    public override void Add(int column, double factor, BlockCsr<double> a, int k, bool transposed)
    {
        ReadOnlySpan<double> identity = [1, 0, 0, 0, 1, 0, 0, 0, 1, 0];
        LoadRows(ref MemoryMarshal.GetReference(identity), 3, out var f0, out var f1, out var f2);
        ref double block = ref a.Values[k * N * N];
        AddProduct(
            ref SumFor(column)[0], ref block, transposed ? 1 : N, transposed ? N : 1, factor * f0, factor * f1, factor * f2);
    }

    [MethodImpl(Simd.Hot)]
    public override void MoveTo(Span<int> indices, Span<double> values)
    {
        Columns.CopyTo(indices);
        ref double from = ref First(sums), to = ref MemoryMarshal.GetReference(values[..(Count * N * N + 1)]);
        for (nint row = 0, rows = Count * N; row < rows; row++)
            BlockLanes.Store<double, TSize>(ref to, row * N, BlockLanes.Load<double, TSize>(ref from, row * W));
        Clear();
    }

    [MethodImpl(Inline)]
    private static ref T First<T>(T[] array) => ref MemoryMarshal.GetArrayDataReference(array);

    [MethodImpl(Inline)]
    private static void LoadRows<T>(ref T f, nint stride, out Row f0, out Row f1, out Row f2)
    {
        f0 = BlockLanes.Widen<T, TSize>(ref f, 0);
        f1 = N > 1 ? BlockLanes.Widen<T, TSize>(ref f, stride) : default;
        f2 = N > 2 ? BlockLanes.Widen<T, TSize>(ref f, 2 * stride) : default;
    }

    [MethodImpl(Inline)]
    private static void Spread(ref double x, nint across, out Row x0, out Row x1, out Row x2)
    {
        x0 = Vector256.Create(x);
        x1 = N > 1 ? Vector256.Create(Unsafe.Add(ref x, across)) : default;
        x2 = N > 2 ? Vector256.Create(Unsafe.Add(ref x, 2 * across)) : default;
    }

    // sum ← sum + X·F, where Xᵢⱼ is x[i·down + j·across].
    [MethodImpl(Inline)]
    private static void AddProduct(
        ref double sum, ref double x, nint down, nint across, Row f0, Row f1, Row f2)
    {
        AddRowProduct(ref sum, ref x, across, f0, f1, f2);
        if (N > 1) AddRowProduct(ref Unsafe.Add(ref sum, W), ref Unsafe.Add(ref x, down), across, f0, f1, f2);
        if (N > 2) AddRowProduct(ref Unsafe.Add(ref sum, 2 * W), ref Unsafe.Add(ref x, 2 * down), across, f0, f1, f2);
    }

    [MethodImpl(Inline)]
    private static void AddRowProduct(ref double sum, ref double x, nint across, Row f0, Row f1, Row f2)
    {
        Spread(ref x, across, out var x0, out var x1, out var x2);
        AddRowProduct(ref sum, x0, x1, x2, f0, f1, f2);
    }

    [MethodImpl(Inline)]
    private static void AddRowProduct(ref double sum, Row x0, Row x1, Row x2, Row f0, Row f1, Row f2)
    {
        var term = x0 * f0;
        if (N > 1) term = BlockLanes.AddProduct(term, x1, f1);
        if (N > 2) term = BlockLanes.AddProduct(term, x2, f2);
        BlockLanes.Store<double, TSize>(ref sum, 0, BlockLanes.Load<double, TSize>(ref sum, 0) + term);
    }

    // Finds or makes a column's sum without a branch, since whether it is new cannot be predicted.
    [MethodImpl(Inline)]
    private static ref double Find(ref int places, ref int touched, ref double sums, nint column, ref nint count)
    {
        nint place = Unsafe.Add(ref places, column), isNew = (place - 1) >> 63;
        Unsafe.Add(ref touched, count) = (int)column;
        count -= isNew;
        place += isNew & count;
        Unsafe.Add(ref places, column) = (int)place;
        return ref Unsafe.Add(ref sums, (place - 1) * (N * W));
    }

    [MethodImpl(Inline)]
    private void AddRow(ref double x, nint down, nint across, ref double b, int j, nint stride, int[] firstColumn, ref nint count)
    {
        for (nint column = firstColumn[j], offset = 0; offset < stride; column++, offset += N)
        {
            LoadRows(ref Unsafe.Add(ref b, j * stride * N + offset), stride, out var f0, out var f1, out var f2);
            ref double sum = ref Find(ref First(places), ref First(touched), ref First(sums), column, ref count);
            AddProduct(ref sum, ref x, down, across, f0, f1, f2);
        }
    }

    // Adds X times a row of A, where Xᵢⱼ is x[i·down + j·across]. X stays in registers.
    [MethodImpl(Inline)]
    private void AddRowOf<T>(ref double x, nint down, nint across, BlockCsr<T> a, int row) where T : INumber<T>
    {
        nint k = a.Starts[row], last = a.Starts[row + 1];
        Reserve((int)(last - k));
        Spread(ref x, across, out var x00, out var x01, out var x02);
        Spread(ref Unsafe.Add(ref x, N > 1 ? down : 0), across, out var x10, out var x11, out var x12);
        Spread(ref Unsafe.Add(ref x, N > 2 ? 2 * down : 0), across, out var x20, out var x21, out var x22);
        ref T values = ref First(a.Values);
        ref double all = ref First(sums);
        ref int indices = ref First(a.Indices), where = ref First(places), list = ref First(touched);
        nint count = Count;
        for (; k < last; k++)
        {
            ref double sum = ref Find(ref where, ref list, ref all, Unsafe.Add(ref indices, k), ref count);
            LoadRows(ref Unsafe.Add(ref values, k * (N * N)), N, out var f0, out var f1, out var f2);
            AddRowProduct(ref sum, x00, x01, x02, f0, f1, f2);
            if (N > 1) AddRowProduct(ref Unsafe.Add(ref sum, W), x10, x11, x12, f0, f1, f2);
            if (N > 2) AddRowProduct(ref Unsafe.Add(ref sum, 2 * W), x20, x21, x22, f0, f1, f2);
        }

        Count = (int)count;
    }
}
