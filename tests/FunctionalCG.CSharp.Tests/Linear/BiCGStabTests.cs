using FunctionalCG.CSharp.Tests.Preconditioning;
using static FunctionalCG.CSharp.Tests.Linear.FamilyProblems;

namespace FunctionalCG.CSharp.Tests.Linear;

public sealed class BiCGStabTests
{
    [Theory]
    [InlineData(0.1, false)]
    [InlineData(1, false)]
    [InlineData(10, true)]
    public void It_solves_convection_and_shifts_unstable_factors(double peclet, bool isShifted)
    {
        // Large enough for the factors to be shared among threads.
        var (a, b) = (Convection(100, peclet), Problems.Noise(10_000));
        var result = BiCGStab.Solve(a, b);
        AssertSolves(a, b, result, 80);
        Assert.Equal(isShifted, result.Message.Contains("shifted", StringComparison.Ordinal));
        AssertSolves(-a, b, BiCGStab.Solve(-a, b, preconditioner: Preconditioner.SignedJacobi(-a)), 1000);
    }

    [Theory]
    [InlineData(1e-200, 1)]
    [InlineData(1e200, 1)]
    [InlineData(1, 1e-200)]
    [InlineData(1e200, 1e200)]
    public void No_scale_is_out_of_range(double ofA, double ofB)
    {
        var (a, b) = (Convection(8, 0.5), Problems.Noise(64));
        foreach (var m in new[] { null, Preconditioner.None(a) })
            Assert.InRange(
                Problems.RelativeResidual(a, b, ofA / ofB * BiCGStab.Solve(ofA * a, ofB * b, preconditioner: m).X), 0, 1e-8);
    }

    [Theory]
    [InlineData(6)]
    [InlineData(60)]
    public void The_factors_agree_with_the_matrix_on_its_pattern(int size)
    {
        // A full first row and column, and a pattern that is not symmetric.
        var a = SparseMat.FromTriplets(size, size, Enumerable.Range(0, size).SelectMany(i => new (int, int, Rational)[]
        {
            (i, i, 8), (i, (2 * i + 1) % size, -1), (0, i, 1), (i, 0, 2),
        }));
        var inverse = Preconditioner.IncompleteLU(a);

        // Column j of M solves M⁻¹m = eⱼ, and is A's column apart from the fill.
        var m =
            DenseMat.Generate(size, size, (i, j) => (double)(inverse * Vec.Generate(size, k => (Rational)(k == j ? 1 : 0)))[i]);
        foreach (var column in a.Triplets().GroupBy(entry => entry.Column).Take(6))
        {
            var ofM = BiCGStab.Solve(m, Vec.Generate(size, i => i == column.Key ? 1.0 : 0), 1e-13).X;
            Assert.All(column, entry => Assert.Equal((double)entry.Value, ofM[entry.Row], 1e-9));
        }
    }

    [Fact]
    public void It_goes_on_after_each_kind_of_breakdown()
    {
        // rᵀAr = 0 at once; ρ = 0 after one step; ω = 0 at every step.
        Rational[][,] matrices =
        [
            new Rational[,] { { 0, 1, 0 }, { 1, 0, 0 }, { 0, 0, 1 } },
            new Rational[,] { { 1, 0, 0 }, { 1, 2, 0 }, { 1, 1, 4 } },
            new Rational[,] { { 0, 1 }, { -1, 0 } },
        ];
        foreach (var a in matrices.Select(SparseMat.Of))
        {
            var b = Vec.Generate(a.Rows, i => (Rational)(i == 0 ? 1 : 0));
            Assert.Equal(b, a * BiCGStab.Iterate(LinearSystem.General(a, b)).Until(Stop.After(5)).Run().X);
        }
    }

    [Fact]
    public void A_skew_symmetric_matrix_is_solved_or_named()
    {
        var (a, b) = (Skew(40), Problems.Noise(1600));
        AssertSolves(a, b, BiCGStab.Solve(a, b), 1000);
        var plain = BiCGStab.Solve(a, b, preconditioner: Preconditioner.None(a));
        Assert.Contains("skew-symmetric", plain.Message, StringComparison.Ordinal);
        AssertAdvisesLeastSquares(a, b, plain, 20);
    }

    [Fact]
    public void A_singular_system_is_solved_or_ends_soon()
    {
        var (a, b) =
            (SparseMat.Diagonal(Vec.Generate(100, i => 1.0 + i % 3)) * Floating(10), Problems.Noise(100) + Vec.Ones(100));
        AssertSolves(a, a * b, BiCGStab.Solve(a, a * b), 30);
        AssertAdvisesLeastSquares(a, b, BiCGStab.Solve(a, b), 5_000);
        var rankOne = SparseMat.Of(new double[,] { { 0, 1 }, { 0, 0 } });
        AssertAdvisesLeastSquares(rankOne, [0.0, 1.0], BiCGStab.Solve(rankOne, Vec.Of(0.0, 1.0)), 5_000);
    }

    [Theory]
    [InlineData("jpwh_991", 15)]
    [InlineData("west0067", 100)]
    public void It_solves_public_matrices(string name, int mostSteps)
    {
        var a = Public(name);
        foreach (var b in new[] { Vec.Ones(a.Rows), a * Vec.Ones(a.Rows) }) AssertSolves(a, b, BiCGStab.Solve(a, b), mostSteps);
    }

    [Fact]
    public void Without_a_preconditioner_west0067_ends_with_advice_that_works()
    {
        var (a, b) = (Public("west0067"), Vec.Ones(67));
        AssertAdvisesLeastSquares(a, b, BiCGStab.Solve(a, b, preconditioner: Preconditioner.None(a)), 5_000);
    }
}
