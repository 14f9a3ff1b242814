using System.Numerics;
using FunctionalCG.Kernels;
using FunctionalCG.Preconditioning;

namespace FunctionalCG;

/// <summary>
/// An operator r ↦ M⁻¹r, which must be symmetric positive definite for all methods but <see cref="BiCGStab"/>. It is set up
/// once, and serves any number of solves and threads. For one of your own, override
/// <see cref="LinearOperator{T}.Multiply(ReadOnlySpan{T}, Span{T})"/>.
/// </summary>
/// <typeparam name="T"><see cref="double"/>, <see cref="float"/> or <see cref="Rational"/>.</typeparam>
public abstract class Preconditioner<T> : LinearOperator<T> where T : INumber<T>
{
    /// <summary>A preconditioner for this many unknowns, with the name that messages give it.</summary>
    protected Preconditioner(int size, string name) : base(size, size, name) => Name = name;

    /// <summary>
    /// The kind: <c>none</c>, <c>jacobi</c>, <c>ssor</c>, <c>ic</c>, <c>amg</c>, <c>cholesky</c>, <c>ilu</c>, or a subclass's
    /// own.
    /// </summary>
    public string Name { get; }

    /// <summary>What the set-up did, in a phrase. By default it is the name.</summary>
    public virtual string Description => Name;

    /// <summary>What the automatic choice expects of it. That sets it once, before it hands the preconditioner out.</summary>
    internal Forecast<T>? Forecast { get; set; }

    /// <summary>
    /// The pattern on which a caller had it built, where <see cref="WithValues"/> depends on that. It has no values.
    /// </summary>
    internal Csr<T>? Pattern { get; private set; }

    /// <summary>How to make the same for another matrix, if its name does not tell.</summary>
    internal Func<LinearOperator<T>, CancellationToken, Preconditioner<T>>? Builder { get; init; }

    /// <summary>The preconditioner itself, if it is symmetric.</summary>
    public override LinearOperator<T> Transpose() => this;

    /// <summary>The description.</summary>
    public sealed override string ToString() => Description;

    /// <summary>Notes its <see cref="Pattern"/>, before it is handed out.</summary>
    internal Preconditioner<T> From(SparseMat<T> source)
    {
        Pattern = source.Csr.WithValues([]);
        return this;
    }

    /// <summary>
    /// The same kind for new values on the same pattern, with all that the pattern decides kept. Null if nothing can be kept.
    /// </summary>
    internal virtual Preconditioner<T>? WithValues(SparseMat<T> samePattern, CancellationToken cancellation) => null;
}
