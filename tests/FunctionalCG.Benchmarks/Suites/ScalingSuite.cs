namespace FunctionalCG.Benchmarks;

/// <summary>How multigrid's time and memory grow with the size of the problem.</summary>
internal sealed class ScalingSuite : ISuite
{
    private const int Runs = 5;

    private static readonly int[] Sides = [46, 100, 215];

    public string Name => "scaling";

    public void Run(string[] options)
    {
        SparseMat<double>[] cubes = [.. Sides.Select(side => ModelProblem.Poisson(side, side, side))];
        var rounds = Enumerable.Range(0, Runs).Select(_ => Array.ConvertAll(cubes, Time)).ToArray();
        Solved Best(int k) => rounds.Select(round => round[k]).MinBy(run => run.Seconds)!;
        Size[] sizes = [.. cubes.Select((a, k) => new Size(a.Rows, Best(k), Allocated(a)))];
        var growth = PerformancePage.Table(
            ["rows", "seconds (steps)", "for ten times the rows", "MB allocated", "for ten times the rows"],
            sizes.Select((size, k) => (string[])
            [
                $"{size.Rows:N0}", $"{size.Run.Seconds:F3} ({size.Run.Iterations})", Growth(sizes, k, s => s.Run.Seconds),
                $"{size.Allocated / 1e6:N0}", Growth(sizes, k, s => s.Allocated),
            ]));
        string[] matrices = ["poisson3d_100", "diffusion3d_100", "diffusion2d_1000", "mesh_500k"];
        var kept = PerformancePage.Table(["matrix", "CSR, MB", "multigrid, MB", "ratio"], matrices.Select(Kept));

        PerformancePage.Replace(Name, $"""
            ## Multigrid's growth and memory

            `bench scaling`, on {PerformancePage.Machine}. The Poisson problem on a cube, set-up included;
            the best of {Runs} rounds, in each of which the smallest takes the mean of ten runs. The memory
            is all that set-up and solve allocate.

            {growth}

            What the preconditioner keeps, its work space for one thread included, beside the matrix:

            {kept}
            """);
    }

    private static string Growth(Size[] sizes, int k, Func<Size, double> cost) => k == 0
        ? ""
        : $"{Math.Pow(cost(sizes[k]) / cost(sizes[k - 1]), 1 / Math.Log10((double)sizes[k].Rows / sizes[k - 1].Rows)):F1}×";

    // A short run finds a quiet moment more easily than a long one, so short ones are averaged.
    private static Solved Time(SparseMat<double> a)
    {
        int count = Math.Max(1, 1_000_000 / a.Rows);
        var runs =
            Enumerable.Range(0, count).Select(_ => Solved.ByUs(a, (m, _) => Preconditioner.Multigrid(m)).Checked()).ToArray();
        return runs[0] with { Seconds = runs.Average(run => run.Seconds) };
    }

    private static double Allocated(SparseMat<double> a)
    {
        var b = Vec.Ones(a.Rows);
        long before = GC.GetTotalAllocatedBytes(precise: true);
        ConjugateGradient.Solve(a, b, preconditioner: Preconditioner.Multigrid(a));
        return GC.GetTotalAllocatedBytes(precise: true) - before;
    }

    private static string[] Kept(string matrix)
    {
        var a = MatrixMarket.Read(Problems.PathOf(matrix));
        long before = GC.GetTotalMemory(forceFullCollection: true);
        var m = Preconditioner.Multigrid(a);
        double kept = GC.GetTotalMemory(forceFullCollection: true) - before;
        GC.KeepAlive(m);
        return [matrix, $"{a.Csr.Bytes / 1e6:F0}", $"{kept / 1e6:F0}", $"{kept / a.Csr.Bytes:F2}"];
    }

    private sealed record Size(int Rows, Solved Run, double Allocated);
}
