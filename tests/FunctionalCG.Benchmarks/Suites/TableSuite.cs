using System.Text.Json;

namespace FunctionalCG.Benchmarks;

/// <summary><c>fcg leontief</c> on tables the size of the world's, against pandas and NumPy.</summary>
internal sealed class TableSuite : ISuite
{
    public string Name => "tables";

    public void Run(string[] options)
    {
        Peers.Require("python3-pandas", "libopenblas0-pthread");
        World[] worlds = [new(44, 56, AsFlows: false), new(44, 56, AsFlows: true), new(49, 200, AsFlows: true)];
        var paths = Array.ConvertAll(worlds, world => world.Save());
        if (options.Contains("--prepare"))
            return;

        string[] header =
            ["sectors", "cells", "MB", "`fcg`, s", "pandas, s", "times as fast", "`fcg`, bytes a cell", "pandas, bytes a cell"];
        PerformancePage.Replace(Name, $"""
            ## Large input-output tables

            `bench tables`, on {PerformancePage.Machine}. The files are invented worlds whose regions trade little. Times
            and peak memory are those of whole processes. `fcg leontief` also finds the layout and the spectral radius. The peer
            is `pandas.read_csv` and `numpy.linalg.solve` on OpenBLAS; in brackets is its time without Python's start and imports.
            The smaller tables take the best of three runs.

            {PerformancePage.Table(header, worlds.Zip(paths, Measure))}
            """);
    }

    private static string[] Measure(World world, string path)
    {
        var (ours, theirs) = (InstalledTool.Fcg("leontief", path, "--json"), Peers.Python("pandas_leontief.py", path));
        var (runs, cells) = (world.Size < 5_000 ? 3 : 1, (double)world.Size * world.Size);
        JsonElement ourReport = default, theirReport = default;
        var ourSeconds = Timing.Best(runs, () => Timing.Seconds(() => ourReport = ours.Json()));
        var (theirSeconds, working) = (double.MaxValue, double.MaxValue);
        for (var run = 0; run < runs; run++)
        {
            theirSeconds = Math.Min(theirSeconds, Timing.Seconds(() => theirReport = theirs.Json()));
            working = Math.Min(working, theirReport.GetProperty("seconds").GetDouble());
        }

        if (Multipliers(ourReport).Zip(Multipliers(theirReport), (a, b) => Math.Abs(a / b - 1)).Max() > 1e-10)
            throw new BenchmarkException($"The multipliers of {path} differ from NumPy's.");

        return
        [
            $"{world.Size:N0}", world.AsFlows ? "flows, 3 decimals" : "coefficients, 17 digits",
            $"{new FileInfo(path).Length / 1e6:F0}", $"{ourSeconds:F1}", $"{theirSeconds:F1} ({working:F1})",
            $"{theirSeconds / ourSeconds:F1}", $"{1e6 * ours.PeakMegabytes() / cells:F0}",
            $"{theirReport.GetProperty("peakBytes").GetDouble() / cells:F0}",
        ];
    }

    private static IEnumerable<double> Multipliers(JsonElement report) =>
        report.GetProperty("multipliers").EnumerateArray().Select(number => number.GetDouble());

    /// <summary>Sectors buy 30 to 75% of their output, mostly at home. A fifth of the cells are 0, and 3% are idle.</summary>
    private sealed record World(int Regions, int Sectors, bool AsFlows)
    {
        public int Size => Regions * Sectors;

        public string Save()
        {
            var path = Path.Combine(Problems.Folder, $"world_{Size}_{(AsFlows ? "flows" : "coefficients")}.csv");
            if (File.Exists(path))
                return path;

            var random = new Random(Size);
            double[] Each(Func<double> draw) => [.. Enumerable.Range(0, Size).Select(_ => draw())];
            var outputs = Each(() => random.Next(33) == 0 ? 0 : 1e3 * Math.Exp(6 * random.NextDouble()));
            var (inputs, imports) = (Each(() => 0.3 + 0.45 * random.NextDouble()), Each(() => 0.05 + 0.3 * random.NextDouble()));
            var names = Enumerable.Range(0, Size).Select(i => $"R{i / Sectors}_S{i % Sectors}").ToArray();

            // The cube of a uniform number has the mean 1/4, and four fifths of the cells have one.
            double Coefficient(int i, int j) => outputs[i] == 0 || outputs[j] == 0 || random.Next(5) == 0 ? 0
                : 5 * Math.Pow(random.NextDouble(), 3) * inputs[j]
                    * (i / Sectors == j / Sectors ? (1 - imports[j]) / Sectors : imports[j] / (Size - Sectors));
            double Cell(int i, int j) => AsFlows ? Math.Round(Coefficient(i, j) * outputs[j], 3) : Coefficient(i, j);

            var rows = names.Select((name, i) => $"{name},{string.Join(',', names.Select((_, j) => Cell(i, j)))}");
            string[] totals = AsFlows ? [$"Total output,{string.Join(',', outputs)}"] : [];
            File.WriteAllLines(path + ".part", rows.Prepend($",{string.Join(',', names)}").Concat(totals));
            File.Move(path + ".part", path);
            return path;
        }
    }
}
