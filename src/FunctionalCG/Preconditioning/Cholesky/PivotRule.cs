using System.Numerics;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// A pivot that is lost in rounding belongs to a null vector. Its unknown is then grounded, by taking its diagonal entry for the
/// pivot, which solves a consistent singular system exactly. A tiny pivot that was real costs CG one more step.
/// </summary>
/// <param name="terms">For each row, the positive size of the terms in its diagonal entry: usually that entry.</param>
/// <param name="rounding">The relative error of those terms.</param>
internal sealed class PivotRule<T>(T[] terms, double rounding) where T : INumber<T>
{
    // No pivot above this share of its diagonal entry is taken for rounding, however many columns went into it.
    private const double SurelyReal = 1e-4;

    // The errors of a few terms at least add up in any pivot.
    private const int FewestTerms = 8;

    private int grounded;
    private int negative;

    /// <summary>How many pivots were null.</summary>
    public int Grounded => grounded;

    /// <summary>How many were negative beyond rounding.</summary>
    public int Negative => negative;

    /// <summary>The pivot to use.</summary>
    /// <param name="pivot">The pivot as computed.</param>
    /// <param name="row">Its row of the matrix.</param>
    /// <param name="columns">How many columns have added their errors to it.</param>
    public T Accept(T pivot, int row, int columns)
    {
        T noise = T.CreateTruncating(Math.Min(SurelyReal, rounding * (columns + FewestTerms))) * terms[row];
        if (pivot > noise) return pivot;
        bool isNull = pivot >= -noise;
        Interlocked.Increment(ref isNull ? ref grounded : ref negative);
        return isNull ? terms[row] : pivot;
    }
}
