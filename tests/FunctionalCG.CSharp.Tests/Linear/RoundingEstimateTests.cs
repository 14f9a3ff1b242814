namespace FunctionalCG.CSharp.Tests;

/// <summary>The sizes that are only estimated when A is a function, and by which rounding is judged.</summary>
public class RoundingEstimateTests
{
    [Fact]
    public void A_tiny_curvature_of_a_function_is_real_in_whichever_row_it_lies()
    {
        const int n = 2000;
        float tiny = MathF.ScaleB(1, -40);
        for (int row = 1; row < n; row++)
        {
            var a = LinearOperator.Of<float>(n, (x, y) =>
            {
                x.CopyTo(y);
                y[row] *= tiny;
            });
            var system = LinearSystem.Of(a, Vec.Generate(n, i => i == 0 || i == row ? 1f : 0));
            var result = ConjugateGradient.Iterate(system).Until(Stop.RelativeResidual(1e-5) | Stop.After(20)).Run();
            Assert.True(result.Converged, $"Row {row}: {result.Message}");
            Assert.Equal(1, result.X[row] * tiny, 1e-4);
        }
    }

    [Fact]
    public void A_singular_matrix_is_not_called_indefinite()
    {
        var twoEqualRows = DenseMat.Of(new double[,] { { 9, 6, 6 }, { 6, 4, 4 }, { 6, 4, 4 } });
        Assert.Equal(Outcome.Inconsistent, OutcomeOf(twoEqualRows, Vec.Of(1.0, 1, 3), Preconditioner.Jacobi(twoEqualRows)));
        Assert.Equal(Outcome.Inconsistent, OutcomeOf(DenseMat.Of(new double[2, 2]), Vec.Of(2.0, 1)));

        // This function's last curvature is exactly zero.
        var v = Vec.Of(3, 2, Math.ScaleB(3, -40));
        var rankOne = DenseMat.Generate(3, 3, (i, j) => v[i] * v[j]);
        var function = LinearOperator.Of<double>(3, x => rankOne * x);
        Assert.Equal(Outcome.Inconsistent, OutcomeOf(function, Vec.Of(1.0, -3, -3), Preconditioner.Jacobi(rankOne)));
    }

    [Fact]
    public void A_positive_curvature_that_cancels_is_no_proof_of_a_singular_function()
    {
        // The second direction is close to (3, 3, 0), along which the two small eigenvalues cancel to the last bits.
        double t = Math.ScaleB(1, -30);
        var positive = (
            from ulps in Enumerable.Range(0, 8)
            let eigenvalues = Vec.Of(t, -t * (1 - 4 * t - Math.ScaleB(ulps, -53)), 1)
            let a = LinearOperator.Of<double>(3, x => Vec.Generate(3, i => eigenvalues[i] * x[i]))
            let first = ConjugateGradient.Step(ConjugateGradient.Start(LinearSystem.Of(a, Vec.Ones(3))))
            where first.Direction.Dot(a * first.Direction) > 0
            select first).ToList();
        Assert.NotEmpty(positive);
        Assert.All(positive, first => Assert.Equal(2, ConjugateGradient.Step(first).Iteration));
    }

    [Fact]
    public void Fractions_beyond_the_range_of_double_are_judged_exactly()
    {
        Rational huge = System.Numerics.BigInteger.Pow(10, 400);
        var singular = LinearSystem.Of(DenseMat.Of(new[,] { { huge, 0 }, { 0, 0 } }), Vec.Of<Rational>(0, 1));
        Assert.Equal(Outcome.Inconsistent, ConjugateGradient.Iterate(singular).Run().Outcome);

        var far = LinearSystem.Of(DenseMat.Of(new Rational[,] { { 2 } }), Vec.Of<Rational>(4)).WithInitialGuess(Vec.Of(huge));
        Assert.Equal(Vec.Of<Rational>(2), ConjugateGradient.Iterate(far).Run().X);
    }

    [Fact]
    public void A_residual_of_zero_is_confirmed_like_any_other()
    {
        // The operator changes just after the step has found b − Ax = 0.
        int products = 0;
        var changing = LinearOperator.Of<double>(1, x => (++products <= 2 ? 1 : 2) * x);
        var result = ConjugateGradient.Iterate(LinearSystem.Of(changing, Vec.Ones(1))).Until(Stop.RelativeResidual(1e-8)).Run();
        Assert.Equal((true, 0.5, 0), (result.Converged, result.X[0], result.ResidualNorm));
    }

    [Theory]
    [InlineData(0.25, null)]
    [InlineData(0.75, Outcome.Stagnated)]
    public void A_gradient_is_noise_once_half_of_the_last_one_is_left_in_it(double error, Outcome? expected)
    {
        // The first step leaves r = (0, 1), whose true gradient is zero.
        var a = LinearOperator.Of<double>(2, 1, (x, y) => y[0] = x[0], (r, s) => s[0] = r is [0, 1] ? error : r[0]);
        var first = LeastSquares.Step(LeastSquares.Start(LeastSquaresProblem.Of(a, Vec.Ones(2))));
        Assert.Equal(expected, first.Ending?.Outcome);
    }

    [Fact]
    public void Over_fractions_the_normal_residual_is_the_cosine()
    {
        var problem = LeastSquaresProblem.Of(DenseMat.Of(new Rational[,] { { 1 }, { 0 } }), Vec.Of<Rational>(3, 4));
        Assert.Equal(0.6, LeastSquares.Start(problem).NormalResidual, 1e-15);
    }

    [Fact]
    public void True_transposes_are_accepted_whatever_their_shape()
    {
        var random = new Random(1);
        for (int rows = 1; rows <= 8; rows++)
        {
            for (int columns = 1; columns <= 8; columns++)
            {
                var matrix = DenseMat.Generate(rows, columns, (_, _) => random.NextDouble() - 0.5);
                var a = LinearOperator.Of<double>(rows, columns, matrix.Apply, matrix.Transpose().Apply);
                var result = LeastSquares.Solve(a, Vec.Ones(rows));
                Assert.True(result.Converged, $"{rows} × {columns}: {result.Message}");
            }
        }
    }

    [Fact]
    public void The_normal_residual_of_a_large_function_errs_on_the_safe_side()
    {
        // For the identity the true value is 1. Dividing by sampled column norms raises it, by Jensen's inequality.
        const int n = 20_000;
        var identity = LinearOperator.Of<double>(n, n, (x, y) => x.CopyTo(y), (x, y) => x.CopyTo(y));
        Assert.InRange(LeastSquares.Start(LeastSquaresProblem.Of(identity, Vec.Ones(n))).NormalResidual, 1.02, 1.1);
    }

    private static Outcome OutcomeOf(LinearOperator<double> a, Vec<double> b, LinearOperator<double>? m = null) =>
        ConjugateGradient.Iterate(LinearSystem.Of(a, b) with { Preconditioner = m })
            .Until(Stop.RelativeResidual(1e-8) | Stop.After(50)).Run().Outcome;
}
