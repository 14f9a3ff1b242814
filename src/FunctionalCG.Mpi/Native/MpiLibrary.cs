using System.Runtime.InteropServices;

namespace FunctionalCG.Mpi;

/// <summary>The calls to the system's MPI. Those that start an operation return its request; none waits for a message.</summary>
internal sealed unsafe class MpiLibrary(nint library)
{
    private readonly delegate* unmanaged<void*, int, nint, int, int, nint, nint*, int>
        isend = (delegate* unmanaged<void*, int, nint, int, int, nint, nint*, int>)NativeLibrary.GetExport(library, "MPI_Isend"),
        irecv = (delegate* unmanaged<void*, int, nint, int, int, nint, nint*, int>)NativeLibrary.GetExport(library, "MPI_Irecv");

    private readonly nint iallreduce = NativeLibrary.GetExport(library, "MPI_Iallreduce");
    private readonly nint iprobe = NativeLibrary.GetExport(library, "MPI_Iprobe");
    private readonly nint test = NativeLibrary.GetExport(library, "MPI_Test");

    public Abi Abi { get; } = Abi.Of(library);

    public bool IsInitialized => Query("MPI_Initialized") != 0;

    public bool IsFinalized => Query("MPI_Finalized") != 0;

    /// <summary>The level that MPI provides, which may be less than was asked for.</summary>
    public ThreadLevel ThreadLevel => (ThreadLevel)Query("MPI_Query_thread");

    /// <summary>Whether this thread started MPI.</summary>
    public bool IsMainThread => Query("MPI_Is_thread_main") != 0;

    public void Initialize(ThreadLevel wanted = ThreadLevel.Funneled)
    {
        int provided;
        var call = (delegate* unmanaged<void*, void*, int, int*, int>)Find("MPI_Init_thread");
        Check(call(null, null, (int)wanted, &provided));
    }

    public void Finish() => Check(((delegate* unmanaged<int>)Find("MPI_Finalize"))());

    public void Abort(int status) => _ = ((delegate* unmanaged<nint, int, int>)Find("MPI_Abort"))(Abi.World, status);

    public int Rank(nint communicator) => (int)Ask("MPI_Comm_rank", communicator);

    public int Size(nint communicator) => (int)Ask("MPI_Comm_size", communicator);

    public nint Duplicate(nint communicator) => Ask("MPI_Comm_dup", communicator);

    public void Free(nint communicator) => Check(((delegate* unmanaged<nint*, int>)Find("MPI_Comm_free"))(&communicator));

    public nint Barrier(nint communicator) => Ask("MPI_Ibarrier", communicator);

    public nint Send(void* buffer, int bytes, int rank, int tag, nint communicator)
    {
        nint request = 0;
        Check(isend(buffer, bytes, Abi.Byte, rank, tag, communicator, &request));
        return request;
    }

    public nint Receive(void* buffer, int bytes, int rank, int tag, nint communicator)
    {
        nint request = 0;
        Check(irecv(buffer, bytes, Abi.Byte, rank, tag, communicator, &request));
        return request;
    }

    public nint AllReduce(void* parts, void* totals, int count, nint type, nint operation, nint communicator)
    {
        nint request = 0;
        var call = (delegate* unmanaged<void*, void*, int, nint, nint, nint, nint*, int>)iallreduce;
        Check(call(parts, totals, count, type, operation, communicator, &request));
        return request;
    }

    public nint AllGather(void* own, void* all, int bytesEach, nint communicator) =>
        Spread("MPI_Iallgather", own, all, bytesEach, communicator);

    public nint AllToAll(void* outgoing, void* incoming, int bytesEach, nint communicator) =>
        Spread("MPI_Ialltoall", outgoing, incoming, bytesEach, communicator);

    /// <summary>Whether a message is waiting to be received.</summary>
    public bool Probe(int rank, int tag, nint communicator)
    {
        int found;
        Check(((delegate* unmanaged<int, int, nint, int*, nint, int>)iprobe)(rank, tag, communicator, &found, Abi.NoStatus));
        return found != 0;
    }

    /// <summary>Moves all operations on, and says whether this one is complete, after which its request is void.</summary>
    public bool Test(nint request)
    {
        int done;
        Check(((delegate* unmanaged<nint*, int*, nint, int>)test)(&request, &done, Abi.NoStatus));
        return done != 0;
    }

    private nint Find(string function) => NativeLibrary.GetExport(library, function);

    private int Query(string function)
    {
        int answer;
        Check(((delegate* unmanaged<int*, int>)Find(function))(&answer));
        return answer;
    }

    private nint Ask(string function, nint communicator)
    {
        nint answer = 0;
        Check(((delegate* unmanaged<nint, nint*, int>)Find(function))(communicator, &answer));
        return answer;
    }

    private nint Spread(string function, void* from, void* to, int bytesEach, nint communicator)
    {
        nint request = 0;
        var call = (delegate* unmanaged<void*, int, nint, void*, int, nint, nint, nint*, int>)Find(function);
        Check(call(from, bytesEach, Abi.Byte, to, bytesEach, Abi.Byte, communicator, &request));
        return request;
    }

    // MPI ends the job itself on an error, unless the host has asked it to return codes.
    private void Check(int code)
    {
        if (code != 0) throw new IOException($"MPI failed: {Describe(code)}");
    }

    private string? Describe(int code)
    {
        byte* text = stackalloc byte[1024];
        int length;
        _ = ((delegate* unmanaged<int, byte*, int*, int>)Find("MPI_Error_string"))(code, text, &length);
        return Marshal.PtrToStringUTF8((nint)text);
    }
}
