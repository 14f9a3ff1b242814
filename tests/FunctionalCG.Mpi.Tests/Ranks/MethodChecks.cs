namespace FunctionalCG.Mpi.Tests;

/// <summary>The relatives of CG, prepared solvers and constraints. Each x is checked with the whole matrix.</summary>
internal sealed class MethodChecks(MpiJob job)
{
    private static readonly Model Grid = Model.Grid(16, 15);

    // With fewer rows than ranks, some have none.
    private static readonly Model[] Grids = [Grid, Model.Grid(2, 1)];

    public void The_default_criterion_sees_a_penalty_on_another_rank()
    {
        var model = With(Grid, i => i == Grid.Size - 1 ? [(i, 1e20)] : []);
        double Load(long i) => i == Grid.Size - 1 ? 1e20 : 1;
        var (a, whole) = (model.On(job), model.Whole());
        var expected = ConjugateGradient.Solve(whole, Vec.Generate(model.Size, i => Load(i)), tolerance: 1e-12).X;
        var result = ConjugateGradient.Solve(a, DistributedVec.Generate(a, Load));
        Assert.True(result.Converged, result.Message);
        Assert.InRange(
            DistributedVec.Norm(a, result.X - DistributedVec.Generate(a, i => expected[(int)i])), 0, 1e-6 * expected.Norm());
    }

    public void Minres_solves_an_indefinite_system()
    {
        foreach (var model in Grids.Select(grid => With(grid, i => [(i, i % 2 == 0 ? 0 : -50)])))
        {
            var a = model.On(job);
            AssertSolves(model, a, Minres.Solve(a, B(a)));
        }
    }

    public void BiCGStab_solves_a_nonsymmetric_system()
    {
        foreach (var model in Grids.Select(grid => With(grid, i => i > 0 ? [(i - 1, -2), (i, 2)] : [])))
        {
            var a = model.On(job);
            AssertSolves(model, a, BiCGStab.Solve(a, B(a)));
            AssertSolves(model, a, BiCGStab.Solve(a, B(a), preconditioner: Preconditioner.SignedJacobi(a)));
        }
    }

    public void Flexible_CG_takes_an_inner_solve()
    {
        foreach (var model in Grids)
        {
            var a = model.On(job);
            var inner = LinearOperator.Of<double>(a.Rows, r => ConjugateGradient.Solve(a, r, tolerance: 0.1).X);
            AssertSolves(model, a, FlexibleConjugateGradient.Solve(a, B(a), preconditioner: inner));
            AssertSolves(model, a, FlexibleConjugateGradient.Solve(a, B(a)));
        }
    }

    public void Block_CG_solves_every_column()
    {
        foreach (var model in Grids)
        {
            var a = model.On(job);
            Vec<double>[] columns = [B(a), B(a, 2), B(a, 3)];
            var system = BlockSystem.Of(a, columns).WithPreconditioner(Preconditioner.Multigrid(a));
            var stop = Stop.RelativeResidual(1e-9) | Stop.After(100);
            var inOneBlock = BlockConjugateGradient.Iterate(system).Until(stop).Run();
            foreach (var result in new[] { BlockConjugateGradient.Solve(a, columns), inOneBlock })
            {
                Assert.True(result.Converged, result.Message);
                for (int j = 0; j < columns.Length; j++) AssertSolves(model, a, result.X[j], columns[j]);
            }
        }
    }

    public void A_prepared_solver_is_built_again_for_another_matrix()
    {
        var other = With(Grid, i => [(i, 1e3 * (i % 7))]);
        var (a, next) = (Grid.On(job), DistributedMat.FromRows(job, other.Size, other.Row));
        Func<DistributedMat<double>, Preconditioner<double>?>[] makers =
            [_ => null, Preconditioner.Auto, Preconditioner.Multigrid, m => Preconditioner.Multigrid(m.LocalBlock)];
        foreach (var make in makers)
        {
            var solver = ConjugateGradient.Prepare(a, preconditioner: make(a));
            var (result, x) = (solver.Solve(B(a)), new double[a.Rows]);
            AssertSolves(Grid, a, result);
            Assert.Equal(Outcome.Converged, solver.SolveInPlace(B(a), x));
            Assert.Equal(result.X, x);

            var renewed = solver.WithMatrix(next).Solve(B(next));
            AssertSolves(other, next, renewed);
            Assert.Equal(ConjugateGradient.Solve(next, B(next), preconditioner: make(next)).Iterations, renewed.Iterations);
        }
    }

