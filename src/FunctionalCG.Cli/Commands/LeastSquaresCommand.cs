using System.CommandLine;
using System.Diagnostics;
using FunctionalCG.Cli.Tables;

namespace FunctionalCG.Cli;

/// <summary><c>fcg lstsq</c>: CGLS on any matrix.</summary>
internal static class LeastSquaresCommand
{
    private static readonly Option<string> X0 = CommonOptions.Path("--x0", "X", "The start. By default, zero.");

    private static readonly Option<double?> Damping =
        CommonOptions.Tolerance("--damping", "L", "Ridge damping: minimises |Ax - b|^2 + L^2 |x|^2.");

    private static readonly Option<bool> ScaleColumns = new("--scale-columns")
    {
        Description = "Saves steps when the columns' units differ. Among many solutions, x is then not the one of least norm.",
    };

    private static readonly Option<int?> MaxIter = CommonOptions.Count("--max-iter", 0, int.MaxValue, "The most steps to take.");

    private static readonly Option<int?> Threads =
        CommonOptions.Count("--threads", 1, 1024, "The threads to use. By default, one a core.");

    public static Command Create()
    {
        var command = new Command("lstsq", "Minimises |Ax - b| for any A: rectangular, nonsymmetric or singular.")
        {
            CommonOptions.Matrix, CommonOptions.Rhs, X0, CommonOptions.Rtol, Damping, ScaleColumns, MaxIter, Threads,
            CommonOptions.Out, CommonOptions.Format, CommonOptions.Json,
        };
        command.SetAction(Run);
        return command.WithTableOptions();
    }

    private static int Run(ParseResult parsed)
    {
        var output = CommonOptions.Solution(parsed);
        OutputFile.Check(output.Path, parsed.GetValue(CommonOptions.Matrix), parsed.GetValue(CommonOptions.Rhs));
        Parallelism.Threads = parsed.GetValue(Threads) ?? Parallelism.Threads;
        var (x, report) = Solve(parsed);
        try
        {
            output.Write(x);
        }
        finally
        {
            (report with { X = output.LeavesToReport(x.Length) ? [x] : [] }).Print(parsed.GetValue(CommonOptions.Json), output);
        }

        return report.Status;
    }

    private static (Vec<double> X, SolveReport Report) Solve(ParseResult parsed)
    {
        var (matrix, rhs) = (parsed.GetRequiredValue(CommonOptions.Matrix), parsed.GetValue(CommonOptions.Rhs));
        using var display = new ProgressDisplay();
        display.Show($"Reading {Path.GetFileName(matrix)}");
        var clock = Stopwatch.StartNew();
        var choices = TableOptions.Read(parsed) with { Show = display.Note };
        var a = NumberFile.Matrix(matrix, isSquare: false, choices);
        var b = rhs is null ? Vec.Ones(a.Rows) : NumberFile.Vector(rhs, a.Rows, choices);
        var x0 = parsed.GetValue(X0) is { } start ? NumberFile.Vector(start, a.Columns, choices) : null;
        var read = clock.Elapsed;

        using var interruption = new Interruption();
        display.Show("Setting up");
        var problem = LeastSquaresProblem.Of(a, b) with
        {
            Damping = parsed.GetValue(Damping) ?? 0,
            ScaleColumns = parsed.GetValue(ScaleColumns),
            InitialGuess = b.Norm() == 0 ? null : x0,
        };
        var (rtol, ready) = (parsed.GetValue(CommonOptions.Rtol), default(TimeSpan?));
        var settings = new FitSettings(rtol ?? Scalar<double>.DefaultTolerance, parsed.GetValue(MaxIter), interruption.Token)
        {
            OnProgress = progress =>
            {
                ready ??= clock.Elapsed;
                display.Show(progress with { RelativeResidual = progress.Merit }, rtol);
            },
        };
        var result = LeastSquares.Solve(problem, settings);

        return (result.X, new SolveReport
        {
            Outcome = result.Outcome,
            Iterations = result.Iterations,
            RelativeResidual = result.RelativeResidual,
            ErrorEstimate = result.ErrorEstimate,
            TrustedDigits = result.TrustedDigits,
            ConditionEstimate = result.ConditionEstimate,
            Message = result.Message,
            Rows = a.Rows,
            Columns = a.Columns,
            NonZeros = a.NonZeros,
            Rhs = rhs,
            Choices = choices.Made,
            Preconditioner = problem.ScaleColumns ? "columns" : result.Factor is null ? "none" : "qr",
            PreconditionerDescription = !problem.ScaleColumns ? result.Factor?.Description
                : result.Factor is null ? "column scaling"
                : $"column scaling and {result.Factor.Description}",
            Details =
            [
                ("normal residual", $"{result.NormalResidual:0.##e+0;;0}"),
                ("‖b − Ax‖", $"{result.ResidualNorm:G8}"),
                ("‖x‖", $"{result.X.Norm():G8}"),
            ],
            Read = read,
            Setup = ready!.Value - read,
            Solve = clock.Elapsed - ready.Value,
        });
    }
}
