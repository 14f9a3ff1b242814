using static FunctionalCG.CSharp.Tests.Fitting.Fits;
using static FunctionalCG.Fitting.ExactFit;

namespace FunctionalCG.CSharp.Tests.Fitting;

/// <summary>Regressions with few columns, of the kinds that defeat the normal equations, against their exact solutions.</summary>
public sealed class RegressionTests
{
    private static readonly Dictionary<string, Func<LeastSquaresProblem<double>>> Kinds = new()
    {
        ["trends that move together, and a year"] = () => Of(
            16, 7,
            (k, j) => j == 0 ? 1 : j == 6 ? 1947 + k : Math.Round(Math.Pow(10, j) * (8 + k * 0.3 + Math.Sin(k * j + j) / 5 / j)),
            k => Math.Round(60_000 + 700 * k + 900 * Math.Sin(k * k))),
        ["degree ten, far from zero"] = () => Of(
            60, 11, (k, j) => Math.Pow(-3 - k / 10.0, j), k => 0.85 - Math.Tanh(k / 10.0 - 3) / 15 + Math.Sin(k * k) / 300),
        ["degree five, exactly"] = () => Quintic(0),
        ["degree five, with noise far above the fit"] = () => Quintic(3e7),
        ["a load cell's parabola"] = () => Of(
            40, 3, (k, j) => Math.Pow(150_000 * (1 + k % 20), j),
            k => 7e-4 + 0.11 * (1 + k % 20) - 7e-5 * Math.Pow(k % 20, 2) + Math.Sin(k) / 5e3),
        ["no intercept"] = () => Of(11, 1, (k, _) => 60 + k, k => 130 + k),
        ["milliseconds"] = () =>
            Of(50, 3, (k, j) => j switch { 0 => 1, 1 => 1.7e12 + 40 * k, _ => Math.Sin(k) }, k => k + Wobble(k)),
        ["weights of many sizes"] = () =>
            Of(12, 4, (k, j) => Math.Pow(10, 9 - k) * Math.Cos(k * j), k => Math.Pow(10, 9 - k) * Math.Sin(k)),
    };

    public static TheoryData<string> Names => [.. Kinds.Keys];

    [Theory]
    [InlineData(8, 1.7e9)]
    [InlineData(8, -4e10)]
    [InlineData(100_000, 1.7e12)]
    public void A_line_through_timestamps_has_its_slope(int rows, double origin)
    {
        foreach (var problem in Forms(Timestamps(rows, origin)))
            Assert.Equal(1, AssertSolves(problem, Vec.Of(20 - origin, 1), 1e-9).X[1], 1e-9);
    }

