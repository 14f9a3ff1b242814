using FunctionalCG.CSharp.Tests.Nonlinear;
using FunctionalCG.TestFunctions;

namespace FunctionalCG.CSharp.Tests.Iteration;

using Iteration = FunctionalCG.Iteration;

/// <summary>Unfold, Until on any sequence, Every and Observe.</summary>
public sealed class CombinatorTests
{
    private static readonly SparseMat<double> A = ModelProblem.Poisson(12, 12);
    private static readonly Vec<double> B = Vec.Generate(A.Rows, i => 1.0 + i % 3);
    private static readonly LinearSystem<double> Grid = LinearSystem.Of(A, B);
    private static readonly Stop Met = Stop.RelativeResidual(1e-8);

    private static Iteration<double, IterationResult<double>> Halves =>
        Iteration.Unfold(1.0, x => x / 2, x => new Progress { ResidualNorm = x });

    [Fact]
    public void Richardson_iteration_is_stopped_by_a_Stop()
    {
        List<double> first = [];
        static double Relative(Vec<double> x) => (B - A * x).Norm() / B.Norm();
        var own = Iteration
            .Unfold(Vec.Zeros(A.Rows), x => x + 0.2 * (B - A * x), x => new() { RelativeResidual = Relative(x) })
            .Until(Stop.RelativeResidual(1e-6) | Stop.After(10_000))
            .Observe(view => first.Add(view.X[0]))
            .WithHistory()
            .Run();
        Assert.True(own.Converged, own.Message);
        Assert.InRange(Relative(own.State), 0.9e-6, 1e-6);
        Assert.Equal(Enumerable.Range(0, own.Iterations + 1), own.History.Select(p => p.Iteration));
        Assert.Equal((own.Iterations + 1, own.State[0]), (first.Count, first[^1]));
    }

    [Fact]
    public void An_unfolded_sequence_is_lazy_and_measures_each_state_once()
    {
        var (steps, measures) = (0, 0);
        var states = Iteration.Unfold(0, k => (++steps, k + 1).Item2, _ => new Progress { Value = -++measures });
        Assert.Equal([0, 1, 2], states.OnProgress(_ => { }).Until(Stop.After(9)).Take(3));
        Assert.Equal((2, 3), (steps, measures));
        Assert.Equal(
            "Converged: 0.125. Converged after 3 steps. The residual is at most 2e-1.",
            $"{Halves.Until(Stop.AbsoluteResidual(0.2)).Run()}");
        Assert.Equal(0.25, Halves.Until(Stop.WhenState((double x) => x < 0.3)).Run().State);
        Assert.Contains("1  0.5    ‖r‖ = 0.5", Halves.ToTable(2));
    }

    [Fact]
    public void An_unfolded_sequence_that_diverges_stagnates_or_lacks_its_measure_ends()
    {
        var diverged = Iteration.Unfold(1.0, x => x * 1e200, x => new() { RelativeResidual = x }).Until(Met).Run();
        Assert.Equal((Outcome.NonFinite, 1e200, 1), (diverged.Outcome, diverged.State, diverged.Iterations));
        var stuck = Iteration.Unfold(5, k => Math.Max(k - 1, 0), k => new() { GradientNorm = k }).Until(Stop.Stagnation(3)).Run();
        Assert.Equal((Outcome.Stagnated, 8), (stuck.Outcome, stuck.Iterations));
        Assert.Contains("RelativeResidual", Assert.Throws<InvalidOperationException>(Halves.Until(Met).Run).Message);

        var gap = Iteration.Unfold(0, k => k + 1, k => new() { Value = 0, XChange = k == 1 ? double.NaN : 1.0 / (k + 1) });
        Assert.Equal(3, gap.Until(Stop.XChange(0.25)).Run().State);
        var late = Iteration.Unfold(0, k => k + 1, k => new() { XChange = k == 0 ? double.NaN : 1.0 / k });
        Assert.Equal(4, late.Until(Stop.XChange(0.25)).Run().State);
    }

