using System.Buffers;
using FunctionalCG.Kernels;

namespace FunctionalCG;

// Nothing is formed here: the result applies its operands one after the other. Two matrices have operators of their own.
public abstract partial class LinearOperator<T>
{
    /// <summary>The product Av.</summary>
    public static Vec<T> operator *(LinearOperator<T> a, T[] vector)
    {
        ArgumentNullException.ThrowIfNull(vector);
        return a * new Vec<T>(vector);
    }

    /// <summary>The product Av.</summary>
    public static Vec<T> operator *(LinearOperator<T> a, ReadOnlySpan<T> vector) => a * Vec.Of(vector);

    /// <summary>The operator v ↦ Av + Bv.</summary>
    public static LinearOperator<T> operator +(LinearOperator<T> left, LinearOperator<T> right)
    {
        Shapes.RequireSame(left, right);
        return new Sum(left, T.One, right);
    }

    /// <summary>The operator v ↦ Av − Bv.</summary>
    public static LinearOperator<T> operator -(LinearOperator<T> left, LinearOperator<T> right)
    {
        Shapes.RequireSame(left, right);
        return new Sum(left, -T.One, right);
    }

    /// <summary>The operator v ↦ −Av.</summary>
    public static LinearOperator<T> operator -(LinearOperator<T> a) => -T.One * a;

    /// <summary>A multiple of an operator.</summary>
    public static LinearOperator<T> operator *(LinearOperator<T> a, T factor) => factor * a;

    /// <summary>A multiple of an operator.</summary>
    public static LinearOperator<T> operator *(T factor, LinearOperator<T> a)
    {
        Shapes.RequireFactor(a, factor);
        return new Multiple(factor, a);
    }

    /// <summary>The operator times the reciprocal of a number.</summary>
    public static LinearOperator<T> operator /(LinearOperator<T> a, T divisor)
    {
        Shapes.RequireDivisor(a, divisor);
        return T.One / divisor * a;
    }

    /// <summary>The composition v ↦ A(Bv).</summary>
    public static LinearOperator<T> operator *(LinearOperator<T> left, LinearOperator<T> right)
    {
        Shapes.RequireProduct(left, right);
        return new Composition(left, right);
    }

    /// <summary>An operator made of others. If one of them is spread over processes, so is the whole.</summary>
    private abstract class Combination(LinearOperator<T> left, LinearOperator<T> right)
        : LinearOperator<T>(left.Rows, right.Columns)
    {
        internal override InnerProduct<T> InnerProduct { get; } = IsSpread(left) ? left.InnerProduct : right.InnerProduct;

        internal override long Unknowns { get; } = IsSpread(left) || !IsSpread(right) ? left.Unknowns : right.Unknowns;

        public override string ToString() => Invariant($"a {Rows:N0} × {Columns:N0} {Kind}");

        protected abstract string Kind { get; }

        private static bool IsSpread(LinearOperator<T> a) => a.InnerProduct != InnerProduct<T>.Local;
    }

    private sealed class Sum(LinearOperator<T> a, T sign, LinearOperator<T> b) : Combination(a, b)
    {
        private readonly (LinearOperator<T> Left, LinearOperator<T> Right) terms = (a, b);

        internal override T[]? KnownDiagonal =>
            field ??= terms.Left.KnownDiagonal is { } left && terms.Right.KnownDiagonal is { } right
                ? (new Vec<T>(left) + sign * new Vec<T>(right)).Items
                : null;

        protected override string Kind => "sum of operators";

        public override LinearOperator<T> Transpose() => new Sum(terms.Left.Transpose(), sign, terms.Right.Transpose());

        internal override void Multiply(T[] x, T[] y)
        {
            terms.Left.Multiply(x, y);
            var term = ArrayPool<T>.Shared.Rent(Rows);
            terms.Right.Multiply(x, term);
            Blocks.For(Rows, (start, end) => Simd.AddScaled(y, sign, term, y, start, end));
            ArrayPool<T>.Shared.Return(term);
        }
    }

    private sealed class Multiple(T factor, LinearOperator<T> a) : Combination(a, a)
    {
        private readonly LinearOperator<T> inner = a;

        internal override T[]? KnownDiagonal =>
            field ??= inner.KnownDiagonal is { } own ? (factor * new Vec<T>(own)).Items : null;

        protected override string Kind => "multiple of an operator";

        public override LinearOperator<T> Transpose() => new Multiple(factor, inner.Transpose());

        internal override void Multiply(T[] x, T[] y)
        {
            inner.Multiply(x, y);
            Blocks.For(Rows, (start, end) => Simd.Scale(factor, y, y, start, end));
        }
    }

    private sealed class Composition(LinearOperator<T> a, LinearOperator<T> b) : Combination(a, b)
    {
        private readonly (LinearOperator<T> Outer, LinearOperator<T> Inner) factors = (a, b);

        protected override string Kind => "product of operators";

        public override LinearOperator<T> Transpose() => new Composition(factors.Inner.Transpose(), factors.Outer.Transpose());

        internal override void Multiply(T[] x, T[] y)
        {
            var between = ArrayPool<T>.Shared.Rent(factors.Inner.Rows);
            factors.Inner.Multiply(x, between);
            factors.Outer.Multiply(between, y);
            ArrayPool<T>.Shared.Return(between);
        }
    }
}