    public void A_set_up_that_one_rank_cancels_ends_the_run_on_all()
    {
        var a = DistributedMat.FromRows(job, 22_500, i => Floating(Model.Grid(150, 150)).Row(i));
        var token = new CancellationToken(job.Rank == job.Ranks - 1);
        Assert.Equal(Outcome.Cancelled, ConjugateGradient.Solve(a, B(a), cancellationToken: token).Outcome);
    }

    public void A_null_space_may_be_declared_or_found()
    {
        foreach (var model in Grids.Select(Floating))
        {
            var a = model.On(job);
            var ones = Vec.Ones(a.Rows);
            var balanced = B(a) - DistributedVec.Dot(a, B(a), ones) / model.Size * ones;
            var system = LinearSystem.Of(a, B(a)).WithNullSpace(ones);
            var found = ConjugateGradient.Solve(a, B(a));
            Assert.Equal(Outcome.Inconsistent, found.Outcome);
            Assert.Contains("its rows add up to zero", found.Message);
            var withMultigrid = ConjugateGradient.Solve(system with { Preconditioner = Preconditioner.Multigrid(a) });
            var declared = new[] { ConjugateGradient.Solve(system), Minres.Solve(system), withMultigrid };
            Assert.All(declared, result => Assert.True(result.Converged, result.Message));
            foreach (var result in declared.Append(found)) AssertSolves(model, a, result.X, balanced);
        }

        var grounded = Grid.On(job);
        var wrong = LinearSystem.Of(grounded, B(grounded)).WithNullSpace(B(grounded));
        Assert.Contains("not in the null space", Assert.Throws<ArgumentException>(() => ConjugateGradient.Solve(wrong)).Message);
    }

    public void Identity_rows_need_their_columns_cleared_and_fixed_unknowns_are_refused()
    {
        var replaced = new Model(Grid.Size, i => i == 0 ? [(0, 1)] : Grid.Row(i));
        var cleared = new Model(Grid.Size, i => replaced.Row(i).Where(entry => i == 0 || entry.Column != 0));
        var (a, symmetric) = (replaced.On(job), cleared.On(job));
        Assert.Contains(
            "columns of identity rows", Assert.Throws<ArgumentException>(() => ConjugateGradient.Solve(a, B(a))).Message);
        AssertSolves(replaced, a, BiCGStab.Solve(a, B(a)));
        AssertSolves(cleared, symmetric, ConjugateGradient.Solve(symmetric, B(symmetric)));

        var system = LinearSystem.Of(symmetric, B(symmetric)).Fix(0, 1);
        Assert.Contains("distributed", Assert.Throws<NotSupportedException>(() => ConjugateGradient.Solve(system)).Message);
    }

    private static Model With(Model model, Func<long, IEnumerable<(long, double)>> more) =>
        model with { Row = i => model.Row(i).Concat(more(i)) };

    // A row's last entry is what grounds it.
    private static Model Floating(Model grid) => grid with { Row = i => grid.Row(i).SkipLast(1) };

    private static Vec<double> B(DistributedMat<double> a, int frequency = 1) =>
        DistributedVec.Generate(a, i => 0.5 + Math.Cos(frequency * i));

    private static void AssertSolves(Model model, DistributedMat<double> a, LinearResult<double> result)
    {
        Assert.True(result.Converged, result.Message);
        AssertSolves(model, a, result.X, B(a));
    }

    private static void AssertSolves(Model model, DistributedMat<double> a, Vec<double> x, Vec<double> b)
    {
        if ((DistributedVec.Gather(a, x), DistributedVec.Gather(a, b)) is ({ } wholeX, { } wholeB))
            Assert.InRange((wholeB - model.Whole() * wholeX).Norm(), 0, 1.01e-8 * wholeB.Norm());
    }
}
