namespace FunctionalCG.Benchmarks;

/// <summary>Seconds to the answer: the defaults against the best peer, on the kinds of system that people bring.</summary>
internal sealed class SolveSuite : ISuite
{
    private const int Runs = 3;
    private const int RunsOfPeers = 2;

    private static readonly string[] Diffusion = ["poisson3d_100", "diffusion3d_100", "diffusion2d_1000", "mesh_500k"];

    public string Name => "solve";

    /// <param name="options">Some systems, to print their rows and leave the page alone.</param>
    public void Run(string[] options)
    {
        // The first solves of a process also compile the code.
        var first = MatrixMarket.Read(Problems.PathOf(options.FirstOrDefault() ?? Problems.Workloads[0]));
        Solved.Fastest(Runs, () => Solved.ByUs(first));
        var rows = (options.Length > 0 ? options : [.. Problems.Workloads, .. Diffusion]).Select(Measure).ToArray();
        if (options.Length > 0) return;

        double mean = Math.Exp(rows.Take(Problems.Workloads.Count).Average(row => Math.Log(row.Speedup)));
        string[] times = ["system", "rows", "ours", "we take", "best peer", "times as fast", "over our best setting"];
        string[] memory = ["system", "CSR matrix", "ours", "over the matrix", "CHOLMOD"];
        PerformancePage.Replace(Name, $"""
            ## Time to solution

            `bench solve`, on {PerformancePage.Machine}. Seconds (and steps) to a relative residual of 1e-8, set-up
            included and reading left out. Ours is `ConjugateGradient.Solve(a, b)` with no options and no coordinates, the best
            of {Runs} runs. The peers are PETSc's CG with Jacobi, block ICC, GAMG and hypre on one rank a core, and CHOLMOD on
            OpenBLAS with all cores, each the best of {RunsOfPeers}. GAMG is given a solid's rigid-body modes, and hypre its block
            size. Every answer's residual is recomputed. The last column is our time over that of our quickest explicit
            preconditioner.

            {PerformancePage.Table(times, rows.Select(row => row.Times))}

            The last four are plain diffusion, with b = 1. The geometric mean of the others is **{mean:F1}** times as fast.

            Peak memory, in MB. Ours is the whole process of the installed `fcg solve`, reading included. CHOLMOD's is the
            matrix and what its process then adds.

            {PerformancePage.Table(memory, rows.Select(row => row.Memory))}
            """);
    }

    private static (string[] Times, string[] Memory, double Speedup) Measure(string name)
    {
        string path = Problems.PathOf(name);
        string? rhs = Problems.Workloads.Contains(name) ? Problems.RightHandSideOf(name) : null;
        var (a, b) = (MatrixMarket.Read(path), rhs is null ? null : MatrixMarket.ReadVector(rhs));
        var ours = Solved.Fastest(Runs, () => Solved.ByUs(a, b: b).Checked());
        var best = Solved.ByOurBestSetting(a, b, 2 * Solved.Tolerance, 1.2 * ours.Seconds, RunsOfPeers) ?? ours;

        // Parsing the text would count towards CHOLMOD's peak.
        Peers.Python("matrix_file.py", path).Output();
        bool factors = ours.Setting == "cholesky";
        string favourite = factors ? "cholmod" : File.Exists(Problems.CoordinatesOf(name)) ? "gamg" : "hypre-agg";
        var peer = BestPeer.On(path, favourite, 2 * Solved.Tolerance, RunsOfPeers);

        double matrix = a.Csr.Bytes / 1e6, speedup = peer.Seconds / ours.Seconds;
        double peak = InstalledTool.Fcg(rhs is null ? ["solve", path] : ["solve", path, "--rhs", rhs]).PeakMegabytes();
        string[] times =
        [
            name, $"{a.Rows:N0}", Show(ours), ours.Setting, $"{Show(peer)}, {peer.Setting}", $"**{speedup:F1}**",
            $"{ours.Seconds / best.Seconds:F2}",
        ];
        string ofCholmod = factors ? $"{matrix + BestPeer.Run(path, "cholmod", 1)?.AddedBytes / 1e6:N0}" : "";
        string[] memory = [name, $"{matrix:N0}", $"{peak:N0}", $"{peak / matrix:F1}", ofCholmod];
        Console.Error.WriteLine(string.Join(" | ", [.. times, .. memory[1..]]));
        return (times, memory, speedup);
    }

    private static string Show(Solved run) => $"{run.Seconds:F2} ({run.Iterations:N0})";
}
