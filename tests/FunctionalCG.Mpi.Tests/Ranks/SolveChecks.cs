namespace FunctionalCG.Mpi.Tests;

internal sealed class SolveChecks(MpiJob job)
{
    private static readonly Model Grid = Model.Grid(60, 50);

    private static readonly Func<LinearOperator<double>, Preconditioner<double>>[] BlockPreconditioners =
    [
        a => Preconditioner.Ssor(a), Preconditioner.IncompleteCholesky, a => Preconditioner.Cholesky(a),
        a => Preconditioner.Multigrid((a as DistributedMat<double>)?.LocalBlock ?? a),
    ];

    public void Jacobi_gives_the_solution_of_one_process_in_as_many_steps()
    {
        foreach (var model in (Model[])[Grid, Model.Lopsided(600), Model.Diagonal(4), Model.Diagonal()])
        {
            var (whole, a) = (model.Whole(), model.On(job));
            var alone = ConjugateGradient.Solve(whole, WholeB(model), preconditioner: Preconditioner.Jacobi(whole));
            var result = ConjugateGradient.Solve(a, B(a), preconditioner: Preconditioner.Jacobi(a));
            AssertSolves(model, a, result);
            Assert.InRange(result.Iterations, 0.98 * alone.Iterations, 1.02 * alone.Iterations);
            var error = result.X - DistributedVec.Generate(a, i => alone.X[(int)i]);
            Assert.InRange(DistributedVec.Norm(a, error), 0, 1e-8 * alone.X.Norm());
        }
    }

    public void Block_Jacobi_takes_the_steps_that_the_same_blocks_take_in_one_process()
    {
        var (whole, a) = (Grid.Whole(), Grid.On(job));
        var blocks = job.Communicator.AllGather((First: (int)a.FirstRow, a.Rows));
        foreach (var make in BlockPreconditioners)
        {
            var parts = Array.ConvertAll(blocks, block => make(Grid.Block(block.First, block.Rows)));
            var joined = LinearOperator.Of<double>(Grid.Size, r => Vec.Of(
                blocks.SelectMany((block, k) => parts[k] * Vec.Of(r.Skip(block.First).Take(block.Rows)))));
            int alone = ConjugateGradient.Solve(whole, WholeB(Grid), preconditioner: joined).Iterations;
            var result = ConjugateGradient.Solve(a, B(a), preconditioner: make(a));
            AssertSolves(Grid, a, result);
            Assert.InRange(result.Iterations, alone - 1, alone + 1);
        }
    }

    public void Block_Jacobi_takes_a_rank_without_rows()
    {
        var model = Model.Diagonal(4);
        var a = model.On(job);
        foreach (var make in BlockPreconditioners)
            AssertSolves(model, a, ConjugateGradient.Solve(a, B(a), preconditioner: make(a)));
    }

    public void All_ranks_make_one_automatic_choice()
    {
        // The last rank holds a long chain, and the others hold nothing.
        var chain = ModelProblem.Poisson(2, 20_000);
        int rows = job.Rank == job.Ranks - 1 ? chain.Rows : 0;
        var entries = chain.Triplets().Where(t => t.Row < rows).Select(t => ((long)t.Row, (long)t.Column, t.Value));
        var a = DistributedMat.FromTriplets(job, 0, rows, entries);
        var chosen = Preconditioner.Auto(a);
        Assert.Empty(job.Communicator.RanksThatDiffer(chosen.Name));
        Assert.True(ConjugateGradient.Solve(a, B(a), preconditioner: chosen).Converged);
        Assert.Equal("jacobi", Preconditioner.Auto(Model.Diagonal(1, 2, 3).On(job)).Name);
        Assert.Equal("none", Preconditioner.Auto(Model.Diagonal(1, 2, -3).On(job)).Name);
    }

    public void A_bad_diagonal_is_named_by_its_global_row()
    {
        var a = Model.Diagonal(1, 2, 3, 4, 5, -6).On(job);
        if (job.Rank != job.Ranks - 1) return;
        foreach (var make in BlockPreconditioners[..2])
            Assert.Contains("row 6 has -6", Assert.Throws<ArgumentException>(() => make(a)).Message);
    }

    public void Ranks_may_precondition_differently()
    {
        var a = Grid.On(job);
        var preconditioner = job.Rank == 0 ? Preconditioner.None(a) : Preconditioner.Jacobi(a);
        AssertSolves(Grid, a, ConjugateGradient.Solve(a, B(a), preconditioner: preconditioner));
    }

    public void The_lazy_sequence_gives_the_bits_of_the_run()
    {
        var a = Grid.On(job);
        var states = ConjugateGradient.Iterate(LinearSystem.Of(a, B(a))).Until(Stop.After(12));
        Assert.True(states.ToList()[^1].X == states.Run().X);
    }

    public void A_step_takes_two_all_reduces_whatever_the_criterion()
    {
        var a = Grid.On(job);
        using var source = new CancellationTokenSource();
        var local = Stop.Elapsed(TimeSpan.FromHours(1)) | Stop.Cancellation(source.Token) | Stop.When(_ => false);
        List<long> counts = [];
        ConjugateGradient.Iterate(LinearSystem.Of(a, B(a)) with { Preconditioner = Preconditioner.Jacobi(a) })
            .Until(Stop.RelativeResidual(1e-8) | Stop.After(30) | local)
            .OnProgress(_ => counts.Add(job.Communicator.AllReduces))
            .Run();
        Assert.Equal(Enumerable.Repeat(2L, 29), counts.Zip(counts[1..^1], (before, after) => after - before));
    }

