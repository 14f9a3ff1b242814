using FunctionalCG.Kernels;

namespace FunctionalCG;

// A result's pattern depends on its operands' patterns alone: an entry that cancels stays, as a stored zero. So the matrices of
// a simulation keep one pattern, and with it a solver's set-up.
public sealed partial class SparseMat<T>
{
    /// <summary>The sum, which stores every place that either matrix does.</summary>
    public static SparseMat<T> operator +(SparseMat<T> left, SparseMat<T> right) => AddScaled(left, T.One, right);

    /// <summary>The difference, which stores every place that either matrix does.</summary>
    public static SparseMat<T> operator -(SparseMat<T> left, SparseMat<T> right) => AddScaled(left, -T.One, right);

    /// <summary>The opposite matrix.</summary>
    public static SparseMat<T> operator -(SparseMat<T> matrix) => -T.One * matrix;

    /// <summary>A multiple of a matrix.</summary>
    public static SparseMat<T> operator *(SparseMat<T> matrix, T factor) => factor * matrix;

    /// <summary>A multiple of a matrix.</summary>
    public static SparseMat<T> operator *(T factor, SparseMat<T> matrix)
    {
        Shapes.RequireFactor(matrix, factor);
        return Derived(matrix.Csr.WithValues((factor * new Vec<T>(matrix.Values)).Items), matrix.IsKnownToBeSymmetric);
    }

    /// <summary>The matrix with each entry divided by a number.</summary>
    public static SparseMat<T> operator /(SparseMat<T> matrix, T divisor)
    {
        Shapes.RequireDivisor(matrix, divisor);
        return Derived(matrix.Csr.WithValues((new Vec<T>(matrix.Values) / divisor).Items), matrix.IsKnownToBeSymmetric);
    }

    /// <summary>The product. <see cref="LinearOperator.Product"/> applies it without forming it.</summary>
    public static SparseMat<T> operator *(SparseMat<T> left, SparseMat<T> right)
    {
        Shapes.RequireProduct(left, right);
        var product = SparseProduct.Of(left.Csr, right.Csr) ?? throw new ArgumentException(
            $"The {left.Rows} × {right.Columns} product has more than the {Array.MaxLength} entries that a matrix holds. "
            + "LinearOperator.Product applies it without forming it.");
        return Derived(product, isSymmetric: ReferenceEquals(left.transpose, right));
    }

    private bool IsKnownToBeSymmetric => isOwnTranspose is { Value: true };

    private static SparseMat<T> AddScaled(SparseMat<T> left, T factor, SparseMat<T> right)
    {
        Shapes.RequireSame(left, right);
        return Derived(SparseSum.Of(left.Csr, factor, right.Csr), left.IsKnownToBeSymmetric && right.IsKnownToBeSymmetric);
    }

    private static SparseMat<T> Derived(Csr<T> csr, bool isSymmetric) =>
        isSymmetric ? AdoptClean(csr).KnownToBeSymmetric() : AdoptClean(csr);
}
