using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Mpi;

/// <summary>The messages between the ghosts of a vector, which follow its own entries, and the ranks that hold them.</summary>
internal sealed class GhostExchange
{
    private readonly Communicator communicator;
    private readonly int[] ghosts; // In the order of the ranks that hold them.
    private readonly int[] shared; // This rank's entries that are ghosts elsewhere, rank by rank.
    private readonly Message[] holders, sharers;
    private readonly long[] ofGhosts, ofShared; // Room for any scalar.

    /// <summary>For the ghosts that there are now. All ranks must ask.</summary>
    public GhostExchange(Communicator communicator, Columns columns)
    {
        (this.communicator, Length) = (communicator, columns.Count);
        ghosts = [.. Enumerable.Range(columns.Own, columns.Count - columns.Own)];
        long[] indices = Array.ConvertAll(ghosts, columns.Global);
        Array.Sort(indices, ghosts);
        int[] counts = columns.Partition.CountByRank(indices);
        var (requests, requestCounts) = communicator.AllToAll(indices, counts);
        shared = Array.ConvertAll(requests, columns.Number);
        (holders, sharers) = (Message.Of(counts), Message.Of(requestCounts));
        (ofGhosts, ofShared) =
            (GC.AllocateArray<long>(ghosts.Length, pinned: true), GC.AllocateArray<long>(shared.Length, pinned: true));
    }

    /// <summary>The length of a vector with its ghosts.</summary>
    public int Length { get; }

    /// <summary>Gives each ghost its holder's value.</summary>
    [MethodImpl(Simd.Hot)]
    public void Fetch<T>(T[] vector) where T : unmanaged
    {
        var arrived = Exchange(vector, shared, ofShared, sharers, ofGhosts, holders);
        for (int k = 0; k < ghosts.Length; k++) vector[ghosts[k]] = arrived[k];
    }

    /// <summary>A copy of this rank's entries, with the ghosts after them.</summary>
    public T[] WithGhosts<T>(ReadOnlySpan<T> own) where T : unmanaged
    {
        var vector = Buffers.Uninitialized<T>(Length);
        own[..(Length - ghosts.Length)].CopyTo(vector);
        Fetch(vector);
        return vector;
    }

    /// <summary>Adds each ghost to its holder's value, in the order of the ranks.</summary>
    [MethodImpl(Simd.Hot)]
    public void Accumulate<T>(T[] vector) where T : unmanaged, INumber<T>
    {
        var arrived = Exchange(vector, ghosts, ofGhosts, holders, ofShared, sharers);
        for (int k = 0; k < shared.Length; k++) vector[shared[k]] += arrived[k];
    }

    /// <summary>A matrix's own rows, and after them those of the ghosts. Their columns may add to the matrix's ghosts.</summary>
    [MethodImpl(Simd.Hot)]
    public Csr<double> WithGhostRows(Csr<double> own, Columns columns)
    {
        var (sent, counts) = (new List<(long Column, double Value)>(), new int[communicator.Ranks]);
        var lengths = new int[Length];
        foreach (var (rank, start, count) in sharers)
        {
            foreach (int i in shared.AsSpan(start, count))
            {
                counts[rank] += lengths[i] = own.Starts[i + 1] - own.Starts[i];
                for (int k = own.Starts[i]; k < own.Starts[i + 1]; k++) sent.Add((columns.Global(own.Indices[k]), own.Values[k]));
            }
        }

        Fetch(lengths);
        var (entries, _) = communicator.AllToAll([.. sent], counts);
        int total = checked(own.NonZeros + entries.Length), next = 0;
        var (starts, indices, values) =
            (new int[Length + 1], Buffers.Uninitialized<int>(total), Buffers.Uninitialized<double>(total));
        Array.Copy(own.Starts, starts, own.Rows + 1);
        Array.Copy(own.Indices, indices, own.NonZeros);
        Array.Copy(own.Values, values, own.NonZeros);
        for (int i = own.Rows; i < Length; i++) starts[i + 1] = starts[i] + lengths[i];
        foreach (int i in ghosts)
        {
            for (int k = starts[i]; k < starts[i + 1]; k++, next++)
                (indices[k], values[k]) = (columns.Number(entries[next].Column), entries[next].Value);
        }

        return new(Length, columns.Count, starts, indices, values);
    }

    [MethodImpl(Simd.Hot)]
    private Span<T> Exchange<T>(T[] vector, int[] leaving, long[] outgoing, Message[] targets, long[] incoming, Message[] sources)
        where T : unmanaged
    {
        Span<T> sent = MemoryMarshal.Cast<long, T>(outgoing.AsSpan()), arrived = MemoryMarshal.Cast<long, T>(incoming.AsSpan());
        communicator.Begin(Operation.Product);
        foreach (var (rank, start, count) in sources) communicator.Receive(arrived.Slice(start, count), rank);
        for (int k = 0; k < leaving.Length; k++) sent[k] = vector[leaving[k]];
        foreach (var (rank, start, count) in targets) communicator.Send<T>(sent.Slice(start, count), rank);
        communicator.Complete();
        return arrived;
    }
}
