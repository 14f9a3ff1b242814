using FunctionalCG.TestFunctions;
using static FunctionalCG.CSharp.Tests.Nonlinear.Examples;
using static FunctionalCG.TestFunctions.Dual;

namespace FunctionalCG.CSharp.Tests.Nonlinear;

public class BfgsTests
{
    public static TheoryData<string> Functions => [.. SmallFunctions.All.Select(function => function.Name)];

    public static TheoryData<string> Fits => [.. CurveFit.All.Select(fit => fit.Name)];

    [Theory]
    [InlineData(2)]
    [InlineData(100)]
    public void NonlinearCG_without_a_rule_is_this_method(int size)
    {
        var problem = ExtendedFunctions.Rosenbrock(size);
        var (f, x0) = (problem.Objective, Vec.Of(problem.Start));
        var (bfgs, cg) = (Bfgs.Minimize(f, x0), NonlinearCG.Minimize(f, x0));
        AssertConverged(bfgs);
        Assert.Equal((bfgs.X, bfgs.Evaluations), (cg.X, cg.Evaluations));
        Assert.Equal(Bfgs.Step(NonlinearCG.Start(f, x0)).X, NonlinearCG.Step(Bfgs.Start(f, x0)).X);
        Assert.Equal(bfgs.X, NonlinearCG.Iterate(Bfgs.Iterate(f, x0).ElementAt(3)).Run().X);
    }

    [Fact]
    public void It_refuses_a_classical_rule_and_its_states()
    {
        var classical = new NonlinearOptions { Beta = BetaRule.DaiYuan };
        Assert.Throws<ArgumentException>(() => Bfgs.Start(Rosenbrock, RosenbrockStart, classical));
        Assert.Throws<ArgumentException>(() => Bfgs.Step(NonlinearCG.Start(Rosenbrock, RosenbrockStart, classical)));
    }

    [Theory]
    [MemberData(nameof(Functions))]
    public void It_reaches_a_published_minimum_from_near_and_far(string name)
    {
        var function = SmallFunctions.All.Single(function => function.Name == name);
        foreach (var problem in new[] { function, function.FromAfar() })
        {
            var result = Bfgs.Minimize(problem.Objective, Vec.Of(problem.Start));
            AssertConverged(result);
            Assert.Contains(problem.Minima, value => Math.Abs(result.Value - value) <= 1e-5 * value + 1e-20);
        }
    }

    [Theory]
    [MemberData(nameof(Fits))]
    public void It_fits_a_curve_at_least_as_well_as_the_true_parameters_in_any_units(string name)
    {
        var fit = CurveFit.All.Single(fit => fit.Name == name);
        foreach (var (seed, start) in fit.Starts.Index())
        {
            // From afar, the peak overlaps only noise, whose nearest minimum is another one. The decays have their own test.
            if (name is "narrow peak" or "two decays" && seed == 0) continue;
            var problem = fit.From(start);
            var random = new Random(seed);
            var units = Array.ConvertAll(start, _ => Math.Pow(10, random.Next(-8, 9)));
            var plain = Bfgs.Minimize(problem.Objective, Vec.Of(start));
            var scaled = InUnits(problem, units, factor: 1);
            foreach (var result in new[] { plain, scaled })
            {
                AssertConverged(result);
                Assert.InRange(result.Value, 0, problem.Minima[0]);
            }
        }
    }

    // Rounding decides which valley this start leads to. One run in ten takes the one that falls for ever as two terms cancel.
    [Fact]
    public void Two_decays_from_afar_are_mostly_fitted_and_never_falsely()
    {
        var fit = CurveFit.All.Single(fit => fit.Name == "two decays");
        var (problem, solved) = (fit.From(fit.Starts[0]), 0);
        foreach (var random in Enumerable.Range(0, 16).Select(seed => new Random(seed)))
        {
            var result = InUnits(problem, Array.ConvertAll(problem.Start, _ => Math.Pow(10, random.Next(-8, 9))), factor: 1);
            Assert.True(result.Converged == result.Value <= problem.Minima[0], result.ToString());
            solved += result.Converged ? 1 : 0;
        }

        Assert.InRange(solved, 10, 16);
    }

    [Fact]
    public void Units_that_are_powers_of_two_change_no_step()
    {
        var fit = CurveFit.All.Single(fit => fit.Name == "Richards");
        var problem = fit.From(fit.Starts[0]);
        var plain = Bfgs.Minimize(problem.Objective, Vec.Of(problem.Start));
        double[] units = [Math.ScaleB(1, -40), Math.ScaleB(1, 30), 1, Math.ScaleB(1, 7)];
        foreach (double factor in new[] { Math.ScaleB(1, -200), Math.ScaleB(1, 200) })
        {
            var steps = InUnits(problem, units, factor, Stop.After(30));
            var expected = Bfgs.Minimize(problem.Objective, Vec.Of(problem.Start), stop: Stop.After(30));
            Assert.Equal(expected.X, steps.X.Select((entry, i) => entry * units[i]));
            Assert.Equal(1, InUnits(problem, units, factor).Value / factor / plain.Value, 1e-12);
        }
    }

