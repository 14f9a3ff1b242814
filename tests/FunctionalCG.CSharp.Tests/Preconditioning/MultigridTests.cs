using static FunctionalCG.CSharp.Tests.Preconditioning.Problems;

namespace FunctionalCG.CSharp.Tests.Preconditioning;

public class MultigridTests
{
    [Theory]
    [InlineData("cube")]
    [InlineData("line")]
    [InlineData("anisotropic")]
    [InlineData("jumps")]
    [InlineData("rough")]
    [InlineData("floating")]
    [InlineData("islands")]
    [InlineData("shuffled")]
    [InlineData("hub")]
    [InlineData("star")]
    [InlineData("expander")]
    public void A_few_dozen_steps_solve_any_graph(string problem) =>
        Assert.InRange(Solved("amg", Named(problem)).Iterations, 1, 36);

    [Theory]
    [InlineData("rough", true)]
    [InlineData("holes", true)]
    [InlineData("cube", false)]
    [InlineData("floating", false)]
    public void Relaxation_recovers_diffusion_in_other_units(string problem, bool toUnitDiagonal)
    {
        var a = problem == "holes" ? Graph(14_400, SomeEdges(), i => i == 0 ? 1 : 0) : Named(problem);
        double[] units = toUnitDiagonal
            ? [.. a.Diagonal().Select(d => 1 / Math.Sqrt(d))]
            : [.. Noise(a.Rows, 2).Select(e => Math.Pow(100, e))];
        Assert.InRange(Solved("amg", Map(a, (i, j, value) => value * (units[i] * units[j]))).Iterations, 1, 45);

        static IEnumerable<(int, int, double)> SomeEdges() =>
            ModelProblem.Grid(120, 120).Where((e, k) => e.To - e.From == 1 || k % 7 < 4);
    }

    [Fact]
    public void A_large_mesh_in_no_order_is_solved_in_the_users_numbering()
    {
        int[] shuffle = [.. Enumerable.Range(0, 330 * 330)];
        new Random(1).Shuffle(shuffle);
        var edges = ModelProblem.Grid(330, 330).Select(e => (shuffle[e.From], shuffle[e.To], 1.0));
        Assert.InRange(Solved("amg", Graph(shuffle.Length, edges, i => i % 1000 == 0 ? 1 : 0)).Iterations, 1, 25);
    }

    [Theory]
    [InlineData(21, false)]
    [InlineData(21, true)]
    public void Long_rows_are_swept_as_one_triangle(int side, bool shuffled)
    {
        int[] number = [.. Enumerable.Range(0, side * side * side)];
        if (shuffled) new Random(1).Shuffle(number);
        IEnumerable<int> Near(int x) => Enumerable.Range(x - 2 + x % 2, 5 - 2 * (x % 2)).Where(y => y >= 0 && y < side);
        var edges = from i in Enumerable.Range(0, number.Length)
                    from x in Near(i / side / side)
                    from y in Near(i / side % side)
                    from z in Near(i % side)
                    let j = (x * side + y) * side + z
                    where j < i
                    select (number[i], number[j], 1.0);
        Assert.InRange(Solved("amg", Graph(number.Length, edges, i => i % 1000 == 0 ? 1 : 0)).Iterations, 1, 25);
    }

    [Fact]
    public void The_number_of_steps_hardly_grows_with_the_grid()
    {
        int Steps(int side) => Solved("amg", ModelProblem.Poisson(side, side), Vec.Ones(side * side)).Iterations;
        Assert.InRange(Steps(480), 1, 1.5 * Steps(60));
    }

    [Fact]
    public void A_hierarchy_in_float_still_reaches_the_accuracy_of_double()
    {
        var a = Named("cube");
        var b = a * Noise(a.Rows);
        var result = ConjugateGradient.Solve(a, b, 1e-14, 40, Preconditioner.Multigrid(a));
        Assert.InRange(RelativeResidual(a, b, result.X), 0, 1.1e-14);
    }

    [Theory]
    [InlineData(-800)]
    [InlineData(-120)]
    [InlineData(120)]
    [InlineData(800)]
    public void Residuals_beyond_the_range_of_float_lose_nothing(int exponent)
    {
        var (m, r) = (Preconditioner.Multigrid(Named("plate")), Noise(120 * 120));
        Assert.Equal(Math.ScaleB(1, exponent) * (m * r), m * (Math.ScaleB(1, exponent) * r));
    }

    [Theory]
    [InlineData(1e12, "amg")]
    [InlineData(1e30, "amg")]
    [InlineData(1e59, "amg")]
    [InlineData(1e200, "ic")]
    public void Boundary_values_may_be_held_by_a_penalty_of_any_size(double penalty, string expected)
    {
        var a = Graph(100 * 100, ModelProblem.Grid(100, 100), i => i < 100 ? penalty : 0);
        Assert.Equal(expected, Preconditioner.Multigrid(a).Name);
        Assert.InRange(Solved("auto", a, Vec.Ones(a.Rows)).Iterations, 1, expected == "amg" ? 20 : 200);
    }

    [Fact]
    public void Parts_of_a_matrix_may_have_very_different_units()
    {
        var halves = ModelProblem.Grid(100, 100).Where(edge => edge.From / 5_000 == edge.To / 5_000);
        double Unit(int node) => node < 5_000 ? 1e-20 : 1e20;
        var a = Graph(100 * 100, halves.Select(e => (e.From, e.To, Unit(e.From))), i => i % 100 == 0 ? Unit(i) : 0);
        Assert.InRange(Solved("amg", a, Vec.Ones(a.Rows)).Iterations, 1, Solved("ic", a, Vec.Ones(a.Rows)).Iterations / 2);
    }

    [Fact]
    public void Exact_arithmetic_is_refused() =>
        Assert.Throws<ArgumentException>(() => Preconditioner.Multigrid(DenseMat.Of(new Rational[,] { { 1 } })));
}
