using FunctionalCG.Cli.Tables;
using FunctionalCG.Mpi;

namespace FunctionalCG.Cli;

/// <summary>One rank of <c>fcg solve --mpi</c>. All ranks solve, and rank 0 speaks for them.</summary>
internal sealed class MpiSite(MpiJob job) : SolveSite
{
    public const string Option = "--mpi";

    private DistributedMat<double>? matrix;

    /// <summary>Whether mpirun has started this process with others.</summary>
    public static bool IsLaunched => Launcher.Detect().Ranks > 1;

    /// <summary>Solves on all ranks, and returns the exit status.</summary>
    public static int Run(SolveSettings settings) => InJob(job =>
    {
        settings.CheckChoices();
        if (settings.Threads > 1 && !job.AllowsThreads)
            throw new InputException(
                "This MPI provides only MPI_THREAD_SINGLE, so a rank must keep to one thread: leave out --threads.");
        if (job.Rank == 0)
            settings.CheckOutputs();

        return SolveCommand.Run(job.Rank == 0 ? settings : settings with { History = null, Plot = null }, new MpiSite(job));
    });

    /// <summary>Reports bad usage once, and not once a rank.</summary>
    public static int Refuse(string message) => InJob(_ => throw new InputException(message));

    public override SolveInput Read(SolveSettings settings, Choices choices)
    {
        choices = job.Rank == 0 ? choices : choices with { Show = _ => { } };
        var sign = settings.Negate ? -1.0 : 1.0;
        var a = matrix = Holds(settings.Matrix, NumberFile.IsMatrixMarketMatrix)
            ? DistributedMat.Read(job, settings.Matrix, settings.Symmetric, sign)
            : Distribute(sign * NumberFile.Matrix(settings.Matrix, isSquare: true, choices), settings.Symmetric);
        var b = settings.Rhs is null ? [Vec.Ones(a.Rows)] : Parts(settings.Rhs, null);
        if (settings.Coordinates is not null)
            SharedFile.RequireRegular(settings.Coordinates);

        return new(a, a.NonZeros, settings.Negate ? [.. b.Select(column => -column)] : b, Parts(settings.X0, b.Length))
        {
            NullSpace = settings.NullSpace == SolveSettings.Constant ? [Vec.Ones(a.Rows)] : Parts(settings.NullSpace, null),
            RigidBody = RigidBody(settings, choices),
        };

        Vec<double>[] Parts(string? path, int? count) =>
            path is null ? []
            : Holds(path, file => file.IsMatrixMarket) ? DistributedVec.ReadColumns(a, path, count)
            : Array.ConvertAll(
                NumberFile.Columns(path, new((int)a.GlobalRows, count), choices),
                whole => DistributedVec.Generate(a, row => whole[(int)row]));
    }

    public override void AwaitSetup() => job.Communicator.Barrier();

    public override Vec<double>[] Whole(IReadOnlyList<Vec<double>> x) =>
        [.. x.Select(part => DistributedVec.Gather(matrix!, part)).OfType<Vec<double>>()];

    // Only an array of one column is written a piece at a time, so that no rank needs room for the whole of x.
    public override void Write(SolutionFile file, IReadOnlyList<Vec<double>> x)
    {
        if (file is { Path: not null, Format: null or SolutionFile.Array } && x is [var only])
            OutputFile.Attempt(file.Path, path => DistributedVec.Write(matrix!, path, only));
        else if (Whole(x) is [_, ..] whole)
            file.Write(whole);
    }

    public override string Describe(Preconditioner<double> preconditioner) =>
        job.Ranks == 1 || preconditioner is DistributedMultigrid<double> or { Name: "none" or "jacobi" }
            ? preconditioner.Description
            : $"block Jacobi; on rank 0, {preconditioner.Description}";

    public override void Print(SolveReport report, SolveSettings settings)
    {
        if (job.Rank != 0)
            return;

        report = report with { Details = [.. report.Details, ("ranks", $"{job.Ranks}")], Message = report.Message + OnThreads() };
        base.Print(report, settings);
    }

    private static bool Holds(string path, Func<InputFile, bool> format)
    {
        SharedFile.RequireRegular(path);
        return InputFile.Read(path, format);
    }

    // What keeps a rank from using more threads. On a whole socket it has enough.
    private string OnThreads()
    {
        const int HardwareThreadsOfACore = 2;
        var (own, all) = (Affinity.OfThisProcess.Cores, Affinity.OfMachine.Cores);
        var isNarrow = own < all && (own <= HardwareThreadsOfACore || own < Parallelism.Threads);
        return !job.AllowsThreads ? " This MPI provides only MPI_THREAD_SINGLE, so each rank has one thread."
            : isNarrow && Launcher.Detect().Ranks > 0
                ? $" Rank 0 is bound to {own} of the machine's {all} cores. For more threads on each rank, pass "
                    + "--bind-to none or --map-by slot:PE=THREADS to mpirun, or --cpus-per-task to srun."
                : "";
    }

    private DistributedMat<double> Distribute(SparseMat<double> table, bool isTriangle)
    {
        if (table.Rows != table.Columns)
            throw new InputException($"The matrix is {table.Rows} × {table.Columns}, and `fcg solve` needs a square one.");

        var whole = isTriangle ? SparseMat.FromTriangle(table) : table;
        return DistributedMat.FromRows(job, whole.Rows, row =>
            Enumerable.Range(0, whole.Columns).Select(j =>
                (Column: (long)j, Value: whole[(int)row, j])).Where(e => e.Value != 0));
    }

    private static int InJob(Func<MpiJob, int> body)
    {
        // Open MPI makes standard output look like a terminal, to which .NET would send control codes ahead of the report.
        if (Launcher.Detect().Ranks > 0)
            Environment.SetEnvironmentVariable("TERM", "dumb");

        var status = ExitStatus.BadInput;
        try
        {
            MpiJob.Run(null, job => status = body(job), FailureOf);
            return status;
        }
        catch (MpiUnavailableException error)
        {
            // The ranks cannot talk. If rank 0 has the same trouble, the launcher ends the others before they repeat it.
            if (Launcher.Detect().Rank != 0)
                Thread.Sleep(TimeSpan.FromSeconds(4));

            throw new InputException(error.Message, error);
        }
    }

    private static Failure FailureOf(Exception error, int rank) =>
        new($"fcg: {(rank == 0 ? "" : $"on rank {rank}: ")}{InputException.Explain(error)}", ExitStatus.BadInput);
}
