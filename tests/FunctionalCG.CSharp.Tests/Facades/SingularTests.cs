using System.Globalization;
using FunctionalCG.CSharp.Tests.Preconditioning;
using static FunctionalCG.CSharp.Tests.Facades.Assembled;

namespace FunctionalCG.CSharp.Tests.Facades;

/// <summary>Floating bodies, with rounded loads or entries, and with or without a declared null space.</summary>
public class SingularTests
{
    private static readonly Vec<double> RoundedB = [0.333333, 0.333333, -0.666667];

    private static readonly SparseMat<double> RoundedA =
        Sparse(new[,] { { .333333, -.333333, 0 }, { -.333333, .999999, -.666667 }, { 0, -.666667, .666667 } });

    public static TheoryData<string> EachPreconditioner => BoundaryValueTests.EachPreconditioner;

    public static MatrixTheoryData<string, string> EachBody => BoundaryValueTests.EachBody;

    [Theory, MemberData(nameof(EachPreconditioner))]
    public void RoundedLoadsGiveTheLeastSquaresSolution(string name)
    {
        var result = Solve(name, L, RoundedB);
        Near([4.0 / 9, 1.0 / 9, -5.0 / 9], result, 1e-5, Outcome.Inconsistent);
        Assert.Contains("imbalance of b is 7.07e-7 of its norm, as its entries add up to -1e-6", result.Message);
        Assert.Equal(1e-6 / Math.Sqrt(3), result.ResidualNorm, 1e-12);
        Near([5.0 / 9, -1.0 / 9, -4.0 / 9], Solve(name, L, [1, 0, 0]), 1e-8, Outcome.Inconsistent);
    }

    [Theory, MemberData(nameof(EachPreconditioner))]
    public void RoundedEntriesAreNotBlamedOnTheSign(string name)
    {
        var result = Solve(name, RoundedA, [1, 1, -2]);
        Assert.InRange((WithoutModes(result.X, Vec.Ones(3)) - [3, 0, -3]).Norm(), 0, 1e-5);
        Assert.Contains("singular to the precision of its entries", result.Message);
        Assert.DoesNotContain("sign", result.Message);
    }

    [Theory, MemberData(nameof(EachPreconditioner))]
    public void ADeclaredNullSpaceIsProjectedOut(string name)
    {
        foreach (var (a, b, x) in new (SparseMat<double>, Vec<double>, Vec<double>)[]
            { (L, RoundedB, [4.0 / 9, 1.0 / 9, -5.0 / 9]), (RoundedA, [1, 1, -2], [3, 0, -3]) })
        {
            var system = LinearSystem.Of(a, b) with { NullSpace = [Vec.Ones(3)], Preconditioner = SetUp(name, a) };
            var result = ConjugateGradient.Solve(system with { InitialGuess = [5, 6, 9] });
            Near(x, result, 1e-5);
            Assert.Equal(0, result.X.Sum(), 1e-13);
        }
    }

    [Theory, MemberData(nameof(EachBody))]
    public void AnyImbalanceGivesTheLeastSquaresSolutionOfLeastNorm(string kind, string name)
    {
        var (k, _, modes) = Body(kind);
        var x = WithoutModes(Problems.Noise(k.Rows), modes);
        var push = modes.Aggregate(Vec.Zeros(k.Rows), (sum, mode) => sum + mode / mode.Norm()) * (k * x).Norm();
        foreach (double imbalance in new[] { 1e-7, 1e-4, 1 })
        {
            var result = Solve(name, k, k * x + imbalance * push);
            Assert.InRange(Math.Abs(result.ResidualNorm / (imbalance * push.Norm()) - 1), 0, 0.02);
            Near(x + (modes.Length > 1 ? result.X - WithoutModes(result.X, modes) : 0 * x), result, 1e-5, Outcome.Inconsistent);
            Assert.InRange(result.X.Norm(), 0, 1.5 * x.Norm());
            Assert.InRange(result.Iterations, 0, 4_000);

            var declared = LinearSystem.Of(k, k * x + imbalance * push).WithNullSpace(modes).WithPreconditioner(SetUp(name, k));
            Near(x, ConjugateGradient.Solve(declared), 1e-5);
        }
    }

