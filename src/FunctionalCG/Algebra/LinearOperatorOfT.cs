using System.Buffers;
using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// A linear map v ↦ Av: a matrix, a preconditioner, a function given to <see cref="LinearOperator"/>, or a subclass of
/// your own that overrides <see cref="Multiply(ReadOnlySpan{T}, Span{T})"/>. It never changes, and any number of threads may
/// use it at once.
/// </summary>
/// <typeparam name="T"><see cref="double"/>, <see cref="float"/> or <see cref="Rational"/>.</typeparam>
public abstract partial class LinearOperator<T> where T : INumber<T>
{
    /// <summary>An operator of your own.</summary>
    /// <param name="rows">The length of Av.</param>
    /// <param name="columns">The length of v.</param>
    /// <param name="name">What messages call it.</param>
    protected LinearOperator(int rows, int columns, string name) : this(rows, columns)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        GivenName = name;
    }

    internal LinearOperator(int rows, int columns)
    {
        Scalar<T>.RequireSupported();
        ArgumentOutOfRangeException.ThrowIfNegative(rows);
        ArgumentOutOfRangeException.ThrowIfNegative(columns);
        (Rows, Columns) = (rows, columns);
    }

    /// <summary>The length of Av.</summary>
    public int Rows { get; }

    /// <summary>The length of v.</summary>
    public int Columns { get; }

    /// <summary>What messages call a preconditioner, or an operator of the user's own.</summary>
    internal string? GivenName { get; }

    internal virtual InnerProduct<T> InnerProduct => InnerProduct<T>.Local;

    /// <summary>The rows of all processes together.</summary>
    internal virtual long Unknowns => Rows;

    internal virtual bool IsIdentity => false;

    /// <summary>The largest |entry|, or 0 where the entries are not known.</summary>
    internal virtual double Magnitude => 0;

    /// <summary>The main diagonal, where the entries are known.</summary>
    internal virtual T[]? KnownDiagonal => null;

    /// <summary>The entries of an operator that is known to be diagonal.</summary>
    internal virtual T[]? Weights => null;

    /// <summary>The product Av.</summary>
    public static Vec<T> operator *(LinearOperator<T> a, Vec<T> vector)
    {
        ArgumentNullException.ThrowIfNull(a);
        return a.Apply(vector);
    }

    /// <summary>The product Av.</summary>
    public Vec<T> Apply(Vec<T> vector)
    {
        ArgumentNullException.ThrowIfNull(vector);
        RequireLength(vector.Length, Columns, nameof(vector));
        var result = Buffers.Uninitialized<T>(Rows);
        Multiply(vector.Items, result);
        return new(result);
    }

    /// <summary>Writes the product Av to <paramref name="result"/>, for use inside an operator of your own.</summary>
    public void Apply(ReadOnlySpan<T> vector, Span<T> result)
    {
        RequireLength(vector.Length, Columns, nameof(vector));
        RequireLength(result.Length, Rows, nameof(result));
        var (x, y) = (ArrayPool<T>.Shared.Rent(Columns), ArrayPool<T>.Shared.Rent(Rows));
        vector.CopyTo(x);
        Multiply(x, y);
        y.AsSpan(0, Rows).CopyTo(result);
        ArrayPool<T>.Shared.Return(x);
        ArrayPool<T>.Shared.Return(y);
    }

    /// <summary>The transpose, which least squares needs.</summary>
    /// <exception cref="InvalidOperationException">The operator was given without its transpose.</exception>
    public virtual LinearOperator<T> Transpose() =>
        throw new InvalidOperationException($"The operator {this} has no transpose: override Transpose.");

    /// <summary>The operator's name.</summary>
    public override string ToString() => GivenName ?? GetType().Name;

    /// <summary>y = Ax. The arrays are distinct, and may be longer than the operator needs.</summary>
    internal virtual void Multiply(T[] x, T[] y)
    {
        // An operator that adds to its result, or skips an entry, must not see what the buffer held before.
        Array.Clear(y, 0, Rows);
        Multiply(x.AsSpan(0, Columns), y.AsSpan(0, Rows));
    }

    /// <summary>q = Ad; returns this process's parts of dᵀd and dᵀq.</summary>
    internal virtual Sums<T> MultiplyAndMeasure(T[] d, T[] q)
    {
        Multiply(d, q);
        return Blas.SquareAndDot(d, q);
    }

    /// <summary>
    /// y = Ax; returns this process's sums of <paramref name="body"/> over the blocks, each after its rows of y.
    /// </summary>
    internal virtual Sums<T> MultiplyAndSum(T[] x, T[] y, Func<int, int, Sums<T>> body)
    {
        Multiply(x, y);
        return Blocks.Sum(Rows, body);
    }

    /// <summary>
    /// y = Ax for all columns at once, if the operator can do that. It calls <paramref name="after"/> with the rows that it has
    /// finished, as <see cref="Multivector{T}.ForRows"/> cuts them.
    /// </summary>
    internal virtual bool TryMultiplyColumns(Multivector<T> x, Multivector<T> y, Action<int, int> after) => false;

    /// <summary>
    /// As a preconditioner: nextR = r − αq, then z = M⁻¹·nextR; returns this process's parts of nextRᵀnextR and nextRᵀz.
    /// nextR may be r, and z may be q.
    /// </summary>
    internal virtual Sums<T> UpdateAndPrecondition(T[] r, T alpha, T[] q, T[] nextR, T[] z)
    {
        Blas.AddScaled(r, -alpha, q, nextR);
        return MultiplyAndMeasure(nextR, z);
    }

    /// <summary>An entry that differs from its mirror image by more than rounding, if the entries are known.</summary>
    internal virtual Asymmetry<T>? FindAsymmetry() => null;

    /// <summary>Throws unless the operator is square and, as far as can be seen, symmetric.</summary>
    /// <param name="role">What the message calls it.</param>
    /// <param name="argument">The name of the caller's argument.</param>
    internal void RequireSymmetric(string role, string argument)
    {
        const string Advice = "For other systems, use least squares.";
        if (Rows != Columns)
            throw new ArgumentException($"{role} must be square, but it is {Rows} × {Columns}. {Advice}", argument);
        if (FindAsymmetry() is { } asymmetry)
            throw new ArgumentException($"{role} must be symmetric, but {asymmetry}. {Advice}", argument);
    }

    /// <summary>
    /// Writes the product with <paramref name="vector"/> to <paramref name="result"/>, which starts as zeros. Every subclass of
    /// your own overrides this. It must be linear, and give the same result for the same vector.
    /// </summary>
    protected virtual void Multiply(ReadOnlySpan<T> vector, Span<T> result) =>
        throw new InvalidOperationException($"The operator {this} has no product: override Multiply.");

    private void RequireLength(int actual, int expected, string argument)
    {
        if (actual != expected)
            throw new ArgumentException(
                $"The {argument} has {actual} entries, but a {Rows} × {Columns} operator calls for {expected}.", argument);
    }
}
