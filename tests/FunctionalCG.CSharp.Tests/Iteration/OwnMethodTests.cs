namespace FunctionalCG.CSharp.Tests.Iteration;

/// <summary>A user's method, operator and preconditioner get what ours get.</summary>
public sealed class OwnMethodTests
{
    private static readonly SparseMat<double> A = ModelProblem.Poisson(12, 12);
    private static readonly LinearSystem<double> Grid = LinearSystem.Of(A, Vec.Generate(A.Rows, i => 1.0 + i % 3));
    private static readonly Stop Tight = Stop.RelativeResidual(1e-10) | Stop.After(2000);

    private static readonly LinearSystem<double> Skewed = LinearSystem.General(
        DenseMat.Of(new double[,] { { 4, 1, 0 }, { -1, 3, 1 }, { 0, -2, 5 } }), Vec.Of(6.0, 8, 11));

    private static LinearMethod<double>[] Methods => [new Chebyshev(0.1, 8), new OwnConjugateGradient<double>(), new Squared()];

    [Fact]
    public void Run_foreach_Every_and_Step_give_the_same_states()
    {
        foreach (var method in Methods)
        {
            var states = method.Iterate(Grid).Until(Tight);
            var (all, result) = (states.ToList(), states.WithHistory().Run());
            Assert.True(result.Converged, result.Message);
            Assert.Equal((Grid.B - A * result.X).Norm(), result.ResidualNorm);
            Assert.Equal(all[^1], result.State);
            Assert.Equal(all.Select(s => s.ResidualNorm), result.History.Select(p => p.ResidualNorm));
            Assert.Equal(all.Where(s => s.Iteration % 3 == 0 || s == all[^1]), states.Every(3).ToList());
            Assert.Equal(all[2], method.Step(method.Step(method.Start(Grid))));
            Assert.Equal(result.State, method.Iterate(all[5]).Until(Tight).Run().State);
        }
    }

    [Fact]
    public void A_run_allocates_no_vector_after_its_first_steps()
    {
        var a = ModelProblem.Poisson(150, 150);
        var system = LinearSystem.Of(a, Vec.Ones(a.Rows)) with { Preconditioner = Preconditioner.Jacobi(a) };
        foreach (var method in Methods)
        {
            long Bytes(int steps) => Allocation.Of(() => method.Iterate(system).Until(Stop.After(steps)).Run());
            Bytes(3);
            Assert.InRange(Bytes(23) - Bytes(3), 0, 8 * a.Rows);
        }
    }

    [Fact]
    public void A_recurrence_that_lies_never_converges()
    {
        var liar = new Stepping((s, work) => work.Next(s, s.X, work.Scale(1e-3, s.Residual)));
        var result = liar.Iterate(Grid).Until(Tight).Run();
        Assert.Equal((Outcome.Stagnated, 1.0), (result.Outcome, result.RelativeResidual));

        var boaster = new Stepping((s, work) => work.Next(s, s.X, work.Create(out _)));
        Assert.Equal(Outcome.Stagnated, boaster.Iterate(Grid).Run().Outcome);
        Assert.Throws<ArgumentException>(() => Run((s, work) => work.End(s, Outcome.Converged, "Done.")));
    }

    [Fact]
    public void A_recurrence_that_drifts_is_restarted_from_the_truth()
    {
        var farOff = Grid with { InitialGuess = Vec.Generate(A.Rows, i => 1e9 * Math.Sin(i)) };
        foreach (var method in Methods[..2])
        {
            var result = method.Iterate(farOff).Until(Tight).Run();
            Assert.True(result.Converged, result.Message);
            Assert.InRange((Grid.B - A * result.X).Norm() / Grid.B.Norm(), 0, 1e-10);
        }
    }

    [Fact]
    public void Divergence_and_breakdown_end_with_a_finite_x()
    {
        var diverged = new Chebyshev(0.1, 1).Iterate(Grid).Until(Stop.RelativeResidual(1e-8)).Run();
        Assert.Equal((Outcome.NonFinite, 1.0), (diverged.Outcome, diverged.RelativeResidual));
        Assert.Contains("diverges", diverged.Message);

        var negative = LinearSystem.Of(DenseMat.Of(new double[,] { { -1 } }), Vec.Of(1.0));
        var broken = new OwnConjugateGradient<double>().Iterate(negative).Run();
        Assert.Equal((Outcome.NotPositiveDefinite, Vec.Of(0.0)), (broken.Outcome, broken.X));
        Assert.EndsWith("My curvature is not positive.", broken.Message);
    }

    [Fact]
    public void Over_fractions_it_has_the_table_of_ours()
    {
        var system = LinearSystem.Of(
            DenseMat.Of(new Rational[,] { { 3, 0, 1 }, { 0, 4, 2 }, { 1, 2, 3 } }), Vec.Of<Rational>(3, 0, 1));
        var own = new OwnConjugateGradient<Rational>();
        Assert.Equal(ConjugateGradient.Iterate(system).ToTable(), own.Iterate(system).ToTable());
        Assert.True(own.Iterate(system with { B = Vec.Zeros<Rational>(3) }).Run() is { Converged: true, Iterations: 0 });
    }

    [Fact]
    public void With_a_preconditioner_it_has_the_iterates_of_ours()
    {
        var a = DenseMat.Of(new Rational[,] { { 3, 0, 1 }, { 0, 4, 2 }, { 1, 2, 5 } });
        var system = LinearSystem.Of(a, Vec.Of<Rational>(1, 2, 3)) with { Preconditioner = Preconditioner.Jacobi(a) };
        Assert.Equal(ConjugateGradient.Iterate(system).ToTable(), new OwnConjugateGradient<Rational>().Iterate(system).ToTable());

        var start = new Stepping((s, _) => s).Start(Grid with { Preconditioner = new Halving(A.Rows) });
        Assert.Equal(0.5 * Grid.B, start.Direction);
    }

