using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>The diagonal that every preconditioner divides by.</summary>
internal static class PositiveDiagonal
{
    /// <summary>The first row from <paramref name="start"/> on whose entry is not positive, or −1.</summary>
    [MethodImpl(Simd.Hot)]
    public static int FirstFault<T>(T[] diagonal, int start = 0) where T : INumber<T>
    {
        for (int i = start; i < diagonal.Length; i++)
        {
            if (diagonal[i] <= T.Zero) return i;
        }

        return -1;
    }

    /// <summary>
    /// The matrix's diagonal, in which a row of zeros, such as a graph's isolated node, counts as having the largest entry.
    /// </summary>
    public static T[] Of<T>(SparseMat<T> a) where T : INumber<T>
    {
        var diagonal = a.KnownDiagonal;
        int row = FirstFault(diagonal);
        if (row < 0) return diagonal;

        T largest = Blas.MaxAbs(diagonal);
        for (diagonal = [.. diagonal]; row >= 0; row = FirstFault(diagonal, row + 1))
        {
            if (!a.Values.AsSpan(a.RowStarts[row]..a.RowStarts[row + 1]).ContainsAnyExcept(T.Zero))
                diagonal[row] = T.IsZero(largest) ? T.One : largest;
        }

        return diagonal;
    }

    /// <summary>Throws unless every entry is positive.</summary>
    public static T[] Require<T>(T[] diagonal, string method, string argument, long firstRow = 0) where T : INumber<T> =>
        FirstFault(diagonal) is >= 0 and int row
            ? throw new ArgumentException(
                Invariant($"{method} needs a positive diagonal, but row {firstRow + row + 1} has {diagonal[row]}: ")
                    + "the matrix is not positive definite."
                    + (Array.TrueForAll(diagonal, T.IsNegative) ? " Its whole diagonal is negative: solve with -a and -b." : ""),
                argument)
            : diagonal;
}
