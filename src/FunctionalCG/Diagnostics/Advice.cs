using System.Numerics;

namespace FunctionalCG;

/// <summary>What the matrix, and the spectrum that a run has seen, suggest when the run did not give a good x.</summary>
internal static class Advice
{
    /// <summary>Below this κ a digit takes about a dozen steps, and a stronger preconditioner hardly pays.</summary>
    private const double Easy = 100;

    private const string ForSingular = " LeastSquares.Solve (`fcg lstsq`) takes any matrix, singular or not.";

    /// <summary>Sentences to add to a result's message, each after a space.</summary>
    public static string For<T>(LinearResult<T> result) where T : INumber<T> => result.Outcome switch
    {
        Outcome.NotPositiveDefinite when result.State.Method is DirectionMethod<T> =>
            OnSign(Projected<T>.Core(result.State.System.A)!),
        Outcome.Inconsistent or Outcome.Stagnated when result.State.Method is DirectionMethod<T> && HasZeroPivot(result) =>
            " A row's diagonal entry is not positive, so the matrix is indefinite." + OnSign(result.State.System.A),
        Outcome.Stagnated or Outcome.NonFinite when IsFarOff(result) && result.State.Method == BiCGStab.Method<T>() =>
            OnBiCGStab(result.State.System),
        Outcome.Stagnated or Outcome.Inconsistent when IsFarOff(result) && result.State.Method == Minres.Method<T>() =>
            ForSingular,
        Outcome.IterationLimit or Outcome.TimeLimit or Outcome.Stagnated => OnSpectrum(result),
        _ when Remarks.IsPoor(result) => Scalar<T>.Epsilon > Scalar<double>.Epsilon
            ? " For more digits, use double."
            : " For more digits, ask for a smaller tolerance.",
        _ => "",
    };

    /// <summary>Whether the diagonal is negative, apart from empty rows and those that fix an unknown.</summary>
    public static bool HasNegativeDiagonal<T>(LinearOperator<T> a) where T : INumber<T>
    {
        if (a.KnownDiagonal is not { } known || !Array.Exists(known, entry => entry < T.Zero)) return false;
        T[] diagonal = [.. known];
        if (Elimination<T>.DiagonalRows(a) is var rows && rows.Length < a.Rows) Array.ForEach(rows, i => diagonal[i] = T.Zero);
        return Array.Exists(diagonal, entry => entry < T.Zero) && !Array.Exists(diagonal, entry => entry > T.Zero);
    }

    // A constraint in small units looks like a null vector to CG.
    private static bool HasZeroPivot<T>(LinearResult<T> result) where T : INumber<T> =>
        Projected<T>.Core(result.State.System.A) is SparseMat<T> a
        && Preconditioning.PositiveDiagonal.FirstFault(Preconditioning.PositiveDiagonal.Of(a)) >= 0;

    // Further than rounding would explain.
    private static bool IsFarOff<T>(LinearResult<T> result) where T : INumber<T> =>
        !(result.RelativeResidual < Math.Pow(Scalar<T>.Epsilon, 0.5));

    private static string OnBiCGStab<T>(LinearSystem<T> system) where T : INumber<T> =>
        Projected<T>.Core(system.A) is SparseMat<T> or DenseMat<T> && Projected<T>.Core(system.A)!.FindAsymmetry() is null
            ? " The matrix is symmetric, so use Minres.Solve (`fcg solve --method minres`)."
            : " BiCGStab cannot solve every system." + ForSingular;

    // Over MPI only this process's rows are seen, since the others may not be asking for the message.
    private static string OnSign<T>(LinearOperator<T> a) where T : INumber<T>
    {
        const string Negate = "solve −Ax = −b with ConjugateGradient.Solve(-a, -b) (`fcg solve --negate`)";
        const string Minres = "Minres.Solve (`fcg solve --method minres`), which takes any symmetric matrix";
        return a.KnownDiagonal is null ? $" If it is negative definite, {Negate}. Otherwise use {Minres}."
            : HasNegativeDiagonal(a) ? $" Its whole diagonal is negative: {Negate}."
            : $" Use {Minres}.";
    }

    private static string OnSpectrum<T>(LinearResult<T> result) where T : INumber<T>
    {
        // One step gives one Ritz value, and so no range.
        var state = result.State;
        if (!(state.Coefficients?.Count > 1)
            || result.ConditionEstimate is not (>= 1 and < double.PositiveInfinity and var kappa)) return "";

        var preconditioner = Projected<T>.Core(state.System.Preconditioner) is { IsIdentity: false } given ? given : null;
        string shown = kappa < 999 ? Invariant($"{kappa:G3}") : Invariant($"{kappa:0.#e+0}");
        string finding = $" The {(preconditioner is null ? "" : "preconditioned ")}condition number is about {shown} or more";
        if (kappa * Scalar<T>.Epsilon > 0.01)
        {
            string scaling = preconditioner is null ? "try Jacobi as the preconditioner" : "its scaling";
            return $"{finding}, so the matrix is nearly singular in this precision: check the model, and {scaling}.";
        }

        if (result.Outcome == Outcome.Stagnated)
            return kappa < Easy ? $"{finding}." : Invariant($"{finding}, which can cost {Math.Log10(kappa):0} digits.");

        double stepsForADigit = Math.Ceiling(Math.Sqrt(kappa) * Math.Log(10) / 2);
        return Invariant($"{finding}, so each further digit may take {stepsForADigit:N0} steps")
            + (kappa < Easy ? "." : $": {Remedy(Projected<T>.Core(state.System.A)!, preconditioner)}.");
    }

    private static string Remedy<T>(LinearOperator<T> a, LinearOperator<T>? preconditioner) where T : INumber<T> =>
        (preconditioner, a) switch
        {
            (null, SparseMat<T> or DenseMat<T>) => "try a preconditioner, such as the automatic choice or Cholesky",
            (null, _) => "try a preconditioner, such as Jacobi",
            (Preconditioner<T> { Name: "jacobi" or "ssor" or "ic" }, SparseMat<T>) =>
                "try Cholesky as the preconditioner, or multigrid if the factor is too large",
            (not Preconditioner<T> { Name: "cholesky" }, SparseMat<T> or DenseMat<T>) => "try Cholesky as the preconditioner",
            _ => "try a preconditioner that is closer to the matrix",
        };
}
