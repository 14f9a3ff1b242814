using FunctionalCG.CSharp.Tests.Preconditioning;
using static FunctionalCG.CSharp.Tests.Facades.Assembled;

namespace FunctionalCG.CSharp.Tests.Facades;

/// <summary>Boundary values by penalty, by replaced rows and by declaration all give the same x.</summary>
public class BoundaryValueTests
{
    public static TheoryData<string> EachPreconditioner => [.. Preconditioners];

    public static MatrixTheoryData<string, string> EachBody => new(["chain", "grid", "cube", "truss"], Preconditioners);

    [Theory, MemberData(nameof(EachPreconditioner))]
    public void APenaltyDoesNotHideTheInterior(string name)
    {
        var a = Problems.Map(ModelProblem.Poisson(5), (i, j, value) => i == j && i % 4 == 0 ? 1e20 : value);
        Vec<double> b = [2e21, 0, 0, 0, 1e22];
        Near([20, 40, 60, 80, 100], Solve(name, a, b), 1e-7);
        Near([20, 40, 60, 80, 100], Solve(name, a.ToDense(), b), 1e-7);
    }

    [Fact]
    public void ACallersOwnCriterionKeepsItsMeaning()
    {
        var a = Problems.Map(ModelProblem.Poisson(5), (i, j, value) => i == j && i % 4 == 0 ? 1e20 : value);
        var system = LinearSystem.Of(a, [2e21, 0, 0, 0, 1e22]);
        Near([20, 0, 0, 0, 100], ConjugateGradient.Solve(system, Stop.RelativeResidual(1e-8)), 1e-12);
        Near([20, 40, 60, 80, 100], ConjugateGradient.Solve(system, Stop.ScaledResidual(1e-8)), 1e-7);
    }

    [Theory, MemberData(nameof(EachBody))]
    public void AnyPenaltyGivesSixDigits(string kind, string name)
    {
        var (k, boundary, _) = Body(kind);
        var (loads, values) = (1e-3 * Problems.Noise(k.Rows), Problems.Noise(boundary.Length, 2).Map(v => 20 + 50 * v));
        foreach (double penalty in new[] { 1e6, 1e9, 1e12, 1e16, 1e20, 1e25, 1e30 })
        {
            foreach (var fixedAt in new[] { values, 0 * values })
            {
                var a = k + SparseMat.Diagonal(Scatter(k.Rows, boundary, penalty * Vec.Ones(boundary.Length)));
                var b = loads + Scatter(k.Rows, boundary, penalty * fixedAt);
                var factor = Preconditioner.Cholesky(a);
                Near(penalty < 1e12 ? factor * b : Exact(k, loads, boundary, fixedAt), Solve(name, a, b), 1e-6);
            }
        }
    }

    [Theory, InlineData(60), InlineData(100), InlineData(150)]
    public void ScalingAsksForNothingThatRoundingForbids(int elements)
    {
        // A cantilever in millimetres, whose rows for deflections and for slopes differ in size.
        const double H = 1e3;
        double[,] beam =
        {
            { 12, 6 * H, -12, 6 * H }, { 6 * H, 4 * H * H, -6 * H, 2 * H * H },
            { -12, -6 * H, 12, -6 * H }, { 6 * H, 2 * H * H, -6 * H, 4 * H * H },
        };
        var entries =
            from e in Enumerable.Range(0, elements)
            from k in Enumerable.Range(0, 16)
            select (2 * e + k / 4, 2 * e + k % 4, beam[k / 4, k % 4]);
        var a = SparseMat.FromTriplets(2 * elements + 2, 2 * elements + 2, entries).Submatrix(2.., 2..);
        var system = LinearSystem.Of(a, Scatter(a.Rows, [a.Rows - 1], [1])).WithPreconditioner(Preconditioner.Cholesky(a));
        Near(ConjugateGradient.Solve(system, Stop.RelativeResidual(1e-8)).X, ConjugateGradient.Solve(system), 1e-6);
    }

    [Fact]
    public void APenaltyInsideAFunctionIsFoundToo()
    {
        var (k, boundary, _) = Body("grid");
        var values = Problems.Noise(boundary.Length).Map(v => 2 + v);
        var a = k + SparseMat.Diagonal(Scatter(k.Rows, boundary, 1e20 * Vec.Ones(boundary.Length)));
        var (function, b) = (LinearOperator.Of<double>(a.Rows, v => a * v), Scatter(k.Rows, boundary, 1e20 * values));
        foreach (var m in new[] { Preconditioner.Jacobi(a.Diagonal()), null })
            Near(Exact(k, 0 * b, boundary, values), ConjugateGradient.Solve(function, b, preconditioner: m), 1e-6);
    }

    [Theory, MemberData(nameof(EachPreconditioner))]
    public void ARowWithOnlyItsDiagonalFixesItsUnknown(string name)
    {
        var a = Sparse(new double[,] { { 1, 0, 0, 0 }, { -1, 2, -1, 0 }, { 0, -1, 2, -1 }, { 0, 0, 0, 1 } });
        Near([3, 5, 7, 9], Solve(name, a, [3, 0, 0, 9]), 1e-12);
        Near([3, 5, 7, 9], Solve(name, a.ToDense(), [3, 0, 0, 9]), 1e-12);
        var system = LinearSystem.Of(a, [3.0, 0, 0, 9]) with { Preconditioner = SetUp(name, a) };
        Near([3, 5, 7, 9], ConjugateGradient.Iterate(system).Until(Stop.RelativeResidual(1e-12)).Run(), 1e-11);
    }

