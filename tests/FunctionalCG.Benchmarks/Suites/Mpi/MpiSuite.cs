using System.Text.Json;
using static FunctionalCG.Benchmarks.PerformancePage;

namespace FunctionalCG.Benchmarks;

/// <summary>Two ranks against two threads and against PETSc, the cost model, and block Jacobi's steps.</summary>
internal sealed class MpiSuite : ISuite
{
    private const string Problem = "diffusion3d_100", Small = "diffusion3d_46";
    private const int Runs = 3;

    public string Name => "mpi";

    public void Run(string[] options)
    {
        if (options is [RankProbes.Option, .. var arguments])
        {
            RankProbes.Play(arguments);
            return;
        }

        var (comparison, steps) = Comparison(Problems.PathOf(Problem));
        Replace(Name, $"""
            ## MPI

            `bench mpi`, on {Machine}, with Open MPI. All ranks are on this one machine.

            {comparison}

            {Model(steps)}

            {BlockJacobi(Problems.PathOf(Small))}
            """);
    }

    private static (string Text, int Steps) Comparison(string path)
    {
        string[] solve = ["solve", path, "--precond", "jacobi", "--json", "--threads"];
        var (threads, ranks) = (Command.Fcg([.. solve, "2"]), Command.Fcg([.. solve, "1", "--mpi"]).Under(Peers.MpiRun(2)));

        // In turn, so that a slow spell of the machine falls on both.
        var runs = Enumerable.Range(0, Runs).Select(_ => (Threads: threads.Json(), Ranks: ranks.Json())).ToArray();
        var steps = runs[0].Threads.GetProperty("iterations").GetInt32();
        var ofThreads = runs.Min(run => Milliseconds(run.Threads, "solveSeconds", steps));
        var ofRanks = runs.Min(run => Milliseconds(run.Ranks, "solveSeconds", steps));
        var ofPetsc = Peers.Petsc(2, path, [.. Enumerable.Repeat("jacobi", Runs)]).JsonLines()
            .Min(run => Milliseconds(run, "seconds", steps));
        var (whole, share) = (threads.PeakMegabytes(), ranks.PeakMegabytes());

        var step = $"{ofRanks:F2} ms a step";
        var table = Table(
            ["two ranks of one thread", "against", "ratio"],
            [step, $"our two threads, {ofThreads:F2} ms", $"{ofRanks / ofThreads:F2}× the time"],
            [step, $"PETSc on two ranks, {ofPetsc:F2} ms", $"{ofPetsc / ofRanks:F2}× as fast"],
            [$"{share:F0} MB peak a rank", $"one process, {whole:F0} MB", $"{share / whole:F3}× the memory"]);
        var method = $"`fcg solve --precond jacobi` takes {steps} steps on {Problem}. Each time is the best of {Runs}.";
        return ($"{method}\n\n{table}", steps);
    }

    private static double Milliseconds(JsonElement report, string seconds, int expectedSteps)
    {
        var steps = report.GetProperty("iterations").GetInt32();
        var residual = report.GetProperty("relativeResidual").GetDouble();
        return Math.Abs(steps - expectedSteps) <= 0.02 * expectedSteps && residual < 2e-8
            ? 1e3 * report.GetProperty(seconds).GetDouble() / steps
            : throw new BenchmarkException($"This is not the solve that our threads made in {expectedSteps} steps: {report}");
    }

    private static string Model(int stepsAtSide100)
    {
        var overTcp = Peers.MpiRun(2).With("OMPI_MCA_btl", "self,tcp").With("OMPI_MCA_btl_tcp_if_include", "lo");
        var (shared, tcp) = (RankProbes.Costs(Peers.MpiRun(2)), RankProbes.Costs(overTcp));
        var (near, far) = (CostModel.Fit(shared), CostModel.Fit(tcp));

        string[] Constants(string transport, CostModel m) =>
            [transport, $"{m.Bandwidth / 1e9:F1}", $"{m.Message * 1e6:F1}", $"{m.Value * 1e9:F1}", $"{m.AllReduce * 1e6:F1}"];
        string[] Check(StepTime a, StepTime b) =>
        [
            a.Grid, shared.Tall.Contains(a) ? "yes" : "no",
            .. new[] { a.Seconds, near.Predict(a), b.Seconds, far.Predict(b) }.Select(seconds => $"{seconds * 1e3:F2}"),
        ];

        // The first tall grid has 10⁶ rows on each rank, as the prediction has, and so has the flat one.
        string[] Prediction(string shape, StepTime like, int neighbours, double halo)
        {
            var terms = far.Terms(like.Bytes, neighbours, halo, 1_000);
            var total = terms.Sum();
            var milliseconds = terms.Append(total).Select(seconds => $"{seconds * 1e3:F1}");
            return [shape, $"{halo:N0}", .. milliseconds, $"{total * 10 * stepsAtSide100:F0}"];
        }

        return $"""
            ### The cost model, fitted

            The constants of [the model](mpi.md#cost-model), from two ranks. α and τ are fitted to halos of 10 to 10⁶ values.

            {Table(
                ["transport", "B, GB/s a rank", "α, µs a neighbour", "τ, ns a value", "λ, µs an all-reduce"],
                Constants("shared memory", near), Constants("TCP on loopback", far))}

            Milliseconds a Jacobi step on seven-point grids, cut in two across the last axis:

            {Table(
                ["grid", "used to fit B", "shared memory", "model", "TCP", "model"],
                shared.Tall.Concat(shared.Others).Zip(tcp.Tall.Concat(tcp.Others), Check))}

            The model knows no cache, so it tends to be too slow for small blocks and too fast for huge halos.

            ### Prediction for 10⁹ unknowns on 1,000 ranks

            **This is a prediction, not a measurement.** It takes a 1000³ grid, the TCP constants above, and ten times the steps
            of the 100³ grid. It holds only if each rank has that much memory bandwidth and the network is as good as loopback.

            {Table(
                ["a rank's 10⁶ rows", "halo values", "memory, ms", "halo, ms", "all-reduces, ms", "a step, ms", "the solve, s"],
                Prediction("a 100³ cube", tcp.Tall[0], 6, 6e4), Prediction("a 1000² plane", tcp.Others[^1], 2, 2e6))}
            """;
    }

    private static string BlockJacobi(string path)
    {
        string[] Row(int ranks) =>
        [
            $"{ranks}",
            .. RankProbes.Steps(Peers.MpiRun(ranks).With("OMPI_MCA_rmaps_base_oversubscribe", "1"), path).Select(n => $"{n}"),
        ];

        return $"""
            ### Steps of block Jacobi

            {Small}, to a relative residual of 1e-8.

            {Table(["ranks", "Jacobi", "block SSOR", "block IC", "block multigrid"], Row(1), Row(2), Row(4), Row(8))}
            """;
    }
}
