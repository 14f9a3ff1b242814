using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Storage;
using Numbers = System.Numerics;

namespace FunctionalCG;

/// <summary>Math.NET's values as ours, and ours as Math.NET's. Vectors and matrices are copied.</summary>
public static partial class MathNetConversions
{
    /// <summary>The vector with the same entries.</summary>
    public static Vec<T> ToVec<T>(this Vector<T> vector) where T : struct, Numbers.INumber<T>
    {
        ArgumentNullException.ThrowIfNull(vector);
        return new(vector.ToArray());
    }

    /// <summary>The matrix with the same entries: dense if this one is, and sparse otherwise.</summary>
    /// <exception cref="ArgumentException">An entry is not finite.</exception>
    public static LinearOperator<T> ToOperator<T>(this Matrix<T> matrix) where T : struct, Numbers.INumber<T>
    {
        ArgumentNullException.ThrowIfNull(matrix);
        return matrix.Storage.IsDense ? matrix.ToDenseMat() : matrix.ToSparseMat();
    }

    /// <summary>The dense matrix with the same entries.</summary>
    /// <exception cref="ArgumentException">An entry is not finite.</exception>
    public static DenseMat<T> ToDenseMat<T>(this Matrix<T> matrix) where T : struct, Numbers.INumber<T>
    {
        ArgumentNullException.ThrowIfNull(matrix);
        return DenseMat.Generate(matrix.RowCount, matrix.ColumnCount, matrix.Storage.At);
    }

    /// <summary>The sparse matrix with the same entries.</summary>
    /// <exception cref="ArgumentException">An entry is not finite.</exception>
    public static SparseMat<T> ToSparseMat<T>(this Matrix<T> matrix) where T : struct, Numbers.INumber<T>
    {
        ArgumentNullException.ThrowIfNull(matrix);
        var (rows, columns) = (matrix.RowCount, matrix.ColumnCount);
        if (matrix.Storage is SparseCompressedRowMatrixStorage<T> csr)
            return SparseMat.FromCsr(rows, columns, csr.RowPointers, InUse(csr.ColumnIndices), InUse(csr.Values));
        return SparseMat.FromTriplets(rows, columns, matrix.EnumerateIndexed(Zeros.AllowSkip).Where(e => !T.IsZero(e.Item3)));

        // Math.NET keeps room to grow at the end of its arrays.
        TItem[] InUse<TItem>(TItem[] items) => items.Length == csr.ValueCount ? items : items[..csr.ValueCount];
    }

    /// <summary>The complex matrix with the same entries.</summary>
    /// <exception cref="ArgumentException">An entry is not finite.</exception>
    public static ComplexMat ToComplexMat(this Matrix<Numbers.Complex> matrix)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        return ComplexMat.FromTriplets(
            matrix.RowCount, matrix.ColumnCount, matrix.EnumerateIndexed(Zeros.AllowSkip).Where(e => e.Item3 != 0));
    }

    /// <summary>Math.NET's sparse matrix with the same entries.</summary>
    public static Matrix<Numbers.Complex> ToMathNet(this ComplexMat matrix)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        return Matrix<Numbers.Complex>.Build.SparseOfIndexed(matrix.Rows, matrix.Columns, matrix.Triplets());
    }

    /// <summary>Solves AX = B by block conjugate gradients, for a symmetric positive definite A, with their defaults.</summary>
    /// <param name="matrix">A.</param>
    /// <param name="input">B.</param>
    /// <param name="result">The start, which is overwritten with each column's solution or best usable iterate.</param>
    /// <param name="tolerance">For <see cref="Stop.ScaledResidual(double)"/>: by default 1e-8.</param>
    /// <exception cref="ArgumentException">A is not square or not symmetric, sizes differ, or an entry is not finite.</exception>
    public static BlockResult<double> SolveByBlockConjugateGradient(
        this Matrix<double> matrix, Matrix<double> input, Matrix<double> result, double? tolerance = null)
    {
        ArgumentNullException.ThrowIfNull(input);
        ArgumentNullException.ThrowIfNull(result);
        var run = BlockConjugateGradient.Solve(
            matrix.ToOperator(), input.EnumerateColumns().Select(ToVec), tolerance, initialGuess: result.EnumerateColumns()
                .Select(ToVec));
        for (int j = 0; j < run.X.Count; j++) result.SetColumn(j, run.X[j].Items);
        return run;
    }

    /// <summary>Math.NET's dense vector with the same entries.</summary>
    public static Vector<T> ToMathNet<T>(this Vec<T> vector) where T : struct, Numbers.INumber<T>
    {
        ArgumentNullException.ThrowIfNull(vector);
        return Vector<T>.Build.Dense(vector.ToArray());
    }

    /// <summary>Math.NET's dense matrix with the same entries.</summary>
    public static Matrix<T> ToMathNet<T>(this DenseMat<T> matrix) where T : struct, Numbers.INumber<T>
    {
        ArgumentNullException.ThrowIfNull(matrix);
        return Matrix<T>.Build.Dense(matrix.Rows, matrix.Columns, (i, j) => matrix[i, j]);
    }

    /// <summary>Math.NET's sparse matrix with the same entries.</summary>
    public static Matrix<T> ToMathNet<T>(this SparseMat<T> matrix) where T : struct, Numbers.INumber<T>
    {
        ArgumentNullException.ThrowIfNull(matrix);
        var result = Matrix<T>.Build.Sparse(matrix.Rows, matrix.Columns);
        var csr = (SparseCompressedRowMatrixStorage<T>)result.Storage;
        matrix.RowStarts.CopyTo(csr.RowPointers, 0);
        (csr.ColumnIndices, csr.Values) = ([.. matrix.ColumnIndices], [.. matrix.Values]);
        return result;
    }
}
