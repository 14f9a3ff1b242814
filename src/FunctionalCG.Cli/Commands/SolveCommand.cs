using System.CommandLine;
using System.Diagnostics;

namespace FunctionalCG.Cli;

/// <summary><c>fcg solve</c>: conjugate gradients on a symmetric positive definite matrix.</summary>
internal static class SolveCommand
{
    public static Command Create()
    {
        var precond = CommonOptions.Choice("--precond", SolveSettings.Preconditioners, "The preconditioner.");
        var x0 = CommonOptions.Path("--x0", "X", "The start. By default, zero.");
        var nullSpace = CommonOptions.Path(
            "--null-space", "constant|FILE", "Projects the constant, or a file's columns, out of b and x: for a singular A.");
        var coordinates = CommonOptions.Path(
            "--coordinates", "XYZ", "A row for each node of a solid, from which multigrid gets the rigid-body modes.");
        var symmetric = new Option<bool>("--symmetric") { Description = "A holds one triangle of a symmetric matrix." };
        var negate = new Option<bool>("--negate") { Description = "Solves −Ax = −b, for a negative definite A." };
        var atol = CommonOptions.Tolerance("--atol", "A", "The absolute tolerance. Given alone, it replaces the relative one.");
        var maxIter = CommonOptions.Count("--max-iter", 0, int.MaxValue, "The most steps to take.");
        var threads = CommonOptions.Count("--threads", 1, 1024, "The threads to use. By default, one a core.");
        var history = CommonOptions.Path("--history", "H.csv", "Writes each step's residual, alpha and beta as CSV.");
        var plot = CommonOptions.Path("--plot", "P.html", "Draws the residuals and the spectrum estimate, as a page or as P.svg.");
        var mpi = new Option<bool>(MpiSite.Option) { Description = "Shares the rows among the processes of mpirun." };

        var command = new Command("solve", "Solves Ax = b for a symmetric positive definite A.")
        {
            CommonOptions.Matrix, CommonOptions.Rhs, x0, precond, coordinates, nullSpace, symmetric, negate,
            CommonOptions.Rtol, atol, maxIter, threads,
            CommonOptions.Out, CommonOptions.Format, CommonOptions.Json, history, plot, mpi,
        };
        command.SetAction(parsed => Run(new(
            parsed.GetRequiredValue(CommonOptions.Matrix),
            parsed.GetRequiredValue(precond),
            TableOptions.Read(parsed),
            CommonOptions.Solution(parsed))
        {
            Rhs = parsed.GetValue(CommonOptions.Rhs),
            X0 = parsed.GetValue(x0),
            NullSpace = parsed.GetValue(nullSpace),
            Coordinates = parsed.GetValue(coordinates),
            Symmetric = parsed.GetValue(symmetric),
            Negate = parsed.GetValue(negate),
            Rtol = parsed.GetValue(CommonOptions.Rtol),
            Atol = parsed.GetValue(atol),
            MaxIter = parsed.GetValue(maxIter),
            Threads = parsed.GetValue(threads),
            Json = parsed.GetValue(CommonOptions.Json),
            History = parsed.GetValue(history),
            Plot = parsed.GetValue(plot),
            Mpi = parsed.GetValue(mpi),
        }));
        return command.WithTableOptions();
    }

    public static int Run(SolveSettings settings, SolveSite site)
    {
        Parallelism.Threads = settings.Threads ?? Parallelism.Threads;
        var (result, report) = Solve(settings, site);
        try
        {
            if (settings.Out.LeavesToReport(report.Rows))
                report = report with { X = site.Whole(result) };
            else if (settings.Out.IsWanted)
                site.Write(settings.Out, result);

            OutputFile.Write(settings.History, stream => HistoryCsv.Write(stream, result.History));
            PlotPage.Write(settings.Plot, settings.Matrix, result, report);
        }
        finally
        {
            site.Print(report, settings);
        }

        return report.Status;
    }

    private static int Run(SolveSettings settings)
    {
        if (settings is { Coordinates: not null, Precond: not ("auto" or "amg") })
            throw new InputException($"--coordinates is for multigrid, and --precond {settings.Precond} has no use for it.");
        if (settings.Mpi)
            return MpiSite.Run(settings);

        settings.CheckOutputs();
        return Run(settings, new SolveSite());
    }

    private static (LinearResult<double>, SolveReport) Solve(SolveSettings settings, SolveSite site)
    {
        using var display = new ProgressDisplay();
        display.Show($"Reading {Path.GetFileName(settings.Matrix)}");
        var clock = Stopwatch.StartNew();
        var input = site.Read(settings, settings.Choices with { Show = display.Note });
        var read = clock.Elapsed;

        using var interruption = new Interruption();
        display.Tick("Setting up");
        var system = SymmetricSystem(input.A, input.B) with { InitialGuess = input.X0 };
        var solver = new PreparedSolver<double>(
            SetUp<double>.UnlessCancelled(input.A, settings.ForSolver(input), interruption.Token).Arranged());
        site.AwaitSetup();
        var ready = clock.Elapsed;

        var result = solver.Solve(system, Watched, interruption.Token);
        var solved = clock.Elapsed;

        // A slow run may have moved to a stronger one.
        var preconditioner = (Preconditioner<double>)Projected<double>.Core(result.State.System.Preconditioner)!;
        return (result, new SolveReport
        {
            Outcome = result.Outcome,
            Iterations = result.Iterations,
            RelativeResidual = result.RelativeResidual,
            Message = result.Message,
            ErrorEstimate = result.ErrorEstimate,
            TrustedDigits = result.TrustedDigits,
            ConditionEstimate = result.ConditionEstimate,
            Rows = input.A.Unknowns,
            Columns = input.A.Unknowns,
            NonZeros = input.NonZeros,
            Rhs = settings.Rhs,
            Choices = settings.Choices.Made,
            Preconditioner = preconditioner.Name,
            PreconditionerDescription = preconditioner.Description,
            IsAutomatic = settings.Precond == "auto",
            Read = read,
            Setup = ready - read,
            Solve = solved - ready,
        });

        Iteration<LinearState<double>, LinearResult<double>> Watched(Iteration<LinearState<double>, LinearResult<double>> states)
        {
            var shown = states.OnProgress(progress => display.Show(progress, settings.Rtol));
            return settings is { History: null, Plot: null } ? shown : shown.WithHistory();
        }
    }

    private static LinearSystem<double> SymmetricSystem(LinearOperator<double> a, Vec<double> b)
    {
        const string Advice = "`fcg lstsq` takes any matrix.";
        if (a.Rows != a.Columns)
            throw new InputException($"The matrix is {a.Rows} × {a.Columns}, and `fcg solve` needs a square one. {Advice}");
        if (Symmetry.Fault(a) is { } fault)
            throw new InputException($"The matrix is not symmetric: {fault}");

        return new(a, b);
    }
}
