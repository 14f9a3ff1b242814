using System.Numerics;
using System.Runtime.CompilerServices;

namespace FunctionalCG.Kernels;

/// <summary>
/// A stencil, stored by diagonals: no indices, and x is read in whole vectors. A symmetric matrix stores its upper
/// diagonals only, and reads them a second time, shifted and still in cache, as the lower ones.
/// </summary>
internal sealed class DiagonalLayout<T> : SparseLayout<T> where T : INumber<T>
{
    public const int MostDiagonals = 64;

    private readonly int[] offsets; // Ascending: diagonal k holds the entries (i, i + offsets[k]),
    private readonly int[] origins; // and row i's is values[origins[k] + i].
    private readonly T[] values;

    private DiagonalLayout(int rows, int nonZeros, int[] offsets, int firstStored) : base(rows, nonZeros)
    {
        int stride = Rows | 72; // Never a multiple of the page size, at which the diagonals would evict each other.
        this.offsets = offsets;
        origins = new int[offsets.Length];
        for (int k = firstStored; k < offsets.Length; k++) origins[k] = (k - firstStored) * stride;
        for (int k = 0; k < firstStored; k++) origins[k] = origins[^(k + 1)] + offsets[k];
        values = Buffers.Uninitialized<T>((offsets.Length - firstStored) * stride);
    }

    public override long Bytes => (long)values.Length * Unsafe.SizeOf<T>();

    /// <summary>The layout, if the matrix is square and its entries fill most of a few diagonals.</summary>
    public static SparseLayout<T>? TryBuild<TSource, TMap>(Csr<TSource> matrix, TMap map, Func<bool> isSymmetric)
        where TSource : INumber<TSource>
        where TMap : struct, IEntryMap<TSource, T>
    {
        if (matrix.Rows != matrix.Columns) return null;
        int most = (int)Math.Min(MostDiagonals, Math.Min(1.5 * matrix.NonZeros, 0.9 * Array.MaxLength) / matrix.Rows);
        int[]? offsets = Blocks.Fold(
            matrix.Rows,
            (start, end) => Offsets(matrix.Starts, matrix.Indices, most, start, end),
            (left, right) => left is null || right is null ? null : Union(left, right, most),
            matrix.Cost);
        if (offsets is null) return null;

        // A stored zero can have no mirror image even in a symmetric matrix.
        bool mirrored = true;
        for (int k = 0; k < offsets.Length; k++) mirrored &= offsets[k] == -offsets[^(k + 1)];
        int firstStored = mirrored && isSymmetric() ? offsets.Length / 2 : 0;
        var layout = new DiagonalLayout<T>(matrix.Rows, matrix.NonZeros, offsets, firstStored);
        Blocks.For(matrix.Rows, (start, end) => layout.Fill(matrix, map, firstStored, start, end), matrix.Cost);
        return layout;
    }

    [MethodImpl(Simd.Hot)]
    public override void Multiply(T[] x, T[] y, int start, int end)
    {
        // Cut the block wherever a diagonal enters or leaves the matrix.
        while (start < end)
        {
            int first = 0, last = offsets.Length, stop = end;
            for (; first < last && start + offsets[first] < 0; first++) stop = Math.Min(stop, -offsets[first]);
            while (last > first && offsets[last - 1] >= Rows - start) last--;
            if (last > first && offsets[last - 1] > 0) stop = Math.Min(stop, Rows - offsets[last - 1]);
            Multiply(x, y, start, stop, first, last);
            start = stop;
        }
    }

    private static int[]? Union(int[] left, int[] right, int most)
    {
        if (left.AsSpan().SequenceEqual(right)) return left;
        var all = new List<int>(left);
        foreach (int offset in right)
        {
            int place = all.BinarySearch(offset);
            if (place < 0) all.Insert(~place, offset);
        }

        return all.Count <= most ? [.. all] : null;
    }

    [MethodImpl(Simd.Hot)]
    private static int[]? Offsets(int[] starts, int[] indices, int most, int start, int end)
    {
        Span<int> found = stackalloc int[MostDiagonals + 1];
        found.Fill(int.MaxValue);
        int count = 0;
        for (int i = start; i < end; i++)
        {
            if (i > start) i = SkipRepeats(starts, indices, i, end);
            for (int k = starts[i], last = i < end ? starts[i + 1] : k, place = 0; k < last; k++, place++)
            {
                int offset = indices[k] - i;
                while (found[place] < offset) place++;
                if (found[place] == offset) continue;
                if (count == most) return null;
                found[place..count++].CopyTo(found[(place + 1)..]);
                found[place] = offset;
            }
        }

        return found[..count].ToArray();
    }

