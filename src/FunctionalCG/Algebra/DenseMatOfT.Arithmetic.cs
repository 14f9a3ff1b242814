using FunctionalCG.Kernels;

namespace FunctionalCG;

// With one dense operand, the result is dense.
public sealed partial class DenseMat<T>
{
    /// <summary>The rows of a product that one task computes, while a column of the right factor stays in the cache.</summary>
    private const int RowsOfOneTask = 16;

    /// <summary>The sum.</summary>
    public static DenseMat<T> operator +(DenseMat<T> left, DenseMat<T> right)
    {
        Shapes.RequireSame(left, right);
        return left.With(left.Flat() + right.Flat());
    }

    /// <summary>The sum.</summary>
    public static DenseMat<T> operator +(DenseMat<T> left, SparseMat<T> right) => left + Densified(left, right, right);

    /// <summary>The sum.</summary>
    public static DenseMat<T> operator +(SparseMat<T> left, DenseMat<T> right) => Densified(left, right, left) + right;

    /// <summary>The difference.</summary>
    public static DenseMat<T> operator -(DenseMat<T> left, DenseMat<T> right)
    {
        Shapes.RequireSame(left, right);
        return left.With(left.Flat() - right.Flat());
    }

    /// <summary>The difference.</summary>
    public static DenseMat<T> operator -(DenseMat<T> left, SparseMat<T> right) => left - Densified(left, right, right);

    /// <summary>The difference.</summary>
    public static DenseMat<T> operator -(SparseMat<T> left, DenseMat<T> right) => Densified(left, right, left) - right;

    /// <summary>The opposite matrix.</summary>
    public static DenseMat<T> operator -(DenseMat<T> matrix) => -T.One * matrix;

    /// <summary>A multiple of a matrix.</summary>
    public static DenseMat<T> operator *(DenseMat<T> matrix, T factor) => factor * matrix;

    /// <summary>A multiple of a matrix.</summary>
    public static DenseMat<T> operator *(T factor, DenseMat<T> matrix)
    {
        Shapes.RequireFactor(matrix, factor);
        return matrix.With(factor * matrix.Flat());
    }

    /// <summary>The matrix with each entry divided by a number.</summary>
    public static DenseMat<T> operator /(DenseMat<T> matrix, T divisor)
    {
        Shapes.RequireDivisor(matrix, divisor);
        return matrix.With(matrix.Flat() / divisor);
    }

    /// <summary>The product.</summary>
    public static DenseMat<T> operator *(DenseMat<T> left, DenseMat<T> right)
    {
        var product = ZerosFor(left, right);
        var columns = right.Transpose();
        ForRows(left.Rows, (start, end) =>
        {
            for (int j = 0; j < right.Columns; j++)
            {
                for (int i = start; i < end; i++) product[i * right.Columns + j] = Simd.Dot(left.Row(i), columns.Row(j));
            }
        });
        return new(left.Rows, right.Columns, product, null);
    }

    /// <summary>The product.</summary>
    public static DenseMat<T> operator *(SparseMat<T> left, DenseMat<T> right)
    {
        var product = ZerosFor(left, right);
        ForRows(left.Rows, (start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                var (columns, values) = left.Row(i);
                for (int k = 0; k < columns.Length; k++)
                    Entrywise.Accumulate(product.AsSpan(i * right.Columns, right.Columns), values[k], right.Row(columns[k]));
            }
        });
        return new(left.Rows, right.Columns, product, null);
    }

    /// <summary>The product.</summary>
    public static DenseMat<T> operator *(DenseMat<T> left, SparseMat<T> right)
    {
        Shapes.RequireProduct(left, right);
        return (right.Transpose() * left.Transpose()).Transpose();
    }

    private static DenseMat<T> Densified(LinearOperator<T> left, LinearOperator<T> right, SparseMat<T> sparse)
    {
        Shapes.RequireSame(left, right);
        return sparse.ToDense();
    }

    private static T[] ZerosFor(LinearOperator<T> left, LinearOperator<T> right)
    {
        Shapes.RequireProduct(left, right);
        return Buffers.Zeroed<T>(Shapes.DenseSize(left.Rows, right.Columns));
    }

    private static void ForRows(int rows, Action<int, int> body) => Team.Run(
        (rows + RowsOfOneTask - 1) / RowsOfOneTask,
        task => body(task * RowsOfOneTask, Math.Min(rows, (task + 1) * RowsOfOneTask)));

    private Vec<T> Flat() => new(entries);

    private DenseMat<T> With(Vec<T> flat) => new(Rows, Columns, flat.Items, null);
}