    [Fact]
    public void Any_sequence_of_our_states_can_be_stopped()
    {
        var cg = ConjugateGradient.Iterate(Grid);
        var (whole, later) = (cg.Until(Met).Run(), cg.Skip(3).Until(Met));
        Assert.Equal(cg.Until(Met).Skip(3), later);
        Assert.Equal((whole.State, whole.Message), (later.Run().State, later.Run().Message));
        Assert.Equal([3, 4, 5], cg.Skip(3).Until(Stop.After(2)).Select(s => s.Iteration));
        Assert.Equal(cg.Until(Stop.EnergyError(1e-4)).Run().State, cg.Skip(3).Until(Stop.EnergyError(1e-4)).Last());

        var fit = LeastSquares.Iterate(LeastSquaresProblem.Of(A, B));
        Assert.Equal(fit.Until(Met).Run().X, fit.Skip(1).Until(Met).Run().X);
        var descent = NonlinearCG.Iterate(Examples.Rosenbrock, Examples.RosenbrockStart);
        Assert.Equal(descent.Until(Stop.GradientNorm(1e-3)).Run().X, descent.Skip(1).Until(Stop.GradientNorm(1e-3)).Run().X);
        Assert.Equal(Outcome.Stopped, descent.Take(2).Until(Stop.GradientNorm(1e-3)).Run().Outcome);
    }

    [Fact]
    public void A_given_sequence_is_confirmed_and_may_run_out()
    {
        var drifting = ConjugateGradient.Iterate(Grid with { InitialGuess = Vec.Generate(A.Rows, i => 1e12 * Math.Sin(i)) });
        var result = drifting.Take(200).Until(Met).Run();
        Assert.InRange(result.State.RelativeResidual, 0, 1e-8);
        Assert.Equal((Outcome.Stopped, 199, (B - A * result.X).Norm()), (result.Outcome, result.Iterations, result.ResidualNorm));

        var none = drifting.Take(0).Until(Met);
        Assert.Empty(none);
        Assert.Equal("The sequence is empty.", none.ToTable());
        Assert.Throws<InvalidOperationException>(none.Run);
        Assert.Throws<ArgumentException>(SteepestDescent.Iterate(Grid).Skip(1).Until(Stop.EnergyError(1e-3)).Run);

        Assert.Throws<InvalidOperationException>(new LinearState<double>[1].Until(Met).Run);

        // The recurrence of the last state has yet to find out that its x is the solution.
        var lagging = new Stepping((s, work) => work.Next(s, ConjugateGradient.Solve(A, B, 1e-10).X, s.Residual));
        Assert.True(lagging.Iterate(Grid).Take(2).Until(Met).Run().Converged);

        var negative = ConjugateGradient.Iterate(LinearSystem.Of(DenseMat.Of(new double[,] { { -1 } }), Vec.Of(1.0)));
        Assert.Equal(Outcome.NotPositiveDefinite, negative.Skip(1).Until(Met).Run().Outcome);
    }

    [Fact]
    public void A_given_sequence_is_read_no_further_than_its_stop_and_is_disposed()
    {
        var (read, disposed) = (0, false);
        IEnumerable<LinearState<double>> Source()
        {
            try
            {
                foreach (var state in ConjugateGradient.Iterate(Grid)) yield return (++read, state).state;
            }
            finally
            {
                disposed = true;
            }
        }

        Source().Until(Stop.After(4)).Run();
        Assert.Equal((5, true), (read, disposed));
    }

    [Fact]
    public void An_estimate_starts_anew_when_a_given_sequence_goes_back()
    {
        var (cg, stop) = (ConjugateGradient.Iterate(Grid), Stop.EnergyError(1e-6));
        Assert.Equal(cg.Until(stop).Run().State, cg.Take(12).Concat(cg).Until(stop).Run().State);
        Assert.Equal(cg.Until(stop).Run().State, cg.Take(12).Concat(cg.Skip(1)).Until(stop).Run().State);

        // Otherwise it goes on: beginning anew would cost a pass over all earlier steps, and one over the vectors.
        var a = ModelProblem.Poisson(100, 100);
        var kept = ConjugateGradient.Iterate(LinearSystem.Of(a, Vec.Ones(a.Rows))).Take(150).ToList();
        long plain = Allocation.Of(kept.Until(Met).Run);
        Assert.InRange(Allocation.Of(kept.Until(Stop.EnergyError(1e-14)).Run) - plain, 0, 4 * 8 * a.Rows);
    }

