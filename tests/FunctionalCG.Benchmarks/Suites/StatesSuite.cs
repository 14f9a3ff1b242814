namespace FunctionalCG.Benchmarks;

/// <summary>The cost of each way to see the states of Jacobi-preconditioned CG.</summary>
internal sealed class StatesSuite : ISuite
{
    private const int Steps = 200;

    public string Name => "states";

    public void Run(string[] options)
    {
        var table = PerformancePage.Table(
            [
                "rows", "`Run`, ms a step", "`Observe`", "`Every(50)` under `foreach`", "`foreach`", "CG as a method of your own",
                "bytes that `Run` allocates a step",
            ],
            [Row(side: 22, rounds: 30), Row(side: 46, rounds: 15), Row(side: 100, rounds: 3)]);

        PerformancePage.Replace(Name, $"""
            ## Seeing the states

            `bench states`, on {PerformancePage.Machine}. {Steps} steps of CG with Jacobi on a cube's Poisson problem,
            reading an entry of x from each state that is shown. The middle columns are multiples of `Run`'s time. They
            take turns, and each one's best counts. The [method of your own](own-methods.md) is written with `Workspace`,
            and is timed under `Run`.

            {table}

            `ConjugateGradient.Solve` on a 3 × 3 system takes {SmallSolve() * 1e6:F1} µs.
            """);
    }

    private static string[] Row(int side, int rounds)
    {
        var a = ModelProblem.Poisson(side, side, side);
        var system = LinearSystem.Of(a, Vec.Ones(a.Rows)) with { Preconditioner = Preconditioner.Jacobi(a) };
        var all = ConjugateGradient.Iterate(system);
        var (states, middle) = (all.Until(Stop.After(Steps)), a.Rows / 2);
        double expected = states.Run().X[middle];

        Func<double>[] ways =
        [
            () => states.Run().X[middle],
            () =>
            {
                double seen = 0;
                states.Observe(view => seen = view.X[middle]).Run();
                return seen;
            },
            () => Enumerate(states.Every(50), middle),
            () => Enumerate(states, middle),
            () => new OwnConjugateGradient().Iterate(system).Until(Stop.After(Steps)).Run().X[middle],
        ];
        double[] best = [.. ways.Select(_ => double.PositiveInfinity)];
        for (int round = 0; round < rounds; round++)
        {
            foreach (var (k, way) in ways.Index())
            {
                double seen = 0;
                best[k] = Math.Min(best[k], Timing.Seconds(() => seen = way()));
                if (!(Math.Abs(seen / expected - 1) < 1e-6)) throw new BenchmarkException("The ways to see the states differ.");
            }
        }

        long Allocated(int steps)
        {
            long before = GC.GetTotalAllocatedBytes(precise: true);
            all.Until(Stop.After(steps)).Run();
            return GC.GetTotalAllocatedBytes(precise: true) - before;
        }

        return
        [
            $"{a.Rows:N0}", $"{best[0] / Steps * 1e3:G2}", .. best.Skip(1).Select(seconds => $"{seconds / best[0]:F2}"),
            $"{(Allocated(Steps) - Allocated(Steps / 2)) / (Steps / 2):N0}",
        ];
    }

    private static double Enumerate(IEnumerable<LinearState<double>> states, int row)
    {
        double seen = 0;
        foreach (var state in states) seen = state.X[row];
        return seen;
    }

    private static double SmallSolve()
    {
        const int Solves = 100_000;
        var (a, b) = (SparseMat.Of(new double[,] { { 4, 1, 0 }, { 1, 3, 1 }, { 0, 1, 2 } }), Vec.Of(2.0, -2, 4));
        return Timing.Best(8, () => Timing.Seconds(() =>
        {
            for (int k = 0; k < Solves; k++) ConjugateGradient.Solve(a, b);
        })) / Solves;
    }

    private sealed class OwnConjugateGradient() : LinearMethod<double>("CG of your own")
    {
        protected override LinearState<double> Begin(LinearState<double> s, Workspace<double> work)
        {
            var z = work.Precondition(s.Residual);
            return work.Carry(s, z, scalars: [work.Dot(s.Residual, z)]);
        }

        protected override LinearState<double> Advance(LinearState<double> s, Workspace<double> work)
        {
            var q = work.Multiply(s.Direction);
            double alpha = s.Scalars[0] / work.Dot(s.Direction, q);
            var (x, r) = (work.AddScaled(s.X, alpha, s.Direction), work.AddScaled(s.Residual, -alpha, q));
            var z = work.Precondition(r);
            double rho = work.Dot(r, z);
            return work.Next(s, x, r, work.AddScaled(z, rho / s.Scalars[0], s.Direction), scalars: [rho]);
        }
    }
}
