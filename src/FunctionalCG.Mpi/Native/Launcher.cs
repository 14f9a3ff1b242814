using System.Globalization;
using Microsoft.Win32.SafeHandles;

namespace FunctionalCG.Mpi;

/// <summary>What the launcher that started this process left in its environment.</summary>
/// <param name="Libraries">The libraries that can talk to it, best first.</param>
/// <param name="Package">The Debian packages that hold them.</param>
/// <param name="Rank">This process's rank, or 0 if unknown.</param>
/// <param name="Variable">The variable that says how many processes it started, or null if none does.</param>
internal sealed record Launcher(string[] Libraries, string Package, int Rank, string? Variable)
{
    private const string OpenMpiPackages = "openmpi-bin libopenmpi-dev";

    private static readonly string[] OpenMpi = ["libmpi.so.40"];
    private static readonly string[] Mpich = ["libmpich.so.12", "libmpi.so.12", "libmpi_cray.so.12"];

    // The innermost launcher comes first: mpirun or srun may start fewer tasks than Slurm has allocated.
    private static readonly string[] Sizes =
        ["OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MV2_COMM_WORLD_SIZE", "SLURM_STEP_NUM_TASKS", "SLURM_NTASKS", "SLURM_NPROCS"];

    private static readonly string[] Numbers =
        ["OMPI_COMM_WORLD_RANK", "PMI_RANK", "PMIX_RANK", "MV2_COMM_WORLD_RANK", "SLURM_PROCID"];

    /// <summary>How many processes it started, or 0 if unknown.</summary>
    public int Ranks => Variable is null ? 0 : Number(Variable);

    /// <summary>
    /// The wrong library would start every process as a job of its own, so an MPI's own launcher allows only that MPI. Slurm
    /// starts any, and sets the same variables for all.
    /// </summary>
    public static Launcher Detect()
    {
        string? size = Array.Find(Sizes, variable => Number(variable) > 0);
        int rank = Numbers.Where(IsSet).Select(Number).FirstOrDefault();
        return size switch
        {
            "OMPI_COMM_WORLD_SIZE" => new(OpenMpi, OpenMpiPackages, rank, size),
            "PMI_SIZE" when IsSet("MPI_LOCALNRANKS") => new(Mpich, "mpich", rank, size),

            // Of two that are installed, MPICH is the one that always speaks PMI.
            "PMI_SIZE" or "MV2_COMM_WORLD_SIZE" when !IsSet("PMIX_RANK") =>
                new([.. Mpich, .. OpenMpi, "libmpi.so"], OpenMpiPackages, rank, size),
            _ => new([.. OpenMpi, .. Mpich, "libmpi.so"], OpenMpiPackages, rank, size),
        };
    }

    /// <summary>
    /// Throws if MPI sees this process alone though it is one of several, each of which would do the whole work.
    /// </summary>
    public void RequireSeenBy(int ranksOfMpi)
    {
        if (ranksOfMpi > 1 || Ranks == 1 || (Ranks, Rank) is (0, 0)) return;
        string started = Ranks > 1 ? $"{Ranks} tasks ({Variable}={Ranks})" : $"several tasks, of which this is number {Rank}";
        string remedy = Variable?.StartsWith("SLURM", StringComparison.Ordinal) == true || IsSet("SLURM_JOB_ID")
            ? "Start the tasks with mpirun, or with srun and the --mpi type that the library speaks (see `srun --mpi=list`)"
            : "Use the library's own mpirun";
        throw new MpiUnavailableException(
            $"The launcher has {started}, but MPI sees one rank, so each task would solve the whole system alone. "
            + "The library belongs to another MPI, or cannot talk to this launcher. "
            + $"{remedy}, or set {MpiLoader.Variable} to the launcher's library.");
    }

    /// <summary>
    /// For a process that could not start MPI. MPICH's launcher watches only those that have greeted it, and would leave the
    /// others waiting for this one. So if it goes on to fail, it greets the launcher as it exits.
    /// </summary>
    public static void EndJobIfProcessFails()
    {
        AppDomain.CurrentDomain.UnhandledException += (_, _) => Greet();
        AppDomain.CurrentDomain.ProcessExit += (_, _) =>
        {
            if (Environment.ExitCode != 0) Greet();
        };
    }

    private static void Greet()
    {
        if (Number("PMI_FD") is not (> 0 and int descriptor)) return;
        try
        {
            using var handle = new SafeFileHandle(descriptor, ownsHandle: false);
            using var launcher = new FileStream(handle, FileAccess.ReadWrite, bufferSize: 0);
            if (launcher.CanSeek) return;
            launcher.Write("cmd=init pmi_version=1 pmi_subversion=1\n"u8);
            _ = launcher.Read(stackalloc byte[256]);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The launcher has gone, or this process only inherited its variables.
        }
    }

    private static bool IsSet(string variable) => Environment.GetEnvironmentVariable(variable) is { Length: > 0 };

    private static int Number(string variable) =>
        int.TryParse(Environment.GetEnvironmentVariable(variable), CultureInfo.InvariantCulture, out int number) ? number : 0;
}
