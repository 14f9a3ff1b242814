using FunctionalCG.CSharp.Tests.Preconditioning;
using static FunctionalCG.CSharp.Tests.Linear.FamilyProblems;

namespace FunctionalCG.CSharp.Tests.Linear;

public sealed class MinresTests
{
    [Theory]
    [InlineData("shifted", 10)]
    [InlineData("negative", 10)]
    [InlineData("saddle", 150)]
    [InlineData("saddle in other units", 150)]
    public void It_solves_what_CG_refuses(string name, int stepsByDefault)
    {
        var a = name switch
        {
            "shifted" => Shifted(30, 0.5),
            "negative" => -Shifted(30, 0),
            _ => SaddlePoint(30, name == "saddle" ? 1 : 1e-3),
        };
        var b = a * Problems.Noise(a.Rows);
        Assert.Contains(
            name == "negative" ? "--negate" : "Minres.Solve", ConjugateGradient.Solve(a, b).Message, StringComparison.Ordinal);
        AssertSolves(a, b, Minres.Solve(a, b), stepsByDefault);
        AssertSolves(a, b, Minres.Solve(a, b, preconditioner: Preconditioner.AbsoluteJacobi(a)), 600);
    }

    [Theory]
    [InlineData(1e-200, 1)]
    [InlineData(1e200, 1)]
    [InlineData(1, 1e-200)]
    [InlineData(1e200, 1e200)]
    public void No_scale_is_out_of_range(double ofA, double ofB)
    {
        var (a, b) = (Shifted(8, 1.5), Problems.Noise(64));
        var result = Minres.Solve(ofA * a, ofB * b, preconditioner: Preconditioner.None(a));
        Assert.InRange(Problems.RelativeResidual(a, b, ofA / ofB * result.X), 0, 1e-8);
    }

    [Fact]
    public void The_residual_never_rises_and_float_converges()
    {
        var (a, b) = (Shifted(12, 1.5), Problems.Noise(144));
        double[] norms = [.. Minres.Iterate(LinearSystem.Of(a, b)).Take(60).Select(state => (b - a * state.X).Norm())];
        Assert.All(norms.Zip(norms.Skip(1)), pair => Assert.InRange(pair.Second, 0, pair.First * (1 + 1e-12)));
        var single = Problems.Map(a, (_, _, entry) => (float)entry);
        Assert.True(Minres.Solve(single, Vec.Ones<float>(144), preconditioner: Preconditioner.None(single)).Converged);
        Assert.True(Minres.Solve(single, Vec.Ones<float>(144)).Converged);
    }

    [Fact]
    public void A_huge_row_does_not_hide_the_others()
    {
        var (a, x) = (Shifted(10, 1.5) + SparseMat.FromTriplets(100, 100, [(0, 0, 1e12)]), Problems.Noise(100));
        Assert.InRange((Minres.Solve(a, a * x, preconditioner: Preconditioner.AbsoluteJacobi(a)).X - x).Norm(), 0, 1e-4);
        Assert.InRange((BiCGStab.Solve(a, a * x).X - x).Norm(), 0, 1e-4);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(10)]
    [InlineData(60)]
    public void A_singular_system_is_solved_or_called_inconsistent(int side)
    {
        var (a, b) = (Floating(side), Problems.Noise(side * side) + Vec.Ones(side * side));
        AssertSolves(a, a * b, Minres.Solve(a, a * b), 10);
        var result = Minres.Solve(a, b);
        Assert.Equal(Outcome.Inconsistent, result.Outcome);
        AssertAdvisesLeastSquares(a, b, result, 10 * side);
    }

    [Fact]
    public void A_nearly_singular_matrix_is_not_called_singular()
    {
        var a = SparseMat.Diagonal<double>([1, -1, 1e-9, -1e-9, 0.5, -0.5]);
        Assert.True(Minres.Solve(a, Vec.Ones(6), 1e-6, preconditioner: Preconditioner.None(a)).Converged);
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(-100)]
    public void An_indefinite_preconditioner_is_named_and_the_advice_works(double entry)
    {
        var (a, b) = (Shifted(5, 2.5), Problems.Noise(25));
        var result = Minres.Solve(a, b, preconditioner: SparseMat.Diagonal(Vec.Generate(25, i => i == 7 ? entry : 1)));
        Assert.Equal(Outcome.BadPreconditioner, result.Outcome);
        Assert.Contains("AbsoluteJacobi", result.Message, StringComparison.Ordinal);
        AssertSolves(a, b, Minres.Solve(a, b, preconditioner: Preconditioner.AbsoluteJacobi(a)), 50);
    }

    [Fact]
    public void A_nonsymmetric_matrix_is_sent_to_BiCGStab() => Assert.Contains(
        "BiCGStab.Solve",
        Assert.Throws<ArgumentException>(() => Minres.Solve(Convection(4, 0.5), Vec.Ones(16))).Message,
        StringComparison.Ordinal);

    [Fact]
    public void It_solves_an_optimal_control_problem_to_which_BiCGStab_sends_it()
    {
        var a = Public("tumorAntiAngiogenesis_2");
        foreach (var b in new[] { Vec.Ones(a.Rows), a * Vec.Ones(a.Rows) }) AssertSolves(a, b, Minres.Solve(a, b), 300);
        Assert.Contains("Minres.Solve", BiCGStab.Solve(a, Vec.Ones(a.Rows)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Flexible_CG_takes_an_inner_solve()
    {
        var (a, b) = (Shifted(40, 0), Problems.Noise(1600));
        var inner =
            LinearOperator.Of<double>(a.Rows, r => ConjugateGradient.Iterate(LinearSystem.Of(a, r)).Until(Stop.After(8)).Run().X);
        AssertSolves(a, b, FlexibleConjugateGradient.Solve(a, b, preconditioner: inner), 30);
    }
}
