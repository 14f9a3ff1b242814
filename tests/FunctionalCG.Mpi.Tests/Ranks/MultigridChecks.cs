namespace FunctionalCG.Mpi.Tests;

/// <summary>Multigrid across the ranks, against that of one process on the same matrix.</summary>
internal sealed class MultigridChecks(MpiJob job)
{
    private const int Side = 150;

    public void Diffusion_takes_about_the_steps_of_one_process()
    {
        var whole = ModelProblem.Poisson(Side, Side);
        var a = Share(whole);
        var chosen = Preconditioner.Auto(a);
        Assert.Equal("amg", chosen.Name);
        Assert.Equal(job.Ranks > 1, chosen.Description.StartsWith("distributed", StringComparison.Ordinal));
        int steps = Steps(whole, a, chosen);
        Assert.InRange(steps, 1, 1.5 * StepsAlone(whole));
        if (job.Ranks > 1) Assert.InRange(Steps(whole, a, Preconditioner.Multigrid(a.LocalBlock)), 2 * steps, int.MaxValue);
    }

    public void A_rank_may_have_no_rows_and_a_floating_component_may_span_ranks()
    {
        // Two floating squares, cut across. The first rank, which would hold the last level, has no rows.
        var edges = ModelProblem.Grid(60, 140).Where(edge => edge.From / 4_200 == edge.To / 4_200).ToArray();
        var whole = SparseMat.FromTriplets(8_400, 8_400, edges.SelectMany(e =>
            new[] { (e.From, e.From, 1.0), (e.To, e.To, 1.0), (e.From, e.To, -1.0), (e.To, e.From, -1.0) }));
        var a = Share(whole, rank => job.Ranks == 1 ? rank : Math.Pow(Math.Max(0, rank - 1.0) / (job.Ranks - 1), 0.7));
        Assert.Equal(job.Ranks > 1 && job.Rank == 0, a.Rows == 0);
        Assert.InRange(Steps(whole, a, Preconditioner.Multigrid(a)), 1, 1.5 * StepsAlone(whole));
    }

    public void Units_do_not_matter()
    {
        double Unit(int i) => Math.Pow(10, Math.Sin(i * i)) * 1e40;
        var entries =
            ModelProblem.Poisson(80, 80).Triplets().Select(t => (t.Row, t.Column, t.Value * (Unit(t.Row) * Unit(t.Column))));
        var whole = SparseMat.FromTriplets(6_400, 6_400, entries);
        var a = Share(whole);
        Assert.InRange(Steps(whole, a, Preconditioner.Multigrid(a)), 1, 1.5 * StepsAlone(whole));
    }

    public void A_structure_takes_its_rigid_motions_in_any_form()
    {
        var (whole, points) = Truss(90, 20);

        // Shares that end in the middle of a node.
        var a = Share(whole, rank => (double)rank / job.Ranks + (rank % job.Ranks == 0 ? 0 : 1.0 / whole.Rows));
        int steps = Steps(whole, a, Preconditioner.Multigrid(a, NearNullSpace.RigidBody(points)));
        Assert.InRange(steps, 1, 1.5 * StepsAlone(whole, NearNullSpace.RigidBody(points)));
        if (job.Ranks > 1) Assert.InRange(Steps(whole, a, Preconditioner.Multigrid(a)), 1.5 * steps, 400);

        var even = Share(whole);
        var own = NearNullSpace.RigidBody(points[(int)(even.FirstRow / 2)..(int)((even.FirstRow + even.Rows) / 2)]);
        Assert.Equal(
            Steps(whole, even, Preconditioner.Multigrid(even, NearNullSpace.RigidBody(points))),
            Steps(whole, even, Preconditioner.Multigrid(even, own)));

        var wrong = Assert.Throws<ArgumentException>(() => Preconditioner.Multigrid(a, NearNullSpace.RigidBody(points[1..])));
        Assert.Contains("1,799 nodes", wrong.Message, StringComparison.Ordinal);
    }

    public void Each_rank_may_give_its_own_part_of_a_vector()
    {
        double Null(long i) => 1 + i / 100.0;
        var entries =
            ModelProblem.Poisson(70, 70).Triplets().Select(t => (t.Row, t.Column, t.Value / (Null(t.Row) * Null(t.Column))));
        var whole = SparseMat.FromTriplets(4_900, 4_900, entries);
        var a = Share(whole);
        var m = Preconditioner.Multigrid(a, NearNullSpace.Of(DistributedVec.Generate(a, Null)));
        Assert.InRange(Steps(whole, a, m), 1, 1.5 * StepsAlone(whole, NearNullSpace.Of(Vec.Generate(whole.Rows, i => Null(i)))));
    }

