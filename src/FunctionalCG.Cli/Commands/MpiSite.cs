using FunctionalCG.Cli.Tables;
using FunctionalCG.Mpi;

namespace FunctionalCG.Cli;

/// <summary>One rank of <c>fcg solve --mpi</c>. All ranks solve, and rank 0 speaks for them.</summary>
internal sealed class MpiSite(MpiJob job) : SolveSite
{
    public const string Option = "--mpi";

    /// <summary>Whether mpirun has started this process with others.</summary>
    public static bool IsLaunched => Launcher.Detect().Ranks > 1;

    /// <summary>Solves on all ranks, and returns the exit status.</summary>
    public static int Run(SolveSettings settings) => InJob(job =>
    {
        if (job.Rank == 0)
            settings.CheckOutputs();

        return SolveCommand.Run(job.Rank == 0 ? settings : settings with { History = null, Plot = null }, new MpiSite(job));
    });

    /// <summary>Reports bad usage once, and not once a rank.</summary>
    public static int Refuse(string message) => InJob(_ => throw new InputException(message));

    public override SolveInput Read(SolveSettings settings, Choices choices)
    {
        if (settings is { Symmetric: true } or { Negate: true } or { Coordinates: not null }
            or { NullSpace: not (null or SolveSettings.Constant) })
            throw new InputException(
                "--symmetric, --negate, --coordinates and --null-space FILE need one process: leave out --mpi.");

        choices = job.Rank == 0 ? choices : choices with { Show = _ => { } };
        var a = Holds(settings.Matrix, NumberFile.IsMatrixMarketMatrix)
            ? DistributedMat.Read(job, settings.Matrix)
            : Distribute(NumberFile.Matrix(settings.Matrix, isSquare: true, choices));
        var b = settings.Rhs is null ? Vec.Ones(a.Rows) : Part(settings.Rhs);
        return new(a, a.NonZeros, b, settings.X0 is null ? null : Part(settings.X0))
        {
            NullSpace = settings.NullSpace is null ? [] : [Vec.Ones(a.Rows)],
        };

        Vec<double> Part(string path)
        {
            if (Holds(path, file => file.IsMatrixMarket))
                return DistributedVec.Read(a, path);

            var whole = NumberFile.Vector(path, (int)a.GlobalRows, choices);
            return DistributedVec.Generate(a, row => whole[(int)row]);
        }
    }

    public override void AwaitSetup() => job.Communicator.Barrier();

    public override Vec<double>[] Whole(LinearResult<double> result) =>
        DistributedVec.Gather(MatrixOf(result), result.X) is { } x ? [x] : [];

    // Only the array is written a piece at a time, so that no rank needs room for the whole of x.
    public override void Write(SolutionFile file, LinearResult<double> result)
    {
        var a = MatrixOf(result);
        if (file is { Path: not null, Format: null or SolutionFile.Array })
            OutputFile.Attempt(file.Path, path => DistributedVec.Write(a, path, result.X));
        else if (Whole(result) is [var x])
            file.Write(x);
    }

    public override void Print(SolveReport report, SolveSettings settings)
    {
        if (job.Rank != 0)
            return;

        var description = job.Ranks == 1 || report.Preconditioner is "none" or "jacobi"
            ? report.PreconditionerDescription
            : $"block Jacobi; on rank 0, {report.PreconditionerDescription}";
        report = report with { Details = [.. report.Details, ("ranks", $"{job.Ranks}")] };
        base.Print(report with { PreconditionerDescription = description }, settings);
    }

    private static DistributedMat<double> MatrixOf(LinearResult<double> result) =>
        (DistributedMat<double>)Projected<double>.Core(result.State.System.A)!;

    private static bool Holds(string path, Func<InputFile, bool> format)
    {
        SharedFile.RequireRegular(path);
        return InputFile.Read(path, format);
    }

    private DistributedMat<double> Distribute(SparseMat<double> whole) => whole.Rows == whole.Columns
        ? DistributedMat.FromRows(job, whole.Rows, row =>
            Enumerable.Range(0, whole.Columns).Select(j => (Column: (long)j, Value: whole[(int)row, j])).Where(e => e.Value != 0))
        : throw new InputException($"The matrix is {whole.Rows} × {whole.Columns}, and `fcg solve` needs a square one.");

    private static int InJob(Func<MpiJob, int> body)
    {
        // Open MPI makes standard output look like a terminal, to which .NET would send control codes ahead of the report.
        if (Launcher.Detect().Ranks > 0)
            Environment.SetEnvironmentVariable("TERM", "dumb");

        var status = ExitStatus.BadInput;
        try
        {
            MpiJob.Run(null, job => status = body(job), Describe);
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

    private static Failure Describe(Exception error, int rank) =>
        new($"fcg: {(rank == 0 ? "" : $"on rank {rank}: ")}{InputException.Explain(error)}", ExitStatus.BadInput);
}
