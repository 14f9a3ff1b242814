using FunctionalCG.CSharp.Tests.Preconditioning;

namespace FunctionalCG.CSharp.Tests.Linear;

/// <summary>Systems that are not positive definite.</summary>
internal static class FamilyProblems
{
    /// <summary>The difference of each unknown's two neighbours along the rows of a grid: skew-symmetric.</summary>
    public static SparseMat<double> Skew(int side) => Forward(side, 1) - Forward(side, 1).Transpose();

    /// <summary>Convection and diffusion by central differences, at a cell Péclet number.</summary>
    public static SparseMat<double> Convection(int side, double peclet) =>
        ModelProblem.Poisson(side, side) + peclet * Skew(side)
        + peclet / 2 * (Forward(side, side) - Forward(side, side).Transpose());

    public static SparseMat<double> Shifted(int side, double shift) =>
        ModelProblem.Poisson(side, side) - shift * SparseMat.Identity(side * side);

    /// <summary>A plate with constraints on differences, whose rows have these units.</summary>
    public static SparseMat<double> SaddlePoint(int side, double units)
    {
        int n = side * side, m = n / 3;
        var constraints = Enumerable.Range(0, m).SelectMany(k => new[] { (n + k, 3 * k, units), (n + k, 3 * k + 1, -units) });
        var lower = SparseMat.FromTriplets(n + m, n + m, constraints);
        return SparseMat.FromTriplets(n + m, n + m, ModelProblem.Poisson(side, side).Triplets()) + lower + lower.Transpose();
    }

    /// <summary>A Laplacian whose rows add up to zero.</summary>
    public static SparseMat<double> Floating(int side)
    {
        var a = ModelProblem.Poisson(side, side);
        return a - SparseMat.Diagonal(a * Vec.Ones(a.Rows));
    }

    public static SparseMat<double> Public(string name)
    {
        string path = Repository.Data($"other/{name}.mtx");
        Assert.SkipUnless(File.Exists(path), $"The test data {path} is absent.");
        return MatrixMarket.Read(path);
    }

    public static void AssertSolves(SparseMat<double> a, Vec<double> b, LinearResult<double> result, int mostSteps)
    {
        Assert.True(result.Converged, result.Message);
        Assert.InRange(Problems.RelativeResidual(a, b, result.X), 0, 1e-8);
        Assert.InRange(result.Iterations, 0, mostSteps);
    }

    /// <summary>The run ends soon with a true report, and the least squares that it advises leave no more of b.</summary>
    public static void AssertAdvisesLeastSquares(SparseMat<double> a, Vec<double> b, LinearResult<double> result, int mostSteps)
    {
        Assert.False(result.Converged);
        Assert.InRange(result.Iterations, 0, mostSteps);
        Assert.Equal(Problems.RelativeResidual(a, b, result.X), result.RelativeResidual, 1e-6);
        Assert.InRange(result.RelativeResidual, 0, 1 + 1e-12);
        Assert.Contains("LeastSquares.Solve", result.Message, StringComparison.Ordinal);
        var advised = LeastSquares.Solve(a, b);
        Assert.True(advised.Converged, advised.Message);
        Assert.InRange(advised.RelativeResidual, 0, result.RelativeResidual + 1e-8);
    }

    private static SparseMat<double> Forward(int side, int step) => SparseMat.FromTriplets(
        side * side,
        side * side,
        Enumerable.Range(0, side * side - step).Where(i => step > 1 || i % side < side - 1).Select(i => (i, i + step, 1.0)));
}
