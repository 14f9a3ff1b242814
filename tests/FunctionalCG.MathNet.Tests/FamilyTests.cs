using Complex = System.Numerics.Complex;

namespace FunctionalCG.MathNetTests;

public class FamilyTests
{
    [Fact]
    public void Each_solver_gives_the_answer_of_a_direct_one()
    {
        var (plate, b) = (Plate(8), V.Random(64, 1));
        var (shifted, convected) = (plate - 1.5 * M.SparseIdentity(64), plate + 0.5 * plate.StrictlyUpperTriangle());
        (Matrix<double> A, IIterativeSolver<double> Solver, IPreconditioner<double> M)[] cases =
        [
            (shifted, new MinresSolver(), new UnitPreconditioner<double>()),
            (-shifted, new MinresSolver(), new DiagonalPreconditioner()),
            (-convected, new BiCGStabSolver(), new DiagonalPreconditioner()),
            (convected, new BiCGStabSolver(), new ILU0Preconditioner()),
            (convected, new BiCGStabSolver(), new MILU0Preconditioner()),
            (convected, new BiCGStabSolver(), new MathNetPreconditioner(Preconditioner.Auto)),
            (plate, new FlexibleConjugateGradientSolver(), new ILU0Preconditioner()),
        ];
        foreach (var (a, solver, m) in cases) AssertClose(a.Solve(b), a.SolveIterative(b, solver, Until(1e-12), m), 1e-9);
    }

    [Fact]
    public void Block_CG_solves_for_a_matrix()
    {
        var inverse = M.Dense(3, 3);
        Assert.True(Small.SolveByBlockConjugateGradient(M.DenseIdentity(3), inverse).Converged);
        Assert.InRange((inverse - Small.Inverse()).FrobeniusNorm(), 0, 1e-12);
    }

    [Fact]
    public void Hermitian_CG_solves_a_complex_system()
    {
        var (root, b) = (Matrix<Complex>.Build.Random(12, 12, 1), Vector<Complex>.Build.Random(12, 2));
        var a = root.ConjugateTransposeThisAndMultiply(root) + Matrix<Complex>.Build.DenseIdentity(12);
        var iterator =
            new Iterator<Complex>(new ResidualStopCriterion<Complex>(1e-12), new IterationCountStopCriterion<Complex>(100));
        Assert.InRange((a.SolveIterative(b, new HermitianConjugateGradientSolver(), iterator) - a.Solve(b)).L2Norm(), 0, 1e-9);
        Assert.Equal(IterationStatus.Converged, iterator.Status);
        Assert.Equal(a, a.ToComplexMat().ToMathNet());
    }
}
