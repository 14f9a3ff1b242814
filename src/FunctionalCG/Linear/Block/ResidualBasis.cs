using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// Independent vectors W that span a block's residuals, with Z = M⁻¹W. Residuals grow nearly dependent as they converge, and the
/// step inverts WᵀZ, so the basis is orthogonalised again whenever that matrix has lost a quarter of its digits.
/// </summary>
/// <param name="W">The basis.</param>
/// <param name="Z">M⁻¹W.</param>
/// <param name="Squares">WᵀW.</param>
/// <param name="Rho">WᵀZ.</param>
/// <param name="Change">The vectors that it was made from are W times this matrix.</param>
internal readonly record struct ResidualBasis<T>(Multivector<T> W, Multivector<T> Z, T[,] Squares, T[,] Rho, T[,] Change)
    where T : INumber<T>
{
    /// <summary>What is left of a vector after cancellation is nothing, if it is within this many rounding errors.</summary>
    private const double RoundingErrors = 16;

    /// <summary>
    /// The vectors' squares stay within this power of two of each other, so that one scale brings all into float.
    /// </summary>
    private const int WidestSpread = 60;

    /// <summary>Why no step can be taken from it, or null.</summary>
    public Ending? Fault
    {
        get
        {
            var (squares, rho) = (Squares, Rho);
            return !squares.IsFinite() || !rho.IsFinite() ? Residuals.NonFinite
                : Enumerable.Range(0, W.Count).Any(
                    j => rho[j, j] <= T.Zero && !IsTiny(squares[j, j])) ? Residuals.BadPreconditioner
                : null;
        }
    }

    /// <summary>
    /// The basis of some vectors, which <paramref name="write"/> makes a few rows at a time. It may overwrite them and z.
    /// </summary>
    public static ResidualBasis<T> Of(Multivector<T> w, Multivector<T> z, Action<int, int>? write, BlockSystem<T> system)
    {
        var basis = Measure(w, z, write, Small.Identity<T>(w.Count), system);
        double[] left = [.. Enumerable.Repeat(1.0, w.Count)];
        while (basis.Fault is null && new GramFactor<T>(basis.Rho, Math.Pow(Scalar<T>.Epsilon, 0.25)) is var factor)
        {
            // The share of each vector that cancellation has left tells a dependent one from a nearly dependent one.
            var rho = basis.Rho;
            int[] kept = [.. Enumerable.Range(0, left.Length).Where(j => rho[j, j] > T.Zero && !IsRounding(left[j]))];
            if (kept.Length < left.Length)
            {
                var selection = Small.Of(left.Length, kept.Length, (i, j) => i == kept[j] ? T.One : T.Zero);
                (basis, left) = (basis.Times(selection, selection.Transpose(), system), [.. kept.Select(j => left[j])]);
                continue;
            }

            if (factor.IsSound && AreInRange([.. kept.Select(j => Math.ILogB(Scalar<T>.ToDouble(rho[j, j])))])) break;
            T[] sizes = [.. kept.Select(j => PowerNearRoot(rho[j, j]))];
            var inverse = factor.Forward(Small.Identity<T>(kept.Length));
            basis = basis.Times(
                Small.Of(kept.Length, kept.Length, (i, j) => inverse[j, i] / sizes[j]),
                Small.Of(kept.Length, kept.Length, (i, j) => sizes[i] * factor.Lower[j, i]),
                system);
            foreach (int j in kept) left[j] *= Scalar<T>.Sqrt(T.Abs(basis.Rho[j, j] / (rho[j, j] / sizes[j] / sizes[j])));
        }

        return basis;
    }

    private static bool IsRounding(double share) => !Scalar<T>.IsExact && share <= RoundingErrors * Scalar<T>.Epsilon;

    private static bool IsTiny(T square) =>
        Scalar<T>.IsExact ? T.IsZero(square) : Math.ILogB(Scalar<T>.ToDouble(square)) < -2 * Scalar<T>.SafeExponent;

    private static bool AreInRange(int[] exponents) =>
        Scalar<T>.IsExact || exponents.All(e => Math.Abs(e) < Scalar<T>.SafeExponent && e - exponents.Min() < WidestSpread);

    private static T PowerNearRoot(T square) =>
        Scalar<T>.IsExact ? T.One : Scalar<T>.ScaleB(T.One, Math.ILogB(Scalar<T>.ToDouble(square)) / 2);

    private static ResidualBasis<T> Measure(
        Multivector<T> w, Multivector<T> z, Action<int, int>? write, T[,] change, BlockSystem<T> system)
    {
        Gram<T> squares = new(w, w), rho = new(w, z);
        system.Precondition(w, z, before: write + squares.Add, after: rho.Add);
        return new(w, z, squares.Finish(system.A.InnerProduct.Total), rho.Finish(system.A.InnerProduct.Total), change);
    }

    // The basis W·m, given how to get W back from it. The two blocks change places.
    private ResidualBasis<T> Times(T[,] m, T[,] back, BlockSystem<T> system)
    {
        var (old, padded) = (W, m.Padded(W.Width, T.One));
        Multivector<T> w = Z with { Count = m.GetLength(1) }, z = W with { Count = w.Count };
        w.ForRows((start, end) => w.SetToSum(null, old, padded, start, end));
        return Measure(w, z, null, back.Times(Change), system);
    }
}
