using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>A list of triplets that grows by further arrays, so that none is ever copied.</summary>
internal sealed class TripletList<T>
{
    // The arrays double from a size that suits a small matrix to one whose unused end costs a large matrix little.
    private const int ShortestPart = 1 << 6, LongestPart = 1 << 21;

    private readonly List<ReadOnlyMemory<(int, int, T)>> full = [];
    private (int, int, T)[] last = [];
    private int inFull, inLast;

    public int Count => inFull + inLast;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int row, int column, T value)
    {
        if (inLast == last.Length) Grow();
        last[inLast++] = (row, column, value);
    }

    public List<ReadOnlyMemory<(int, int, T)>> Parts() => [.. full, last.AsMemory(0, inLast)];

    private void Grow()
    {
        int length = Math.Min(Math.Clamp(Count, ShortestPart, LongestPart), Array.MaxLength - Count);
        if (length == 0)
            throw new InvalidOperationException(
                $"At most {Array.MaxLength} new entries can wait: call Build, and then add the rest.");
        var next = Buffers.Uninitialized<(int, int, T)>(length);
        full.Add(last);
        (inFull, inLast, last) = (Count, 0, next);
    }
}
