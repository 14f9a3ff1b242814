using FunctionalCG.CSharp.Tests.Preconditioning;
using static FunctionalCG.CSharp.Tests.Facades.Assembled;

namespace FunctionalCG.CSharp.Tests.Facades;

/// <summary>Each test gets a message that suggests something, follows the suggestion, and has the right answer.</summary>
public class AdviceTests
{
    private static readonly SparseMat<double> Plate = Problems.Biharmonic(24);
    private static readonly Vec<double> X = Problems.Noise(Plate.Rows), S = [1, -2, 3];

    [Fact]
    public void ATriangleIsMirrored()
    {
        var upper = Problems.Map(T, (i, j, v) => i <= j ? v : 0);
        foreach (var triangle in new[] { upper, upper.Transpose() })
        {
            Refused(() => ConjugateGradient.Solve(triangle, T * S), "triangular", "SparseMat.FromTriangle");
            Near(S, ConjugateGradient.Solve(SparseMat.FromTriangle(triangle), T * S), 1e-12);
        }
    }

    [Fact]
    public void ANonsymmetricMatrixGoesToAnotherMethod()
    {
        var a = Problems.Map(ModelProblem.Poisson(24, 24), (i, j, value) => j == i + 1 ? 0.5 * value : value);
        Refused(() => ConjugateGradient.Solve(a, a * X), "(1,2)", "BiCGStab.Solve", "least squares");
        Near(X, BiCGStab.Solve(a, a * X), 1e-6);
        Assert.InRange((LeastSquares.Solve(a, a * X).X - X).Norm(), 0, 1e-5 * X.Norm());

        var tall = a.Submatrix(.., ..3);
        Refused(() => ConjugateGradient.Solve(tall, tall * S), "square", "least squares");
        Assert.InRange((LeastSquares.Solve(tall, tall * S).X - S).Norm(), 0, 1e-7);
    }

    [Fact]
    public void ANegativeMatrixIsNegated()
    {
        // The second is u'' = f as it is usually written, with identity rows at the ends.
        var line = Sparse(new double[,] { { 1, 0, 0, 0 }, { 1, -2, 1, 0 }, { 0, 1, -2, 1 }, { 0, 0, 0, 1 } });
        foreach (var (a, x) in new[] { (-T, S), (line, [3, 4, 7, 9]), (-ModelProblem.Poisson(24, 24), X) })
        {
            Says(ConjugateGradient.Solve(a, a * x), Outcome.NotPositiveDefinite, "whole diagonal is negative", "Solve(-a, -b)");
            Near(x, ConjugateGradient.Solve(-a, -(a * x)), 1e-6);
        }

        Refused(() => Preconditioner.IncompleteCholesky(-T), "whole diagonal is negative", "-a and -b");
        var function = LinearOperator.Of<double>(3, v => -(T * v));
        Says(ConjugateGradient.Solve(function, function * S), Outcome.NotPositiveDefinite, "Solve(-a, -b)");
        Near(S, ConjugateGradient.Solve(-function, -(function * S)), 1e-12);
    }

    [Fact]
    public void AnIndefiniteMatrixGoesToMinres()
    {
        var a = ModelProblem.Poisson(24, 24) - 0.3 * SparseMat.Identity(X.Length);
        Says(ConjugateGradient.Solve(a, a * X), Outcome.NotPositiveDefinite, "Minres.Solve");
        Near(X, Minres.Solve(a, a * X), 1e-5);
    }

    [Fact]
    public void AnInconsistentSystemIsSolvedFixedOrDeclared()
    {
        var system = LinearSystem.Of(L, [1.0, 0, 0]);
        Vec<double> leastSquares = [5.0 / 9, -1.0 / 9, -4.0 / 9];
        Says(ConjugateGradient.Solve(system, Stop.RelativeResidual(1e-8)), Outcome.Inconsistent, "default criterion");
        Near(leastSquares, ConjugateGradient.Solve(system), 1e-12, Outcome.Inconsistent);
        Says(ConjugateGradient.Solve(system), Outcome.Inconsistent, "Fix enough unknowns", "WithNullSpace(Vec.Ones(n))");
        Near([2, 1, 0], ConjugateGradient.Solve(system.Fix(2, 0)), 1e-12);
        Near(leastSquares, ConjugateGradient.Solve(system.WithNullSpace(Vec.Ones(3))), 1e-12);
    }

