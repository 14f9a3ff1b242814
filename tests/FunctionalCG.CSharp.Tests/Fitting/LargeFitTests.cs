using FunctionalCG.CSharp.Tests.Preconditioning;
using static FunctionalCG.CSharp.Tests.Fitting.Fits;

namespace FunctionalCG.CSharp.Tests.Fitting;

/// <summary>
/// Each way that a large problem takes. Entries are small multiples of powers of two, so that b = Ax + r is exact.
/// </summary>
[Collection(nameof(ThreadTests))]
public sealed class LargeFitTests
{
    /// <summary>Many separate lines, each through its own four timestamps. A third column may repeat the constant.</summary>
    public static (LeastSquaresProblem<double> Problem, Vec<double> X) Lines(int count, double origin, int repeats = 0)
    {
        var entries =
            from i in Enumerable.Range(0, 4 * count)
            let line = i / 4
            from entry in new[] { (2 * line, 1.0), (2 * line + 1, Origin(line) + i % 4), (2 * count + line, 1) }
            where entry.Item1 < 2 * count + repeats
            select (i, entry.Item1, entry.Item2);
        var x = Vec.Generate(2 * count + repeats, j =>
            j >= 2 * count ? -Origin(j - 2 * count) / 2 : j % 2 == 1 ? 1 : -Origin(j / 2) / (j / 2 < repeats ? 2 : 1));
        var a = SparseMat.FromTriplets(4 * count, x.Length, entries);
        return (LeastSquaresProblem.Of(a, Vec.Generate(a.Rows, i => i % 4 + Wobble(i))), x);

        double Origin(int line) => Math.Round(origin * (1 + line / (double)count));
    }

    /// <summary>Rows in equal pairs, with scattered columns. The last column is the first plus a small change.</summary>
    public static (LeastSquaresProblem<double> Problem, Vec<double> X) Scattered(int rows, int columns, double change)
    {
        var (random, entries) = (new Random(rows), new List<(int, int, double)>());
        for (int i = 0; i < rows; i += 2)
        {
            for (int k = 0; k < 4; k++)
            {
                int j = k == 0 ? i / 2 % (columns - 1) : random.Next(columns - 1);
                var (value, other) = (random.Next(4, 12) * Wobble(random.Next()), random.Next(-8, 9));
                entries.AddRange([(i, j, value), (i + 1, j, value)]);
                if (j == 0)
                    entries.AddRange([(i, columns - 1, value + change * other), (i + 1, columns - 1, value + change * other)]);
            }
        }

        var (a, x) = (SparseMat.FromTriplets(rows, columns, entries), Vec.Generate(columns, j => 1.0 + j % 5));
        return (LeastSquaresProblem.Of(a, a * x + Vec.Generate(rows, i => i % 2 == 0 ? 1.0 : -1)), x);
    }

    [Fact]
    public void A_tall_sparse_matrix_is_sketched_with_the_same_bits_on_any_number_of_threads()
    {
        var (problem, x) = Scattered(60_000, 200, change: Math.ScaleB(1, -34));
        Assert.InRange(AssertSolves(problem, x, 1e-6).ConditionEstimate, 1e10, 1e11);
        AssertSameBits(problem);
    }

    [Fact]
    public void A_sketch_keeps_the_least_norm()
    {
        var (problem, x) = Scattered(60_000, 200, change: 0);
        AssertSolves(problem, Vec.Generate(200, j => j is 0 or 199 ? 3 : x[j]), 1e-14);
    }

    [Theory]
    [InlineData(20_000, 37)]
    [InlineData(300, 150)]
    public void A_dense_matrix_is_factored_in_parts_and_strips(int rows, int columns)
    {
        var (sparse, x) = Scattered(rows, columns, change: Math.ScaleB(1, -30));
        var problem = LeastSquaresProblem.Of(((SparseMat<double>)sparse.A).ToDense(), sparse.B);
        Assert.InRange(AssertSolves(problem, x, 1e-7).Iterations, 1, 8);
        AssertSameBits(problem);
    }

    [Theory]
    [InlineData(1.7e9, 0, false)]
    [InlineData(1.7e9, 0, true)]
    [InlineData(1e5, 0, false)]
    [InlineData(1.7e9, 3, false)]
    public void Many_columns_get_a_sparse_factor(double origin, int repeats, bool scaled)
    {
        var (problem, x) = Lines(2_500, origin, repeats);
        AssertSolves(problem with { ScaleColumns = scaled }, x, 1e-9);
    }

    [Fact]
    public void Heights_from_differences_of_very_unequal_weights_have_mean_zero()
    {
        var (edges, n) = (ModelProblem.Grid(70, 70).ToArray(), 4_900);
        var a = SparseMat.FromTriplets(edges.Length, n, edges.SelectMany((edge, i) =>
            new[] { (i, edge.Item1, Math.ScaleB(1, i * 7 % 19)), (i, edge.Item2, -Math.ScaleB(1, i * 7 % 19)) }));
        var x = Vec.Generate(n, j => j - (n - 1) / 2.0);
        Assert.Contains("rank 4,899", AssertSolves(LeastSquaresProblem.Of(a, a * x), x, 1e-12).Message);
    }

    [Fact]
    public void Plain_steps_go_past_the_first_small_gradient_and_report_the_condition()
    {
        var (sparse, x) = Scattered(48_000, 6_000, change: Math.ScaleB(1, -16));
        var problem = LeastSquaresProblem.Of(AsFunction(sparse.A), sparse.B);
        var early = LeastSquares.Iterate(sparse).Until(Stop.NormalResidual(1e-8)).Run();
        Assert.True(early.Converged && Error(early.X, x) > 1e-3, early.Message);
        foreach (var form in new[] { sparse, problem })
        {
            var result = AssertSolves(form, x, 1e-6);
            Assert.InRange(result.ConditionEstimate, 1e4, 1e6);
            Assert.Contains("the steps saw a condition number", result.Message);
        }
    }

    [Fact]
    public void Plain_steps_do_not_call_a_wrong_line_converged()
    {
        var (problem, x) = Lines(4_200, 1.7e9);
        foreach (bool scaled in new[] { false, true })
        {
            var function = LeastSquaresProblem.Of(AsFunction(problem.A), problem.B) with { ScaleColumns = scaled };
            var result = LeastSquares.Solve(function, maxIterations: 1_000);
            Assert.True(!result.Converged || Error(result.X, x) <= 10 * result.ErrorEstimate, result.Message);
        }
    }

    private static void AssertSameBits(LeastSquaresProblem<double> problem)
    {
        var (before, x) = (Parallelism.Threads, LeastSquares.Solve(problem).X);
        try
        {
            Parallelism.Threads = before == 1 ? 3 : 1;
            Assert.Equal(x, LeastSquares.Solve(problem).X);
        }
        finally
        {
            Parallelism.Threads = before;
        }
    }
}
