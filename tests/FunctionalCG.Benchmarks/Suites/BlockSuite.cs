namespace FunctionalCG.Benchmarks;

/// <summary>Many right-hand sides at once, against the same ones in turn.</summary>
internal sealed class BlockSuite : ISuite
{
    private const int Columns = 16, Timed = 2;

    public string Name => "block";

    public void Run(string[] options)
    {
        var table = PerformancePage.Table(
            ["system", "preconditioner", "one after another", "in a block", "times as fast"],
            [.. Rows("solid_bricks"), .. Rows("diffusion3d_100")]);
        PerformancePage.Replace(Name, $"""
            ## Many right-hand sides

            `bench block`, on {PerformancePage.Machine}. Seconds (steps) for {Columns} random columns to the default
            criterion, set-up left out. One after another is a prepared solver's mean time for {Timed}
            of the columns, times {Columns}.

            {table}
            """);
    }

    private static IEnumerable<string[]> Rows(string problem)
    {
        var (a, random) = (MatrixMarket.Read(Problems.PathOf(problem)), new Random(1));
        Vec<double>[] b = [.. Enumerable.Range(0, Columns).Select(_ =>
            Vec.Of(Enumerable.Range(0, a.Rows).Select(_ => random.NextDouble() - 0.5)))];
        var chosen = ConjugateGradient.Prepare(a, expectedSolves: Columns).Preconditioner;
        foreach (var m in new[] { chosen, Preconditioner.Jacobi(a) })
        {
            // A few steps compile the code of both.
            var (solver, steps) = (ConjugateGradient.Prepare(a, preconditioner: m), 0);
            ConjugateGradient.Solve(a, b[0], maxIterations: 2, preconditioner: m);
            BlockConjugateGradient.Solve(a, b, maxIterations: 1, preconditioner: m);

            double inTurn =
                Timing.Seconds(() => steps = b[..Timed].Max(column => solver.Solve(column).Iterations)) * Columns / Timed;
            BlockResult<double> block = null!;
            double atOnce = Timing.Seconds(() => block = BlockConjugateGradient.Solve(a, b, preconditioner: m));
            new Solved(
                "block CG", atOnce, block.Iterations, block.Converged ? Solved.ResidualOf(a, block.X[^1], b[^1]) : 1).Checked();
            string name = ((Preconditioner<double>)m).Name;
            yield return
            [
                problem, name == "jacobi" ? name : $"{name}, the default", $"{inTurn:F1} ({steps})",
                $"{atOnce:F1} ({block.Iterations})", $"**{inTurn / atOnce:F1}**",
            ];
        }
    }
}