    // A row from i on, up to which each is the one before it moved by a column. It need not be the last such row.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int SkipRepeats(int[] starts, int[] indices, int i, int end)
    {
        int length = starts[i] - starts[i - 1], k = starts[i], last = starts[end] - Vector<int>.Count;
        while (k <= last && new Vector<int>(indices, k) == new Vector<int>(indices, k - length) + Vector<int>.One)
            k += Vector<int>.Count;
        while (i < end && starts[i + 1] <= k && starts[i + 1] - starts[i] == length) i++;
        return i;
    }

    [MethodImpl(Simd.Hot)]
    private void Fill<TSource, TMap>(Csr<TSource> matrix, TMap map, int firstStored, int start, int end)
        where TSource : INumber<TSource>
        where TMap : struct, IEntryMap<TSource, T>
    {
        var (starts, indices, entries) = (matrix.Starts, matrix.Indices, matrix.Values);
        var (all, places, diagonals) = (offsets, origins, values);
        for (int i = start; i < end; i++)
        {
            for (int k = all.Length - 1, entry = starts[i + 1] - 1, first = starts[i]; k >= firstStored; k--)
            {
                int column = i + Simd.At(all, k);
                bool stored = entry >= first && Simd.At(indices, entry) == column;
                diagonals[Simd.At(places, k) + i] = stored ? map.Map(i, column, Simd.At(entries, entry--)) : T.Zero;
            }
        }
    }

    [MethodImpl(Simd.Hot)]
    private void Multiply(T[] x, T[] y, int start, int end, int first, int last)
    {
        ref T px = ref Simd.Checked(x, Rows), py = ref Simd.Checked(y, end), pv = ref Simd.Checked(values, values.Length);
        ref int offset = ref Simd.Checked(offsets, last), origin = ref Simd.Checked(origins, last);
        nint i = start, w = Vector<T>.Count;
        for (; i <= end - 4 * w; i += 4 * w)
        {
            Vector<T> s0 = default, s1 = default, s2 = default, s3 = default;
            for (nint k = first; k < last; k++)
            {
                ref T a = ref Unsafe.Add(ref pv, i + Unsafe.Add(ref origin, k));
                ref T b = ref Unsafe.Add(ref px, i + Unsafe.Add(ref offset, k));
                s0 += Simd.Load(ref a, 0) * Simd.Load(ref b, 0);
                s1 += Simd.Load(ref a, w) * Simd.Load(ref b, w);
                s2 += Simd.Load(ref a, 2 * w) * Simd.Load(ref b, 2 * w);
                s3 += Simd.Load(ref a, 3 * w) * Simd.Load(ref b, 3 * w);
            }

            Simd.Store(ref py, i, s0);
            Simd.Store(ref py, i + w, s1);
            Simd.Store(ref py, i + 2 * w, s2);
            Simd.Store(ref py, i + 3 * w, s3);
        }

        for (; i < end; i++)
        {
            T sum = T.Zero;
            for (int k = first; k < last; k++) sum += values[origins[k] + i] * x[i + offsets[k]];
            y[i] = sum;
        }
    }

    public override void MultiplyColumns(T[] x, T[] y, int width, bool add, int start, int end) =>
        MultivectorKernels<T>.Best.Multiply(new Entries(offsets, origins, values, Rows), x, y, width, add, start, end);

    private readonly struct Entries(int[] offsets, int[] origins, T[] values, int rows) : ISparseRows<T>
    {
        public static int Step => 1;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public nint Open(nint place, out nint first, out nint end)
        {
            (first, end) = (0, offsets.Length);
            while (first < end && place + Simd.At(offsets, first) < 0) first++;
            while (end > first && place + Simd.At(offsets, end - 1) >= rows) end--;
            return place;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ref T Value(nint row, nint entry) => ref Simd.At(values, Simd.At(origins, entry) + row);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public nint Column(nint row, nint entry) => row + Simd.At(offsets, entry);
    }
}
