using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Text;

namespace FunctionalCG.Mpi;

/// <summary>What is printed when a job fails, and its exit status.</summary>
internal readonly record struct Failure(string Message, int Status);

/// <summary>
/// Keeps a job from hanging. A rank that fails tells rank 0, which prints the first such message and aborts. A rank that is
/// done, or has waited long, sends the next one its <see cref="CallSequence"/>. Every wait polls for both, on a communicator
/// of its own.
/// </summary>
internal sealed unsafe class ErrorHandler(MpiLibrary mpi, nint parent, Func<Exception, int, Failure> describe)
{
    private const int FailureTag = 1, CallsTag = 2, NoticeBytes = 4000;

    private static readonly TimeSpan Spinning = TimeSpan.FromMicroseconds(100), Yielding = TimeSpan.FromSeconds(0.2);

    // How long rank 0, which may be computing, has to report another rank's failure.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(5);

    private readonly nint control = mpi.Duplicate(parent);
    private readonly int rank = mpi.Rank(parent), ranks = mpi.Size(parent);
    private CallSequence own, ofPrevious;

    private int Previous => (rank + ranks - 1) % ranks;

    public void Record(Operation operation) => own = own.Then(operation);

    /// <summary>Returns when the request is complete, or ends the job if it never will be.</summary>
    public void Wait(nint request) => Wait(request, hasSent: own.IsFinished);

    /// <summary>Returns when all ranks have come here.</summary>
    public void Free()
    {
        own = own with { IsFinished = true };
        SendCalls();
        Wait(mpi.Barrier(control));
        while (!ofPrevious.IsFinished) Poll();
        mpi.Free(control);
    }

    /// <summary>Ends every rank, with one message.</summary>
    [DoesNotReturn]
    public void Fail(Exception error)
    {
        var failure = describe(error, rank);
        try
        {
            if (rank != 0) SendToRoot(failure);
        }
        catch (IOException)
        {
            // MPI itself has failed, so this rank must speak.
        }

        Abort(failure);
    }

    private void Wait(nint request, bool hasSent)
    {
        long began = Stopwatch.GetTimestamp();
        while (!mpi.Test(request))
        {
            var waited = Stopwatch.GetElapsedTime(began);
            if (waited < Spinning) continue;
            Poll();

            // The rank that is awaited may need this core.
            if (waited < Yielding)
            {
                Thread.Yield();
                continue;
            }

            if (!hasSent) SendCalls();
            hasSent = true;
            Thread.Sleep(1);
        }
    }

    private void SendCalls()
    {
        var calls = own;
        Wait(mpi.Send(&calls, sizeof(CallSequence), (rank + 1) % ranks, CallsTag, control), hasSent: true);
    }

    private void SendToRoot(Failure failure)
    {
        byte* notice = stackalloc byte[NoticeBytes];
        *(int*)notice = failure.Status;
        Encoding.UTF8.GetEncoder().Convert(
            failure.Message, new Span<byte>(notice + sizeof(int), NoticeBytes - sizeof(int)), true, out _, out _, out _);
        nint request = mpi.Send(notice, NoticeBytes, 0, FailureTag, control);
        bool sent = false;
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < Grace; Thread.Sleep(1)) sent = sent || mpi.Test(request);
    }

    private void Poll()
    {
        if (rank == 0 && mpi.Probe(mpi.Abi.AnySource, FailureTag, control))
        {
            byte* notice = stackalloc byte[NoticeBytes];
            Receive(notice, NoticeBytes, mpi.Abi.AnySource, FailureTag);
            Abort(new(Encoding.UTF8.GetString(notice + sizeof(int), NoticeBytes - sizeof(int)).TrimEnd('\0'), *(int*)notice));
        }

        if (mpi.Probe(Previous, CallsTag, control))
        {
            CallSequence calls;
            Receive(&calls, sizeof(CallSequence), Previous, CallsTag);
            ofPrevious = calls;
        }

        string? fault = own.Mismatches(ofPrevious) ? $"Ranks {Previous} and {rank} have made different calls"
            : ofPrevious.IsFinished && ofPrevious.Length < own.Length
                ? $"Rank {Previous} has finished, but rank {rank} still needs it"
                : null;
        if (fault is not null) Fail(new InvalidOperationException($"{fault}: all ranks must make the same calls, in one order."));
    }

    private void Receive(void* buffer, int bytes, int source, int tag)
    {
        nint request = mpi.Receive(buffer, bytes, source, tag, control);
        while (!mpi.Test(request)) Thread.Yield();
    }

    [DoesNotReturn]
    private void Abort(Failure failure)
    {
        Console.Error.WriteLine(failure.Message);

        // A launcher drops the output that it has not yet forwarded.
        Thread.Sleep(100);
        mpi.Abort(failure.Status);
        Environment.Exit(failure.Status);
    }
}