    [Theory]
    [InlineData("none", "the automatic choice or Cholesky", "auto cholesky")]
    [InlineData("jacobi", "Cholesky as the preconditioner, or multigrid", "cholesky amg")]
    [InlineData("ssor", "Cholesky as the preconditioner, or multigrid", "cholesky amg")]
    [InlineData("ic", "Cholesky as the preconditioner, or multigrid", "cholesky amg")]
    public void AStrongerPreconditionerFinishesWithinTheSameLimit(string weak, string advice, string stronger)
    {
        var a = ModelProblem.Poisson(120, 120);
        var x = Problems.Noise(a.Rows);
        var slow = ConjugateGradient.Solve(a, a * x, maxIterations: 35, preconditioner: SetUp(weak, a));
        Says(slow, Outcome.IterationLimit, advice);
        foreach (string name in stronger.Split(' '))
            Near(x, ConjugateGradient.Solve(a, a * x, maxIterations: 35, preconditioner: SetUp(name, a)), 1e-5);
    }

    [Fact]
    public void AFunctionGetsJacobiAndThenSomethingCloser()
    {
        var units = SparseMat.Diagonal(X.Map(v => Math.Pow(10, 2 * v)));
        var a = units * ModelProblem.Poisson(24, 24) * units;
        LinearResult<double> Within(int steps, LinearOperator<double>? m) =>
            ConjugateGradient.Solve(
                LinearOperator.Of<double>(a.Rows, v => a * v), a * X, maxIterations: steps, preconditioner: m);

        Says(Within(150, null), Outcome.IterationLimit, "such as Jacobi");
        Near(X, Within(150, Preconditioner.Jacobi(a.Diagonal())), 1e-5);
        Says(Within(45, Preconditioner.Jacobi(a.Diagonal())), Outcome.IterationLimit, "closer to the matrix");
        Near(X, Within(45, Preconditioner.IncompleteCholesky(a)), 1e-5);
    }

    [Fact]
    public void ARunThatWasCutShortResumes()
    {
        var system = LinearSystem.Of(Plate, Plate * X);
        foreach (var limit in new[] { Stop.After(3), Stop.Elapsed(TimeSpan.Zero), Stop.Cancellation(new(canceled: true)) })
        {
            var first = ConjugateGradient.Solve(system.Fix(0, X[0]), Stop.ScaledResidual(1e-30) | limit);
            Assert.Contains("resume from the last state", first.Message);
            Near(X, ConjugateGradient.Iterate(first.State).Until(Stop.ScaledResidual(1e-10)).Run(), 1e-6);
        }
    }

    [Fact]
    public void AToleranceOutOfReachIsLoosenedOrGivenMorePrecision()
    {
        var (a, b) = (Problems.Map(T, (_, _, value) => (float)value), Vec.Of(1f, 0, 0));
        Assert.Contains("loosen it", ConjugateGradient.Solve(a, b, 1e-10).Message);
        Assert.True(ConjugateGradient.Solve(a, b, 1e-5).Converged);
        Near([5.0 / 18, -1.0 / 9, 1.0 / 18], ConjugateGradient.Solve(T, [1.0, 0, 0], 1e-10), 1e-10);
    }

    [Fact]
    public void AStalledRunGetsAPreconditioner()
    {
        var (system, stop) = (LinearSystem.Of(Plate, Vec.Ones(Plate.Rows)), Stop.ScaledResidual(1e-8) | Stop.Stagnation(5));
        Says(ConjugateGradient.Iterate(system).Until(stop).Run(), Outcome.Stagnated, "try a preconditioner");
        Assert.True(ConjugateGradient.Solve(system.WithPreconditioner(Preconditioner.Cholesky(Plate)), stop).Converged);
    }

