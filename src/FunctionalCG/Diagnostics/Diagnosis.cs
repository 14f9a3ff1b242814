using System.Diagnostics;
using System.Numerics;

namespace FunctionalCG;

/// <summary>
/// What the α and β of a run of conjugate gradients tell of its matrix and its error, without any further product. The
/// eigenvalues are those of M⁻¹A, seen from inside: more steps can only widen their range. Before the first step they are NaN.
/// </summary>
[DebuggerDisplay("{ToString(),nq}")]
public sealed class Diagnosis
{
    private readonly Coefficients[] steps;
    private readonly bool isFinished;
    private Vec<double>? energyErrors;

    private Diagnosis(Coefficients[] steps, bool isFinished)
    {
        (this.steps, this.isFinished) = (steps, isFinished);
        double[] ends = steps.Length == 0 ? [double.NaN, double.NaN] : Lanczos.Eigenvalues(steps, [0, steps.Length - 1]);
        (SmallestEigenvalue, LargestEigenvalue) = (ends[0], ends[1]);
    }

    /// <summary>The number of steps on which the diagnosis rests: all since state 0, through resumptions and restarts.</summary>
    public int Steps => steps.Length;

    /// <summary>The smallest Ritz value, which comes down to the smallest eigenvalue.</summary>
    public double SmallestEigenvalue { get; }

    /// <summary>The largest Ritz value, which comes up to the largest eigenvalue.</summary>
    public double LargestEigenvalue { get; }

    /// <summary>The estimate of κ: the largest Ritz value over the smallest. The true κ is at least this.</summary>
    public double ConditionNumber => LargestEigenvalue / SmallestEigenvalue;

    /// <summary>
    /// Estimates of the error ‖x* − xₖ‖_A from below, for k = 0, 1, and so on. An estimate needs later steps, so the last
    /// states have none: the delay adapts, and aims to miss at most a quarter of the error's square.
    /// </summary>
    public Vec<double> EnergyErrors => energyErrors ??= EstimateErrors();

    /// <summary>The diagnosis of the steps that led to a result.</summary>
    /// <exception cref="ArgumentException">The method is not conjugate gradients.</exception>
    public static Diagnosis Of<T>(LinearResult<T> result) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(result);
        return Of(result.State);
    }

    /// <summary>The diagnosis of the steps that led to a state.</summary>
    /// <exception cref="ArgumentException">The method is not conjugate gradients.</exception>
    public static Diagnosis Of<T>(LinearState<T> state) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(state);
        if (!state.Method.KeepsCoefficients)
            throw new ArgumentException($"A diagnosis needs conjugate gradients, not {state.Method}.", nameof(state));
        return new([.. (state.Coefficients?.After(0) ?? []).TakeWhile(step => step.IsSound)], state.ResidualNorm == 0);
    }

    /// <summary>The Lanczos matrix, with a row for each step. Each restart begins a new block on its diagonal.</summary>
    public SparseMat<double> Tridiagonal() => Lanczos.Tridiagonal(steps);

    /// <summary>
    /// The eigenvalues of <see cref="Tridiagonal"/>, in ascending order, at a cost of <see cref="Steps"/> squared. Rounding
    /// makes a long run find an eigenvalue more than once.
    /// </summary>
    public Vec<double> RitzValues() => RitzValues(int.MaxValue);

    /// <summary>At most <paramref name="count"/> Ritz values, evenly spread by rank from the smallest to the largest.</summary>
    public Vec<double> RitzValues(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        count = Math.Min(count, Steps);
        int[] ranks = [.. Enumerable.Range(0, count).Select(i => (int)((long)i * (Steps - 1) / Math.Max(count - 1, 1)))];
        return new(Lanczos.Eigenvalues(steps, ranks));
    }

    /// <summary>2((√κ − 1)/(√κ + 1))ᵏ for the estimated κ: the classical bound on ‖x* − xₖ‖_A / ‖x* − x₀‖_A.</summary>
    public double ErrorBound(int iteration)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(iteration);
        return 2 * Math.Pow(1 - 2 / (Math.Sqrt(ConditionNumber) + 1), iteration);
    }

    /// <summary>
    /// √κ times <see cref="ErrorBound"/>: the bound on ‖rₖ‖ / ‖r₀‖. With a preconditioner that is in the norm √(rᵀM⁻¹r), and
    /// the Euclidean ratio can be up to √κ(M) times more.
    /// </summary>
    public double ResidualBound(int iteration) => Math.Sqrt(ConditionNumber) * ErrorBound(iteration);

    /// <summary>The range of the eigenvalues and the condition number, in brief.</summary>
    public override string ToString() =>
        Steps == 0
            ? "No step, so nothing is known"
            : Invariant($"After {Steps:N0} step{(Steps == 1 ? "" : "s")}: eigenvalues from {SmallestEigenvalue:G4} ")
                + Invariant($"to {LargestEigenvalue:G4}, so κ ≥ {ConditionNumber:G4}");

    private Vec<double> EstimateErrors()
    {
        var delay = new AdaptiveDelay();
        foreach (var step in steps) delay.Add(step);
        return new(delay.Errors(isFinished ? Steps : delay.Accepted));
    }
}
