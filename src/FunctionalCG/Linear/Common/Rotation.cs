using System.Numerics;

namespace FunctionalCG;

/// <summary>
/// A Givens rotation without a square root (Gentleman, 1973). Each row of the least-squares problem has a weight, its squared
/// scale, in place of being divided by a norm.
/// </summary>
/// <param name="T">The multiple of the lower row that clears the upper row's first entry.</param>
/// <param name="C">The upper row's share in the finished row.</param>
/// <param name="S">The lower row's share in it, which is sin² of the angle.</param>
internal readonly record struct Rotation<TScalar>(TScalar T, TScalar C, TScalar S) where TScalar : INumber<TScalar>
{
    /// <summary>What comes before the first row: it only hands the lower row on.</summary>
    public static Rotation<TScalar> First => new(-TScalar.One, TScalar.Zero, TScalar.Zero);

    /// <summary>The rotation of an upper row that starts with t and a lower row that starts with 1.</summary>
    public static Rotation<TScalar> Of(TScalar t, TScalar upperWeight, TScalar lowerWeight)
    {
        TScalar total = upperWeight * t * t + lowerWeight;
        return new(t, upperWeight * t / total, lowerWeight / total);
    }

    /// <summary>
    /// A column's entry in the finished row, and in the row that remains, whose weight is S times the upper one's.
    /// </summary>
    public (TScalar Finished, TScalar Remaining) Apply(TScalar upper, TScalar lower) =>
        (C * upper + S * lower, upper - T * lower);
}
