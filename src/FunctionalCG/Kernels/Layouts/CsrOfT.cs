using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace FunctionalCG.Kernels;

/// <summary>
/// Compressed sparse rows: row i is entries [Starts[i], Starts[i + 1]) of Indices and Values. Indices are trusted.
/// </summary>
internal sealed class Csr<T>(int rows, int columns, int[] starts, int[] indices, T[] values)
    : SparseLayout<T>(rows, starts[rows]) where T : INumber<T>
{
    // So many indices are compared in SIMD lanes sooner than they are halved by branches that cannot be predicted.
    private const int Scanned = 128;

    public int Columns => columns;

    public int[] Starts => starts;

    public int[] Indices => indices;

    public T[] Values => values;

    public int NonZeros => starts[Rows];

    public override long Bytes => 4L * Rows + (4L + Unsafe.SizeOf<T>()) * NonZeros;

    /// <summary>Where entry (row, column) is stored, or a negative number. The row must be sorted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(int row, int column)
    {
        int low = starts[row], high = starts[row + 1];
        while (high - low > Scanned)
        {
            int middle = (low + high) >>> 1;
            if (indices[middle] <= column) low = middle;
            else high = middle;
        }

        // Matches beyond the row belong to the next one.
        for (var sought = Vector128.Create(column); low < high && low + 8 <= indices.Length; low += 8)
        {
            ref int first = ref Simd.At(indices, low);
            uint found = Vector128.Equals(Vector128.LoadUnsafe(ref first), sought).ExtractMostSignificantBits()
                | Vector128.Equals(Vector128.LoadUnsafe(ref first, 4), sought).ExtractMostSignificantBits() << 4;
            if (found != 0) return low + BitOperations.TrailingZeroCount(found) is var place && place < high ? place : -1;
        }

        for (; low < high; low++)
        {
            if (indices[low] == column) return low;
        }

        return -1;
    }

    [MethodImpl(Simd.Hot)]
    public override void Multiply(T[] x, T[] y, int start, int end)
    {
        ref T px = ref Simd.Checked(x, columns), value = ref Simd.Checked(values, starts[end]);
        ref int index = ref Simd.Checked(indices, starts[end]);
        nint k = starts[start];
        for (int i = start; i < end; i++)
        {
            T sum = T.Zero;
            for (nint last = starts[i + 1]; k < last; k++)
                sum += Unsafe.Add(ref value, k) * Unsafe.Add(ref px, Unsafe.Add(ref index, k));
            y[i] = sum;
        }
    }

    /// <summary>The main diagonal. The rows must be sorted.</summary>
    public T[] Diagonal()
    {
        var diagonal = Buffers.Uninitialized<T>(Math.Min(Rows, columns));
        Blocks.For(diagonal.Length, [MethodImpl(Simd.Hot)] (start, end) =>
        {
            for (int i = start; i < end; i++) diagonal[i] = Find(i, i) is >= 0 and int place ? values[place] : T.Zero;
        }, Cost);
        return diagonal;
    }

    public override void MultiplyColumns(T[] x, T[] y, int width, bool add, int start, int end) =>
        MultivectorKernels<T>.Best.Multiply(new Entries(starts, indices, values), x, y, width, add, start, end);

    private readonly struct Entries(int[] starts, int[] indices, T[] values) : ISparseRows<T>
    {
        public static int Step => 1;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public nint Open(nint place, out nint first, out nint end)
        {
            (first, end) = (starts[place], starts[place + 1]);
            return place;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ref T Value(nint row, nint entry) => ref Simd.At(values, entry);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public nint Column(nint row, nint entry) => Simd.At(indices, entry);
    }
}
