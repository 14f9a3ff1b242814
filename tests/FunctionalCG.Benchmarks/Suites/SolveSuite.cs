using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double.Solvers;
using MathNet.Numerics.LinearAlgebra.Solvers;

namespace FunctionalCG.Benchmarks;

/// <summary>Seconds to the answer: our defaults against every peer's every setting.</summary>
internal sealed class SolveSuite : ISuite
{
    private const int Runs = 3;
    private const int Patience = 10;

    private static readonly string[] Matrices = ["poisson3d_100", "diffusion3d_100", "diffusion2d_1000", "mesh_500k"];

    private static readonly Dictionary<string, string> Petsc = new()
    {
        ["jacobi"] = "PETSc, Jacobi",
        ["icc"] = "PETSc, block ICC",
        ["gamg"] = "PETSc, GAMG",
        ["hypre"] = "PETSc, hypre BoomerAMG",
        ["hypre-agg"] = "the same, aggressive",
    };

    public string Name => "solve";

    public void Run(string[] options)
    {
        var columns = Matrices.Select(Measure).ToArray();
        var rows = columns[0].Select((cell, k) => (string[])[cell.Row, .. columns.Select(column => column[k].Text)]);
        PerformancePage.Replace(Name, $"""
            ## Time to solution

            `bench solve`, on {PerformancePage.Machine}. Seconds (and steps) to a relative residual of 1e-8 with
            b = 1, set-up included and reading left out. PETSc has one rank a core, and Eigen one thread a core. Our defaults and
            the best peer setting are the best of {Runs} runs. Every answer's residual is recomputed. SciPy and Math.NET are
            stopped after {Patience} seconds.

            {PerformancePage.Table(["", .. Matrices], rows)}
            """);
    }

    private static List<(string Row, string Text)> Measure(string matrix)
    {
        Console.Error.WriteLine($"Solving {matrix}");
        var path = Problems.PathOf(matrix);
        var a = MatrixMarket.Read(path);
        List<Solved> peers = [.. OnPetsc(path, [.. Petsc.Keys])];
        int leader = peers.IndexOf(peers.MinBy(peer => peer.Seconds)!);
        var again = OnPetsc(path, [.. Enumerable.Repeat(Petsc.Keys.ElementAt(leader), Runs - 1)]);
        peers[leader] = again.Append(peers[leader]).MinBy(peer => peer.Seconds)!;

        var ours = Solved.Fastest(Runs, () => Solved.ByUs(a).Checked());
        var cold = Solved.Fastest(Runs, () => InNewProcess(path));
        var jacobi = Solved.ByUs(a, (m, _) => Preconditioner.Jacobi(m)).Checked();
        var cholesky = Solved.ByUs(a, (m, _) => Preconditioner.IncompleteCholesky(m)).Checked();

        peers.Add(Solved.From("Eigen, Jacobi", Peers.Eigen(path, "jacobi").Json()).Checked());
        peers.Add(Solved.From("SciPy's `cg`, Jacobi", Peers.Python("scipy_cg.py", path, $"{Patience}").Json()));
        peers.Add(OnMathNet(a));
        double best = peers.Where(peer => peer.IsAnswer).Min(peer => peer.Seconds);
        return
        [
            ("**ours, defaults**", $"**{Show(ours)}**"),
            ("**times as fast as the best peer**", $"**{best / ours.Seconds:F1}**"),
            ("`fcg solve` in a new process, with the JIT's time", Show(cold)),
            ("times as fast as the best peer", $"{best / cold.Seconds:F1}"),
            ("ours, Jacobi", Show(jacobi)),
            ("ours, incomplete Cholesky", Show(cholesky)),
            .. peers.Select(peer => (peer.Setting, Show(peer))),
        ];
    }

    private static string Show(Solved run) =>
        run.IsAnswer ? $"{run.Seconds:F2} ({run.Iterations:N0})"
        : run.Seconds >= Patience ? $"over {Patience}"
        : $"wrong by {run.Residual:0e+0}";

    private static IEnumerable<Solved> OnPetsc(string path, string[] settings) =>
        Peers.Petsc(Environment.ProcessorCount, path, settings).JsonLines()
            .Select(report => Solved.From(Petsc[report.GetProperty("peer").GetString()!], report).Checked());

    private static Solved InNewProcess(string path)
    {
        var report = Command.Fcg("solve", path, "--json").Json();
        double Number(string name) => report.GetProperty(name).GetDouble();
        double seconds = Number("setupSeconds") + Number("solveSeconds");
        return new Solved("fcg", seconds, (int)Number("iterations"), Number("relativeResidual")).Checked();
    }

    private static Solved OnMathNet(SparseMat<double> source)
    {
        var (a, x, steps) = (source.ToMathNet(), Vector<double>.Build.Dense(source.Rows), 0);
        var clock = new System.Diagnostics.Stopwatch();

        // Math.NET's own criterion is in the maximum norm, which is stricter than what the others are asked for.
        var stop = new DelegateStopCriterion<double>((step, _, b, r) =>
        {
            steps = step;
            return r.L2Norm() <= Solved.Tolerance * b.L2Norm() ? IterationStatus.Converged
                : clock.Elapsed.TotalSeconds > Patience ? IterationStatus.Cancelled
                : IterationStatus.Continue;
        });
        double seconds = Timing.Seconds(() =>
        {
            clock.Start();
            new BiCgStab().Solve(a, Vector<double>.Build.Dense(source.Rows, 1), x, new(stop), new DiagonalPreconditioner());
        });
        return new("Math.NET's `BiCgStab`, Jacobi", seconds, steps, Solved.ResidualOf(source, x.ToArray()));
    }
}
