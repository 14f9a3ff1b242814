using System.CommandLine;
using System.Diagnostics;

namespace FunctionalCG.Cli;

/// <summary><c>fcg solve</c>: conjugate gradients on a symmetric positive definite matrix.</summary>
internal static class SolveCommand
{
    public static Command Create()
    {
        var precond = CommonOptions.Choice("--precond", [.. SolveSettings.Preconditioners.Keys], "The preconditioner.");
        var x0 = CommonOptions.Path("--x0", "X", "The start. By default, zero.");
        var atol = CommonOptions.Tolerance("--atol", "A", "The absolute tolerance. Given alone, it replaces the relative one.");
        var maxIter = CommonOptions.Count("--max-iter", 0, int.MaxValue, "The most steps to take.");
        var threads = CommonOptions.Count("--threads", 1, 1024, "The threads to use. By default, one a core.");
        var history = CommonOptions.Path("--history", "H.csv", "Writes each step's residual, alpha and beta as CSV.");
        var plot = CommonOptions.Path("--plot", "P.html", "Draws the residuals and the spectrum estimate, as a page or as P.svg.");
        var mpi = new Option<bool>(MpiSite.Option) { Description = "Shares the rows among the processes of mpirun." };

        var command = new Command("solve", "Solves Ax = b for a symmetric positive definite A.")
        {
            CommonOptions.Matrix, CommonOptions.Rhs, x0, precond, CommonOptions.Rtol, atol, maxIter, threads,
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
        var (a, block, nonZeros, b, x0) = site.Read(settings, settings.Choices with { Show = display.Note });
        var read = clock.Elapsed;

        using var interruption = new Interruption();
        display.Show("Setting up");
        var system = SymmetricSystem(a, b);
        var preconditioner = SolveSettings.Preconditioners[settings.Precond](a);
        system = Defaults.Prepare(system with { InitialGuess = x0, Preconditioner = preconditioner });
        var states = ConjugateGradient.Iterate(system)
            .Until(settings.Criterion(a.Unknowns, interruption.Token))
            .OnProgress(progress => display.Show(progress, settings.Rtol));

        // The first product would arrange the matrix for the kernels, and that belongs to the set-up.
        _ = block.Blocked?.Bytes ?? block.Layout.Bytes;
        site.AwaitSetup();
        var ready = clock.Elapsed;
        var result = (settings is { History: null, Plot: null } ? states : states.WithHistory()).Run();

        return (result, new SolveReport
        {
            Outcome = result.Outcome,
            Iterations = result.Iterations,
            RelativeResidual = result.RelativeResidual,
            Message = result.Message,
            Rows = a.Unknowns,
            Columns = a.Unknowns,
            NonZeros = nonZeros,
            Rhs = settings.Rhs,
            Choices = settings.Choices.Made,
            Preconditioner = preconditioner.Name,
            PreconditionerDescription = preconditioner.Description,
            IsAutomatic = settings.Precond == "auto",
            Read = read,
            Setup = ready - read,
            Solve = clock.Elapsed - ready,
        });
    }

    private static LinearSystem<double> SymmetricSystem(LinearOperator<double> a, Vec<double> b)
    {
        const string Advice = "`fcg lstsq` takes any matrix.";
        if (a.Rows != a.Columns)
            throw new InputException($"The matrix is {a.Rows} × {a.Columns}, and `fcg solve` needs a square one. {Advice}");
        if (a.FindAsymmetry() is { } asymmetry)
            throw new InputException($"The matrix is not symmetric: {asymmetry}. {Advice}");

        return LinearSystem.Of(a, b);
    }
}
