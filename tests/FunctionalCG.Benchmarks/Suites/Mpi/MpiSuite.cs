using System.Text.Json;
using static FunctionalCG.Benchmarks.PerformancePage;

namespace FunctionalCG.Benchmarks;

/// <summary>Multigrid across ranks against one process and against hypre and GAMG, reading, and the cost model.</summary>
internal sealed class MpiSuite : ISuite
{
    private const string Solid = "solid_bricks";
    private const int Runs = 2;

    private static readonly string[] Systems = ["diffusion2d_1000", "diffusion3d_100", "mesh_500k", Solid];

    public string Name => "mpi";

    public void Run(string[] options)
    {
        if (options is [RankProbes.Option, .. var arguments])
        {
            RankProbes.Play(arguments);
            return;
        }

        Replace(Name, $"""
            ## MPI

            `bench mpi`, on {Machine}, with Open MPI. All ranks are on this one machine, and each has one thread.
            Solves are to a relative residual of 1e-8, and {Solid} has its coordinates.

            ### Steps across ranks

            `fcg solve --precond amg`.

            {Table(["system", "one process", "2 ranks", "4 ranks", "8 ranks", "most, as a ratio"], Systems.Select(Steps))}

            ### Time on two ranks

            Seconds (steps), set-up included, at the best of {Runs} solves in one job. Ours is the default, or multigrid with the
            coordinates. The peer is the quickest of hypre, hypre with aggressive coarsening, and GAMG, which has the
            rigid-body modes.

            {Table(["system", "ours", "best peer", "ours is"], Systems.Select(Race))}

            ### Reading on two ranks

            The seconds that `fcg solve` reports for reading, at the best of {Runs} runs.

            {Table(["system", "one process on one thread", "two ranks", "ratio"], Systems.Select(Reading))}

            {Prediction()}
            """);
    }

    private static string[] FilesOf(string system) => system == Solid
        ? [Problems.PathOf(system), Problems.RightHandSideOf(system), Problems.CoordinatesOf(system)]
        : [Problems.PathOf(system)];

    private static JsonElement Report(int ranks, params string[] arguments)
    {
        string[] solve = ["solve", .. arguments, "--threads", "1", "--json"];
        var launcher = Peers.MpiRun(ranks).With("OMPI_MCA_rmaps_base_oversubscribe", "1");
        return (ranks == 1 ? Command.Fcg(solve) : Command.Fcg([.. solve, "--mpi"]).Under(launcher)).Json();
    }

    private static string[] Steps(string system)
    {
        var files = FilesOf(system);
        string[] more = files is [_, var b, var xyz] ? ["--rhs", b, "--coordinates", xyz] : [];
        var steps = Array.ConvertAll(
            [1, 2, 4, 8], ranks => Report(ranks, [files[0], .. more, "--precond", "amg"]).GetProperty("iterations").GetInt32());
        return [system, .. steps.Select(count => $"{count}"), $"{(double)steps[1..].Max() / steps[0]:F2}×"];
    }

    // The tolerance is met before the first step. The runs alternate, so that a slow spell of the machine falls on both.
    private static string[] Reading(string system)
    {
        double Seconds(int ranks) =>
            Report(ranks, Problems.PathOf(system), "--precond", "none", "--atol", "1e9").GetProperty("readSeconds").GetDouble();
        var runs = Enumerable.Range(0, Runs).Select(_ => (One: Seconds(1), Two: Seconds(2))).ToArray();
        var (one, two) = (runs.Min(run => run.One), runs.Min(run => run.Two));
        return [system, $"{one:F2}", $"{two:F2}", $"{two / one:F2}× the time"];
    }

    private static string[] Race(string system)
    {
        var ours = RankProbes.Solve(Peers.MpiRun(2), Runs, FilesOf(system)).Checked();
        string[] peers = system == Solid ? ["gamg", "hypre-agg", "hypre"] : ["hypre-agg", "hypre", "gamg"];
        var peer = BestPeer.Among(peers, Problems.PathOf(system), 2 * Solved.Tolerance, Runs, ranks: 2);
        return
        [
            system, $"{ours.Seconds:F2} ({ours.Iterations})", $"{peer.Seconds:F2} ({peer.Iterations}), {peer.Setting}",
            $"{peer.Seconds / ours.Seconds:F2}× as fast",
        ];
    }

    private static string Prediction()
    {
        const int Ranks = 1_000;
        const double MoreSteps = 1.5;
        var overTcp = Peers.MpiRun(2).With("OMPI_MCA_btl", "self,tcp").With("OMPI_MCA_btl_tcp_if_include", "lo");
        var (model, two) = (CostModel.Fit(RankProbes.Latencies(overTcp)), RankProbes.Profile(Peers.MpiRun(2)));
        var (setUp, step) = (model.Terms(two, two.SetUp, Ranks), model.Terms(two, two.Step, Ranks));
        var steps = Math.Ceiling(MoreSteps * two.Steps);
        string[] Row(string phase, IEnumerable<double> terms) =>
            [phase, .. terms.Append(terms.Sum()).Select(seconds => $"{seconds:F3}")];

        return $"""
            ### Prediction for 10⁹ unknowns on 1,000 ranks

            **This is a prediction, not a measurement.** It is [the model](mpi.md#cost-model) for diffusion on a 1000³ grid, of
            which each rank holds a {two.Side}³ cube. Two ranks with such cubes gave the work, {two.Levels} levels,
            {two.Steps} steps, and {two.Step.Exchanges:F0} exchanges and {two.Step.Global:F0} global operations a step.
            TCP on loopback gave α = {model.Message * 1e6:F0} µs, τ = {model.Value * 1e9:F0} ns and
            λ = {model.AllReduce * 1e6:F0} µs. It assumes {CostModel.Levels(two, Ranks)} levels, {MoreSteps} times the steps,
            as much memory bandwidth for each rank as here, and a network as good as loopback.

            {Table(
                ["predicted seconds", "own work", "exchanges", "global operations", "in all"],
                Row("set-up", setUp), Row("a step", step),
                Row($"set-up and {steps} steps", setUp.Zip(step, (once, each) => once + steps * each)))}
            """;
    }
}
