using FunctionalCG.CSharp.Tests.Preconditioning;
using static FunctionalCG.CSharp.Tests.Facades.Assembled;

namespace FunctionalCG.CSharp.Tests.Facades;

/// <summary>Asymmetry that rounding has left is solved, and judged on the matrix as given.</summary>
public class AsymmetryTests
{
    public static TheoryData<string> EachPreconditioner => BoundaryValueTests.EachPreconditioner;

    public static MatrixTheoryData<string, string> EachBody => BoundaryValueTests.EachBody;

    [Theory, MemberData(nameof(EachPreconditioner))]
    public void TheMessageGivesTheAsymmetry(string name)
    {
        var result = Solved(name, Problems.Map(T, (i, j, value) => (i, j) == (0, 1) ? 1.0000002 : value), [2, -2, 4]);
        Near([1, -2, 3], result, 1e-6);
        Assert.Contains("asymmetry of 5.8e-8", result.Message);
    }

    [Theory, MemberData(nameof(EachBody))]
    public void AProductMadeInFloatIsSolved(string kind, string name)
    {
        var (k, boundary, _) = Body(kind);
        int[] free = [.. Enumerable.Range(0, k.Rows).Except(boundary)];
        var single = Problems.Map(k.Submatrix(free, free), (_, _, value) => (float)value);
        var units = SparseMat.Diagonal(Problems.Noise(free.Length).Map(v => (float)(1 + v)));
        var product = units * single * units;
        var a = SparseMat.FromTriplets(
            free.Length, free.Length, product.Triplets().Select(t => (t.Row, t.Column, (double)t.Value)));
        Assert.Contains("asymmetry", Solved(name, a, Vec.Ones(a.Rows)).Message);
    }

    [Theory, MemberData(nameof(EachPreconditioner))]
    public void AComputedInverseIsSolved(string name)
    {
        var a = Problems.Biharmonic(8);
        var columns = Enumerable.Range(0, a.Rows)
            .Select(j => ConjugateGradient.Solve(a, Scatter(a.Rows, [j], [1]), tolerance: 1e-6)
                .X.Map(v => (double)(float)v)).ToArray();
        var inverse = DenseMat.Generate(a.Rows, a.Rows, (i, j) => columns[j][i]);
        var b = Problems.Noise(a.Rows);
        Near(a * b, Solve(name, inverse, b), 1e-3);
        Solved(name, inverse.ToSparse(), b);
    }

    [Fact]
    public void ExactScalarsHaveNoRounding()
    {
        var a = Problems.Map(T, (i, j, value) => (int)value + ((i, j) == (0, 1) ? (Rational)1 / 1_000_000_000 : 0));
        Assert.Throws<ArgumentException>(() => ConjugateGradient.Solve(a, Vec.Ones<Rational>(3)));
    }

    private static LinearResult<double> Solved(string name, SparseMat<double> a, Vec<double> b)
    {
        var result = Solve(name, a, b);
        Assert.True(result.Converged && Problems.RelativeResidual(a, b, result.X) < 1.05e-8, result.Message);
        return result;
    }
}