    [Fact]
    public void A_solved_start_is_not_set_up()
    {
        var start = new Chebyshev(1, 2).Start(Grid with { B = Vec.Zeros(A.Rows) });
        Assert.Equal((Outcome.Converged, 0), (start.Ending?.Outcome, start.Scalars.Count));
    }

    [Fact]
    public void A_step_can_use_plain_operators_its_own_loop_and_restarts()
    {
        var plain = Run((s, work) => work.Next(s, s.X + 0.2 * s.Residual, Grid.B - A * (s.X + 0.2 * s.Residual)));
        var looped = Run((s, work) =>
        {
            var x = work.Create(out var entries);
            for (int i = 0; i < entries.Length; i++) entries[i] += s.X[i] + 0.2 * s.Residual[i];
            return work.Next(s, x, work.Residual(x));
        });
        var restarted = Run((s, work) => work.Restart(work.Next(s, work.AddScaled(s.X, 0.2, s.Direction), s.Residual)));
        foreach (var result in new[] { plain, looped, restarted })
        {
            Assert.True(result.Converged, result.Message);
            Assert.InRange(result.Iterations, plain.Iterations - 1, plain.Iterations + 1);
        }
    }

    [Fact]
    public void Only_a_method_that_needs_symmetry_refuses_a_general_system()
    {
        Assert.InRange((new Squared().Iterate(Skewed).Until(Tight).Run().X - Vec.Of(1.0, 2, 3)).Norm(), 0, 1e-9);
        Assert.Contains("must be symmetric", Assert.Throws<ArgumentException>(() => ConjugateGradient.Iterate(Skewed)).Message);
        Assert.Throws<ArgumentException>(() => SteepestDescent.Start(Skewed with { InitialGuess = Vec.Ones(3) }));
        Assert.True(ConjugateGradient.Iterate(LinearSystem.General(A, Grid.B)).Until(Tight).Run().Converged);
        Assert.Throws<ArgumentException>(() => LinearSystem.General(DenseMat.Of(new double[1, 2]), Vec.Of(1.0)));
    }

    [Fact]
    public void Mistakes_are_named()
    {
        Assert.Contains("a step", Assert.Throws<InvalidOperationException>(() => Run((s, _) => s)).Message);
        Assert.Contains("144 unknowns", Refusal(() => Run((s, w) => w.Next(s, Vec.Ones(2), s.X))));
        Assert.Contains("one of CGS", Refusal(() => Methods[0].Step(Methods[2].Start(Grid))));
        Assert.Contains("CGS", Refusal(() => Methods[2].Iterate(Grid).Until(Stop.EnergyError(1))));
    }

    [Fact]
    public void Missing_arguments_are_refused()
    {
        Func<LinearState<double>, Workspace<double>, LinearState<double>>[] steps =
        [
            (s, work) => work.Next(null!, s.X, s.Residual),
            (s, work) => work.Next(s, null!, s.Residual),
            (_, work) => work.Restart(null!),
            (_, work) => work.End(null!, Outcome.Stopped, "Why."),
            (s, work) => work.End(s, Outcome.Stopped, null!),
        ];
        Assert.All(steps, step => Assert.Throws<ArgumentNullException>(() => Run(step)));
        Assert.Throws<ArgumentException>(() => new Stepping(steps[0], " "));
        Assert.Throws<ArgumentException>(() => new Stepping(steps[0], "one").Step(new Stepping(steps[0], "other").Start(Grid)));
        Assert.Throws<ArgumentException>(() => new Stepping(steps[0], "CGS").Step(new Squared().Start(Grid)));
        Assert.Throws<NotSupportedException>(() => new OwnConjugateGradient<decimal>());
    }

    [Fact]
    public void Subclassed_operators_and_preconditioners_work_and_are_named()
    {
        var system = LinearSystem.Of(new Stencil(50), Vec.Ones(50)) with { Preconditioner = new Halving(50) };
        var result = ConjugateGradient.Solve(system);
        Assert.Equal(25, result.X[0], 1e-6);
        Assert.Matches("steps on my stencil at .*, using halving", result.Message);
        Assert.Equal("Ax = b, where A is my stencil; preconditioner: halving", system.ToString());
        Assert.Contains("my stencil", Assert.Throws<InvalidOperationException>(system.A.Transpose).Message);
        Assert.Contains("override Multiply", Assert.Throws<InvalidOperationException>(() => new Empty() * Vec.Ones(1)).Message);
    }

    private static string Refusal(Func<object> call) => Assert.Throws<ArgumentException>(call).Message;

    private static LinearResult<double> Run(Func<LinearState<double>, Workspace<double>, LinearState<double>> step) =>
        new Stepping(step).Iterate(Grid).Until(Tight).Run();

    private sealed class Stencil(int size) : LinearOperator<double>(size, size, "my stencil")
    {
        protected override void Multiply(ReadOnlySpan<double> v, Span<double> result)
        {
            for (int i = 0; i < v.Length; i++) result[i] += 2 * v[i] - (i > 0 ? v[i - 1] : 0) - (i + 1 < v.Length ? v[i + 1] : 0);
        }
    }

    private sealed class Halving(int size) : Preconditioner<double>(size, "halving")
    {
        protected override void Multiply(ReadOnlySpan<double> r, Span<double> z)
        {
            for (int i = 0; i < r.Length; i++) z[i] = r[i] / 2;
        }
    }

    private sealed class Empty() : LinearOperator<double>(1, 1, "nothing");
}
