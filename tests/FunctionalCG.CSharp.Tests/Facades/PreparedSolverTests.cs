using FunctionalCG.CSharp.Tests.Iteration;
using FunctionalCG.CSharp.Tests.Preconditioning;
using static FunctionalCG.CSharp.Tests.Facades.Assembled;

namespace FunctionalCG.CSharp.Tests.Facades;

public class PreparedSolverTests
{
    private static readonly SparseMat<double> K = ModelProblem.Poisson(100, 100), M = SparseMat.Identity(K.Rows);

    public static TheoryData<string> EachPreconditioner => BoundaryValueTests.EachPreconditioner;

    [Theory, MemberData(nameof(EachPreconditioner))]
    public void EveryWayToSolveGivesTheBitsOfThePlainRun(string name)
    {
        var (a, b, start) = (M + 50.0 * K, Problems.Noise(K.Rows), Problems.Noise(K.Rows, 2));
        var solver = ConjugateGradient.Prepare(a, preconditioner: SetUp(name, a));
        var system = LinearSystem.Of(a, b) with { Preconditioner = solver.Preconditioner, InitialGuess = start };
        var plain = ConjugateGradient.Iterate(system).Until(Stop.ScaledResidual(1e-8)).Run();
        var first = solver.Solve(b, start);

        double[] x = start.ToArray();
        Assert.Equal(Outcome.Converged, solver.SolveInPlace(b.ToArray(), x));
        Assert.True(solver.Solve(start).Converged);
        Assert.Equal(plain.X, x);
        Assert.Equal((plain.X, plain.State, plain.Message), (first.X, first.State, first.Message));
    }

    [Theory, MemberData(nameof(EachPreconditioner))]
    public void AWarmSolveInPlaceAllocatesNoVector(string name)
    {
        var a = SparseMat.Identity(40_000) + ModelProblem.Poisson(200, 200);
        foreach (int[] boundary in new int[][] { [], [.. Enumerable.Range(0, 200)] })
        {
            var solver = ConjugateGradient.Prepare(a, preconditioner: SetUp(name, a), fixedUnknowns: boundary);
            double[] x = Problems.Noise(a.Rows).ToArray();
            solver.SolveInPlace(x, x);
            Assert.InRange(Allocation.Of(() => solver.SolveInPlace(x, x)), 0, sizeof(double) * a.Rows / 4);
        }
    }

    [Fact]
    public void ManyThreadsShareOneSolver()
    {
        var solver = ConjugateGradient.Prepare(M + 50.0 * K);
        var alone = Enumerable.Range(0, 12).Select(seed => solver.Solve(Problems.Noise(K.Rows, seed)).X).ToArray();
        Parallel.For(0, 12, seed =>
        {
            var x = new double[K.Rows];
            solver.SolveInPlace(Problems.Noise(K.Rows, seed), x);
            Assert.Equal(alone[seed], x);
        });
    }

    [Theory, MemberData(nameof(EachPreconditioner))]
    public void ANewMatrixGetsTheSameKindOfPreconditioner(string name)
    {
        var solver = ConjugateGradient.Prepare(M + 50.0 * K, preconditioner: SetUp(name, M + 50.0 * K));
        foreach (var a in new[] { M + 80.0 * K, M + 90.0 * K, Problems.Biharmonic(20), T })
        {
            var (next, x) = (solver.WithMatrix(a), Problems.Noise(a.Rows));
            var result = next.Solve(a * x);
            Near(x, result, 1e-4);
            if (name is "default" or "auto") continue;
            Assert.Equal(name, ((Preconditioner<double>)next.Preconditioner).Name);
            Assert.InRange(result.Iterations, 0, Solve(name, a, a * x).Iterations + 2);
            solver = next;
        }
    }

    [Fact]
    public void ANewMatrixKeepsTheRelaxationAndTheNearNullSpace()
    {
        string After(Preconditioner<double> given, SparseMat<double> a) =>
            $"{ConjugateGradient.Prepare(M + K, preconditioner: given).WithMatrix(M + 2.0 * K).WithMatrix(a).Preconditioner}";
        var cycle = Preconditioner.Multigrid(M + K, NearNullSpace.Of([Vec.Ones(K.Rows)]));
        Assert.Equal("SSOR with ω = 1.7", After(Preconditioner.Ssor(M + K, 1.7), M + 3.0 * K));
        Assert.Contains("a given near null vector", After(cycle, M + K * K));
        Assert.DoesNotContain("given", After(cycle, T));
    }

    [Fact]
    public void AFactorOfAnotherPatternIsNotRefilled()
    {
        var solver = ConjugateGradient.Prepare(M + K, preconditioner: Preconditioner.Cholesky(M)).WithMatrix(M + 2.0 * K);
        Assert.Equal(1, solver.Solve(Problems.Noise(K.Rows)).Iterations);
    }

    [Fact]
    public void TheChoiceFollowsTheExpectedSolves()
    {
        string Chosen(int solves) =>
            ((Preconditioner<double>)ConjugateGradient.Prepare(M + 50.0 * K, expectedSolves: solves).Preconditioner).Name;
        Assert.Equal("cholesky", Chosen(1_000));
        Assert.NotEqual("cholesky", Chosen(1));
    }

    [Fact]
    public void FixedUnknownsKeepTheValuesThatTheyHaveInX()
    {
        var solver = ConjugateGradient.Prepare(L, fixedUnknowns: [0, 2]);
        double[] x = [1, 99, 3];
        Assert.Equal(Outcome.Converged, solver.SolveInPlace([0.0, 1, 0], x));
        Assert.Equal([1, 2.5, 3], x);
        Near([0, 0.25, 0], solver.WithMatrix(2.0 * L).Solve([0.0, 1, 0]), 1e-15);
    }

    [Fact]
    public void BadInputLeavesXAndTheSolverAsTheyWere()
    {
        var solver = ConjugateGradient.Prepare(T);
        double[] x = [7, 8, 9];
        Assert.Contains("2 entries", Assert.Throws<ArgumentException>(() => solver.SolveInPlace(new double[2], x)).Message);
        Assert.Contains("index 1", Assert.Throws<ArgumentException>(() => solver.SolveInPlace([1, double.NaN, 1], x)).Message);
        Assert.Equal([7, 8, 9], x);
        Assert.Throws<ArgumentOutOfRangeException>(() => ConjugateGradient.Prepare(T, expectedSolves: 0));
        Assert.Throws<ArgumentOutOfRangeException>(() => ConjugateGradient.Prepare(T, tolerance: -1));
        Assert.Equal(Outcome.Converged, solver.SolveInPlace(new double[3], x));
        Assert.Equal([0, 0, 0], x);
    }

    [Fact]
    public void CancellingTheSetUpIsAnOutcomeOfSolveAndAnExceptionOfPrepare()
    {
        var (a, token) = (Problems.Biharmonic(60), new CancellationToken(canceled: true));
        Assert.Equal(Outcome.Cancelled, ConjugateGradient.Solve(a, Vec.Ones(a.Rows), cancellationToken: token).Outcome);
        Assert.ThrowsAny<OperationCanceledException>(() => ConjugateGradient.Prepare(a, cancellationToken: token));
    }
}
