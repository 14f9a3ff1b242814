namespace FunctionalCG.Benchmarks;

/// <summary>The defaults against the best peer, on the kinds of system that engineers bring.</summary>
internal sealed class WorkloadSuite : ISuite
{
    private const int Runs = 3;
    private const int RunsOfPeers = 2;

    public string Name => "workloads";

    /// <param name="options">Some workloads, to print their rows and leave the page alone.</param>
    public void Run(string[] options)
    {
        var rows = (options.Length > 0 ? options : Problems.Workloads).Select(Measure).ToArray();
        if (options.Length > 0) return;

        double mean = Math.Exp(rows.Average(row => Math.Log(row.Speedup)));
        string[] times = ["system", "rows", "ours", "we take", "best peer", "times as fast", "against our best setting"];
        string[] memory = ["system", "CSR matrix", "ours", "over the matrix", "CHOLMOD"];
        PerformancePage.Replace(Name, $"""
            ## Solids, plates, meshes and graphs

            `bench workloads`, on {PerformancePage.Machine}. Seconds (and steps) to a relative residual of 1e-8,
            set-up included, on the systems of `make_workloads.py`. Ours is `ConjugateGradient.Solve(a, b)` with no options and no
            coordinates, the best of {Runs} runs. The peers are PETSc's CG with Jacobi, block ICC, GAMG and hypre on one
            rank a core, and CHOLMOD on OpenBLAS with all cores, each the best of {RunsOfPeers}. GAMG is given a solid's
            rigid-body modes, and hypre its block size. The last column is our time over that of our quickest explicit setting.

            {PerformancePage.Table(times, rows.Select(row => row.Times))}

            The geometric mean is **{mean:F1}** times as fast.

            Peak memory, in MB. Ours is the whole process of `fcg solve`. CHOLMOD's is the matrix and what its process then adds.

            {PerformancePage.Table(memory, rows.Select(row => row.Memory))}
            """);
    }

    private static (string[] Times, string[] Memory, double Speedup) Measure(string name)
    {
        var (path, rhs) = (Problems.PathOf(name), Problems.RightHandSideOf(name));
        var (a, b) = (MatrixMarket.Read(path), MatrixMarket.ReadVector(rhs));
        var ours = Solved.Fastest(Runs, () => Solved.ByUs(a, b: b).Checked());
        var best = Solved.ByOurBestSetting(a, b, 2 * Solved.Tolerance, 1.5 * ours.Seconds, Runs) ?? ours;

        // Parsing the text would count towards CHOLMOD's peak.
        Peers.Python("matrix_file.py", path).Output();
        bool factors = ours.Setting == "cholesky";
        string favourite = factors ? "cholmod" : File.Exists(Problems.CoordinatesOf(name)) ? "gamg" : "hypre-agg";
        var peer = BestPeer.On(path, favourite, 2 * Solved.Tolerance, RunsOfPeers);

        double matrix = a.Csr.Bytes / 1e6, peak = Command.Fcg("solve", path, "--rhs", rhs).PeakMegabytes();
        double? ofCholmod = factors ? matrix + BestPeer.Run(path, "cholmod", 1)?.AddedBytes / 1e6 : null;
        string[] times =
        [
            name, $"{a.Rows:N0}", Show(ours), ours.Setting, $"{Show(peer)}, {peer.Setting}",
            $"**{peer.Seconds / ours.Seconds:F1}**",
            $"{ours.Seconds / best.Seconds:F2}",
        ];
        string[] memory = [name, $"{matrix:N0}", $"{peak:N0}", $"{peak / matrix:F1}", $"{ofCholmod:N0}"];
        Console.Error.WriteLine(string.Join(" | ", [.. times, .. memory[1..]]));
        return (times, memory, peer.Seconds / ours.Seconds);
    }

    private static string Show(Solved run) => $"{run.Seconds:F2} ({run.Iterations:N0})";
}
