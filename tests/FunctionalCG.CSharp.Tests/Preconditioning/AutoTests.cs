using static FunctionalCG.CSharp.Tests.Preconditioning.Problems;

namespace FunctionalCG.CSharp.Tests.Preconditioning;

public class AutoTests
{
    [Theory]
    [InlineData("plate", "amg")]
    [InlineData("jumps", "amg")]
    [InlineData("floating", "amg")]
    [InlineData("islands", "amg")]
    [InlineData("shuffled", "amg")]
    [InlineData("hub", "amg")]
    [InlineData("line", "ic")]
    [InlineData("heat", "jacobi")]
    [InlineData("expander", "jacobi")]
    public void The_choice_follows_the_kind_of_matrix(string problem, string expected) =>
        Assert.Equal(expected, Preconditioner.Auto(Named(problem)).Name);

    [Fact]
    public void A_thin_plate_is_factored() => Assert.Equal("cholesky", Preconditioner.Auto(Biharmonic(60)).Name);

    [Fact]
    public void A_bulky_solid_gets_multigrid()
    {
        var a = Structure.Bricks(20, 20, 20).A;
        Assert.Equal("amg", Preconditioner.Auto(a).Name);
    }

    [Theory]
    [InlineData(1e-10, "cholesky")]
    [InlineData(100, "jacobi")]
    public void A_dense_matrix_is_factored_unless_it_is_easy(double jitter, string expected)
    {
        var a = DenseMat.Generate(300, 300, (i, j) => Math.Exp(-(i - j) * (i - j) / 200.0) + (i == j ? jitter : 0));
        Assert.Equal(expected, Preconditioner.Auto(a).Name);
    }

    [Fact]
    public void A_system_that_people_would_watch_keeps_its_plain_steps()
    {
        var a = ModelProblem.Poisson(30, 30);
        var plain = ConjugateGradient.Solve(a, Noise(a.Rows), preconditioner: Preconditioner.Jacobi(a));
        Assert.Equal(plain.X, ConjugateGradient.Solve(a, Noise(a.Rows)).X);
    }

    [Fact]
    public void Small_exact_and_indefinite_matrices_get_the_plainest()
    {
        Assert.Equal("jacobi", Preconditioner.Auto(ModelProblem.Poisson(5, 5)).Name);
        Assert.Equal("jacobi", Preconditioner.Auto(Map(Named("plate"), (_, _, value) => (Rational)(int)value)).Name);
        Assert.Equal("none", Preconditioner.Auto(Map(Named("plate"), (_, _, value) => -value)).Name);
    }

    [Fact]
    public void Solve_chooses_and_reports_its_choice()
    {
        var a = Named("plate");
        var result = ConjugateGradient.Solve(a, Vec.Ones(a.Rows));
        Assert.Equal("amg", Assert.IsType<Preconditioner<double>>(result.State.System.Preconditioner, exactMatch: false).Name);
        Assert.Contains("multigrid", result.Message, StringComparison.Ordinal);
    }
}
