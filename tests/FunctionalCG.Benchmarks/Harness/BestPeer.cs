using System.Text.Json;

namespace FunctionalCG.Benchmarks;

/// <summary>A race of PETSc's preconditioners and CHOLMOD. Each is stopped once it is slower than the leader.</summary>
internal static class BestPeer
{
    private const double LongestWait = 30;
    private const int EndedByAlarm = 128 + 14;

    private static readonly Dictionary<string, string> Names = new()
    {
        ["hypre-agg"] = "hypre, aggressive",
        ["hypre"] = "hypre",
        ["gamg"] = "GAMG",
        ["cholmod"] = "CHOLMOD",
        ["jacobi"] = "Jacobi",
        ["icc"] = "block ICC",
    };

    /// <summary>The quickest peer that comes within a residual, at its best of some runs.</summary>
    /// <param name="path">The matrix's file.</param>
    /// <param name="favourite">The peer that starts, to spare the others a long wait.</param>
    /// <param name="residual">The largest residual that counts as an answer.</param>
    /// <param name="runs">How often each solves in its process.</param>
    public static Solved On(string path, string favourite, double residual, int runs) =>
        Among(Names.Keys.OrderBy(name => name != favourite), path, residual, runs, Environment.ProcessorCount);

    /// <summary>The same among some of the peers, which start in this order, on so many ranks.</summary>
    public static Solved Among(IEnumerable<string> peers, string path, double residual, int runs, int ranks)
    {
        Solved? best = null;
        foreach (var peer in peers)
        {
            // A first solve in a process also loads code and touches new memory.
            var run = Run(path, peer, runs, best is null ? LongestWait : 1.2 * best.Seconds + 0.1, ranks)?.Solved;
            if (run?.Residual <= residual && !(run.Seconds > best?.Seconds)) best = run;
        }

        return best ?? throw new BenchmarkException($"No peer solves {path} in {LongestWait} seconds.");
    }

    /// <summary>
    /// One peer's quickest run, and the bytes by which its first made the process grow. Null if it took too long.
    /// </summary>
    public static (Solved Solved, double AddedBytes)? Run(
        string path, string peer, int runs, double patience = LongestWait, int? ranks = null)
    {
        string[] repeated = [.. Enumerable.Repeat(peer, runs)];
        var command = peer == "cholmod"
            ? Peers.Cholmod(path, repeated)
            : Peers.Petsc(ranks ?? Environment.ProcessorCount, path, repeated);
        var (status, output) = command.With("FCG_PATIENCE", $"{patience}").With("OMPI_MCA_orte_execute_quiet", "1").Run();
        if (status is not (0 or EndedByAlarm)) throw new BenchmarkException($"`{command}` ended with status {status}.");

        var reports = output.Split('\n').Where(line => line.StartsWith('{')).Select(line => JsonElement.Parse(line)).ToArray();
        return reports.Select(report => Solved.From(Names[peer], report)).MinBy(run => run.Seconds) is { } quickest
            ? (quickest, reports[0].GetProperty("addedBytes").GetDouble())
            : null;
    }
}
