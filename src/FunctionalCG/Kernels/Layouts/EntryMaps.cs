using System.Numerics;
using System.Runtime.CompilerServices;

namespace FunctionalCG.Kernels;

/// <summary>What a layout stores for each entry of its source. It spares a scaled matrix a copy in between.</summary>
internal interface IEntryMap<TSource, T>
{
    T Map(int row, int column, TSource value);
}

/// <summary>The entries as they are.</summary>
internal readonly struct Unchanged<T> : IEntryMap<T, T>
{
    public T Map(int row, int column, T value) => value;
}

/// <summary>factor · diag(left) · A · diag(right), rounded to T. A matrix and its transpose round alike.</summary>
internal readonly struct Scaled<TSource, T>(double factor, float[] left, float[] right) : IEntryMap<TSource, T>
    where TSource : INumber<TSource>
    where T : INumber<T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Map(int row, int column, TSource value) =>
        Real.From<T>(Real.ToDouble(value) * factor * ((double)left[row] * right[column]));
}
