using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double.Solvers;
using MathNet.Numerics.LinearAlgebra.Solvers;

namespace FunctionalCG;

/// <summary>One of our methods on Math.NET's arguments.</summary>
internal static class MathNetRun
{
    /// <summary>Our faster equal of one of Math.NET's preconditioners, or null.</summary>
    public delegate LinearOperator<double>? Twin(IPreconditioner<double> given, LinearOperator<double> a);

    /// <summary>For a symmetric matrix, ILU(0) is IC(0).</summary>
    public static LinearOperator<double>? DefiniteTwin(IPreconditioner<double> given, LinearOperator<double> a) => given switch
    {
        DiagonalPreconditioner => Preconditioner.Jacobi(a),
        ILU0Preconditioner or MILU0Preconditioner { UseModified: false } => Preconditioner.IncompleteCholesky(a),
        _ => null,
    };

    public static void Solve(
        LinearMethod<double> method,
        Matrix<double> matrix,
        Vector<double> input,
        Vector<double> result,
        Iterator<double>? iterator,
        IPreconditioner<double>? preconditioner,
        Twin twin)
    {
        ArgumentNullException.ThrowIfNull(input);
        ArgumentNullException.ThrowIfNull(result);
        var a = matrix.ToOperator();
        var system = (method.NeedsSymmetry ? LinearSystem.Of(a, input.ToVec()) : LinearSystem.General(a, input.ToVec())) with
        {
            InitialGuess = result.ToVec(),
            Preconditioner = preconditioner is null or UnitPreconditioner<double>
                ? Preconditioner.None(a)
                : twin(preconditioner, a)
                    ?? (preconditioner as MathNetPreconditioner)?.Initialize(a) ?? preconditioner.ToOperator(matrix),
        };

        var criterion = new IteratorCriterion<double>(iterator ?? new Iterator<double>(), system, shown => () => shown);
        var run = method == ConjugateGradient.Method<double>()
            ? ConjugateGradient.Solve(system, criterion.Stop)
            : method.Iterate(Defaults.Prepare(system)).Until(criterion.Stop).Run();
        criterion.Finish(run, x => result.SetValues(x.Items));
    }
}