    public void The_cycle_is_symmetric_and_positive()
    {
        var a = Model.Lopsided(900).On(job);
        var m = Preconditioner.Multigrid(a);
        var (u, v) =
            (DistributedVec.Generate(a, i => Math.Sin(i)), DistributedVec.Generate(a, i => Math.Sin(i) + Math.Cos(3.0 * i)));
        double energy = DistributedVec.Dot(a, u, m * u);
        Assert.InRange(energy, double.Epsilon, double.MaxValue);
        Assert.Equal(DistributedVec.Dot(a, u, m * v), DistributedVec.Dot(a, v, m * u), 1e-5 * energy);
    }

    public void There_may_be_fewer_rows_than_ranks_and_nothing_to_coarsen()
    {
        foreach (var model in new[] { Model.Diagonal(4), Model.Diagonal(1, 2, 3), Model.Grid(2, 2), Model.Grid(7, 3) })
        {
            var a = model.On(job);
            Assert.InRange(Steps(model.Whole(), a, Preconditioner.Multigrid(a)), 1, 25);
        }
    }

    public void All_ranks_give_up_when_one_is_cancelled()
    {
        var a = Model.Grid(20, 20).On(job);
        Assert.Throws<OperationCanceledException>(() => Preconditioner.Multigrid(a, null, new(job.Rank == job.Ranks - 1)));
    }

    private static Vec<double> Load(SparseMat<double> a) =>
        a * Vec.Generate(a.Rows, i => (1 + Math.Sin(0.7 * i * i)) / Math.Sqrt(a[i, i]));

    private static int StepsAlone(SparseMat<double> a, NearNullSpace? space = null) =>
        ConjugateGradient.Solve(a, Load(a), preconditioner: Preconditioner.Multigrid(a, space)).Iterations;

    // The residual is checked with the whole matrix, which shares no code with the ranks' exchanges.
    private static int Steps(SparseMat<double> whole, DistributedMat<double> a, Preconditioner<double> m)
    {
        var b = Load(whole);
        var result =
            ConjugateGradient.Solve(a, DistributedVec.Generate(a, i => b[(int)i]), maxIterations: 500, preconditioner: m);
        Assert.True(result.Converged, result.Message);
        if (DistributedVec.Gather(a, result.X) is { } x) Assert.InRange((b - whole * x).Norm() / b.Norm(), 0, 1.01e-8);
        return result.Iterations;
    }

    // Bars along the sides and diagonals of a grid, pinned at one end.
    private static (SparseMat<double>, double[][]) Truss(int length, int height)
    {
        double[][] points = [.. Enumerable.Range(0, length * height).Select(i => new double[] { i / height, i % height })];
        var entries = Enumerable.Range(0, 2 * height).Select(i => (i, i, 1.0)).ToList();
        for (int i = 0; i < points.Length; i++)
        {
            foreach (var (dx, dy) in new[] { (1, 0), (0, 1), (1, 1), (1, -1) })
            {
                int j = i + dx * height + dy;
                if (j >= points.Length || i % height + dy < 0 || i % height + dy >= height) continue;
                (int Row, double Weight)[] bar = [(2 * i, dx), (2 * i + 1, dy), (2 * j, -dx), (2 * j + 1, -dy)];
                entries.AddRange(from p in bar from q in bar select (p.Row, q.Row, p.Weight * q.Weight));
            }
        }

        return (SparseMat.FromTriplets(2 * points.Length, 2 * points.Length, entries), points);
    }

    // A rank's rows begin at the given share of all, by default an equal one.
    private DistributedMat<double> Share(SparseMat<double> whole, Func<int, double>? shareBefore = null)
    {
        int First(int rank) => (int)Math.Round(whole.Rows * (shareBefore?.Invoke(rank) ?? (double)rank / job.Ranks));
        var (first, end) = (First(job.Rank), First(job.Rank + 1));
        var own = whole.Triplets().Where(t => t.Row >= first && t.Row < end).Select(t => ((long)t.Row, (long)t.Column, t.Value));
        return DistributedMat.FromTriplets(job, first, end - first, own);
    }
}
