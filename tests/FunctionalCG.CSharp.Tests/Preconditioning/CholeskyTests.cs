using static FunctionalCG.CSharp.Tests.Preconditioning.Problems;

namespace FunctionalCG.CSharp.Tests.Preconditioning;

public class CholeskyTests
{
    [Theory]
    [InlineData("cube")]
    [InlineData("line")]
    [InlineData("anisotropic")]
    [InlineData("shuffled")]
    [InlineData("hub")]
    [InlineData("star")]
    [InlineData("heat")]
    public void The_factor_solves_by_itself(string problem)
    {
        var a = Named(problem);
        var b = a * Noise(a.Rows);
        Assert.InRange(RelativeResidual(a, b, Preconditioner.Cholesky(a) * b), 0, 1e-12);
    }

    // Sizes on each side of a register, a tile, and a panel.
    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    [InlineData(8)]
    [InlineData(17)]
    [InlineData(120)]
    [InlineData(121)]
    [InlineData(503)]
    public void A_dense_matrix_is_factored(int size)
    {
        var a = DenseMat.Generate(size, size, (i, j) => Math.Exp(-Math.Abs(i - j) / 7.0));
        var x = Noise(size);
        Assert.InRange((Preconditioner.Cholesky(a) * (a * x) - x).Norm(), 0, 1e-11);
    }

    [Fact]
    public void Over_fractions_CG_ends_in_one_step()
    {
        var a = Map(Biharmonic(6), (_, _, value) => (Rational)(int)value);
        var x = Vec.Generate(a.Rows, i => new Rational(i % 7 - 3, 1 + i % 3));
        var result = ConjugateGradient.Solve(a, a * x, preconditioner: Preconditioner.Cholesky(a));
        Assert.Equal((Outcome.Converged, 1), (result.Outcome, result.Iterations));
        Assert.Equal(x, result.X);
    }

    [Theory]
    [InlineData("floating", "1 null pivot")]
    [InlineData("islands", "18 null pivots")]
    public void Each_floating_component_is_grounded(string problem, string expected)
    {
        var a = Graph(Named(problem).Rows, Edges(Named(problem)), i => i >= 120 * 120 ? 1 : 0);
        Assert.EndsWith(expected, Preconditioner.Cholesky(a).Description, StringComparison.Ordinal);
        Assert.InRange(Solved("cholesky", a).Iterations, 1, 2);
    }

    [Fact]
    public void A_zero_that_is_stored_on_one_side_only_does_no_harm()
    {
        var plate = Biharmonic(40);
        var zeros = Enumerable.Range(0, plate.Rows).Select(i => (i, i * 37 % plate.Rows, 0.0));
        var a = SparseMat.FromTriplets(plate.Rows, plate.Rows, plate.Triplets().Concat(zeros));
        Assert.Equal(1, Solved("cholesky", a).Iterations);
    }

    [Theory]
    [InlineData(1, 0, -4)]
    [InlineData(1, 2, 1)]
    [InlineData(0, 1, 0)]
    [InlineData(-2, 1, -2)]
    public void An_indefinite_matrix_is_found_out(double first, double coupling, double last)
    {
        var a = SparseMat.Of(new[,] { { first, coupling }, { coupling, last } });
        var result = ConjugateGradient.Solve(a, Vec.Of(3.0, 1), preconditioner: Preconditioner.Cholesky(a));
        Assert.Equal(Outcome.NotPositiveDefinite, result.Outcome);
    }

    // A random graph has no small separator, so its factor is nearly dense.
    [Fact]
    public void A_factor_past_the_limit_is_refused_and_the_automatic_choice_takes_another()
    {
        const int Size = 250_000;
        var random = new Random(3);
        var a = Graph(Size, Enumerable.Range(0, 5 * Size).Select(k => (k / 5, random.Next(Size), 1.0)), _ => 1e-4);
        Assert.Contains(
            "limit", Assert.Throws<ArgumentException>(() => Preconditioner.Cholesky(a)).Message, StringComparison.Ordinal);
        Assert.NotEqual("cholesky", Preconditioner.Auto(a).Name);
    }

    [Fact]
    public void Set_up_can_be_cancelled() =>
        Assert.Throws<OperationCanceledException>(() => Preconditioner.Cholesky(Named("plate"), new(canceled: true)));

    private static IEnumerable<(int, int, double)> Edges(SparseMat<double> a) =>
        a.Triplets().Where(entry => entry.Row < entry.Column).Select(entry => (entry.Row, entry.Column, 0.1 + entry.Row % 3));
}
