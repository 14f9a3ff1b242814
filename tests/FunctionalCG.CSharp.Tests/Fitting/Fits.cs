using System.Numerics;

namespace FunctionalCG.CSharp.Tests.Fitting;

/// <summary>Least-squares problems of hard kinds, and checks of their solutions.</summary>
internal static class Fits
{
    public static LeastSquaresProblem<double> Of(int rows, int columns, Func<int, int, double> a, Func<int, double> b) =>
        LeastSquaresProblem.Of(DenseMat.Generate(rows, columns, a), Vec.Generate(rows, b));

    public static double Wobble(int k) => k % 4 is 0 or 3 ? 1 : -1;

    /// <summary>A line of slope 1 through times that differ only from their tenth digit on.</summary>
    public static LeastSquaresProblem<double> Timestamps(int rows = 8, double origin = 1.7e9) =>
        Of(rows, 2, (k, j) => j == 0 ? 1 : origin + k / 8.0, k => 20 + k / 8.0 + Wobble(k) / 8);

    public static LeastSquaresProblem<double> Years(int degree = 4, double origin = 1990) =>
        Of(31, degree + 1, (k, j) => Math.Pow(origin + k, j), k => 50 + Math.Pow(k - 15, 4) / 1000 + (k % 2 == 0 ? 0.25 : -0.25));

    /// <summary>
    /// Singular values that fall evenly in their logarithm, columns in units of their own, and a b with some noise.
    /// </summary>
    public static LeastSquaresProblem<double> Graded(
        int rows, int columns, double condition, double noise, double units, int seed)
    {
        var (random, rank) = (new Random(seed), Math.Min(rows, columns));
        var (left, right) = (Noise(rows, rank, random), Noise(rank, columns, random));
        var scales = Vec.Generate(columns, _ => Math.Pow(units, random.NextDouble() - 0.5));
        var values = DenseMat.Diagonal(Vec.Generate(rank, k => Math.Pow(condition, -k / Math.Max(rank - 1.0, 1))));
        var unscaled = left * values * right;
        var b = unscaled * Noise(columns, 1, random).Column(0) + noise * Noise(rows, 1, random).Column(0);
        return LeastSquaresProblem.Of(unscaled * DenseMat.Diagonal(scales), b);
    }

    public static DenseMat<double> Noise(int rows, int columns, Random random)
    {
        var entries = Enumerable.Range(0, rows * columns).Select(_ => random.NextDouble() - 0.5).ToArray();
        return DenseMat.Generate(rows, columns, (i, j) => entries[i * columns + j]);
    }

    public static LinearOperator<T> AsFunction<T>(LinearOperator<T> a) where T : INumber<T> =>
        LinearOperator.Of<T>(a.Rows, a.Columns, a.Apply, a.Transpose().Apply);

    /// <summary>The problem with its matrix dense, sparse, and as a function.</summary>
    public static IEnumerable<LeastSquaresProblem<T>> Forms<T>(LeastSquaresProblem<T> problem) where T : INumber<T> =>
        from a in new[] { problem.A, ((DenseMat<T>)problem.A).ToSparse(), AsFunction(problem.A) }
        select LeastSquaresProblem.Of(a, problem.B) with { Damping = problem.Damping, InitialGuess = problem.InitialGuess };

    public static double Error<T>(Vec<T> x, Vec<double> exact) where T : INumber<T> =>
        (Vec.Of(x.Select(double.CreateTruncating)) - exact).Norm() / exact.Norm();

    public static void AssertEachWithin(double tolerance, Vec<double> expected, Vec<double> actual) =>
        Assert.InRange(expected.Zip(actual, (e, a) => e == a ? 0 : Math.Abs(a / e - 1)).Max(), 0, tolerance);

    /// <summary>Solves, and checks the outcome, the error, and that the result's own estimate is not too hopeful.</summary>
    public static LeastSquaresResult<T> AssertSolves<T>(LeastSquaresProblem<T> problem, Vec<double> exact, double tolerance)
        where T : INumber<T>
    {
        var result = LeastSquares.Solve(problem);
        double error = Error(result.X, exact);
        Assert.True(result.Converged && error <= tolerance && error <= 10 * result.ErrorEstimate, $"{error:G2} off: {result}");
        return result;
    }
}