    [Theory, MemberData(nameof(EachBody))]
    public void EntriesOfSixDigitsGiveTheSolutionToTheirPrecision(string kind, string name)
    {
        var (k, _, modes) = Body(kind);
        var x = WithoutModes(Problems.Noise(k.Rows), modes);

        // Six digits, less those that the condition number costs.
        double tolerance = kind == "chain" ? 0.05 : 3e-3;
        foreach (double bias in new[] { 1 - 1e-6, 1, 1 + 1e-6 })
        {
            var a = Problems.Map(k, (i, j, value) => SixDigits(i == j ? bias * value : value));
            var result = Solve(name, a, k * x);
            Assert.True(result.Outcome is Outcome.Converged or Outcome.Inconsistent, result.Message);
            Assert.True((WithoutModes(result.X, modes) - x).Norm() < tolerance * x.Norm(), result.Message);
            var declared = LinearSystem.Of(a, k * x).WithNullSpace(modes).WithPreconditioner(SetUp(name, a));
            Near(x, ConjugateGradient.Solve(declared), tolerance);
        }
    }

    [Theory, MemberData(nameof(EachPreconditioner))]
    public void EachFloatingPartIsBalancedByItself(string name)
    {
        // 200 paths of five nodes, of which every third is grounded.
        var paths = Enumerable.Range(0, 1000).Where(i => i % 5 < 4).Select(i => (i, i + 1, 1.0 + i % 7));
        var a = Problems.Graph(1000, paths, i => i % 15 == 0 ? 1 : 0);
        var b = Problems.Noise(1000);
        var result = Solve(name, a, b);
        Assert.Equal(Outcome.Inconsistent, result.Outcome);
        Assert.InRange((a * (b - a * result.X)).Norm(), 0, 1e-6 * (a * b).Norm());
        Assert.Contains("133 of its connected parts float", result.Message);
    }

    [Fact]
    public void FunctionsFractionsAndFloatsGetItToo()
    {
        var function = LinearOperator.Of<double>(3, v => L * v);
        Near([5.0 / 9, -1.0 / 9, -4.0 / 9], ConjugateGradient.Solve(function, [1.0, 0, 0]), 1e-8, Outcome.Inconsistent);
        var exact = ConjugateGradient.Solve(Problems.Map(L, (_, _, value) => (Rational)(int)value), Vec.Of<Rational>(1, 0, 0));
        Assert.Equal((Outcome.Inconsistent, "(5/9, -1/9, -4/9)"), (exact.Outcome, exact.X.ToString()));
        var single = ConjugateGradient.Solve(Problems.Map(L, (_, _, value) => (float)value), Vec.Of(1f, 0, 0));
        Assert.Equal(Outcome.Inconsistent, single.Outcome);
        Assert.Equal(5f / 9, single.X[0], 1e-5);
    }

    [Fact]
    public void TheLimitCountsTheStepsOfAllRuns()
    {
        var (k, _, _) = Body("truss");
        var b = Problems.Noise(k.Rows);
        int limit = Solve("jacobi", k, b).Iterations - 5;
        var result = ConjugateGradient.Solve(k, b, maxIterations: limit, preconditioner: Preconditioner.Jacobi(k));
        Assert.Equal((Outcome.IterationLimit, limit), (result.Outcome, result.Iterations));
    }

    [Fact]
    public void ASlightlyIndefiniteMatrixIsNotCalledSingular()
    {
        double lowest = 2 - 2 * Math.Cos(Math.PI / 201);
        var a = ModelProblem.Poisson(200) - (lowest + 2e-6) * SparseMat.Identity(200);
        Assert.Equal(Outcome.NotPositiveDefinite, Solve("jacobi", a, Vec.Ones(200)).Outcome);
    }

    [Fact]
    public void AVectorThatIsNotNullIsRefused()
    {
        var system = LinearSystem.Of(ModelProblem.Poisson(1_000), Vec.Ones(1_000)).WithNullSpace(Vec.Ones(1_000));
        Assert.Contains("not in the null space", Assert.Throws<ArgumentException>(() => ConjugateGradient.Solve(system)).Message);
        Assert.Contains("2 entries", Assert.Throws<ArgumentException>(() => system.WithNullSpace(Vec.Ones(2))).Message);
    }

    [Theory, InlineData(300, false), InlineData(300, true), InlineData(60, false), InlineData(1_000, false)]
    public void ANearlySingularKernelIsSolvedAsWellAsByADirectMethod(int size, bool isSparse)
    {
        var dense = DenseMat.Generate(size, size, (i, j) => Math.Exp(-(i - j) * (i - j) / 200.0) + (i == j ? 1e-10 : 0));
        var b = Vec.Generate(size, i => i % 2 == 0 ? 2.0 : 0);
        var result = ConjugateGradient.Solve(isSparse ? dense.ToSparse() : (LinearOperator<double>)dense, b);
        Assert.True(result.RelativeResidual < 1.6e-4 && result.Iterations < 100, result.Message);
    }

    private static double SixDigits(double value) =>
        double.Parse(value.ToString("G6", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
