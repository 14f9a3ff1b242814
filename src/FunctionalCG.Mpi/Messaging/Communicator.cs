using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FunctionalCG.Mpi;

/// <summary>
/// The operations that all ranks of a job take part in, in the same order, each on the thread that began the job.
/// </summary>
internal sealed unsafe class Communicator(MpiLibrary mpi, nint parent, ErrorHandler errors)
{
    private readonly nint handle = mpi.Duplicate(parent);
    private readonly List<nint> pending = [];
    private readonly int thread = Environment.CurrentManagedThreadId;
    private bool closed;

    public int Rank { get; } = mpi.Rank(parent);

    public int Ranks { get; } = mpi.Size(parent);

    /// <summary>How many all-reduces there have been.</summary>
    public long AllReduces { get; private set; }

    /// <summary>How many operations there have been: exchanges with the neighbours, and those that involve every rank.</summary>
    public (long Exchanges, long Global) Operations { get; private set; }

    /// <summary>Opens an operation, which is made of any sends and receives and ends with <see cref="Complete"/>.</summary>
    public void Begin(Operation operation)
    {
        if (closed) throw new InvalidOperationException("The MPI job has ended: use a distributed matrix inside MpiJob.Run.");
        if (Environment.CurrentManagedThreadId != thread)
            throw new InvalidOperationException("A distributed matrix can be used only on the thread that called MpiJob.Run.");
        errors.Record(operation);
        var (exchanges, global) = Operations;
        Operations = operation == Operation.Product ? (exchanges + 1, global) : (exchanges, global + 1);
    }

    /// <summary>Starts to send items, which must stay pinned until the operation is complete.</summary>
    public void Send<T>(ReadOnlySpan<T> items, int rank) where T : unmanaged
    {
        for (int start = 0, count; start < items.Length; start += count)
        {
            count = Math.Min(Piece<T>(), items.Length - start);
            pending.Add(mpi.Send(Address(items[start..]), count * sizeof(T), rank, 0, handle));
        }
    }

    /// <summary>Starts to receive what <see cref="Send"/> sends, into pinned memory.</summary>
    public void Receive<T>(Span<T> items, int rank) where T : unmanaged
    {
        for (int start = 0, count; start < items.Length; start += count)
        {
            count = Math.Min(Piece<T>(), items.Length - start);
            pending.Add(mpi.Receive(Address<T>(items[start..]), count * sizeof(T), rank, 0, handle));
        }
    }

    /// <summary>Waits for all that has been started.</summary>
    public void Complete()
    {
        foreach (nint request in pending) errors.Wait(request);
        pending.Clear();
    }

    /// <summary>Returns when all ranks have come here.</summary>
    public void Barrier()
    {
        Begin(Operation.Barrier);
        errors.Wait(mpi.Barrier(handle));
    }

    /// <summary>Replaces each value with its sum over the ranks.</summary>
    public void Sum(Span<double> values) => AllReduce(Operation.Sum, values, mpi.Abi.Double, mpi.Abi.Sum);

    public long Sum(long value)
    {
        AllReduce(Operation.Count, new Span<long>(ref value), mpi.Abi.Int64, mpi.Abi.Sum);
        return value;
    }

    public long Max(long value)
    {
        AllReduce(Operation.Max, new Span<long>(ref value), mpi.Abi.Int64, mpi.Abi.Max);
        return value;
    }

    /// <summary>Every rank's value, by rank.</summary>
    public T[] AllGather<T>(T value) where T : unmanaged
    {
        Begin(Operation.AllGather);
        var all = new T[Ranks];
        fixed (T* target = all) errors.Wait(mpi.AllGather(&value, target, sizeof(T), handle));
        return all;
    }

    /// <summary>
    /// Sends each rank the next <paramref name="counts"/>[rank] items, and returns what came, in the same form.
    /// </summary>
    public (T[] Items, int[] Counts) AllToAll<T>(T[] items, int[] counts) where T : unmanaged
    {
        Begin(Operation.AllToAll);
        var incomingCounts = new int[Ranks];
        fixed (int* from = counts, to = incomingCounts) errors.Wait(mpi.AllToAll(from, to, sizeof(int), handle));

        var incoming = new T[incomingCounts.Sum()];
        fixed (T* from = items, to = incoming)
        {
            foreach (var (rank, start, count) in Message.Of(incomingCounts)) Receive(incoming.AsSpan(start, count), rank);
            foreach (var (rank, start, count) in Message.Of(counts)) Send<T>(items.AsSpan(start, count), rank);
            Complete();
        }

        return (incoming, incomingCounts);
    }

    /// <summary>The ranks whose text is not the same as this rank's.</summary>
    public int[] RanksThatDiffer(string text)
    {
        // FNV-1a, since string.GetHashCode differs between processes.
        ulong own = text.Aggregate(14695981039346656037, (hash, character) => (hash ^ character) * 1099511628211);
        var all = AllGather(own);
        return [.. Enumerable.Range(0, Ranks).Where(rank => all[rank] != own)];
    }

    /// <summary>Throws on all ranks unless all describe something alike.</summary>
    public void RequireSame(string what, string description)
    {
        if (RanksThatDiffer(description) is [int other, ..])
            throw new ArgumentException($"Ranks {Rank} and {other} disagree about {what}. Rank {Rank} has: {description}.");
    }

    public void Close()
    {
        closed = true;
        errors.Free();
        mpi.Free(handle);
    }

    // Over TCP, a message this small is sent at once. A larger one would wait until both ranks next call MPI.
    private static int Piece<T>() where T : unmanaged => 32 * 1024 / sizeof(T);

    private static void* Address<T>(ReadOnlySpan<T> pinned) => Unsafe.AsPointer(ref MemoryMarshal.GetReference(pinned));

    private void AllReduce<T>(Operation kind, Span<T> values, nint type, nint operation) where T : unmanaged
    {
        Begin(kind);
        AllReduces++;
        Span<T> parts = values.Length <= 64 ? stackalloc T[values.Length] : new T[values.Length];
        values.CopyTo(parts);
        fixed (T* from = parts, to = values) errors.Wait(mpi.AllReduce(from, to, values.Length, type, operation, handle));
    }
}
