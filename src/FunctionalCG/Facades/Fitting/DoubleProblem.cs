using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>Restates a least-squares problem on a matrix of doubles, which is what can be factored.</summary>
internal static class DoubleProblem
{
    /// <summary>The same problem, or null if a function gives an entry that is not finite.</summary>
    public static NormalEquations<double>? Of<T>(NormalEquations<T> equations, CancellationToken cancellation)
        where T : INumber<T>
    {
        var problem = equations.Problem;
        if (problem.A is SparseMat<double> or DenseMat<double>) return equations as NormalEquations<double>;
        LinearOperator<double>? a = problem.A switch
        {
            SparseMat<T> { Csr: var csr } => SparseMat<double>.AdoptClean(
                new(csr.Rows, csr.Columns, csr.Starts, csr.Indices, Array.ConvertAll(csr.Values, Scalar<T>.ToDouble))),
            DenseMat<T> dense => DenseMat.Generate(dense.Rows, dense.Columns, (i, j) => Scalar<T>.ToDouble(dense.Row(i)[j])),
            _ => Tabulate(problem, cancellation),
        };
        return a is null ? null : new(LeastSquaresProblem.Of(a, Widen(problem.B)) with
        {
            Damping = Scalar<T>.ToDouble(problem.Damping),
            ScaleColumns = problem.ScaleColumns,
            InitialGuess = problem.InitialGuess is { } guess ? Widen(guess) : null,
        });
    }

    public static Vec<double> Widen<T>(Vec<T> vector) where T : INumber<T> =>
        vector as Vec<double> ?? new(Array.ConvertAll(vector.Items, Scalar<T>.ToDouble));

    // A function gives a column, or a row, for each product.
    private static DenseMat<double>? Tabulate<T>(LeastSquaresProblem<T> problem, CancellationToken cancellation)
        where T : INumber<T>
    {
        var (m, n) = (problem.A.Rows, problem.A.Columns);
        var (a, entries) = (m >= n ? problem.A : problem.Transpose, Buffers.Uninitialized<double>(m * n));
        var (unit, product) = (new T[a.Columns], new T[a.Rows]);
        for (int k = 0; k < unit.Length; unit[k++] = T.Zero)
        {
            cancellation.ThrowIfCancellationRequested();
            unit[k] = T.One;
            a.Multiply(unit, product);
            for (int l = 0; l < product.Length; l++) entries[m >= n ? l * n + k : k * n + l] = Scalar<T>.ToDouble(product[l]);
        }

        return Scalar<double>.FirstNonFinite(entries) < 0 ? new(m, n, entries, null) : null;
    }
}
