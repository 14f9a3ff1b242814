using System.Numerics;

namespace FunctionalCG;

/// <summary>
/// Writes the product of an operator and <paramref name="vector"/> to <paramref name="result"/>, which starts as zeros.
/// </summary>
public delegate void LinearMap<T>(ReadOnlySpan<T> vector, Span<T> result);

/// <summary>Makes operators from functions, which must be linear and give the same result for the same vector.</summary>
public static class LinearOperator
{
    /// <summary>A square operator from a function that fills in the product. A run with it allocates no vectors.</summary>
    public static LinearOperator<T> Of<T>(int size, LinearMap<T> apply) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(apply);
        return new Function<T>(size, size, apply, null);
    }

    /// <summary>A square operator from a function that returns the product.</summary>
    public static LinearOperator<T> Of<T>(int size, Func<Vec<T>, Vec<T>> apply) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(apply);
        return Of<T>(size, (vector, result) =>
        {
            var product = apply(Vec.Of(vector));
            if (product?.Length != size)
                throw new InvalidOperationException(
                    $"The operator's function returned {product?.Length ?? 0} entries in place of {size}.");
            product.Items.CopyTo(result);
        });
    }

    /// <summary>An operator of any shape, from the functions v ↦ Av and u ↦ Aᵀu.</summary>
    public static LinearOperator<T> Of<T>(int rows, int columns, LinearMap<T> apply, LinearMap<T> applyTranspose)
        where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(apply);
        ArgumentNullException.ThrowIfNull(applyTranspose);
        return new Function<T>(rows, columns, apply, applyTranspose);
    }

    /// <summary>The operator v ↦ Av + Bv. Unlike <c>+</c> on two matrices, it never forms the sum.</summary>
    public static LinearOperator<T> Sum<T>(LinearOperator<T> left, LinearOperator<T> right) where T : INumber<T> => left + right;

    /// <summary>The composition v ↦ A(Bv). Unlike <c>*</c> on two matrices, it never forms the product.</summary>
    public static LinearOperator<T> Product<T>(LinearOperator<T> left, LinearOperator<T> right) where T : INumber<T> =>
        left * right;

    private sealed class Function<T>(int rows, int columns, LinearMap<T> apply, LinearMap<T>? applyTranspose)
        : LinearOperator<T>(rows, columns) where T : INumber<T>
    {
        public override LinearOperator<T> Transpose() => new Function<T>(
            Columns,
            Rows,
            applyTranspose
            ?? throw new InvalidOperationException("The operator has no transpose: give LinearOperator.Of both functions."),
            apply);

        public override string ToString() => Invariant($"a {Rows:N0} × {Columns:N0} function");

        protected override void Multiply(ReadOnlySpan<T> vector, Span<T> result) => apply(vector, result);
    }
}