    [Fact]
    public void ABadPreconditionerIsReplaced()
    {
        var indefinite = SparseMat.Diagonal([1.0, 1, -1]);
        Says(ConjugateGradient.Solve(T, T * S, preconditioner: indefinite), Outcome.BadPreconditioner, "Jacobi, or none");
        Near(S, Solve("jacobi", T, T * S), 1e-12);
        Near(S, Solve("none", T, T * S), 1e-12);
    }

    [Fact]
    public void WhatOverflowsIsScaledDown()
    {
        var b = Vec.Of(2.0, -2, 4);
        LinearResult<double> Scaled(double factor) =>
            ConjugateGradient.Solve(LinearOperator.Of<double>(3, v => factor * (T * v)), b);
        Says(Scaled(4e307), Outcome.NonFinite, "scale the matrix down");
        Near(S, Scaled(1), 1e-12);

        Refused(() => ConjugateGradient.Solve(T, 4e307 * b), "scale b");
        Near(1e297 * S, ConjugateGradient.Solve(T, 1e297 * b), 1e-12);
    }

    [Fact]
    public void APoorXIsSaidToBeAndASmallerToleranceMendsIt()
    {
        var a = Problems.Biharmonic(60);
        var (x, jacobi) = (Problems.Noise(a.Rows), Preconditioner.Jacobi(a));
        var poor = ConjugateGradient.Solve(a, a * x, 1e-6, preconditioner: jacobi);
        Says(poor, Outcome.Converged, "Although the residual is small", "smaller tolerance");
        Assert.InRange((poor.X - x).Norm() / x.Norm(), poor.ErrorEstimate / 30, 10 * poor.ErrorEstimate);

        var good = ConjugateGradient.Solve(a, a * x, 1e-13, preconditioner: jacobi);
        Near(x, good, Math.Pow(10, -good.TrustedDigits));
        Assert.InRange(good.TrustedDigits, 7, 16);
        Assert.DoesNotContain("Although", good.Message);
    }

    [Fact]
    public void APoorXInFloatIsMendedByDouble()
    {
        var a = ModelProblem.Poisson(1_000);
        var x = Vec.Generate(1_000, i => Math.Sin(i) + 0.5);
        var single = Problems.Map(a, (_, _, value) => (float)value);
        var poor = ConjugateGradient.Solve(single, (a * x).Map(v => (float)v), preconditioner: Preconditioner.Jacobi(single));
        Assert.Contains("use double", poor.Message);
        Near(x, ConjugateGradient.Solve(a, a * x), 1e-8);
    }

    [Theory, MemberData(nameof(BoundaryValueTests.EachPreconditioner), MemberType = typeof(BoundaryValueTests))]
    public void APenaltyDoesNotSpoilTheEstimate(string name)
    {
        var (k, boundary, _) = Body("grid");
        var values = Problems.Noise(boundary.Length).Map(v => 2 + v);
        var a = k + SparseMat.Diagonal(Scatter(k.Rows, boundary, 1e25 * Vec.Ones(boundary.Length)));
        var result = Solve(name, a, Scatter(k.Rows, boundary, 1e25 * values));
        Near(Exact(k, Vec.Zeros(k.Rows), boundary, values), result, 10 * Math.Max(result.ErrorEstimate, 1e-14));
        Assert.True(result.TrustedDigits >= 4, result.Message);
    }

    private static void Says(LinearResult<double> result, Outcome outcome, params string[] parts) =>
        Assert.True(result.Outcome == outcome && parts.All(result.Message.Contains), $"{result.Outcome}: {result.Message}");

    private static void Refused(Func<object> call, params string[] parts) =>
        Assert.All(parts, part => Assert.Contains(part, Assert.Throws<ArgumentException>(call).Message));
}
