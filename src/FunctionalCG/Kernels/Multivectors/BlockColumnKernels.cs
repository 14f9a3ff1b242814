using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FunctionalCG.Kernels;

/// <summary>
/// What <see cref="BlockKernels{T}"/> does to one vector, for multivectors of one width, which is a whole number of registers.
/// </summary>
internal abstract class BlockColumnKernels<T> : ISweeps<T> where T : INumber<T>
{
    public static BlockColumnKernels<T> For(int size, int width) => size switch
    {
        1 => new BlockColumnKernels<T, One>(width),
        2 => new BlockColumnKernels<T, Two>(width),
        _ => new BlockColumnKernels<T, Three>(width),
    };

    /// <summary>y ← y + Ax.</summary>
    public abstract void AddProduct(BlockCsr<T> a, T[] x, T[] y, int start, int end);

    /// <summary>The rows [start, end) of y = Aᵀx.</summary>
    public abstract void MultiplyTransposed(BlockCsr<T> a, Csr<int> byColumn, T[] x, T[] y, int start, int end);

    public abstract void SweepForward(BlockCsr<T> factors, T[] b, T[] x, T[] residual, int start, int end);

    public abstract void SweepBackward(BlockCsr<T> factors, T[] b, T[] x, int start, int end);
}

/// <summary>
/// The kernels for one size of block. Each row is read once for each register's worth of columns, from the cache.
/// </summary>
internal sealed class BlockColumnKernels<T, TSize>(int width) : BlockColumnKernels<T>
    where T : INumber<T>
    where TSize : struct, IBlockSize
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    private static int N { [MethodImpl(Inline)] get => TSize.Value; }

    // The items of a multivector for one row of blocks.
    private int Stride => BlockLanes.Width(N) * width;

    [MethodImpl(Simd.Hot)]
    public override void AddProduct(BlockCsr<T> a, T[] x, T[] y, int start, int end)
    {
        ref T px = ref Simd.Checked(x, a.Columns * Stride), py = ref Simd.Checked(y, end * Stride);
        for (int i = start; i < end; i++)
        {
            for (int j = 0; j < width; j += Vector<T>.Count)
            {
                ref T target = ref Unsafe.Add(ref py, i * Stride + j);
                Gather(a, a.Starts[i], a.Starts[i + 1], ref Unsafe.Add(ref px, j)).Plus(Node.At(ref target, width))
                    .Store(ref target, width);
            }
        }
    }

    [MethodImpl(Simd.Hot)]
    public override void MultiplyTransposed(BlockCsr<T> a, Csr<int> byColumn, T[] x, T[] y, int start, int end)
    {
        ref T px = ref Simd.Checked(x, a.Rows * Stride), py = ref Simd.Checked(y, end * Stride), values = ref First(a.Values);
        var (rows, blocks, wide, stride) = (byColumn.Indices, byColumn.Values, (nint)width, (nint)Stride);
        Array.Clear(y, start * Stride, (end - start) * Stride);
        for (int i = start; i < end; i++)
        {
            for (int j = 0; j < wide; j += Vector<T>.Count)
            {
                Node sum = default;
                for (int k = byColumn.Starts[i], last = byColumn.Starts[i + 1]; k < last; k++)
                {
                    var node = Node.At(ref Unsafe.Add(ref px, rows[k] * stride + j), wide);
                    sum = sum.Plus(node.Times(ref Unsafe.Add(ref values, (nint)blocks[k] * (N * N)), transposed: true));
                }

                sum.Store(ref Unsafe.Add(ref py, i * stride + j), wide);
            }
        }
    }

    [MethodImpl(Simd.Hot)]
    public override void SweepForward(BlockCsr<T> factors, T[] b, T[] x, T[] residual, int start, int end)
    {
        for (int i = start; i < end; i++)
        {
            Relax(factors, i, b, x, residual);
            Array.Clear(residual, i * Stride, Stride);
        }
    }

    [MethodImpl(Simd.Hot)]
    public override void SweepBackward(BlockCsr<T> factors, T[] b, T[] x, int start, int end)
    {
        for (int i = end - 1; i >= start; i--) Relax(factors, i, b, x, b);
    }

    [MethodImpl(Inline)]
    private static ref TItem First<TItem>(TItem[] array) => ref MemoryMarshal.GetArrayDataReference(array);

    // xᵢ = D⁻¹(bᵢ − Lᵢx), and then y ← y − Lᵢᵀxᵢ.
    [MethodImpl(Simd.Hot)]
    private void Relax(BlockCsr<T> factors, int i, T[] b, T[] x, T[] y)
    {
        ref T px = ref Simd.Checked(x, factors.Rows * Stride), py = ref Simd.Checked(y, factors.Rows * Stride);
        ref T pb = ref Simd.Checked(b, factors.Rows * Stride), values = ref First(factors.Values);
        ref int indices = ref First(factors.Indices);
        nint first = factors.Starts[i], last = factors.Starts[i + 1] - 1, wide = width, stride = Stride;
        for (nint j = 0; j < wide; j += Vector<T>.Count)
        {
            var rest = Node.At(ref Unsafe.Add(ref pb, i * stride + j), wide).Minus(
                Gather(factors, first, last, ref Unsafe.Add(ref px, j)));
            var own = rest.Times(ref Unsafe.Add(ref values, last * (N * N)), transposed: true);
            own.Store(ref Unsafe.Add(ref px, i * stride + j), wide);
            if (N == 3) Simd.Store(ref px, i * stride + N * wide + j, Vector<T>.Zero);
            for (nint k = first; k < last; k++)
            {
                ref T target = ref Unsafe.Add(ref py, Unsafe.Add(ref indices, k) * stride + j);
                Node.At(ref target, wide).Minus(
                    own.Times(ref Unsafe.Add(ref values, k * (N * N)), transposed: true)).Store(ref target, wide);
            }
        }
    }

    // The blocks [first, last) times x.
    [MethodImpl(Inline)]
    private Node Gather(BlockCsr<T> a, nint first, nint last, ref T x)
    {
        ref T values = ref First(a.Values);
        ref int indices = ref First(a.Indices);
        var (sum, wide, stride) = (default(Node), (nint)width, (nint)Stride);
        for (nint k = first; k < last; k++)
        {
            var node = Node.At(ref Unsafe.Add(ref x, Unsafe.Add(ref indices, k) * stride), wide);
            sum = sum.Plus(node.Times(ref Unsafe.Add(ref values, k * (N * N)), transposed: false));
        }

        return sum;
    }

    // One block's rows of a multivector, a register wide.
    private readonly struct Node(Vector<T> a, Vector<T> b, Vector<T> c)
    {
        private readonly Vector<T> a = a, b = b, c = c;

        [MethodImpl(Inline)]
        public static Node At(ref T x, nint width) =>
            new(Simd.Load(ref x, 0), N > 1 ? Simd.Load(ref x, width) : default, N > 2 ? Simd.Load(ref x, 2 * width) : default);

        [MethodImpl(Inline)]
        public void Store(ref T x, nint width)
        {
            Simd.Store(ref x, 0, a);
            if (N > 1) Simd.Store(ref x, width, b);
            if (N > 2) Simd.Store(ref x, 2 * width, c);
        }

        [MethodImpl(Inline)]
        public Node Plus(Node other) => new(a + other.a, b + other.b, c + other.c);

        [MethodImpl(Inline)]
        public Node Minus(Node other) => new(a - other.a, b - other.b, c - other.c);

        [MethodImpl(Inline)]
        public Node Times(ref T block, bool transposed)
        {
            nint down = transposed ? 1 : N, across = transposed ? N : 1;
            return new(
                Dot(ref block, across),
                N > 1 ? Dot(ref Unsafe.Add(ref block, down), across) : default,
                N > 2 ? Dot(ref Unsafe.Add(ref block, 2 * down), across) : default);
        }

        [MethodImpl(Inline)]
        private Vector<T> Dot(ref T row, nint step)
        {
            var sum = new Vector<T>(row) * a;
            if (N > 1) sum = VectorLanes<T>.MultiplyAdd(new Vector<T>(Unsafe.Add(ref row, step)), b, sum);
            return N > 2 ? VectorLanes<T>.MultiplyAdd(new(Unsafe.Add(ref row, 2 * step)), c, sum) : sum;
        }
    }
}
