using System.Numerics;
using System.Runtime.CompilerServices;

namespace FunctionalCG.Kernels;

/// <summary>
/// Adds up a row's terms by column, each column's in the order given. Columns are found in a small hash table, which stays in
/// the cache however wide the matrix is. On a regular mesh a row's columns are mostly the last row's, shifted, and then the
/// search and the sort are not repeated.
/// </summary>
internal sealed class RowSum<T> where T : INumber<T>
{
    /// <summary>The smallest table: so empty for a short row that its columns seldom collide.</summary>
    private const int FewestSlots = 2048;

    /// <summary>Up to this length, counting each column's smaller ones beats a sort, since it never branches.</summary>
    private const int RankedUpTo = 256;

    /// <summary>2³² over the golden ratio, which spreads evenly spaced columns evenly.</summary>
    private const uint Scrambler = 0x9E3779B1;

    // For each term: its column, less the first term's; and which of the distinct columns that is.
    private int[] offsets = [], places = [];

    // For each distinct column: its offset, its place in the sorted row, and its sum.
    private int[] distinct = [], ranks = [];
    private T[] sums = [];

    // A slot holds `first` plus a place. `first` grows from row to row, so old slots are empty without clearing.
    private int[] slots = [];
    private int first, terms, count, origin;
    private bool isRanked;

    /// <summary>Takes the column of each term of the next row, and returns how many distinct ones there are.</summary>
    [MethodImpl(Simd.Hot)]
    public int Arrange(ReadOnlySpan<int> columns)
    {
        origin = columns.IsEmpty ? 0 : columns[0];
        if (!RepeatsLastRow(columns)) Search(columns);
        return count;
    }

    /// <summary>Adds up the terms' values, and writes the sorted row, which may overwrite the terms.</summary>
    [MethodImpl(Simd.Hot)]
    public void Write(ReadOnlySpan<T> termValues, Span<int> indices, Span<T> values)
    {
        if (!isRanked) Rank();
        var totals = sums.AsSpan(0, count);
        totals.Clear();
        ref T total = ref Simd.Checked(sums, count);
        ref int place = ref Simd.Checked(places, termValues.Length);
        for (int k = 0; k < termValues.Length; k++) Unsafe.Add(ref total, Unsafe.Add(ref place, k)) += termValues[k];

        ref int rank = ref Simd.Checked(ranks, count), offset = ref Simd.Checked(distinct, count);
        for (int k = 0, shift = origin; k < totals.Length; k++)
            (indices[Unsafe.Add(ref rank, k)], values[Unsafe.Add(ref rank, k)]) = (Unsafe.Add(ref offset, k) + shift, totals[k]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool RepeatsLastRow(ReadOnlySpan<int> columns)
    {
        if (columns.Length != terms) return false;
        int k = 0, shift = origin;
        for (; Vector.IsHardwareAccelerated && k <= columns.Length - Vector<int>.Count; k += Vector<int>.Count)
        {
            if (new Vector<int>(columns[k..]) - new Vector<int>(shift) != new Vector<int>(offsets, k)) return false;
        }

        while (k < columns.Length && columns[k] - shift == offsets[k]) k++;
        return k == columns.Length;
    }

    [MethodImpl(Simd.Hot)]
    private void Search(ReadOnlySpan<int> columns)
    {
        first += count;
        if (columns.Length > offsets.Length || first > int.MaxValue - columns.Length || slots.Length == 0)
            Reserve(columns.Length);
        ref int table = ref slots[0], known = ref distinct[0], offset = ref offsets[0], place = ref places[0];
        int found = 0, empty = first, shift = origin, dropped = BitOperations.LeadingZeroCount((uint)slots.Length) + 1;
        for (int k = 0; k < columns.Length; k++)
        {
            // The key is appended in any case, and kept if its slot was empty: a branch on that would often be mispredicted.
            int key = Unsafe.Add(ref offset, k) = Unsafe.Add(ref known, found) = columns[k] - shift, held, isNew;
            for (uint slot = (uint)key * Scrambler >> dropped; ; slot = (slot + 1) & (uint.MaxValue >> dropped))
            {
                held = Unsafe.Add(ref table, slot) - empty;
                isNew = held >> 31;
                held = (held & ~isNew) | (found & isNew);
                Unsafe.Add(ref table, slot) = empty + held;
                if (Unsafe.Add(ref known, held) == key) break;
            }

            found -= isNew;
            Unsafe.Add(ref place, k) = held;
        }

        (terms, count, isRanked) = (columns.Length, found, false);
    }

    [MethodImpl(Simd.Hot)]
    private void Rank()
    {
        isRanked = true;
        int length = count, width = Vector<int>.Count;
        if (length == 0) return;
        if (length > RankedUpTo || !Vector.IsHardwareAccelerated)
        {
            var keys = new long[length];
            for (int k = 0; k < length; k++) keys[k] = (long)distinct[k] << 32 | (uint)k;
            Array.Sort(keys);
            for (int k = 0; k < length; k++) ranks[(int)keys[k]] = k;
            return;
        }

        ref int key = ref Simd.Checked(distinct, length + width), rank = ref Simd.Checked(ranks, length + width);
        for (int start = 0; start < length; start += width)
        {
            Vector<int> own = Simd.Load(ref key, start), smaller = default;
            for (int k = 0; k < length; k++) smaller -= Vector.LessThan(new Vector<int>(Unsafe.Add(ref key, k)), own);
            Simd.Store(ref rank, start, smaller);
        }
    }

    private void Reserve(int length)
    {
        int size = checked((int)BitOperations.RoundUpToPowerOf2((ulong)Math.Max(FewestSlots, 2L * length))), room = size / 2;
        (first, slots, offsets, places) = (1, new int[size], new int[room], new int[room]);
        (distinct, ranks, sums) = (new int[room + Vector<int>.Count], new int[room + Vector<int>.Count], new T[room]);
    }
}
