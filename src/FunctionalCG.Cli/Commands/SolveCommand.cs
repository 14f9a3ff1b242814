using System.CommandLine;
using System.Diagnostics;

namespace FunctionalCG.Cli;

/// <summary><c>fcg solve</c>: conjugate gradients, or one of their relatives, on a square matrix.</summary>
internal static class SolveCommand
{
    public static Command Create()
    {
        var method = CommonOptions.Choice(
            "--method", SolveSettings.Methods, "cg needs a positive definite A, minres a symmetric one, and bicgstab neither.");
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
        var plot =
            CommonOptions.Path("--plot", "P.html", "Draws the residuals and the spectrum estimate, as a page or as P.svg.");
        var mpi = new Option<bool>(MpiSite.Option) { Description = "Shares the rows among the processes of mpirun." };

        var command = new Command("solve", "Solves Ax = b, real or complex, for one right-hand side or several.")
        {
            CommonOptions.Matrix, CommonOptions.Rhs, x0, method, precond, coordinates, nullSpace, symmetric, negate,
            CommonOptions.Rtol, atol, maxIter, threads,
            CommonOptions.Out, CommonOptions.Format, CommonOptions.Json, history, plot, mpi,
        };
        command.SetAction(parsed => Run(new(
            parsed.GetRequiredValue(CommonOptions.Matrix),
            parsed.GetRequiredValue(precond),
            TableOptions.Read(parsed),
            CommonOptions.Solution(parsed))
        {
            Method = parsed.GetRequiredValue(method),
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
        var (result, columns, report) = Solve(settings, site);
        try
        {
            var file = settings.Out with { IsComplex = report.IsComplex };
            if (file.LeavesToReport(report.Rows))
                report = report with { X = site.Whole(columns.X) };
            else if (file.IsWanted)
                site.Write(file, columns.X);

            if (result is not null)
            {
                OutputFile.Write(settings.History, stream => HistoryCsv.Write(stream, result.History));
                PlotPage.Write(settings.Plot, settings.Matrix, result, report);
            }
        }
        finally
        {
            site.Print(report, settings);
        }

        return report.Status;
    }

    private static int Run(SolveSettings settings)
    {
        if (settings.Mpi)
            return MpiSite.Run(settings);

        settings.CheckChoices();
        settings.CheckOutputs();
        return Run(settings, new SolveSite());
    }

    // The single result is null if b has several columns.
    private static (LinearResult<double>?, BlockResult<double>, SolveReport) Solve(SolveSettings settings, SolveSite site)
    {
        using var display = new ProgressDisplay();
        display.Show($"Reading {Path.GetFileName(settings.Matrix)}");
        var clock = Stopwatch.StartNew();
        var input = site.Read(settings, settings.Choices with { Show = display.Note });
        var read = clock.Elapsed;

        using var interruption = new Interruption();
        display.Tick("Setting up");
        var solver = new CommandSolver(settings, input, interruption.Token);
        site.AwaitSetup();
        var ready = clock.Elapsed;

        var (result, columns) = solver.Solve(progress => display.Show(progress, settings.Rtol), interruption.Token);
        var solved = clock.Elapsed;

        var preconditioner = (Preconditioner<double>)columns.Preconditioner!;
        var rows = input.A.Unknowns / (input.IsComplex ? 2 : 1);
        return (result, columns, new SolveReport
        {
            Outcome = columns.Outcome,
            Iterations = columns.Iterations,
            RelativeResidual = columns.RelativeResidual,
            Message = result?.Message ?? columns.Message,
            ErrorEstimate = result?.ErrorEstimate ?? double.NaN,
            TrustedDigits = result?.TrustedDigits ?? 0,
            ConditionEstimate = result?.ConditionEstimate ?? double.NaN,
            Method = settings.Method,
            ByColumn = result is null ? columns.Columns : [],
            IsComplex = input.IsComplex,
            Rows = rows,
            Columns = rows,
            NonZeros = input.NonZeros,
            Rhs = settings.Rhs,
            Choices = settings.Choices.Made,
            Preconditioner = preconditioner.Name,
            PreconditionerDescription = site.Describe(preconditioner),
            IsAutomatic = settings.Precond == "auto",
            Read = read,
            Setup = ready - read,
            Solve = solved - ready,
        });
    }
}
