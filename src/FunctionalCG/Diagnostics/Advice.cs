using System.Numerics;

namespace FunctionalCG;

/// <summary>What the spectrum that a run has seen suggests, when the run did not get there.</summary>
internal static class Advice
{
    /// <summary>Below this κ a digit takes about a dozen steps, and a stronger preconditioner hardly pays.</summary>
    private const double Easy = 100;

    /// <summary>Sentences to add to a result's message, each after a space.</summary>
    public static string For<T>(LinearState<T> state, Outcome outcome) where T : INumber<T>
    {
        // One step gives one Ritz value, and so no range.
        bool applies = outcome is Outcome.IterationLimit or Outcome.TimeLimit or Outcome.Stagnated
            && state.Coefficients?.Count > 1;
        if (!applies || Diagnosis.Of(state).ConditionNumber is not (>= 1 and < double.PositiveInfinity and var kappa)) return "";

        var preconditioner = state.System.Preconditioner is { IsIdentity: false } given ? given : null;
        string shown = kappa < 999 ? Invariant($"{kappa:G3}") : Invariant($"{kappa:0.#e+0}");
        string finding = $" The {(preconditioner is null ? "" : "preconditioned ")}condition number is about {shown} or more";
        if (kappa * Scalar<T>.Epsilon > 0.01)
        {
            string scaling = preconditioner is null ? "try Jacobi as the preconditioner" : "its scaling";
            return $"{finding}, so the matrix is nearly singular in this precision: check the model, and {scaling}.";
        }

        if (outcome == Outcome.Stagnated)
            return kappa < Easy ? $"{finding}." : Invariant($"{finding}, which can cost {Math.Log10(kappa):0} digits.");

        double stepsForADigit = Math.Ceiling(Math.Sqrt(kappa) * Math.Log(10) / 2);
        return Invariant($"{finding}, so each further digit may take {stepsForADigit:N0} steps")
            + (kappa < Easy ? "." : $": {Remedy(state.System.A, preconditioner)}.");
    }

    private static string Remedy<T>(LinearOperator<T> a, LinearOperator<T>? preconditioner) where T : INumber<T> =>
        (preconditioner, a is SparseMat<T>) switch
        {
            (null, true) => "try a preconditioner, such as Jacobi, incomplete Cholesky or multigrid",
            (null, false) => "try a preconditioner, such as Jacobi",
            (Preconditioner<T> { Name: "jacobi" or "ssor" }, true) =>
                "try incomplete Cholesky or multigrid as the preconditioner",
            (Preconditioner<T> { Name: "ic" }, true) => "try multigrid as the preconditioner",
            (Preconditioner<T> { Name: "amg" }, true) => "try incomplete Cholesky as the preconditioner",
            _ => "try a preconditioner that is closer to the matrix",
        };
}
