using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG;

public sealed partial class Vec<T>
{
    // Spans have no such conversion: it would make a function of vectors look like one of spans to Objective.Of.
    /// <summary>A vector with a copy of an array's entries, so that an array serves wherever a vector is asked for.</summary>
    [return: NotNullIfNotNull(nameof(entries))]
    public static implicit operator Vec<T>?(T[]? entries) => entries is null ? null : Vec.Of(entries);

    /// <summary>A copy of some consecutive entries. In C# it is also written <c>v[start..end]</c>.</summary>
    public Vec<T> Slice(int start, int length) =>
        start >= 0 && length >= 0 && length <= Length - start
            ? new(Buffers.CopyOf<T>(items.AsSpan(start, length)))
            : throw new ArgumentOutOfRangeException(
                nameof(start), Invariant($"The range {start}..{(long)start + length} does not lie within {Length} entries."));

    /// <summary>The vector whose entry i is this one's entry indices[i].</summary>
    public Vec<T> Subvector(IEnumerable<int> indices) =>
        new(Array.ConvertAll(Shapes.Indices(indices, Length, "entries", nameof(indices)), index => items[index]));

    /// <summary>Copies the entries to the start of an array or a span.</summary>
    public void CopyTo(Span<T> destination)
    {
        if (!items.AsSpan().TryCopyTo(destination))
            throw new ArgumentException(
                $"The vector has {Length} entries, but the destination has room for {destination.Length}.", nameof(destination));
    }

    /// <summary>The vector of a function's values at each entry.</summary>
    public Vec<TResult> Map<TResult>(Func<T, TResult> function) where TResult : INumber<TResult>
    {
        ArgumentNullException.ThrowIfNull(function);
        return Vec.Generate(Length, i => function(items[i]));
    }

    /// <summary>The vector of a function's values at each entry and the entry of <paramref name="other"/> beside it.</summary>
    public Vec<TResult> Map<TResult>(Vec<T> other, Func<T, T, TResult> function) where TResult : INumber<TResult>
    {
        RequireSameLength(this, other);
        ArgumentNullException.ThrowIfNull(function);
        return Vec.Generate(Length, i => function(items[i], other.items[i]));
    }

    /// <summary>The products with the entries of <paramref name="other"/>, one by one.</summary>
    public Vec<T> PointwiseMultiply(Vec<T> other) => Pointwise(other, Blas.Multiply);

    /// <summary>The quotients by the entries of <paramref name="other"/>, one by one.</summary>
    public Vec<T> PointwiseDivide(Vec<T> other) => Pointwise(other, Entrywise.Divide);

    private Vec<T> Pointwise(Vec<T> other, Action<T[], T[], T[]> kernel)
    {
        RequireSameLength(this, other);
        var result = Buffers.Uninitialized<T>(Length);
        kernel(items, other.items, result);
        return new(result);
    }
}