    [Fact]
    public void A_polynomial_in_years_has_its_residual()
    {
        foreach (var problem in Forms(Years()))
            Assert.Equal(1.38095, AssertSolves(problem, Exact(Years()), 1e-9).ResidualNorm, 1e-4);
        foreach (var (degree, origin) in new[] { (2, 1e6), (3, 1850), (5, 1000) })
            AssertSolves(Years(degree, origin), Exact(Years(degree, origin)), 1e-7);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_coefficient_has_ten_digits(string kind)
    {
        var exact = Exact(Kinds[kind]());
        foreach (var problem in Forms(Kinds[kind]())) AssertEachWithin(1e-10, exact, AssertSolves(problem, exact, 1e-10).X);
    }

    // The bound of a QR solve is εκ, and εκ² with a residual.
    [Theory]
    [InlineData(30, 6, 0)]
    [InlineData(30, 6, 1)]
    [InlineData(7, 7, 0)]
    [InlineData(4, 9, 0)]
    public void The_error_is_within_that_of_QR_at_any_condition_and_in_any_units(int rows, int columns, double noise)
    {
        for (int digits = 0; digits <= 12; digits += 2)
        {
            var problem =
                Graded(rows, columns, Math.Pow(10, digits) / 10, noise, units: digits % 4 == 0 ? 1e12 : 1, seed: digits);
            AssertSolves(problem, Exact(problem), 1e-15 * Math.Pow(10, digits + (rows < columns ? 1 : 0)));
        }
    }

    [Theory]
    [InlineData(12, 5)]
    [InlineData(3, 7)]
    [InlineData(2, 1_001)]
    public void Damping_is_exact_at_any_size_and_from_any_start(int rows, int columns)
    {
        foreach (double damping in new[] { 1e-9, 1e-4, 1, 1e6 })
        {
            var problem =
                Graded(rows, columns, 1e7, 0.1, 1e4, seed: 1) with { Damping = damping, InitialGuess = Vec.Ones(columns) };
            var exact = Exact(problem);
            AssertSolves(problem, exact, 1e-8);
            AssertSolves(problem with { ScaleColumns = true }, exact, 1e-8);
        }
    }

    [Theory]
    [InlineData(1.0, 0.0)]
    [InlineData(3.0, 0.0)]
    [InlineData(0.0, 0.0)]
    [InlineData(1.0, 1e9)]
    public void Dependent_columns_keep_the_least_norm_in_any_units(double copies, double constant)
    {
        var dependent = Of(
            8, 3, (k, j) => j == 0 ? 1 : (j == 1 ? 1 : copies) * (1.7e9 + k / 8.0) + (j - 1) * constant, k => Timestamps().B[k]);
        foreach (var problem in Forms(dependent))
            Assert.Contains("3 columns but rank 2", AssertSolves(problem, Exact(dependent), 1e-9).Message);
    }

    [Fact]
    public void An_intercept_beside_every_dummy_keeps_the_least_norm_or_the_nearest_to_the_start()
    {
        var problem = Of(40, 6, (k, j) => j switch { 0 => 1, 5 => 1.7e9 + k, _ => k % 4 == j - 1 ? 1 : 0 }, k => k + Math.Sin(k));
        var (exact, nullVector) = (Exact(problem), Vec.Of(1.0, -1, -1, -1, -1, 0));
        AssertSolves(problem, exact, 1e-10);
        AssertSolves(problem with { InitialGuess = 1e9 * nullVector }, exact + 1e9 * nullVector, 1e-10);
    }

    [Fact]
    public void Float_is_solved_to_its_own_precision_and_keeps_the_least_norm()
    {
        var a = DenseMat.Generate(31, 3, (k, j) => MathF.Pow(200 + k, j));
        var fit = LeastSquaresProblem.Of(a, Vec.Generate(31, k => MathF.Sqrt(k)));
        foreach (var problem in Forms(fit)) AssertSolves(problem, Exact(fit), 1e-7);

        // The third column is the sum of the others only to the precision of float.
        var sums = DenseMat.Generate(9, 3, (k, j) => (j == 1 ? 0 : MathF.Sin(k)) + (j == 0 ? 0 : MathF.Cos(k)));
        Assert.InRange(Error(LeastSquares.Solve(sums, sums.Column(2)).X, Vec.Of(1.0, 1, 2) / 3), 0, 1e-6);
    }

    [Fact]
    public void Fractions_are_exact_even_where_a_tolerance_is_met_early()
    {
        var a = DenseMat.Generate(8, 2, (k, j) => j == 0 ? 1 : 1_700_000_000 + new Rational(k, 8));
        var b = Vec.Of(Timestamps().B.Select(entry => (Rational)entry));
        Assert.All(new double?[] { null, 1e-8 }, tolerance => Assert.Equal(1, LeastSquares.Solve(a, b, tolerance).X[1]));
        Assert.Equal(0, LeastSquares.Solve(a, b).ErrorEstimate);
    }

    [Fact]
    public void The_estimate_tells_what_rounding_the_data_does()
    {
        for (int seed = 0; seed < 12; seed++)
        {
            var (problem, random) = (Graded(20, 4, Math.Pow(10, seed % 7), seed % 2, 1e6, seed), new Random(seed));
            var (a, noise) = ((DenseMat<double>)problem.A, Noise(20, 4, random));
            var nudged = Of(20, 4, (i, j) => a[i, j] * (1 + 4e-16 * noise[i, j]), i => problem.B[i]);
            var result = LeastSquares.Solve(problem);
            Assert.InRange(Error(result.X, Exact(nudged)) / result.ErrorEstimate, 1e-3, 10);
        }

        var line = LeastSquares.Solve(Timestamps());
        Assert.InRange(line.ConditionEstimate, 1e10, 1.4e10);
        Assert.Contains($"about {line.TrustedDigits} digits can be trusted", line.Message);
    }

    [Fact]
    public void A_stop_of_the_users_own_means_what_it_says() =>
        Assert.InRange(LeastSquares.Iterate(Timestamps()).Until(Stop.NormalResidual(1e-8)).Run().X[1], 0, 1e-7);

    [Fact]
    public void Limits_and_cancellation_hold_and_the_run_resumes_with_its_factor()
    {
        var cut = LeastSquares.Solve(Years(), maxIterations: 1);
        Assert.Equal((Outcome.IterationLimit, 1), (cut.Outcome, cut.Iterations));
        Assert.InRange(Error(LeastSquares.Iterate(cut.State).Until(Stop.After(4)).Run().X, Exact(Years())), 0, 1e-5);
        Assert.Equal(Outcome.Cancelled, LeastSquares.Solve(Years(), cancellationToken: new(canceled: true)).Outcome);
        Assert.Equal(Outcome.IterationLimit, LeastSquares.Solve(Years(), maxIterations: 0).Outcome);
    }

    private static LeastSquaresProblem<double> Quintic(double noise) =>
        Of(21, 6, (k, j) => Math.Pow(k, j),
            k => Enumerable.Range(0, 6).Sum(j => Math.Pow(k, j)) + Math.Round(noise * Math.Sin(k * k)));

    [Fact]
    public void A_wide_fit_that_rounding_has_spoilt_is_not_called_converged()
    {
        var (u, v) = (1.8253611018737418e18, 1.8253611008e18);
        var fit = LeastSquares.Solve(DenseMat.Of(new[,] { { u, -6, v, -7 }, { u, 4, v, -2 } }), Vec.Of(6.0, 7));
        Assert.Equal(fit.RelativeResidual <= 1e-8, fit.Converged);
    }
}
