using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Mpi;

/// <summary>
/// The entries of this rank's rows whose columns other ranks hold, and the exchange that fetches those parts of a vector.
/// They form a small matrix, from which the rows and columns without such an entry are left out.
/// </summary>
internal sealed class Halo<T> where T : unmanaged, INumber<T>
{
    private readonly Communicator communicator;
    private readonly Partition partition;
    private readonly int[] rows;
    private readonly long[] columns;
    private readonly int[] wanted; // The entries of this rank's vector that others need, rank by rank.
    private readonly Message[] sources, targets;
    private readonly T[] incoming, outgoing, product;

    public Halo(Communicator communicator, Partition partition, List<(int Row, long Column, T Value)> entries)
    {
        (this.communicator, this.partition) = (communicator, partition);
        (rows, columns, Matrix) = Compress(partition.Count, entries);

        int[] counts = partition.CountByRank(columns);
        var (requests, requestCounts) = communicator.AllToAll(columns, counts);
        wanted = Array.ConvertAll(requests, column => (int)(column - partition.First));
        (sources, targets) = (Message.Of(counts), Message.Of(requestCounts));
        incoming = GC.AllocateArray<T>(columns.Length, pinned: true);
        outgoing = GC.AllocateArray<T>(wanted.Length, pinned: true);
        product = new T[rows.Length];
    }

    public SparseMat<T> Matrix { get; }

    /// <summary>This rank's row for each row of the small matrix, ascending.</summary>
    public int[] Rows => rows;

    /// <summary>The global column for each of its columns, ascending.</summary>
    public long[] Columns => columns;

    /// <summary>Starts the exchange of <paramref name="x"/>, and returns at once.</summary>
    [MethodImpl(Simd.Hot)]
    public void Begin(T[] x)
    {
        communicator.Begin(Operation.Product);
        foreach (var (rank, start, count) in sources) communicator.Receive(incoming.AsSpan(start, count), rank);
        for (int k = 0; k < wanted.Length; k++) outgoing[k] = x[wanted[k]];
        foreach (var (rank, start, count) in targets) communicator.Send<T>(outgoing.AsSpan(start, count), rank);
    }

    /// <summary>
    /// Completes the exchange and adds the halo's part of Ax to <paramref name="y"/>; returns what that adds to xᵀy.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    public T Finish(T[] x, T[] y)
    {
        communicator.Complete();
        Matrix.Multiply(incoming, product);
        double dot = 0;
        for (int k = 0; k < rows.Length; k++)
        {
            y[rows[k]] += product[k];
            dot += double.CreateTruncating(x[rows[k]] * product[k]);
        }

        return T.CreateTruncating(dot);
    }

    /// <summary>An entry of another rank whose mirror image here differs from it. All ranks must ask.</summary>
    public Asymmetry<T>? FindAsymmetry(T[] diagonal)
    {
        // Each entry goes to the rank that holds its column, with its row's diagonal, which sets the scale of rounding.
        (long Row, long Column, T Value, T Diagonal)[] own =
        [
            .. Matrix.Transpose().Triplets().Select(
                entry => (partition.First + rows[entry.Column], columns[entry.Row], entry.Value, diagonal[rows[entry.Column]])),
        ];
        var (theirs, _) = communicator.AllToAll(own, partition.CountByRank(own.Select(entry => entry.Column)));
        foreach (var (row, column, value, rowDiagonal) in theirs)
        {
            int local = (int)(column - partition.First);
            int i = Array.BinarySearch(rows, local), j = Array.BinarySearch(columns, row);
            T mirror = i >= 0 && j >= 0 ? Matrix[i, j] : T.Zero;
            if (Asymmetry<T>.Of(row, column, value, mirror, rowDiagonal, diagonal[local]) is { } asymmetry) return asymmetry;
        }

        return null;
    }

    // A mesh that is numbered at random has most of its entries here, so this is a counting sort.
    [MethodImpl(Simd.Hot)]
    private static (int[], long[], SparseMat<T>) Compress(int size, List<(int Row, long Column, T Value)> entries)
    {
        var (next, numbers) = (new int[entries.Count == 0 ? 0 : size], new Dictionary<long, int>());
        foreach (var (row, column, _) in entries)
        {
            next[row]++;
            numbers.TryAdd(column, 0);
        }

        long[] columns = [.. numbers.Keys];
        Array.Sort(columns);
        for (int j = 0; j < columns.Length; j++) numbers[columns[j]] = j;

        List<int> rows = [], starts = [0];
        for (int i = 0; i < next.Length; i++)
        {
            if (next[i] == 0) continue;
            rows.Add(i);
            starts.Add(starts[^1] + next[i]);
            next[i] = starts[^2];
        }

        var (indices, values) = (new int[entries.Count], new T[entries.Count]);
        foreach (var (row, column, value) in entries) (indices[next[row]], values[next[row]++]) = (numbers[column], value);
        return ([.. rows], columns, Sparse.Summed(() =>
            SparseMat<T>.Adopt(rows.Count, columns.Length, [.. starts], indices, values)));
    }
}
