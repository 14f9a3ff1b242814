using static FunctionalCG.CSharp.Tests.Diagnostics.KnownSpectra;

namespace FunctionalCG.CSharp.Tests.Diagnostics;

public class DiagnosisTests
{
    private static readonly LinearSystem<double> Hard = LinearSystem.Of(Graded(300, 1e4), Noise(300));

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1e150, 1e-100)]
    [InlineData(1e-200, 1e-200)]
    [InlineData(1, 1e250)]
    public void After_n_steps_the_Ritz_values_are_the_eigenvalues_at_any_scale(double ofA, double ofB)
    {
        var ritz = Diagnosis.Of(Run(LinearSystem.Of(Chain(30, ofA), ofB * Noise(30)), Stop.After(30))).RitzValues();
        Assert.Equal(30, ritz.Length);
        for (int i = 0; i < 30; i++) Assert.Equal(1, ritz[i] / ofA / OfChain(30, i), 1e-9);
    }

    [Fact]
    public void Exact_and_textbook_runs_give_the_Lanczos_matrix()
    {
        // From the first unit vector, the Lanczos process returns a tridiagonal matrix as it is.
        var a = DenseMat.Of(new Rational[,] { { 4, 1, 0 }, { 1, 3, 2 }, { 0, 2, 5 } });
        var system = LinearSystem.Of(a, Vec.Of<Rational>(1, 0, 0));
        foreach (var states in new[] { ConjugateGradient.Iterate(system), TextbookConjugateGradient.Iterate(system) })
        {
            var t = Diagnosis.Of(states.Run()).Tridiagonal();
            Assert.Equal(7, t.NonZeros);
            foreach (var (i, j, value) in t.Triplets()) Assert.Equal((double)a[i, j], value, 1e-14);
        }
    }

    [Fact]
    public void The_spectrum_is_that_of_the_preconditioned_matrix()
    {
        var system = LinearSystem.Of(Chain(40), Noise(40)).WithPreconditioner(Preconditioner.Jacobi(Chain(40)));
        var diagnosis = Diagnosis.Of(Run(system, Stop.RelativeResidual(1e-10)));
        Assert.Equal(OfChain(40, 0) / 2, diagnosis.SmallestEigenvalue, 1e-12);
        Assert.Equal(OfChain(40, 39) / 2, diagnosis.LargestEigenvalue, 1e-12);
    }

    [Fact]
    public void Restarts_keep_the_Ritz_values_inside_the_spectrum()
    {
        var far = Hard.WithInitialGuess(1e12 * Noise(300, seed: 2));
        var result = ConjugateGradient.Iterate(far).Until(Stop.RelativeResidual(1e-12)).WithHistory().Run();
        Assert.Contains(result.History.Skip(1), progress => progress.Beta == 0);
        var diagnosis = Diagnosis.Of(result);
        Assert.Equal(result.Iterations, diagnosis.Steps);
        Assert.InRange(diagnosis.SmallestEigenvalue, 1 - 1e-9, 1.001);
        Assert.Equal(1e4, diagnosis.LargestEigenvalue, 1e-6);
    }

    [Fact]
    public void A_resumed_or_hand_stepped_run_knows_what_an_unbroken_one_does()
    {
        var whole = Run(Hard, Stop.After(60));
        var resumed = ConjugateGradient.Iterate(Run(Hard, Stop.After(25)).State).Until(Stop.After(35)).Run();
        var stepped = Enumerable.Range(0, 60).Aggregate(ConjugateGradient.Start(Hard), (s, _) => ConjugateGradient.Step(s));
        Assert.Equal(Diagnosis.Of(whole).RitzValues(), Diagnosis.Of(resumed).RitzValues());
        Assert.Equal(Diagnosis.Of(whole).RitzValues(), Diagnosis.Of(stepped).RitzValues());
        Assert.Equal(whole.State, stepped);
    }

    [Fact]
    public void A_sample_of_Ritz_values_runs_from_end_to_end()
    {
        var diagnosis = Diagnosis.Of(Run(Hard, Stop.After(201)));
        var all = diagnosis.RitzValues();
        Assert.Equal(Vec.Of(diagnosis.SmallestEigenvalue, all[100], diagnosis.LargestEigenvalue), diagnosis.RitzValues(3));
        Assert.Equal(all.Order(), all);
    }

    [Fact]
    public void The_bounds_hold_and_the_estimates_are_just_below_the_true_errors()
    {
        var solution = Noise(300);
        var system = Hard with { B = Hard.A * solution };
        var states = ConjugateGradient.Iterate(system).Until(Stop.RelativeResidual(1e-10)).ToList();
        var diagnosis = Diagnosis.Of(states[^1]);
        double[] errors = [.. states.Select(state => Energy(system.A, state.X - solution))];

        Assert.InRange(diagnosis.EnergyErrors.Length, 0.8 * states.Count, states.Count - 2);
        foreach (var (k, estimate) in diagnosis.EnergyErrors.Index())
            Assert.InRange(estimate / errors[k], Math.Sqrt(0.75), 1 + 1e-4);
        foreach (var (k, state) in states.Index())
        {
            Assert.True(errors[k] / errors[0] <= diagnosis.ErrorBound(k));
            Assert.True(state.RelativeResidual <= diagnosis.ResidualBound(k));
        }
    }

    [Fact]
    public void The_bounds_follow_from_the_condition_number()
    {
        var diagnosis = Diagnosis.Of(Run(LinearSystem.Of(Graded(3, 100), Vec.Ones(3)), Stop.After(3)));
        Assert.Equal(100, diagnosis.ConditionNumber, 1e-9);
        Assert.Equal(2 * Math.Pow(9.0 / 11, 5), diagnosis.ErrorBound(5), 1e-12);
        Assert.Equal(20 * Math.Pow(9.0 / 11, 5), diagnosis.ResidualBound(5), 1e-10);
    }

    [Fact]
    public void No_step_gives_no_knowledge_and_other_methods_are_refused()
    {
        var diagnosis = Diagnosis.Of(ConjugateGradient.Start(Hard));
        Assert.Equal(double.NaN, diagnosis.ConditionNumber);
        Assert.Empty(diagnosis.RitzValues());
        Assert.Empty(diagnosis.EnergyErrors);
        Assert.Equal(0, diagnosis.Tridiagonal().Rows);
        Assert.Throws<ArgumentException>(() => Diagnosis.Of(SteepestDescent.Start(Hard)));
    }

    [Fact]
    public void A_run_that_did_not_converge_says_what_to_try()
    {
        string message = Run(LinearSystem.Of(Graded(8, 1e4), Vec.Ones(8)), Stop.After(20)).Message;
        Assert.Contains("condition number is about 1e+4 or more, so each further digit may take 116 steps", message);
        Assert.Contains("try a preconditioner", message);

        var jacobi = ConjugateGradient.Solve(Chain(200), Noise(200), null, 50, Preconditioner.Jacobi(Chain(200)), null, default);
        Assert.Contains("try Cholesky as the preconditioner, or multigrid", jacobi.Message);
        Assert.DoesNotContain("condition number", Run(Hard, Stop.RelativeResidual(1e-8)).Message);
    }

    [Fact]
    public void The_advice_fits_the_ending_and_following_it_helps()
    {
        var stagnated = Run(LinearSystem.Of(Chain(100), Noise(100)), Stop.RelativeResidual(1e-20));
        Assert.Contains("about 4.1e+3 or more, which can cost 4 digits", stagnated.Message);

        var lopsided = LinearSystem.Of(Graded(8, 1e15), Vec.Ones(8));
        var stop = Stop.RelativeResidual(1e-15) | Stop.After(30);
        Assert.Contains("nearly singular in this precision: check the model, and try Jacobi", Run(lopsided, stop).Message);
        Assert.True(Run(lopsided.WithPreconditioner(Preconditioner.Jacobi(lopsided.A)), stop).Converged);
    }
}
