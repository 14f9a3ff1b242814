using System.Collections;
using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>An immutable vector. Two vectors are equal when their entries are. <see cref="Vec"/> makes them.</summary>
/// <typeparam name="T"><see cref="double"/>, <see cref="float"/> or <see cref="Rational"/>.</typeparam>
[DebuggerDisplay("{ToString(),nq}")]
[CollectionBuilder(typeof(Vec), nameof(Vec.Of))]
public sealed partial class Vec<T> : IReadOnlyList<T>, IEquatable<Vec<T>> where T : INumber<T>
{
    private readonly T[] items;
    private Tuple<int, Vec<T>>? lastScaled;

    /// <summary>Wraps <paramref name="items"/> without copying them.</summary>
    internal Vec(T[] items)
    {
        Scalar<T>.RequireSupported();
        this.items = items;
    }

    /// <summary>The number of entries.</summary>
    public int Length => items.Length;

    int IReadOnlyCollection<T>.Count => Length;

    /// <summary>The array, for kernels.</summary>
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    internal T[] Items => items;

    /// <summary>The entry at <paramref name="index"/>, counted from 0.</summary>
    public T this[int index]
    {
        get
        {
            if ((uint)index >= (uint)items.Length) ThrowOutOfRange(index);
            return items[index];
        }
    }

    /// <summary>The sum of two vectors.</summary>
    public static Vec<T> operator +(Vec<T> left, Vec<T> right) => AddScaled(left, T.One, right);

    /// <summary>The difference of two vectors.</summary>
    public static Vec<T> operator -(Vec<T> left, Vec<T> right) => AddScaled(left, -T.One, right);

    /// <summary>The opposite vector.</summary>
    public static Vec<T> operator -(Vec<T> vector) => -T.One * vector;

    /// <summary>A multiple of a vector.</summary>
    public static Vec<T> operator *(Vec<T> vector, T factor) => factor * vector;

    /// <summary>A multiple of a vector.</summary>
    public static Vec<T> operator *(T factor, Vec<T> vector)
    {
        ArgumentNullException.ThrowIfNull(vector);
        var result = Buffers.Uninitialized<T>(vector.Length);
        Blas.Scale(factor, vector.Items, result);
        return new(result);
    }

    /// <summary>The vector with each entry divided by a number.</summary>
    public static Vec<T> operator /(Vec<T> vector, T divisor)
    {
        ArgumentNullException.ThrowIfNull(vector);
        var result = Buffers.Uninitialized<T>(vector.Length);
        Entrywise.Divide(vector.Items, divisor, result);
        return new(result);
    }

    /// <summary>Whether two vectors have equal entries.</summary>
    public static bool operator ==(Vec<T>? left, Vec<T>? right) => Equals(left, right);

    /// <summary>Whether two vectors differ.</summary>
    public static bool operator !=(Vec<T>? left, Vec<T>? right) => !Equals(left, right);

    /// <summary>The inner product with <paramref name="other"/>.</summary>
    public T Dot(Vec<T> other)
    {
        RequireSameLength(this, other);
        return InnerProduct<T>.Local.Dot(Items, other.Items);
    }

    /// <summary>The Euclidean norm, also where its square would overflow or underflow.</summary>
    public double Norm() => InnerProduct<T>.Local.Norm(Items);

    /// <summary>The entries, without copying.</summary>
    public ReadOnlySpan<T> AsSpan() => items;

    /// <summary>A copy of the entries.</summary>
    public T[] ToArray() => Buffers.CopyOf<T>(Items);

    /// <inheritdoc/>
    public IEnumerator<T> GetEnumerator()
    {
        for (int i = 0; i < Length; i++) yield return this[i];
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <inheritdoc/>
    public bool Equals(Vec<T>? other) => other is not null && Items.AsSpan().SequenceEqual(other.Items);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Vec<T>);

    /// <inheritdoc/>
    public override int GetHashCode() => this.Take(16).Aggregate(Length, HashCode.Combine);

    /// <summary>The entries in brief; only the first and last few of a long vector.</summary>
    public override string ToString() =>
        Length <= 8
            ? $"({string.Join(", ", this.Select(Scalar<T>.Brief))})"
            : $"({string.Join(", ", this.Take(4).Select(Scalar<T>.Brief))}, …, "
                + Invariant($"{Scalar<T>.Brief(this[Length - 1])}; {Length:N0} entries)");

    /// <summary>This vector times 2^exponent, computed once.</summary>
    internal Vec<T> TimesPowerOfTwo(int exponent)
    {
        if (exponent == 0) return this;
        if (lastScaled is { } known && known.Item1 == exponent) return known.Item2;
        var scaled = new Vec<T>(Buffers.Uninitialized<T>(Length));
        Scalar<T>.ScaleB(Items, exponent, scaled.items);
        lastScaled = new(exponent, scaled);
        return scaled;
    }

    /// <summary>Throws unless this is a finite vector of the given length.</summary>
    /// <param name="length">The length that it must have.</param>
    /// <param name="role">What the message calls it.</param>
    /// <param name="argument">The name of the caller's argument.</param>
    internal Vec<T> RequireFinite(int length, string role, string argument)
    {
        if (Length != length)
            throw new ArgumentException($"{role} has {Length} entries, but the matrix calls for {length}.", argument);
        int bad = Scalar<T>.FirstNonFinite(Items);
        return bad < 0
            ? this
            : throw new ArgumentException(Invariant($"{role} holds {this[bad]} in row {bad + 1} (index {bad})."), argument);
    }

    private static Vec<T> AddScaled(Vec<T> left, T factor, Vec<T> right)
    {
        RequireSameLength(left, right);
        var result = Buffers.Uninitialized<T>(left.Length);
        Blas.AddScaled(left.Items, factor, right.Items, result);
        return new(result);
    }

    private static void RequireSameLength(Vec<T> left, Vec<T> right)
    {
        ArgumentNullException.ThrowIfNull(left);
        ArgumentNullException.ThrowIfNull(right);
        if (left.Length != right.Length)
            throw new ArgumentException($"The vectors have {left.Length} and {right.Length} entries.");
    }

    private void ThrowOutOfRange(int index) =>
        throw new ArgumentOutOfRangeException(nameof(index), index, $"The vector has {Length} entries, counted from 0.");
}
