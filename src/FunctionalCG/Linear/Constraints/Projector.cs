using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>An orthogonal projection P onto the space in which a constrained system is solved.</summary>
internal abstract class Projector<T> where T : INumber<T>
{
    /// <summary>v ← Pv.</summary>
    public abstract void Apply(T[] v);

    /// <summary>PAP, for a matrix or a preconditioner. The identity needs none, since residuals are in P's range.</summary>
    public LinearOperator<T>? Around(LinearOperator<T>? a) => a is null or { IsIdentity: true } ? a : new Projected<T>(a, this);
}

/// <summary>PAP, which keeps A's name and scale.</summary>
internal sealed class Projected<T>(LinearOperator<T> inner, Projector<T> projector) : LinearOperator<T>(inner.Rows, inner.Rows)
    where T : INumber<T>
{
    private readonly Pool<(T[], T[])> buffers = new(() => (new T[inner.Rows], new T[inner.Rows]));

    internal override InnerProduct<T> InnerProduct => Inner.InnerProduct;

    internal override long Unknowns => Inner.Unknowns;

    internal override double Magnitude => Inner.Magnitude;

    internal override T[]? KnownDiagonal => Inner.KnownDiagonal;

    private LinearOperator<T> Inner => inner;

    private Projector<T> Projector => projector;

    /// <summary>An operator without the projections around it.</summary>
    public static LinearOperator<T>? Core(LinearOperator<T>? a) => a is Projected<T> outer ? Core(outer.Inner) : a;

    /// <summary>Another core within the same projections as <paramref name="a"/>.</summary>
    public static LinearOperator<T> WithCore(LinearOperator<T>? a, LinearOperator<T> core) =>
        a is Projected<T> outer ? new Projected<T>(WithCore(outer.Inner, core), outer.Projector) : core;

    public override LinearOperator<T> Transpose() => new Projected<T>(Inner.Transpose(), Projector);

    public override string ToString() => Inner.ToString();

    internal override void Multiply(T[] x, T[] y)
    {
        var (input, output) = buffers.Take();
        Array.Copy(x, input, Rows);
        Projector.Apply(input);
        Inner.Multiply(input, output);
        Projector.Apply(output);
        Blas.Copy(output, y);
        buffers.Return((input, output));
    }
}
