namespace FunctionalCG.Benchmarks;

/// <summary>The installed command's first solve against the warm library.</summary>
internal sealed class CommandSuite : ISuite
{
    private const double SecondsForEach = 1.5;

    private static readonly string[] Public = ["1138_bus", "bcsstk16", "bcsstk18", "bodyy4", "cvxbqp1"];

    public string Name => "command";

    public void Run(string[] options)
    {
        string[] files = options.Length > 0 ? options :
        [
            Path.Combine(Repository.Root, "samples", "plate.mtx"),
            .. Public.Select(name => Repository.Data($"spd/{name}.mtx")).Where(File.Exists),
            Problems.PathOf("diffusion3d_46"),
            Problems.PathOf("diffusion3d_100"),
        ];
        var table = PerformancePage.Table(
            [
                "matrix", "rows", "preconditioner", "warm library, ms", "installed command, ms", "difference",
                "without native code, ms",
            ],
            [.. files.Select(Row)]);
        PerformancePage.Replace(Name, $"""
            ## The installed command

            `bench command [FILE...]`, on {PerformancePage.Machine}. Set-up and solve with the defaults and b = 1,
            without reading. Each run of the command is a new process, which has to get all its memory from the system.
            Each time is the least of several.
            The last column is the command as [packed without a linker](installing.md#the-command).

            {table}
            """);
    }

    private static string[] Row(string path)
    {
        var a = MatrixMarket.Read(path);
        Solved Solve() => Solved.ByUs(a);
        int runs = (int)Math.Clamp(SecondsForEach / Solve().Seconds, 3, 40);
        var warm = Solved.Fastest(runs, Solve);

        string[] arguments = ["solve", path, "--json"];
        double installed = Timing.Best(Math.Min(runs, 5), () => SecondsOf(InstalledTool.Fcg(arguments)));
        double portable = Timing.Best(2, () => SecondsOf(Command.Fcg(arguments)));
        return
        [
            Path.GetFileNameWithoutExtension(path), $"{a.Rows:N0}", warm.Setting, $"{1e3 * warm.Seconds:F1}",
            $"{1e3 * installed:F1}", $"{1e3 * (installed - warm.Seconds):+0.0;−0.0}", $"{1e3 * portable:F0}",
        ];
    }

    private static double SecondsOf(Command command)
    {
        var report = command.Json();
        return report.GetProperty("setupSeconds").GetDouble() + report.GetProperty("solveSeconds").GetDouble();
    }
}
