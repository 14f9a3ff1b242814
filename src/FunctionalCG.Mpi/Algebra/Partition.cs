using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Mpi;

/// <summary>Who holds which rows: each rank one block, in the order of the ranks. A block may be empty.</summary>
internal sealed class Partition
{
    private const int MostRowsOfRank = 2_000_000_000;

    private readonly long[] starts;

    public Partition(int rank, long[] rowsOfRanks)
    {
        starts = new long[rowsOfRanks.Length + 1];
        for (int r = 0; r < rowsOfRanks.Length; r++) starts[r + 1] = starts[r] + Fitting(rowsOfRanks[r]);
        (First, Count) = (starts[rank], (int)rowsOfRanks[rank]);
    }

    /// <summary>The number of rows in all.</summary>
    public long Size => starts[^1];

    /// <summary>The first of this rank's rows.</summary>
    public long First { get; }

    /// <summary>The number of this rank's rows.</summary>
    public int Count { get; }

    /// <summary>
    /// Blocks with about the same number of nonzeros. To find them, each rank counts those of an equal share of rows.
    /// </summary>
    /// <param name="communicator">The ranks.</param>
    /// <param name="size">The number of rows.</param>
    /// <param name="count">Given the equal shares, fills in the number of nonzeros in each row of this rank's.</param>
    [MethodImpl(Simd.Hot)]
    public static Partition Balanced(Communicator communicator, long size, Action<Partition, int[]> count)
    {
        var (rank, ranks) = (communicator.Rank, communicator.Ranks);
        var even = new Partition(rank, [.. Enumerable.Range(0, ranks).Select(r => size / ranks + (r < size % ranks ? 1 : 0))]);
        if (ranks == 1) return even;

        var lengths = new int[even.Count];
        count(even, lengths);
        long total = 0;
        foreach (int length in lengths) total += length;
        long[] totals = communicator.AllGather(total);
        if (totals.Sum() == 0) return even;

        // A row goes to the rank in whose share of the nonzeros its middle lies.
        var rows = new double[ranks];
        double before = totals.Take(rank).Sum(), share = (double)totals.Sum() / ranks;
        foreach (int length in lengths)
        {
            rows[Math.Min((int)((before + length / 2.0) / share), ranks - 1)]++;
            before += length;
        }

        communicator.Sum(rows);
        return new(rank, Array.ConvertAll(rows, number => (long)number));
    }

    public bool Holds(long row) => (ulong)(row - First) < (ulong)Count;

    /// <summary>The rank that holds a row.</summary>
    [MethodImpl(Simd.Hot)]
    public int OwnerOf(long row)
    {
        var (low, high) = (0, starts.Length - 1);
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            (low, high) = starts[middle] <= row ? (middle, high) : (low, middle);
        }

        return low;
    }

    public int CountOf(int rank) => (int)(starts[rank + 1] - starts[rank]);

    /// <summary>How many of these rows, which ascend, each rank holds.</summary>
    public int[] CountByRank(IEnumerable<long> rows)
    {
        var counts = new int[starts.Length - 1];
        int rank = 0;
        foreach (long row in rows)
        {
            while (row >= starts[rank + 1]) rank++;
            counts[rank]++;
        }

        return counts;
    }

    private static long Fitting(long rows) => rows <= MostRowsOfRank
        ? rows
        : throw new ArgumentException(
            Invariant($"A rank would hold {rows:N0} rows; the limit is {MostRowsOfRank:N0}. Use more ranks."));
}
