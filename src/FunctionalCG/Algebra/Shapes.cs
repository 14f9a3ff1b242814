using System.Numerics;

namespace FunctionalCG;

/// <summary>Checks the operands of the algebra. A mismatch names both shapes.</summary>
internal static class Shapes
{
    public static void RequireSame<T>(LinearOperator<T> left, LinearOperator<T> right) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(left);
        ArgumentNullException.ThrowIfNull(right);
        if (left.Rows != right.Rows || left.Columns != right.Columns)
            throw new ArgumentException($"A sum or difference needs equal shapes, but they are {Of(left)} and {Of(right)}.");
    }

    public static void RequireProduct<T>(LinearOperator<T> left, LinearOperator<T> right) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(left);
        ArgumentNullException.ThrowIfNull(right);
        if (left.Columns != right.Rows)
            throw new ArgumentException(
                $"A product needs the left's columns to match the right's rows, but the shapes are {Of(left)} and {Of(right)}.");
    }

    public static void RequireFactor<T>(LinearOperator<T> a, T factor) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(a);
        if (!T.IsFinite(factor))
            throw new ArgumentException(Invariant($"A {Of(a)} matrix cannot be multiplied by {factor}."), nameof(factor));
    }

    public static void RequireDivisor<T>(LinearOperator<T> a, T divisor) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(a);
        if (!T.IsFinite(divisor) || T.IsZero(divisor))
            throw new ArgumentException(Invariant($"A {Of(a)} matrix cannot be divided by {divisor}."), nameof(divisor));
    }

    /// <summary>The number of entries of a dense matrix, if an array can hold them.</summary>
    public static int DenseSize(int rows, int columns, string? argument = null) =>
        (long)rows * columns <= Array.MaxLength
            ? rows * columns
            : throw new ArgumentException(
                $"A dense matrix holds at most {Array.MaxLength} entries, not {rows} × {columns}.", argument);

    /// <summary>Throws unless there is such a row, column or entry among <paramref name="count"/>.</summary>
    public static void RequireIndex(int index, int count, string things, string argument)
    {
        if ((uint)index >= (uint)count)
            throw new ArgumentOutOfRangeException(
                argument, Invariant($"Index {index} is outside {count} {things}; indices count from 0."));
    }

    /// <summary>A checked copy of a choice among <paramref name="count"/> rows, columns or entries.</summary>
    public static int[] Indices(IEnumerable<int> indices, int count, string things, string argument)
    {
        ArgumentNullException.ThrowIfNull(indices, argument);
        int[] chosen = [.. indices];
        foreach (int index in chosen) RequireIndex(index, count, things, argument);
        return chosen;
    }

    /// <summary>The indices of a range of <paramref name="count"/> rows or columns.</summary>
    public static IEnumerable<int> Indices(Range range, int count, string things, string argument)
    {
        var (start, end) = (range.Start.GetOffset(count), range.End.GetOffset(count));
        return start >= 0 && start <= end && end <= count
            ? Enumerable.Range(start, end - start)
            : throw new ArgumentOutOfRangeException(argument, $"The range {range} does not lie within {count} {things}.");
    }

    private static string Of<T>(LinearOperator<T> a) where T : INumber<T> => $"{a.Rows} × {a.Columns}";
}
