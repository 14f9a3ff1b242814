using System.Diagnostics;

namespace FunctionalCG.Benchmarks;

/// <summary>The defaults against our own best setting and the best peer, on a folder of small matrices.</summary>
internal sealed class AutoSuite : ISuite
{
    // The runtime optimises a method only after 30 calls and a pause, and then on a core that the solve would use.
    private const double SecondsOfWarming = 2;
    private const int Runs = 5;

    public string Name => "auto";

    public void Run(string[] options)
    {
        string folder = options is [var given, ..] ? given : Repository.Data("spd");
        if (!Directory.Exists(folder))
        {
            Console.Error.WriteLine($"Skipped: there is no {folder}. `bench auto FOLDER` takes any folder of SPD matrices.");
            return;
        }

        var files = Directory.GetFiles(folder, "*.mtx").Order(StringComparer.OrdinalIgnoreCase);
        var table = PerformancePage.Table(
            ["matrix", "rows", "we take", "true residual", "ms", "our best setting, ms", "best peer, ms", "times as fast"],
            [.. files.Select(Row)]);
        PerformancePage.Replace(Name, $"""
            ## Public matrices

            `bench auto [FOLDER]`, on {PerformancePage.Machine}. Matrices of the SuiteSparse Matrix Collection
            (Davis and Hu) and NIST's Matrix Market, with b = 1. Times with no options, set-up included: the best of {Runs},
            after {SecondsOfWarming} seconds of warming.
            A residual above 1e-8 is reported as `Stagnated`: a direct solve in `double` misses 1e-8 on those matrices too, and a
            rival then has to come within ten times our residual. The peers, which are those of the
            [large systems](#time-to-solution), are run where we take over 2 ms.

            {table}
            """);
    }

    private static string[] Row(string path)
    {
        var a = MatrixMarket.Read(path);
        for (var warming = Stopwatch.StartNew(); warming.Elapsed.TotalSeconds < SecondsOfWarming;) Solved.ByUs(a);
        var ours = Solved.Fastest(Runs, () => Solved.ByUs(a));
        double residual = ours.IsAnswer ? 2 * Solved.Tolerance : 10 * ours.Residual;
        var best = Solved.ByOurBestSetting(a, null, residual, 3 * ours.Seconds + 0.2, Runs);
        var peer = ours.Seconds > 2e-3 ? BestPeer.On(path, "cholmod", residual, Runs) : null;
        return
        [
            Path.GetFileNameWithoutExtension(path), $"{a.Rows:N0}", ours.Setting, $"{ours.Residual:0e+0}",
            $"{1e3 * ours.Seconds:F2}",
            Show(best), Show(peer), $"{peer?.Seconds / ours.Seconds:F1}",
        ];
    }

    private static string Show(Solved? run) => run is null ? "" : $"{1e3 * run.Seconds:F2}, {run.Setting}";
}
