using FunctionalCG.CSharp.Tests.Preconditioning;

namespace FunctionalCG.CSharp.Tests.Linear;

public sealed class BlockTests
{
    [Theory]
    [InlineData(2, "none")]
    [InlineData(5, "jacobi")]
    [InlineData(41, "none")]
    [InlineData(41, "ic")]
    [InlineData(41, "amg")]
    public void It_survives_zero_repeated_dependent_and_extreme_columns(int side, string name)
    {
        var (a, n) = (ModelProblem.Poisson(side, side), side * side);
        var (u, v, m) = (Problems.Noise(n, 1), Problems.Noise(n, 2), name == "none" ? null : Problems.SetUp(name, a));
        Vec<double>[] b =
            [u, 0 * u, u, v, u + v, 1e-200 * v, 1e200 * Problems.Noise(n, 3), u + 1e-9 * Problems.Noise(n, 4), Vec.Ones(n)];
        var stop = Stop.RelativeResidual(1e-11) | Stop.After(500);
        var result = BlockConjugateGradient.Iterate(BlockSystem.Of(a, b).WithPreconditioner(m)).Until(stop).Run();
        Assert.True(result.Converged, result.Message);
        Assert.Equal((0, 0), (result.X[1].Norm(), result.Columns[1].Iterations));
        for (int j = 0; j < b.Length; j++)
        {
            Assert.InRange((b[j] - a * result.X[j]).Norm(), 0, 1e-11 * b[j].Norm());
            var alone = ConjugateGradient.Iterate(LinearSystem.Of(a, b[j]).WithPreconditioner(m)).Until(stop).Run();
            Assert.InRange(result.Columns[j].Iterations, 0, alone.Iterations + 1);
        }
    }

    [Theory]
    [InlineData("stencil", 16)]
    [InlineData("stencil", 5)]
    [InlineData("solid", 16)]
    [InlineData("truss", 20)]
    public void The_cycle_for_all_columns_is_the_cycle_for_one(string name, int count)
    {
        var a = name switch
        {
            "stencil" => ModelProblem.Poisson(90, 90),
            "solid" => Structure.Bricks(9, 8, 7).A,
            _ => Structure.Truss(40, 30).A,
        };
        a += 1e-3 * SparseMat.Diagonal(a.Diagonal());
        var (m, b) = (Preconditioner.Multigrid(a), Noise(a.Rows, count));
        var first = BlockConjugateGradient.Start(BlockSystem.Of(a, b).WithPreconditioner(m));
        Assert.All(b.Zip(first.Directions), pair =>
            Assert.InRange((m * pair.First - pair.Second).Norm(), 0, 1e-4 * pair.Second.Norm()));
    }

    [Fact]
    public void Run_the_sequence_and_Step_give_the_same_bits()
    {
        var a = ModelProblem.Poisson(45, 45);
        var states =
            BlockConjugateGradient.Iterate(BlockSystem.Of(a, Noise(a.Rows, 5)).WithPreconditioner(Preconditioner.Multigrid(a)));
        var seen = states.Take(9).ToArray();
        Assert.Equal(seen[8].X, states.Until(Stop.After(8)).Run().X);
        Assert.Equal(seen[8].X, BlockConjugateGradient.Iterate(seen[3]).Until(Stop.After(5)).Run().X);
        Assert.Equal(seen[4].X, BlockConjugateGradient.Step(seen[3]).X);
        Assert.Equal(seen[8].X, states.Skip(6).Until(Stop.After(2)).Run().X);
        Assert.InRange((seen[2].System.Columns[4].B - a * seen[2].X[4] - seen[2].Residuals[4]).Norm(), 0, 1e-11);
    }

    [Theory]
    [InlineData(20, 0)]
    [InlineData(20, 1)]
    [InlineData(20, 35)]
    [InlineData(110, 2)]
    [InlineData(110, 8)]
    public void Solve_takes_any_number_of_columns(int side, int count)
    {
        var (a, b) = (ModelProblem.Poisson(side, side), Noise(side * side, count));
        var result = BlockConjugateGradient.Solve(a, b);
        Assert.Equal((true, count), (result.Converged, result.X.Count));
        Assert.All(b.Zip(result.X), pair => Assert.InRange(Problems.RelativeResidual(a, pair.First, pair.Second), 0, 1e-8));
        Assert.Equal(0, BlockConjugateGradient.Solve(a, b, initialGuess: result.X).Iterations);
    }

