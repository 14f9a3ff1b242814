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

    /// <summary>
    /// Runs <paramref name="body"/> on all ranks. It joins an MPI that the program has started, and leaves it running; otherwise
    /// it starts MPI and finishes it, which a process can do once. If the body throws on any rank, or returns while another still
    /// needs it, one message goes to standard error and all ranks exit with status 1.
    /// </summary>
    /// <exception cref="MpiUnavailableException">
    /// MPI is not installed, does not suit the launcher, or has been finished.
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
        if (!joined) Start(mpi);

        nint parent = communicator ?? mpi.Abi.World;
        var errors = new ErrorHandler(mpi, parent, describe);
        var job = new MpiJob(new(mpi, parent, errors));
        int threads = Parallelism.Threads, share = job.ShareOfCores();
        if (threads == Environment.ProcessorCount) Parallelism.Threads = share;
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

    private static void Start(MpiLibrary mpi)
    {
        mpi.Initialize();
        if (Launcher.Detect().Ranks is > 1 and int started && mpi.Size(mpi.Abi.World) == 1)
        {
            throw new MpiUnavailableException(
                $"The launcher started {started} ranks, but the MPI library sees one: it belongs to another MPI. "
                + $"Use that MPI's mpirun, or set {MpiLoader.Variable} to the launcher's library.");
        }
    }

    // Ranks that may run on the same cores of one machine divide them.
    private int ShareOfCores()
    {
        const string Status = "/proc/self/status";
        string? cores = File.Exists(Status)
            ? File.ReadLines(Status).FirstOrDefault(line => line.StartsWith("Cpus_allowed:", StringComparison.Ordinal))
            : null;
        int sharing = Ranks - Communicator.RanksThatDiffer($"{Environment.MachineName} {cores}").Length;
        return Math.Clamp(Environment.ProcessorCount / sharing, 1, 1024);
    }
}
