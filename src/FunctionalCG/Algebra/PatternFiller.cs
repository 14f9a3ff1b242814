using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// Adds entries at the places of a known pattern. A simulation gives them in the same order each time, so the place of the
/// k-th entry is remembered, and searched for only when the k-th entry is another.
/// </summary>
internal sealed class PatternFiller<T>(Csr<T> pattern) where T : INumber<T>
{
    /// <summary>Bounds the memory where the same places are added to without end. A mesh of tetrahedra needs about 6.</summary>
    private const int MostRememberedPerPlace = 16;

    /// <summary>Values are added in batches, in a loop so short that the cache misses of scattered places overlap.</summary>
    private const int BatchLength = 512;

    private readonly (int Place, T Value)[] batch = new (int, T)[BatchLength];
    private T[] values = pattern.Values;
    private bool isShared = true;
    private (int Row, int Column, int Place)[] order = [];
    private int remembered, turn, batched;

    /// <summary>Adds a value, if the pattern has its place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryAdd(int row, int column, T value)
    {
        int place = turn < remembered && order[turn] is var last && last.Row == row && last.Column == column
            ? order[turn++].Place
            : Search(row, column);
        if (place < 0) return false;
        batch[batched++] = (place, value);
        if (batched == BatchLength) Flush();
        return true;
    }

    /// <summary>The matrix so far, which later entries leave alone.</summary>
    public Csr<T> Snapshot()
    {
        Flush();
        isShared = true;
        return pattern.WithValues(values);
    }

    public void Clear() => (values, isShared, turn, batched) = (Buffers.Zeroed<T>(values.Length), false, 0, 0);

    [MethodImpl(Simd.Hot)]
    private void Flush()
    {
        if (isShared && batched > 0) (values, isShared) = (Buffers.CopyOf<T>(values), false);
        var sums = values;
        foreach (ref var entry in batch.AsSpan(0, batched)) sums[entry.Place] += entry.Value;
        batched = 0;
    }

    [MethodImpl(Simd.Hot)]
    private int Search(int row, int column)
    {
        int place = pattern.Find(row, column);
        if (turn == order.Length && !TryGrow()) return place;
        order[turn++] = (row, column, place);
        remembered = Math.Max(remembered, turn);
        return place;
    }

    private bool TryGrow()
    {
        long most = Math.Min((long)MostRememberedPerPlace * values.Length, Array.MaxLength);
        if (order.Length == most) return false;
        var longer = Buffers.Uninitialized<(int, int, int)>((int)Math.Min(most, 2L * Math.Max(order.Length, values.Length)));
        order.CopyTo(longer, 0);
        order = longer;
        return true;
    }
}
