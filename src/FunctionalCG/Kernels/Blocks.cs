using System.Buffers;
using System.Numerics;

namespace FunctionalCG.Kernels;

/// <summary>Two sums that one pass over memory yields.</summary>
internal readonly record struct Sums<T>(T First, T Second) where T : INumber<T>
{
    public static Sums<T> operator +(Sums<T> left, Sums<T> right) => new(left.First + right.First, left.Second + right.Second);
}

/// <summary>
/// Cuts a range into fixed blocks and shares them among the threads. Sums are taken block by block and added in order,
/// so no result depends on the number of threads. A block fits in the first-level cache, so several kernels applied to
/// one block cost one pass over memory.
/// </summary>
internal static class Blocks
{
    public const int Size = 1024;

    private const long WorkWorthSharing = 16 * Size;
    private const long WorkOfOneTask = 8 * Size;

    public static int Count(int length) => (int)(((long)length + Size - 1) / Size);

    /// <summary>Calls <paramref name="body"/> with the start and end of each block.</summary>
    /// <param name="length">The size of the range.</param>
    /// <param name="body">The work on one block.</param>
    /// <param name="cost">Roughly how many numbers the body touches for each index.</param>
    public static void For(int length, Action<int, int> body, int cost = 1)
    {
        if (length <= Size) body(0, length);
        else Share(length, body, Math.Max(cost, 1));
    }

    /// <summary>As <see cref="For"/>, in ranges of about equal work, for rows so costly that a block would be too much.</summary>
    public static void ForRanges(int length, Action<int, int> body, int cost)
    {
        int each = (int)Math.Max(1, Math.Max(WorkWorthSharing / Math.Max(cost, 1), length / (32L * Team.Size)));
        Team.Run((int)(((long)length + each - 1) / each), task => body(task * each, (int)Math.Min(length, (task + 1L) * each)));
    }

    /// <summary>Adds up what <paramref name="body"/> returns for each block, as <see cref="For"/> cuts them.</summary>
    public static Sums<T> Sum<T>(int length, Func<int, int, Sums<T>> body, int cost = 1) where T : INumber<T> =>
        Fold(length, body, static (left, right) => left + right, cost);

    /// <summary>Combines, in order, what <paramref name="body"/> returns for each block.</summary>
    public static TValue Fold<TValue>(
        int length, Func<int, int, TValue> body, Func<TValue, TValue, TValue> combine, int cost = 1) =>
        length <= Size ? body(0, length) : FoldMany(length, body, combine, cost);

    private static TValue FoldMany<TValue>(
        int length, Func<int, int, TValue> body, Func<TValue, TValue, TValue> combine, int cost)
    {
        int count = Count(length);
        var parts = ArrayPool<TValue>.Shared.Rent(count);
        For(length, (start, end) => parts[start / Size] = body(start, end), cost);
        var total = parts[0];
        for (int block = 1; block < count; block++) total = combine(total, parts[block]);
        ArrayPool<TValue>.Shared.Return(parts);
        return total;
    }

    private static void Share(int length, Action<int, int> body, int cost)
    {
        int blocks = Count(length);
        int fewest = (int)Math.Clamp(WorkOfOneTask / ((long)Size * cost), 1, Math.Max(1, blocks / 8));
        int each = (long)length * cost < WorkWorthSharing ? blocks : Math.Max(fewest, blocks / (32 * Team.Size));
        Team.Run((blocks + each - 1) / each, task =>
        {
            for (int block = task * each; block < Math.Min(blocks, (task + 1) * each); block++)
                body(block * Size, (int)Math.Min(length, (block + 1L) * Size));
        });
    }
}