    [Fact]
    public void It_takes_arrays_a_matrix_a_function_and_every_scalar()
    {
        var a = SparseMat.Of(new Rational[,] { { 4, 1, 0 }, { 1, 3, 1 }, { 0, 1, 2 } });
        var inverse = BlockConjugateGradient.Solve(a, SparseMat.Identity<Rational>(3).ToDense());
        Assert.Equal((1, Vec.Of<Rational>(1, 0, 0)), (inverse.Iterations, a * inverse.X[0]));
        var single = Problems.Map(ModelProblem.Poisson(20, 20), (_, _, entry) => (float)entry);
        float[][] loads = [.. Noise(400, 5).Select(column => column.Select(entry => (float)entry).ToArray())];
        Assert.True(BlockConjugateGradient.Solve(LinearOperator.Of<float>(400, v => single * v), loads).Converged);
    }

    [Fact]
    public void A_huge_row_does_not_hide_the_others()
    {
        var (a, x) = (ModelProblem.Poisson(15, 15) + SparseMat.FromTriplets(225, 225, [(0, 0, 1e12)]), Noise(225, 3));
        var result = BlockConjugateGradient.Solve(a, x.Select(column => a * column), preconditioner: Preconditioner.Jacobi(a));
        Assert.All(x.Zip(result.X), pair => Assert.InRange((pair.First - pair.Second).Norm(), 0, 1e-5));
    }

    [Fact]
    public void Each_column_has_its_own_outcome()
    {
        var (a, u) = (FamilyProblems.Floating(8), Problems.Noise(64));
        var singular = BlockConjugateGradient.Solve(a, [a * u, u + Vec.Ones(64)]);
        Assert.Equal([Outcome.Converged, Outcome.Inconsistent], singular.Columns.Select(column => column.Outcome));
        Assert.Contains("Column 2: The matrix is singular", singular.Message, StringComparison.Ordinal);

        var indefinite = BlockConjugateGradient.Solve(FamilyProblems.Shifted(8, 2.5), Noise(64, 3));
        Assert.Equal(Outcome.NotPositiveDefinite, indefinite.Outcome);
        Assert.Contains("Minres.Solve", indefinite.Message, StringComparison.Ordinal);

        var plate = ModelProblem.Poisson(8, 8);
        var limited = BlockConjugateGradient.Solve(plate, [0 * u, u], maxIterations: 2);
        Assert.Equal(
            [(Outcome.Converged, 0), (Outcome.IterationLimit, 2)], limited.Columns.Select(c => (c.Outcome, c.Iterations)));
        Assert.Equal(Outcome.Cancelled, BlockConjugateGradient.Solve(plate, Noise(64, 2), cancellationToken: new(true)).Outcome);
        Assert.Equal(
            Outcome.BadPreconditioner, BlockConjugateGradient.Solve(plate, Noise(64, 2), preconditioner: -plate).Outcome);
        Assert.Equal(Outcome.Stagnated, BlockConjugateGradient.Solve(plate, Noise(64, 2), 1e-30).Outcome);
    }

    [Fact]
    public void A_bad_column_is_refused_by_name()
    {
        string Refusal(params Vec<double>[] b) =>
            Assert.Throws<ArgumentException>(() => BlockConjugateGradient.Solve(SparseMat.Identity(2), b)).Message;
        Assert.StartsWith(
            "Column 2 of B has 3 entries, but the matrix calls for 2.",
            Refusal(Vec.Ones(2), Vec.Ones(3)),
            StringComparison.Ordinal);
        Assert.StartsWith("Column 1 of B holds NaN in row 2", Refusal(Vec.Of(1, double.NaN)), StringComparison.Ordinal);
    }

    private static Vec<double>[] Noise(int size, int count) =>
        [.. Enumerable.Range(1, count).Select(seed => Problems.Noise(size, seed))];
}