    [Theory, MemberData(nameof(EachBody))]
    public void ReplacedRowsAreEliminatedInAnyUnits(string kind, string name)
    {
        var (k, boundary, _) = Body(kind);
        var (loads, values) = (1e-3 * Problems.Noise(k.Rows), Problems.Noise(boundary.Length, 2).Map(v => 20 + 50 * v));
        var (exact, isFixed) = (Exact(k, loads, boundary, values), boundary.ToHashSet());
        foreach (double stiffness in new[] { 1e-12, 1, 1e3, 2e11 })
        {
            var a = Problems.Map(k, (i, j, value) => !isFixed.Contains(i) ? stiffness * value : i == j ? 1 : 0);
            var b = Vec.Generate(k.Rows, i => isFixed.Contains(i) ? exact[i] : stiffness * loads[i]);
            var result = Solve(name, a, b);
            Near(exact, result, 1e-6);
            Assert.Equal(values, result.X.Subvector(boundary));
            if (stiffness <= 1e3) Assert.InRange(Problems.RelativeResidual(a, b, result.X), 0, 1.05e-8);
        }
    }

    [Fact]
    public void LargeValuesInDecoupledRowsDoNotHideTheRest()
    {
        var inner = ModelProblem.Poisson(20, 20);
        var a = SparseMat.FromTriplets(401, 401, inner.Triplets().Append((400, 400, 1.0)));
        var x = Problems.Noise(400);
        var result = ConjugateGradient.Solve(a, [.. inner * x, 1e12]);
        Assert.Equal(1e12, result.X[400]);
        Assert.InRange((result.X[..400] - x).Norm() / x.Norm(), 0, 1e-6);
    }

    [Theory, MemberData(nameof(EachBody))]
    public void DeclaredUnknownsKeepTheirValuesAndHaveReactions(string kind, string name)
    {
        var (k, boundary, modes) = Body(kind);
        var (loads, values) = (Problems.Noise(k.Rows), Problems.Noise(boundary.Length, 2));
        var system = LinearSystem.Of(k, loads).Fix(boundary, values) with { Preconditioner = SetUp(name, k) };
        var result = ConjugateGradient.Solve(system);
        Near(Exact(k, loads, boundary, values), result, 1e-6);
        Assert.Equal(values, result.X.Subvector(boundary));
        Assert.Equal(result.Reactions, Scatter(k.Rows, boundary, (k * result.X - loads).Subvector(boundary)));
        Assert.Equal(-loads.Dot(modes[0]), result.Reactions.Dot(modes[0]), 1e-5);
    }

    [Fact]
    public void AnyMethodOperatorAndScalarTakesFixedUnknowns()
    {
        var function = LinearOperator.Of<double>(3, v => L * v);
        Near([1, 2.5, 3], ConjugateGradient.Solve(LinearSystem.Of(function, [0.0, 1, 0]).Fix([0, 2], [1, 3])), 1e-12);
        var states = SteepestDescent.Iterate(LinearSystem.Of(L, [0.0, 1, 0]).Fix(0, 7).Fix(0, 1));
        Near([1, 2, 2], states.Until(Stop.RelativeResidual(1e-10)).Run(), 1e-9);

        var exact = Problems.Map(L, (_, _, value) => (Rational)(int)value);
        var result = ConjugateGradient.Solve(LinearSystem.Of(exact, Vec.Of<Rational>(0, 1, 0)).Fix([0, 2], [0, 2]));
        Assert.Equal(("(0, 3/2, 2)", "(-3/2, 0, 1/2)"), (result.X.ToString(), result.Reactions.ToString()));
    }

    [Fact]
    public void NothingLeftToSolveIsNoFault()
    {
        Near([1, 2, 4], ConjugateGradient.Solve(LinearSystem.Of(L, [5.0, 5, 5]).Fix([0, 1, 2], [1, 2, 4])), 0);
        var atRest = LinearSystem.Of(L, [0.0, 0, 0]).Fix(0, 0) with { InitialGuess = Vec.Ones(3) };
        Assert.Equal((true, Vec.Zeros(3)), (ConjugateGradient.Solve(atRest).Converged, ConjugateGradient.Solve(atRest).X));
    }

    [Fact]
    public void BadDeclarationsAreNamed()
    {
        var system = LinearSystem.Of(L, [0.0, 1, 0]);
        Assert.Contains("3", Assert.ThrowsAny<ArgumentException>(() => system.Fix(3, 1)).Message);
        Assert.Contains("unknown 2 is NaN", Assert.Throws<ArgumentException>(() => system.Fix(2, double.NaN)).Message);
        Assert.Contains("2 unknowns to fix, but 1", Assert.Throws<ArgumentException>(() => system.Fix([0, 1], [1])).Message);
        Assert.ThrowsAny<ArgumentException>(() => ConjugateGradient.Prepare(L, fixedUnknowns: [-1]));
    }
}
