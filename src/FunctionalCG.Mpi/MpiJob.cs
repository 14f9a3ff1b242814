global using static System.FormattableString;

namespace FunctionalCG.Mpi;

/// <summary>
/// The processes, or ranks, that <c>mpirun</c> has started. Each runs the same program, and makes the same calls on distributed
/// matrices in the same order.
/// </summary>
public sealed class MpiJob
{
    private static readonly Lazy<MpiLibrary> Library = new(Load);

    private MpiJob(Communicator communicator) => Communicator = communicator;

    /// <summary>This process's number, from 0.</summary>
    public int Rank => Communicator.Rank;

    /// <summary>The number of processes.</summary>
    public int Ranks => Communicator.Ranks;

    internal Communicator Communicator { get; }

    /// <summary>Whether MPI lets other threads compute beside the one that calls it.</summary>
    internal bool AllowsThreads { get; private init; }

    /// <summary>
    /// Runs <paramref name="body"/> on all ranks. It joins an MPI that the program has started, and leaves it running; otherwise
    /// it starts MPI and finishes it, which a process can do once. If the body throws on any rank, or returns while another still
    /// needs it, one message goes to standard error and all ranks exit with status 1.
    /// </summary>
    /// <exception cref="MpiUnavailableException">
    /// MPI is not installed, does not suit the launcher, does not allow this thread, or has been finished.
    /// </exception>
    public static void Run(Action<MpiJob> body) => Run(null, body, Describe);

    /// <summary>
    /// Runs <paramref name="body"/> on the ranks of a communicator, in an MPI that the program has started. A failure ends them
    /// and all others, as in <see cref="Run(Action{MpiJob})"/>.
    /// </summary>
    /// <param name="communicator">The C handle, an <c>MPI_Comm</c>.</param>
    /// <param name="body">What each of its ranks does.</param>
    /// <exception cref="MpiUnavailableException">MPI is not running.</exception>
    public static void Run(nint communicator, Action<MpiJob> body)
    {
        ArgumentOutOfRangeException.ThrowIfZero(communicator);
        Run(communicator, body, Describe);
    }

    /// <summary>The rank and the number of ranks.</summary>
    public override string ToString() => Invariant($"rank {Rank} of {Ranks}");

    internal static void Run(nint? communicator, Action<MpiJob> body, Func<Exception, int, Failure> describe)
    {
        ArgumentNullException.ThrowIfNull(body);
        var mpi = Library.Value;
        if (mpi.IsFinalized)
            throw new MpiUnavailableException("MPI has finished, and cannot start again: do all the work in one MpiJob.Run.");

        bool joined = mpi.IsInitialized;
        if (!joined && communicator is not null)
            throw new MpiUnavailableException("A communicator was given, but the program has not started MPI.");
        if (!joined) mpi.Initialize();
        if (mpi.ThreadLevel < ThreadLevel.Serialized && !mpi.IsMainThread)
        {
            throw new MpiUnavailableException(
                $"MPI provides the thread level {mpi.ThreadLevel}, at which only the thread that started it may call it. "
                + "Call MpiJob.Run on that thread, or start MPI with MPI_THREAD_SERIALIZED.");
        }

        Launcher.Detect().RequireSeenBy(mpi.Size(mpi.Abi.World));

        nint parent = communicator ?? mpi.Abi.World;
        var errors = new ErrorHandler(mpi, parent, describe);
        var job = new MpiJob(new(mpi, parent, errors)) { AllowsThreads = mpi.ThreadLevel > ThreadLevel.Single };
        int threads = Parallelism.Threads, share = job.ShareOfCores();
        Parallelism.Threads = !job.AllowsThreads ? 1 : threads == Environment.ProcessorCount ? share : threads;
        try
        {
            body(job);
        }
        catch (Exception error)
        {
            errors.Fail(error);
        }

        job.Communicator.Close();
        Parallelism.Threads = threads;
        if (!joined) mpi.Finish();
    }

    private static Failure Describe(Exception error, int rank) => new(Invariant($"Rank {rank} ends the job. {error}"), 1);

    private static MpiLibrary Load()
    {
        try
        {
            return new(MpiLoader.Load(Launcher.Detect()));
        }
        catch (MpiUnavailableException)
        {
            Launcher.EndJobIfProcessFails();
            throw;
        }
    }

    // Ranks that may run on the same cores of one machine divide them.
    private int ShareOfCores()
    {
        int sharing = Ranks - Communicator.RanksThatDiffer($"{Environment.MachineName} {Affinity.OfThisProcess.Mask}").Length;
        return Math.Clamp(Environment.ProcessorCount / sharing, 1, 1024);
    }
}
