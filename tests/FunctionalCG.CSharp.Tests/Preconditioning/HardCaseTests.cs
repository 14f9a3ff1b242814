using static FunctionalCG.CSharp.Tests.Preconditioning.Problems;

namespace FunctionalCG.CSharp.Tests.Preconditioning;

/// <summary>What every preconditioner must cope with.</summary>
public class HardCaseTests
{
    public static TheoryData<string> Kinds => [.. Strong];

    public static MatrixTheoryData<string, int> Copies => new(Strong, [1, 40, 3_000]);

    public static MatrixTheoryData<string, string> Graphs => new(
        Strong, ["cube", "line", "anisotropic", "jumps", "rough", "floating", "islands", "shuffled", "hub", "star", "expander"]);

    public static MatrixTheoryData<string, int> Exponents => new(Strong, [-900, -60, 40, 900]);

    public static MatrixTheoryData<string, double> Shifts => new(Strong, [0.01, 3.9]);

    [Theory]
    [MemberData(nameof(Kinds))]
    public void There_may_be_nothing_to_coarsen(string kind)
    {
        const int N = 50_000;
        var diagonal = SparseMat.FromTriplets(N, N, Enumerable.Range(0, N).Select(i => (i, i, i + 1.0)));
        var dominant = Map(ModelProblem.Poisson(N), (i, j, value) => i == j ? 1000 : value);
        foreach (var a in new[] { diagonal, dominant })
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            _ = SetUp(kind, a);
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, (kind == "cholesky" ? 400L : 200L) * N);
            var result = ConjugateGradient.Solve(a, a * Vec.Ones(N), 1e-13, 5, SetUp(kind, a));
            Assert.True(result.Converged, result.Message);
            Assert.InRange(result.X.Max(x => Math.Abs(x - 1)), 0, 1e-9);
        }

        Assert.Equal(0.5, Solved(kind, SparseMat.Of(new[,] { { 4.0 } }), Vec.Of(2.0)).X[0], 1e-12);
        var empty = SparseMat.Of(new double[0, 0]);
        Assert.True(ConjugateGradient.Solve(empty, Vec.Ones(0), preconditioner: SetUp(kind, empty)).Converged);
    }

    [Theory]
    [MemberData(nameof(Copies))]
    public void A_matrix_may_be_singular_and_disconnected(string kind, int copies)
    {
        (int, int, double)[] edges = [(0, 1, 1), (1, 2, 1), (3, 4, 2)];
        var all = Enumerable.Range(0, copies).SelectMany(c => edges.Select(e => (6 * c + e.Item1, 6 * c + e.Item2, e.Item3)));
        var a = Graph(6 * copies, all, i => i % 6 == 5 ? 5 : 0);
        double[] block = [1, 1, -2, 4, -4, 10];
        var x = Solved(kind, a, Vec.Generate(a.Rows, i => block[i % 6])).X;
        for (int i = 0; i < a.Rows; i += 6)
            Assert.Equal([1, 2, 2, 2], [x[i] - x[i + 1], x[i + 1] - x[i + 2], x[i + 3] - x[i + 4], x[i + 5]], Within(1e-6));
    }

    [Theory]
    [MemberData(nameof(Graphs))]
    public void Every_kind_of_graph_is_solved(string kind, string problem) => Solved(kind, Named(problem));

    [Theory]
    [MemberData(nameof(Exponents))]
    public void Scaling_the_matrix_by_a_power_of_four_scales_the_answer_exactly(string kind, int exponent)
    {
        var a = ModelProblem.Poisson(70, 70);
        var scaled = Map(a, (_, _, value) => Math.ScaleB(value, exponent));
        var b = Noise(a.Rows);
        Assert.Equal(Solved(kind, a, b).X.Select(x => Math.ScaleB(x, -exponent)), Solved(kind, scaled, b).X);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Float_and_dense_matrices_serve_too(string kind)
    {
        var single = Map(ModelProblem.Poisson(70, 70), (_, _, value) => (float)value);
        var b = Vec.Of([.. Noise(single.Rows).Select(entry => (float)entry)]);
        Assert.True(ConjugateGradient.Solve(single, b, preconditioner: SetUp(kind, single)).Converged);
        var dense = DenseMat.Of(ModelProblem.Poisson(16, 16).ToArray());
        Assert.True(ConjugateGradient.Solve(dense, Vec.Ones(256), preconditioner: SetUp(kind, dense)).Converged);
    }

    [Theory]
    [MemberData(nameof(Shifts))]
    public void An_indefinite_matrix_is_blamed_and_the_preconditioner_is_not(string kind, double shift)
    {
        var a = Map(ModelProblem.Poisson(100, 100), (i, j, value) => i == j ? value - shift : value);
        var result = ConjugateGradient.Solve(a, Vec.Ones(a.Rows), preconditioner: SetUp(kind, a));
        Assert.Equal(Outcome.NotPositiveDefinite, result.Outcome);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Currents_that_do_not_balance_are_inconsistent(string kind)
    {
        var a = Named("floating");
        var result = ConjugateGradient.Solve(a, Vec.Generate(a.Rows, i => i == 0 ? 1.0 : 0), preconditioner: SetUp(kind, a));
        Assert.Equal(Outcome.Inconsistent, result.Outcome);
        Assert.InRange(result.RelativeResidual, 0, 1);
    }

    [Theory]
    [InlineData("ssor")]
    [InlineData("ic")]
    [InlineData("amg")]
    public void Bad_input_is_named(string kind)
    {
        string Refusal(LinearOperator<double> a) => Assert.Throws<ArgumentException>(() => SetUp(kind, a)).Message;
        Assert.Contains("row 2", Refusal(SparseMat.Of(new double[,] { { 2, 1 }, { 1, 0 } })), StringComparison.Ordinal);
        Assert.Contains("row 1", Refusal(SparseMat.Of(new double[,] { { -2, 0 }, { 0, 1 } })), StringComparison.Ordinal);
        Assert.Contains("symmetric", Refusal(SparseMat.Of(new double[,] { { 2, 3 }, { 0, 2 } })), StringComparison.Ordinal);
        Assert.Contains("square", Refusal(SparseMat.Of(new double[,] { { 2, 3 } })), StringComparison.Ordinal);
        Assert.Contains("entries", Refusal(Preconditioner.Jacobi(Vec.Ones(2))), StringComparison.Ordinal);
    }

    private static Func<double, double, bool> Within(double tolerance) => (x, y) => Math.Abs(x - y) <= tolerance;
}
