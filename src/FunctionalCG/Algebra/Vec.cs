using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>Makes vectors. Each holds its own copy of the entries.</summary>
public static class Vec
{
    /// <summary>The vector with these entries.</summary>
    public static Vec<T> Of<T>(params T[] entries) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(entries);
        return new(Buffers.CopyOf<T>(entries));
    }

    /// <summary>The vector of <see cref="double"/> with these whole numbers as entries.</summary>
    public static Vec<double> Of(params int[] entries)
    {
        ArgumentNullException.ThrowIfNull(entries);
        return new(Array.ConvertAll(entries, entry => (double)entry));
    }

    /// <summary>The vector with these entries.</summary>
    [OverloadResolutionPriority(-1)]
    public static Vec<T> Of<T>(ReadOnlySpan<T> entries) where T : INumber<T> => new(Buffers.CopyOf(entries));

    /// <summary>The vector with these entries.</summary>
    [OverloadResolutionPriority(-1)]
    public static Vec<T> Of<T>(IEnumerable<T> entries) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(entries);
        return new([.. entries]);
    }

    /// <summary>The vector of <see cref="double"/> with these whole numbers as entries.</summary>
    [OverloadResolutionPriority(-1)]
    public static Vec<double> Of(IEnumerable<int> entries)
    {
        ArgumentNullException.ThrowIfNull(entries);
        return new([.. entries]);
    }

    /// <summary>The vector of <see cref="double"/> with these whole numbers as entries.</summary>
    [OverloadResolutionPriority(-1)]
    public static Vec<double> Of(ReadOnlySpan<int> entries) => Of(entries.ToArray());

    /// <summary>The vector whose entry i, counted from 0, is <paramref name="entry"/>(i).</summary>
    public static Vec<T> Generate<T>(int length, Func<int, T> entry) where T : INumber<T>
    {
        ArgumentOutOfRangeException.ThrowIfNegative(length);
        ArgumentNullException.ThrowIfNull(entry);
        var items = Buffers.Uninitialized<T>(length);
        for (int i = 0; i < length; i++) items[i] = entry(i);
        return new(items);
    }

    /// <summary>A vector of zeros.</summary>
    public static Vec<double> Zeros(int length) => Zeros<double>(length);

    /// <summary>A vector of zeros.</summary>
    public static Vec<T> Zeros<T>(int length) where T : INumber<T> => Filled(length, T.Zero);

    /// <summary>A vector of ones.</summary>
    public static Vec<double> Ones(int length) => Ones<double>(length);

    /// <summary>A vector of ones.</summary>
    public static Vec<T> Ones<T>(int length) where T : INumber<T> => Filled(length, T.One);

    private static Vec<T> Filled<T>(int length, T value) where T : INumber<T>
    {
        ArgumentOutOfRangeException.ThrowIfNegative(length);
        var items = Buffers.Uninitialized<T>(length);
        Array.Fill(items, value);
        return new(items);
    }
}