    [Fact]
    public void Every_gives_the_first_each_kth_and_the_last_state_for_keeps()
    {
        static void Check<TState, TResult>(Iteration<TState, TResult> states) where TState : IState<double>
        {
            var all = states.ToList();
            Assert.InRange(all.Count, 9, 1000);
            foreach (int k in new[] { 1, 2, 7, 5000 })
            {
                var expected = all.Where((_, i) => i % k == 0 || i == all.Count - 1);
                Assert.Equal(expected.Select(s => s.X), states.Every(k).ToList().Select(s => s.X));
            }
        }

        Check(ConjugateGradient.Iterate(Grid).Until(Stop.RelativeResidual(1e-17)));
        Check(LeastSquares.Iterate(LeastSquaresProblem.Of(A, B)).Until(Met));
        Check(NonlinearCG.Iterate(Examples.Rosenbrock, Examples.RosenbrockStart));
        Check(NonlinearCG.Iterate(ExtendedFunctions.Rosenbrock(1000).Objective, Vec.Generate(1000, i => Math.Sin(i)))
            .Until(Stop.After(60)));
        Assert.Throws<ArgumentOutOfRangeException>(() => Halves.Every(0));
    }

    [Fact]
    public void A_predicate_on_whole_states_may_keep_them_under_Every()
    {
        List<LinearState<double>> kept = [];
        var states = ConjugateGradient.Iterate(Grid).Until(Stop.After(6));
        Assert.Equal(3, states.Until(Stop.WhenState((LinearState<double> s) => { kept.Add(s); return false; })).Every(3).Count());
        Assert.Equal(states, kept.DistinctBy(s => s.Iteration));
    }

    [Fact]
    public void Every_thins_what_is_added_after_it_but_no_criterion()
    {
        List<int> before = [], after = [];
        var states = Halves.OnProgress(p => before.Add(p.Iteration)).Every(2).Every(3).OnProgress(p => after.Add(p.Iteration));
        var result = states.WithHistory().Until(Stop.After(13)).Run();
        Assert.Equal(Enumerable.Range(0, 14), before);
        Assert.Equal([0, 6, 12, 13], after);
        Assert.Equal(after, result.History.Select(p => p.Iteration));
        Assert.Equal(14, Halves.WithHistory().Every(5).WithHistory().Until(Stop.After(13)).Run().History.Count);
        Assert.EndsWith("every 6 steps", $"{states}");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e200)]
    public void Observe_shows_the_vectors_of_the_states(double scale)
    {
        List<Vec<double>> seen = [];
        void Note(StateView<double> view) => seen.AddRange([Vec.Of(view.X), Vec.Of(view.Residual), Vec.Of(view.Direction)]);

        var cg = ConjugateGradient.Iterate(Grid with { B = scale * B }).Until(Met);
        Assert.Equal(cg.Run().State, cg.Observe(Note).Run().State);
        Assert.Equal(cg.SelectMany(s => new[] { s.X, s.Residual, s.Direction }), seen);

        seen.Clear();
        var fit = LeastSquares.Iterate(LeastSquaresProblem.Of(A, scale * B)).Until(Stop.After(5));
        fit.Observe(Note).Run();
        Assert.Equal(fit.SelectMany(s => new[] { s.X, s.Residual, s.Direction }), seen);
    }

    [Fact]
    public void Observe_shows_gradients_and_a_method_s_further_vectors()
    {
        List<(int, double, double, int)> seen = [];
        var descent = NonlinearCG.Iterate(Examples.Rosenbrock, Examples.RosenbrockStart);
        descent.Observe(view => seen.Add((view.Iteration, view.Progress.Value, view.Gradient[1], view.Residual.Length))).Run();
        Assert.Equal(descent.Select(s => (s.Iteration, s.Value, s.Gradient[1], 0)), seen);

        Assert.Throws<ArgumentOutOfRangeException>(descent.Observe(view => view.Vector(0)).Run);
        Assert.Throws<ArgumentNullException>(() => descent.Observe(null!));

        List<double> carried = [];
        var own = new Squared().Iterate(Grid).Until(Stop.After(4));
        own.Observe(view => carried.Add(view.Vector(1)[7])).Run();
        Assert.Equal(own.Select(s => s.Vectors[1][7]), carried);
    }

    [Fact]
    public void Observe_allocates_no_vector_and_Every_only_those_that_it_shows()
    {
        var a = ModelProblem.Poisson(150, 150);
        var states = ConjugateGradient.Iterate(LinearSystem.Of(a, Vec.Ones(a.Rows))).Until(Stop.After(40));
        states.Run();
        long run = Allocation.Of(states.Run), vector = 8 * a.Rows;
        Assert.InRange(Allocation.Of(states.Observe(view => Assert.Equal(a.Rows, view.Residual.Length)).Run), 0, run + vector);
        Assert.InRange(Allocation.Of(() => states.Every(20).Count()), 0, run + 7 * vector);
    }
}
