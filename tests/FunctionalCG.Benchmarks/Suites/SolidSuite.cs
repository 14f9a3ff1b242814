namespace FunctionalCG.Benchmarks;

/// <summary>Multigrid on the bulky solids, with and without coordinates, against GAMG with their rigid-body modes.</summary>
internal sealed class SolidSuite : ISuite
{
    private const int Runs = 3;

    public string Name => "solids";

    public void Run(string[] options)
    {
        string[] columns =
            ["system", "GAMG", "ours, with coordinates", "times as fast", "ours, without", "times as fast", "steps, small"];
        PerformancePage.Replace(Name, $"""
            ## Multigrid on solids

            `bench solids`, on {PerformancePage.Machine}. Seconds (and steps) to a relative residual of 1e-8,
            set-up included, the best of {Runs} runs and of 2 for GAMG, which has one rank a core and the rigid-body modes.
            The last column is the same body with a tenth of the rows, and with coordinates.

            {PerformancePage.Table(columns, [Measure("solid_bricks"), Measure("solid_tetrahedra")])}
            """);
    }

    private static string[] Measure(string name)
    {
        var peer = BestPeer.Run(Problems.PathOf(name), "gamg", 2)?.Solved.Checked()
            ?? throw new BenchmarkException("GAMG did not finish.");
        var (given, learned, small) = (Solve(name, true, Runs), Solve(name, false, Runs), Solve(name + "_small", true, 1));
        return [name, Show(peer), Show(given), Ratio(given), Show(learned), Ratio(learned), $"{small.Iterations}"];

        string Ratio(Solved ours) => $"**{peer.Seconds / ours.Seconds:F1}**";
    }

    private static Solved Solve(string name, bool withCoordinates, int runs)
    {
        var (a, b) = (MatrixMarket.Read(Problems.PathOf(name)), MatrixMarket.ReadVector(Problems.RightHandSideOf(name)));
        var points = withCoordinates ? MatrixMarket.Read(Problems.CoordinatesOf(name)) : null;
        Preconditioner<double> SetUp(SparseMat<double> matrix, CancellationToken token) =>
            Preconditioner.Multigrid(matrix, points is null ? null : NearNullSpace.RigidBody(points), token);
        return Solved.Fastest(runs, () => Solved.ByUs(a, SetUp, b).Checked());
    }

    private static string Show(Solved run) => $"{run.Seconds:F2} ({run.Iterations:N0})";
}