    public void The_other_linear_methods_sum_over_all_ranks()
    {
        var model = Model.Grid(3, 2);
        var (whole, a) = (model.Whole(), model.On(job));
        Vec<double>[] axes = [.. Enumerable.Range(0, 6).Select(k => DistributedVec.Generate(a, i => i == k ? 1.0 : 0))];
        var state = GramSchmidt.Conjugate(a, [.. axes[..2], axes[0], .. axes[2..]]);
        Assert.Equal([2], state.DependentInputs);
        Assert.InRange(Conjugacy.WorstPair(a, state.Directions)!.Cosine, 0, 1e-14);
        Assert.Equal(whole[2, 5], Conjugacy.WorstPair(a, [axes[2], axes[5]])!.Product);

        var system = LinearSystem.Of(a, B(a));
        AssertSolves(model, a, ConjugateDirections.Iterate(system, state.Directions).Run());
        AssertSolves(model, a, SteepestDescent.Solve(a, B(a)));
        AssertSolves(model, a, TextbookConjugateGradient.Iterate(system).Until(Stop.RelativeResidual(1e-9)).Run());
    }

    public void The_methods_of_one_process_refuse()
    {
        var a = Model.Grid(3, 2).On(job);
        var system = LinearSystem.Of(a, B(a));
        Assert.Contains("distributed", Assert.Throws<ArgumentException>(() => LeastSquares.Solve(a, B(a))).Message);
        Assert.Contains("distributed", Assert.Throws<ArgumentException>(() => Objective.Quadratic(system)).Message);
    }

    public void The_energy_error_stops_where_it_does_in_one_process()
    {
        var (whole, a, stop) = (Grid.Whole(), Grid.On(job), Stop.EnergyError(1e-6));
        var alone = ConjugateGradient.Iterate(LinearSystem.Of(whole, WholeB(Grid))).Until(stop).Run();
        var result = ConjugateGradient.Iterate(LinearSystem.Of(a, B(a))).Until(stop).Run();
        Assert.True(result.Converged);
        Assert.InRange(result.Iterations, 0.98 * alone.Iterations, 1.02 * alone.Iterations);
    }

    public void Floats_are_solved()
    {
        var a = DistributedMat.FromRows(job, 400, i => Model.Grid(20, 20).Row(i).Select(e => (e.Column, (float)e.Value)));
        var b = DistributedVec.Generate(a, i => i % 3 - 1f);
        var result = ConjugateGradient.Solve(a, b);
        Assert.True(result.Converged);
        Assert.InRange(DistributedVec.Norm(a, b - a * result.X), 0, 1e-4 * DistributedVec.Norm(a, b));
    }

    public void Extreme_scales_on_one_rank_are_handled_by_all()
    {
        var a = Model.Grid(6, 5).On(job);
        foreach (double scale in (double[])[1e-200, 1e200])
        {
            var b = DistributedVec.Generate(a, i => i == 29 ? scale : 0);
            var result = ConjugateGradient.Solve(a, b);
            Assert.True(result.Converged);
            Assert.InRange(DistributedVec.Norm(a, b - a * result.X), 0, 1e-8 * scale);
        }
    }

    public void A_breakdown_on_one_rank_is_the_outcome_on_all()
    {
        Outcome OutcomeOf(Model model, Func<DistributedMat<double>, LinearOperator<double>?> preconditioner)
        {
            var a = model.On(job);
            return ConjugateGradient.Solve(a, Vec.Ones(a.Rows), preconditioner: preconditioner(a)).Outcome;
        }

        LinearOperator<double> Scaling(DistributedMat<double> a, double last) => LinearOperator.Of<double>(
            a.Rows, r => Vec.Generate(a.Rows, i => r[i] * (a.FirstRow + i == a.GlobalRows - 1 ? last : 1)));

        Assert.Equal(Outcome.NotPositiveDefinite, OutcomeOf(Model.Diagonal(1, 2, -4), _ => null));
        Assert.Equal(Outcome.Inconsistent, OutcomeOf(Model.Diagonal(1, 2, 0), _ => null));
        Assert.Equal(Outcome.BadPreconditioner, OutcomeOf(Model.Diagonal(1, 2, 3), a => Scaling(a, -9)));
        Assert.Equal(Outcome.NonFinite, OutcomeOf(Model.Diagonal(1, 2, 3), a => Scaling(a, double.NaN)));
    }

    public void A_tolerance_out_of_reach_stagnates()
    {
        var a = Model.Grid(9, 7).On(job);
        Assert.Equal(Outcome.Stagnated, ConjugateGradient.Solve(a, B(a), tolerance: 1e-30).Outcome);
    }

    private static Vec<double> B(DistributedMat<double> a) => DistributedVec.Generate(a, i => Math.Cos(i));

    private static Vec<double> WholeB(Model model) => Vec.Generate(model.Size, i => Math.Cos(i));

    private static void AssertSolves(Model model, DistributedMat<double> a, LinearResult<double> result)
    {
        Assert.True(result.Converged, result.Message);
        if (DistributedVec.Gather(a, result.X) is { } x)
            Assert.InRange((WholeB(model) - model.Whole() * x).Norm(), 0, 1e-8 * WholeB(model).Norm());
    }
}
