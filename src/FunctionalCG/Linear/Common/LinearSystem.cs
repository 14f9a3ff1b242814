using System.Numerics;

namespace FunctionalCG;

/// <summary>Makes linear systems.</summary>
public static class LinearSystem
{
    /// <summary>
    /// The system Ax = b, to be started from zero with no preconditioner. <c>with</c> changes either. A must be symmetric, up to
    /// rounding and apart from the columns of rows that hold only a diagonal entry.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// A is not square or not symmetric, or b has another length or is not finite.
    /// </exception>
    public static LinearSystem<T> Of<T>(LinearOperator<T> a, Vec<T> b) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(a);
        Symmetry.Require(a, "The matrix", nameof(a));
        return new(a, b);
    }

    /// <summary>The system Ax = b for any square A, for methods that do not need symmetry.</summary>
    /// <exception cref="ArgumentException">A is not square, or b has another length or is not finite.</exception>
    public static LinearSystem<T> General<T>(LinearOperator<T> a, Vec<T> b) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(a);
        return a.Rows == a.Columns
            ? new(a, b) { IsGeneral = true }
            : throw new ArgumentException(
                $"The matrix must be square, but it is {a.Rows} × {a.Columns}. For other systems, use least squares.", nameof(a));
    }
}
