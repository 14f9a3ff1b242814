using System.Numerics;

namespace FunctionalCG;

/// <summary>What a result's message says about how the system was read, and about how good x is.</summary>
internal static class Remarks
{
    /// <summary>Sentences to add to the message, each after a space.</summary>
    public static string On<T>(LinearResult<T> result) where T : INumber<T>
    {
        var system = result.State.System;
        return OnFixed(system) + OnNullSpace(system) + OnAsymmetry(result.State) + OnFloating(result) + OnError(result);
    }

    private static string OnFixed<T>(LinearSystem<T> system) where T : INumber<T>
    {
        if (system.Origin is not { Reduction: { Fixed.Count: var count } reduction } origin) return "";
        bool isOfFreeRows = system.NormOfB != origin.Given.NormOfB && !reduction.HasNullSpace;
        return Invariant($" {count:N0} fixed unknown{(count == 1 ? " was" : "s were")} eliminated")
            + (isOfFreeRows ? ", and the residual is relative to the right-hand side that this leaves." : ".");
    }

    private static string OnNullSpace<T>(LinearSystem<T> system) where T : INumber<T> =>
        system.Origin is { Reduction.HasNullSpace: true, Imbalance: var share }
            ? Invariant($" The null space was projected out of x and b, which lost {share:0.##e+0;;0} of its norm.")
            : "";

    private static string OnAsymmetry<T>(LinearState<T> state) where T : INumber<T> =>
        state.Method.NeedsSymmetry && Symmetry.Departure(Projected<T>.Core(state.System.A)!) is > 0 and var size
            ? Invariant($" The matrix has an asymmetry of {size:0.#e+0} of its diagonal, which was taken for rounding; ")
                + "the residual is that of the matrix as given."
            : "";

    private static string OnFloating<T>(LinearResult<T> result) where T : INumber<T> =>
        result.Converged && NullVectors.RoundedRowSum(result.State.System.A) is { } sum
            ? Invariant($" No row adds up to more than {sum:0.#e+0} of its diagonal entry. If that is rounding, the ")
                + "matrix is singular to the precision of its entries, and any constant can be added to x."
            : "";

    private static string OnError<T>(LinearResult<T> result) where T : INumber<T>
    {
        // That an unfinished x is far off goes without saying.
        int digits = result.TrustedDigits;
        if (result.ErrorEstimate is not (> 0 and var error) || (digits == 0 && !result.Converged)) return "";
        string trust =
            digits == 0 ? "no digit of it can be trusted" : $"about {digits} digit{(digits == 1 ? "" : "s")} can be trusted";
        string estimate = Invariant($"the relative error of x is estimated at {error:0.#e+0}, so {trust}");
        return IsPoor(result) ? $" Although the residual is small, {estimate}." : $" T{estimate[1..]}.";
    }

    /// <summary>
    /// Whether a converged x has under half of the digits of its residual, and under half of the default tolerance's.
    /// </summary>
    public static bool IsPoor<T>(LinearResult<T> result) where T : INumber<T> =>
        result.Converged && result.ErrorEstimate > Math.Sqrt(Math.Max(result.RelativeResidual, Scalar<T>.DefaultTolerance));
}
