using System.Numerics;
using MathNet.Numerics.LinearAlgebra.Double.Solvers;
using MathNet.Numerics.LinearAlgebra.Solvers;
using Algebra = MathNet.Numerics.LinearAlgebra;

namespace FunctionalCG;

/// <summary>MINRES as one of Math.NET's iterative solvers, for a symmetric matrix that may be indefinite.</summary>
public sealed class MinresSolver : IIterativeSolver<double>
{
    /// <inheritdoc cref="ConjugateGradientSolver.Solve"/>
    public void Solve(
        Algebra.Matrix<double> matrix,
        Algebra.Vector<double> input,
        Algebra.Vector<double> result,
        Iterator<double>? iterator,
        IPreconditioner<double>? preconditioner) =>
        MathNetRun.Solve(Minres.Method<double>(), matrix, input, result, iterator, preconditioner, static (given, a) =>
            given is DiagonalPreconditioner ? Preconditioner.AbsoluteJacobi(a) : null);
}

/// <summary>BiCGStab as one of Math.NET's iterative solvers, for any square matrix.</summary>
public sealed class BiCGStabSolver : IIterativeSolver<double>
{
    /// <inheritdoc cref="ConjugateGradientSolver.Solve"/>
    public void Solve(
        Algebra.Matrix<double> matrix,
        Algebra.Vector<double> input,
        Algebra.Vector<double> result,
        Iterator<double>? iterator,
        IPreconditioner<double>? preconditioner) =>
        MathNetRun.Solve(
            BiCGStab.Method<double>(), matrix, input, result, iterator, preconditioner, static (given, a) => given switch
        {
            DiagonalPreconditioner => Preconditioner.SignedJacobi(a),
            ILU0Preconditioner or MILU0Preconditioner { UseModified: false } => Preconditioner.IncompleteLU(a),
            MathNetPreconditioner ours => ours.InitializeForAny(a),
            _ => null,
        });
}

/// <summary>Flexible conjugate gradients as one of Math.NET's iterative solvers, for a preconditioner that varies.</summary>
public sealed class FlexibleConjugateGradientSolver : IIterativeSolver<double>
{
    /// <inheritdoc cref="ConjugateGradientSolver.Solve"/>
    public void Solve(
        Algebra.Matrix<double> matrix,
        Algebra.Vector<double> input,
        Algebra.Vector<double> result,
        Iterator<double>? iterator,
        IPreconditioner<double>? preconditioner) =>
        MathNetRun.Solve(
            FlexibleConjugateGradient.Method<double>(), matrix, input, result, iterator, preconditioner, MathNetRun.DefiniteTwin);
}

/// <summary>
/// Conjugate gradients as one of Math.NET's iterative solvers, for a complex Hermitian positive definite matrix.
/// </summary>
public sealed class HermitianConjugateGradientSolver : IIterativeSolver<Complex>
{
    /// <inheritdoc cref="ConjugateGradientSolver.Solve"/>
    public void Solve(
        Algebra.Matrix<Complex> matrix,
        Algebra.Vector<Complex> input,
        Algebra.Vector<Complex> result,
        Iterator<Complex>? iterator,
        IPreconditioner<Complex>? preconditioner)
    {
        ArgumentNullException.ThrowIfNull(result);
        var a = matrix.ToComplexMat();
        var system = ComplexSystem.Of(a, input) with
        {
            InitialGuess = ComplexMat.Checked(result, a.Rows, "The result", nameof(result)),
            Preconditioner = preconditioner switch
            {
                null or UnitPreconditioner<Complex> => Preconditioner.None(a.Real),
                Algebra.Complex.Solvers.DiagonalPreconditioner => Preconditioner.Jacobi(a.Real),
                Algebra.Complex.Solvers.ILU0Preconditioner => Preconditioner.IncompleteCholesky(a.Real),
                _ => OperatorOf(preconditioner, matrix),
            },
        };
        var criterion = new IteratorCriterion<Complex>(iterator ?? new Iterator<Complex>(), system, AsComplex);
        criterion.Finish(ConjugateGradient.Solve(system, criterion.Stop), x => result.SetValues(EquivalentReal.ToComplex(x)));
    }

    private static Func<Algebra.Vector<Complex>> AsComplex(Algebra.Double.DenseVector pairs)
    {
        var shown = new Algebra.Complex.DenseVector(pairs.Count / 2);
        return () =>
        {
            pairs.Values.CopyTo(System.Runtime.InteropServices.MemoryMarshal.Cast<Complex, double>(shown.Values.AsSpan()));
            return shown;
        };
    }

    private static LinearOperator<double> OperatorOf(IPreconditioner<Complex> preconditioner, Algebra.Matrix<Complex> matrix)
    {
        preconditioner.Initialize(matrix);
        return EquivalentReal.Of(matrix.RowCount, r =>
        {
            var z = new Algebra.Complex.DenseVector(r.Length);
            preconditioner.Approximate(new Algebra.Complex.DenseVector(r), z);
            return z.Values;
        });
    }
}
