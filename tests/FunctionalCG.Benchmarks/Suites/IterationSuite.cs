using FunctionalCG.Kernels;

namespace FunctionalCG.Benchmarks;

/// <summary>The cost of one step of Jacobi-preconditioned CG.</summary>
internal sealed class IterationSuite : ISuite
{
    private const int Runs = 3;

    // A step reads or writes a vector 2 times in the product, 5 in the update of r and z, and 5 in that of x and d.
    private const int VectorPasses = 12;

    public string Name => "iteration";

    public void Run(string[] options)
    {
        double bandwidth = Bandwidth();
        var steps = PerformancePage.Table(
            ["matrix", "ours, ms", "PETSc, ms", "Eigen, ms", "times as fast as the faster", "GB/s", "share of the bandwidth"],
            [Step("diffusion3d_46", bandwidth), Step("diffusion3d_100", bandwidth), Step("mesh_500k", bandwidth)]);

        PerformancePage.Replace(Name, $"""
            ## One step

            `bench iteration`, on {PerformancePage.Machine}. A whole solve with Jacobi, set-up included,
            divided by its steps; the best of {Runs}. GB/s counts the stored matrix once and {VectorPasses} passes over a vector.
            The bandwidth is {bandwidth / 1e9:F0} GB/s, that of x ← x + ay on 1 GB with all cores.
            A share above 100% comes from the cache.

            {steps}
            """);
    }

    private static string[] Step(string matrix, double bandwidth)
    {
        var path = Problems.PathOf(matrix);
        var a = MatrixMarket.Read(path);
        double petsc = Peers.Petsc(Environment.ProcessorCount, path, [.. Enumerable.Repeat("jacobi", Runs)]).JsonLines()
            .Min(report => Solved.From("PETSc", report).Checked().MillisecondsAStep);
        double ours = Solved.Fastest(Runs, () => Solved.ByUs(a, (m, _) => Preconditioner.Jacobi(m)).Checked()).MillisecondsAStep;
        double eigen = Solved.Fastest(Runs, () => Solved.From("Eigen", Peers.Eigen(path, "jacobi").Json()).Checked())
            .MillisecondsAStep;
        double rate = (a.Layout.Bytes + 8.0 * VectorPasses * a.Rows) / (ours / 1e3);
        return
        [
            matrix, $"{ours:F2}", $"{petsc:F2}", $"{eigen:F2}", $"**{Math.Min(petsc, eigen) / ours:F1}**", $"{rate / 1e9:F0}",
            $"{100 * rate / bandwidth:F0}%",
        ];
    }

    private static double Bandwidth()
    {
        const int Length = 64_000_000;
        var (x, y) = (Buffers.Zeroed<double>(Length), Buffers.Zeroed<double>(Length));
        return 3.0 * 8 * Length / Timing.Best(10, () => Timing.Seconds(() => Blas.AddScaled(x, 2, y, x)));
    }
}
