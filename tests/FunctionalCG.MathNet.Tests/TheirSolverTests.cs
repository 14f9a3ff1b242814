namespace FunctionalCG.MathNetTests;

/// <summary>Every iterative solver of Math.NET, with every preconditioner of ours, judged on the true residual.</summary>
public class TheirSolverTests
{
    private const double Tolerance = 1e-10;

    private static readonly Dictionary<string, Func<IIterativeSolver<double>>> Solvers = new()
    {
        ["BiCgStab"] = () => new BiCgStab(),
        ["GpBiCg"] = () => new GpBiCg(),
        ["TFQMR"] = () => new TFQMR(),
        ["MlkBiCgStab"] = () => new MlkBiCgStab { NumberOfStartingVectors = 4 },
    };

    private static readonly Dictionary<string, Func<Matrix<double>, IPreconditioner<double>>> Ours = new()
    {
        ["none"] = _ => new MathNetPreconditioner(Preconditioner.None),
        ["Jacobi"] = _ => new MathNetPreconditioner(Preconditioner.Jacobi),
        ["SSOR"] = _ => new MathNetPreconditioner(a => Preconditioner.Ssor(a)),
        ["incomplete Cholesky"] = _ => new MathNetPreconditioner(Preconditioner.IncompleteCholesky),
        ["incomplete LU"] = _ => new MathNetPreconditioner(Preconditioner.IncompleteLU),
        ["Cholesky"] = _ => new MathNetPreconditioner(a => Preconditioner.Cholesky(a)),
        ["multigrid"] = _ => new MathNetPreconditioner(Preconditioner.Multigrid),
        ["automatic"] = _ => new MathNetPreconditioner(Preconditioner.Auto),
        ["multigrid, set up before"] = a => Preconditioner.Multigrid(((a + a.Transpose()) / 2).ToOperator()).ToMathNet(),
    };

    private static readonly Dictionary<string, Matrix<double>> Matrices = new()
    {
        ["plate"] = Plate(48),
        ["convection"] = Plate(24) + Plate(24).StrictlyLowerTriangle() * 0.1 + M.SparseIdentity(576) * 0.2,
        ["chain"] = ModelProblem.Poisson(50).ToMathNet(),
        ["small"] = Small,
        ["diagonal"] = M.SparseOfDiagonalArray([1, 2, 4]),
    };

    public static MatrixTheoryData<string, string> Pairs => new(Solvers.Keys, Ours.Keys);

    [Theory]
    [MemberData(nameof(Pairs))]
    public void The_pair_truly_converges(string solver, string preconditioner) => Assert.All(Matrices.Keys, name =>
    {
        var a = Matrices[name];
        var (b, x) = (V.Random(a.RowCount, 7), V.Dense(a.RowCount));
        var status = a.TrySolveIterative(b, x, Solvers[solver](), Until(Tolerance, 2000), Ours[preconditioner](a));
        double residual = (b - a * x).InfinityNorm() / b.InfinityNorm();
        Assert.True(status == IterationStatus.Converged && residual <= 2 * Tolerance, $"{status} at a residual of {residual}");
    });

    [Fact]
    public void Another_refusal_is_not_taken_for_asymmetry() => Assert.Contains("row 1", Assert.Throws<ArgumentException>(
        () => new MathNetPreconditioner(Preconditioner.Jacobi).Initialize(-Matrices["convection"])).Message);
}
