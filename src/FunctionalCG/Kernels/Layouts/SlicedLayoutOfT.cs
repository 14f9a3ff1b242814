using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FunctionalCG.Kernels;

/// <summary>A <see cref="SlicedLayout"/> whose column indices count from each block's lowest, in 16 or 32 bits.</summary>
internal sealed class SlicedLayout<T, TIndex>(int rows, int columns, ushort[] order, int[] starts, int[] lowest)
    : SparseLayout<T>(rows, starts[^1])
    where T : INumber<T>
    where TIndex : unmanaged, IBinaryInteger<TIndex>
{
    private const int Height = SlicedLayout.Height;

    private readonly TIndex[] indices = Buffers.Uninitialized<TIndex>(starts[^1]);
    private readonly T[] values = Buffers.Uninitialized<T>(starts[^1]);

    public override long Bytes =>
        2L * order.Length + 4L * starts.Length + (long)values.Length * (Unsafe.SizeOf<T>() + Unsafe.SizeOf<TIndex>());

    public SparseLayout<T> Fill<TSource, TMap>(Csr<TSource> matrix, TMap map)
        where TSource : INumber<TSource>
        where TMap : struct, IEntryMap<TSource, T>
    {
        Blocks.For(Rows, (start, end) => Fill(matrix, map, start, end), Cost);
        return this;
    }

    [MethodImpl(Simd.Hot)]
    public override void Multiply(T[] x, T[] y, int start, int end)
    {
        ref T px = ref Unsafe.Add(ref Simd.Checked(x, columns), lowest[start / Blocks.Size]);
        ref T py = ref Unsafe.Add(ref Simd.Checked(y, end), start), pv = ref Simd.Checked(values, values.Length);
        ref TIndex pi = ref Simd.Checked(indices, indices.Length);
        nint k = starts[start / Height];
        for (int place = start; place < end; place += Height)
        {
            Vector128<T> s0 = default, s1 = default, s2 = default, s3 = default;
            for (nint last = starts[place / Height + 1]; k < last; k += Height)
            {
                ref T value = ref Unsafe.Add(ref pv, k);
                ref TIndex index = ref Unsafe.Add(ref pi, k);
                s0 += Product(ref value, ref index, ref px, 0);
                s1 += Product(ref value, ref index, ref px, Vector128<T>.Count);
                if (Vector128<T>.Count == 4) continue;
                s2 += Product(ref value, ref index, ref px, 4);
                s3 += Product(ref value, ref index, ref px, 6);
            }

            ref ushort row = ref order[place];
            Scatter(s0, ref row, ref py, 0);
            Scatter(s1, ref row, ref py, Vector128<T>.Count);
            if (Vector128<T>.Count == 4) continue;
            Scatter(s2, ref row, ref py, 4);
            Scatter(s3, ref row, ref py, 6);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<T> Product(ref T value, ref TIndex index, ref T x, int lane)
    {
        var gathered = Vector128.CreateScalarUnsafe(At(ref x, ref index, lane)).WithElement(1, At(ref x, ref index, lane + 1));
        if (Vector128<T>.Count == 4)
            gathered = gathered.WithElement(2, At(ref x, ref index, lane + 2)).WithElement(3, At(ref x, ref index, lane + 3));
        return gathered * Vector128.LoadUnsafe(ref value, (nuint)lane);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T At(ref T x, ref TIndex index, int lane) =>
        typeof(TIndex) == typeof(ushort)
            ? Unsafe.Add(ref x, (nuint)Unsafe.Add(ref Unsafe.As<TIndex, ushort>(ref index), lane))
            : Unsafe.Add(ref x, (nuint)Unsafe.Add(ref Unsafe.As<TIndex, uint>(ref index), lane));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scatter(Vector128<T> sums, ref ushort row, ref T y, int lane)
    {
        Unsafe.Add(ref y, (nuint)Unsafe.Add(ref row, lane)) = sums[0];
        Unsafe.Add(ref y, (nuint)Unsafe.Add(ref row, lane + 1)) = sums[1];
        if (Vector128<T>.Count == 2) return;
        Unsafe.Add(ref y, (nuint)Unsafe.Add(ref row, lane + 2)) = sums[2];
        Unsafe.Add(ref y, (nuint)Unsafe.Add(ref row, lane + 3)) = sums[3];
    }

    [MethodImpl(Simd.Hot)]
    private void Fill<TSource, TMap>(Csr<TSource> matrix, TMap map, int start, int end)
        where TSource : INumber<TSource>
        where TMap : struct, IEntryMap<TSource, T>
    {
        var (rowStarts, columnIndices, entries) = (matrix.Starts, matrix.Indices, matrix.Values);
        var (newIndices, newValues) = (indices, values);
        int origin = lowest[start / Blocks.Size];
        for (int place = start; place < end || place % Height != 0; place++)
        {
            int row = start + order[place], k = starts[place / Height] + place % Height;
            TIndex index = default;
            for (int entry = rowStarts[row], last = rowStarts[row + 1]; entry < last; entry++, k += Height)
            {
                newIndices[k] = index = TIndex.CreateTruncating(columnIndices[entry] - origin);
                newValues[k] = map.Map(row, columnIndices[entry], entries[entry]);
            }

            for (int last = starts[place / Height + 1]; k < last; k += Height) (newIndices[k], newValues[k]) = (index, T.Zero);
        }
    }

    public override void MultiplyColumns(T[] x, T[] y, int width, bool add, int start, int end) =>
        MultivectorKernels<T>.Best.Multiply(
            new Entries(order, starts, indices, values, start, lowest[start / Blocks.Size]), x, y, width, add, start, end);

    private readonly struct Entries(ushort[] order, int[] starts, TIndex[] indices, T[] values, int firstRow, int firstColumn)
        : ISparseRows<T>
    {
        public static int Step => Height;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public nint Open(nint place, out nint first, out nint end)
        {
            (first, end) = (starts[place / Height] + place % Height, starts[place / Height + 1]);
            return firstRow + order[place];
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ref T Value(nint row, nint entry) => ref Simd.At(values, entry);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public nint Column(nint row, nint entry) => firstColumn + int.CreateTruncating(Simd.At(indices, entry));
    }
}
