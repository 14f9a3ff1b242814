using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FunctionalCG.Kernels;

/// <summary>
/// One sparse row while its terms are added up, each column's in the order given. Columns are found in a small hash table,
/// which stays in the cache however wide the matrix is.
/// </summary>
internal sealed class RowSum<T> where T : INumber<T>
{
    /// <summary>The smallest table: so empty for a short row that its columns seldom collide.</summary>
    private const int FewestSlots = 2048;

    /// <summary>Up to this length, counting each column's smaller ones beats a sort, since it never branches.</summary>
    private const int RankedUpTo = 256;

    /// <summary>2³² over the golden ratio, which spreads evenly spaced columns evenly.</summary>
    private const uint Scrambler = 0x9E3779B1;

    // A slot holds `first` plus a place in the row. `first` grows from row to row, so old slots are empty without clearing.
    private int[] slots = [];
    private int[] columns = [];
    private T[] sums = [];
    private int first = 1, capacity = -1, shift;

    /// <summary>The number of distinct columns so far.</summary>
    public int Count { get; private set; }

    /// <summary>Starts an empty row. It is trusted to get no more than <paramref name="most"/> distinct columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Start(int most)
    {
        (first, Count) = (first + Count, 0);
        if (most > capacity || first > int.MaxValue - capacity) Reserve(most);
    }

    /// <summary>Counts these columns, and leaves the sums undefined.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Mark(ReadOnlySpan<int> indices)
    {
        int count = Count;
        foreach (int column in indices) Place(column, ref count);
        Count = count;
    }

    /// <summary>Adds a multiple of some entries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T factor, ReadOnlySpan<int> indices, ReadOnlySpan<T> values)
    {
        int count = Count;
        ref T sum = ref MemoryMarshal.GetArrayDataReference(sums), value = ref MemoryMarshal.GetReference(values[..indices.Length]);
        for (int k = 0; k < indices.Length; k++)
        {
            T term = factor * Unsafe.Add(ref value, k);
            int place = Place(indices[k], ref count);
            if (place < 0) Unsafe.Add(ref sum, count - 1) = term;
            else Unsafe.Add(ref sum, place) += term;
        }

        Count = count;
    }

    /// <summary>Writes the row's <see cref="Count"/> entries, sorted by column.</summary>
    [MethodImpl(Simd.Hot)]
    public void CopyTo(Span<int> indices, Span<T> values)
    {
        int count = Count, width = Vector<int>.Count;
        if (count > RankedUpTo || !Vector.IsHardwareAccelerated)
        {
            columns.AsSpan(0, count).CopyTo(indices);
            sums.AsSpan(0, count).CopyTo(values);
            indices[..count].Sort(values[..count]);
            return;
        }

        ref int column = ref Simd.Checked(columns, count + width);
        Simd.Store(ref column, count, new Vector<int>(int.MaxValue));
        for (int start = 0; start < count; start += width)
        {
            Vector<int> own = Simd.Load(ref column, start), ranks = default;
            for (int k = 0; k < count; k++) ranks -= Vector.LessThan(new Vector<int>(Unsafe.Add(ref column, k)), own);
            for (int k = start, end = Math.Min(count, start + width); k < end; k++)
            {
                int rank = ranks[k - start];
                (indices[rank], values[rank]) = (Unsafe.Add(ref column, k), sums[k]);
            }
        }
    }

    /// <summary>The column's place in the row; or −1 for a new column, which is appended.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Place(int column, ref int count)
    {
        ref int table = ref MemoryMarshal.GetArrayDataReference(slots), known = ref MemoryMarshal.GetArrayDataReference(columns);
        for (uint slot = (uint)column * Scrambler >> shift; ; slot = (slot + 1) & (uint.MaxValue >> shift))
        {
            int place = Unsafe.Add(ref table, slot) - first;
            if (place < 0)
            {
                Unsafe.Add(ref table, slot) = first + count;
                Unsafe.Add(ref known, count++) = column;
                return -1;
            }

            if (Unsafe.Add(ref known, place) == column) return place;
        }
    }

    private void Reserve(int most)
    {
        int size = checked((int)BitOperations.RoundUpToPowerOf2((ulong)Math.Max(FewestSlots, 2L * most)));
        (first, capacity, shift) = (1, size / 2, 32 - BitOperations.Log2((uint)size));
        (slots, columns, sums) = (new int[size], new int[capacity + Vector<int>.Count], new T[capacity]);
    }
}