    [Fact]
    public void It_finds_a_narrow_peak_far_from_zero()
    {
        var f = Formula(b => Sum(41, i => Square(b[0] * Exp(-Square((980 + i - b[1]) / b[2])) - Peak(980 + i))));
        var result = Bfgs.Minimize(f, Vec.Of(1.0, 1008, 6), stop: Stop.GradientNorm(1e-9) | Stop.Evaluations(20_000));
        AssertNear(Vec.Of(3.0, 1000, 2), Vec.Of(result.X[0], result.X[1], Math.Abs(result.X[2])), 1e-8);

        static double Peak(double t) => 3 * Math.Exp(-Math.Pow((t - 1000) / 2, 2));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-30)]
    [InlineData(1e-60)]
    [InlineData(1e30)]
    public void A_start_of_the_wrong_size_does_not_mislead_it(double first)
    {
        var f = Formula(x => 1 + Square(x[0] - 1) + Square(x[1] - 2));
        foreach (var objective in new[] { f, Objective.Of(x => f.ValueAt(Vec.Of(x))) })
        {
            var result = Bfgs.Minimize(objective, Vec.Of(first, 1));
            AssertConverged(result);
            AssertNear(Vec.Of(1.0, 2), result.X, 1e-7);
        }
    }

    [Fact]
    public void A_redundant_or_unused_variable_is_no_obstacle_and_stays_near()
    {
        var f = Formula(b => Sum(10, t => Square((b[0] + b[1]) * t + b[2] - 3 * t - Math.Sin(t))));
        var result = Bfgs.Minimize(f, Vec.Of(1.0, 1, 1, 5));
        AssertConverged(result);
        Assert.InRange(result.GradientNorm, 0, 1e-8);
        Assert.InRange(result.X[0], 1, 2);
        Assert.Equal(5, result.X[3]);
    }

    [Fact]
    public void On_a_quadratic_it_takes_as_few_steps_as_linear_CG()
    {
        const int N = 800;
        var chain = LinearOperator.Of<double>(N, (v, product) =>
        {
            for (int i = 0; i < N; i++) product[i] = 2 * v[i] - (i > 0 ? v[i - 1] : 0) - (i + 1 < N ? v[i + 1] : 0);
        });
        var f = Objective.Quadratic(LinearSystem.Of(chain, Vec.Ones(N)));
        var result = Bfgs.Minimize(f, Vec.Zeros(N), stop: Stop.GradientNorm(1e-6));
        AssertConverged(result);
        Assert.InRange(result.Iterations, N / 2, N / 2 + 5);
    }

    [Theory]
    [InlineData(40)]
    [InlineData(4000)]
    public void It_learns_the_units_of_many_variables(int n)
    {
        var random = new Random(n);
        var units = Vec.Generate(n, _ => Math.Pow(10, 8 * random.NextDouble() - 4));
        var f = Objective.Of((x, gradient) =>
        {
            double sum = 0;
            for (int i = 0; i < n; i++)
                (sum, gradient[i]) = (sum + Math.Cosh(x[i] / units[i] - 1), Math.Sinh(x[i] / units[i] - 1) / units[i]);
            return sum;
        });
        var result = Bfgs.Minimize(f, Vec.Zeros(n), stop: Stop.Evaluations(2000));
        AssertConverged(result);
        AssertNear(Vec.Ones(n), Vec.Generate(n, i => result.X[i] / units[i]), 1e-6);
    }

    [Fact]
    public void It_solves_the_large_functions_that_have_a_zero()
    {
        var functions = ExtendedFunctions.All(10_000).Where(f => f.Minima is [0] && f.Name != "trigonometric");
        foreach (var problem in functions.SelectMany(f => new[] { f, f.FromAfar() }))
        {
            var result = Bfgs.Minimize(problem.Objective, Vec.Of(problem.Start));
            Assert.True(result.Converged && result.Value < 1e-15, $"{problem}: {result}");
        }
    }

    private static NonlinearResult InUnits(TestFunction problem, double[] units, double factor, Stop? stop = null)
    {
        var f = Objective.Of((z, gradient) =>
        {
            double value = problem.Function([.. z.ToArray().Zip(units, (entry, unit) => entry * unit)], gradient);
            for (int i = 0; i < z.Length; i++) gradient[i] *= factor * units[i];
            return factor * value;
        });
        return Bfgs.Minimize(f, Vec.Generate(units.Length, i => problem.Start[i] / units[i]), stop: stop);
    }
}
