using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Solvers;

namespace FunctionalCG;

public static partial class MathNetConversions
{
    /// <summary>
    /// The preconditioner for any of Math.NET's solvers. It stays as it was set up, whatever matrix a solver initialises it
    /// with. <see cref="MathNetPreconditioner"/> sets one up for each matrix.
    /// </summary>
    public static IPreconditioner<double> ToMathNet(this Preconditioner<double> preconditioner)
    {
        ArgumentNullException.ThrowIfNull(preconditioner);
        return new MathNetPreconditioner(preconditioner);
    }

    /// <summary>
    /// Initialises Math.NET's preconditioner with a matrix, and gives it as the operator r ↦ M⁻¹r. Conjugate gradients need
    /// it symmetric and positive definite. Do not initialise it again while the operator is in use.
    /// </summary>
    public static LinearOperator<double> ToOperator(this IPreconditioner<double> preconditioner, Matrix<double> matrix)
    {
        ArgumentNullException.ThrowIfNull(preconditioner);
        ArgumentNullException.ThrowIfNull(matrix);
        preconditioner.Initialize(matrix);
        if (preconditioner is MathNetPreconditioner ours) return ours.Operator;

        var (r, z, gate) = (new double[matrix.RowCount], new double[matrix.RowCount], new object());
        var (input, output) = (Vector<double>.Build.Dense(r), Vector<double>.Build.Dense(z));
        return LinearOperator.Of<double>(r.Length, (vector, result) =>
        {
            lock (gate)
            {
                vector.CopyTo(r);
                Array.Clear(z);
                preconditioner.Approximate(input, output);
                z.CopyTo(result);
            }
        });
    }

    /// <summary>The entries to read, which are a dense vector's own.</summary>
    internal static double[] Entries(this Vector<double> vector) => vector.AsArray() ?? vector.ToArray();
}
