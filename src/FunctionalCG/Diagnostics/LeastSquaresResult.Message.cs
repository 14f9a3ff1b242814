namespace FunctionalCG;

public sealed partial class LeastSquaresResult<T>
{
    // An x with under half of the default tolerance's digits is pointed out.
    private static readonly double Poor = Math.Sqrt(Scalar<T>.DefaultTolerance);

    /// <summary>
    /// An estimate of ‖x − x*‖ / ‖x*‖, at most 1, or NaN if no step was taken to tell. With a factor it includes what the
    /// rounding of the data can do. Without one it rests on <see cref="ConditionEstimate"/>, and can be too hopeful.
    /// </summary>
    public double ErrorEstimate => Accuracy.Error;

    /// <summary>The decimal digits of x that <see cref="ErrorEstimate"/> leaves, counted from its largest entry.</summary>
    public int TrustedDigits => double.IsNaN(ErrorEstimate) ? 0 : (int)Math.Clamp(-Math.Log10(ErrorEstimate), 0, 16);

    /// <summary>
    /// About A's condition number, without its null space. With a factor, or with scaled columns, it is for columns of norm 1.
    /// Without a factor it is what the steps have seen, which is never more than the truth.
    /// </summary>
    public double ConditionEstimate => Accuracy.Condition;

    /// <summary>What happened, how good x is, and what to try.</summary>
    public string Message =>
        Invariant($"{(Converged ? "Converged" : "Ended")} after {Iterations} step{(Iterations == 1 ? "" : "s")} ")
        + Invariant($"at a relative residual of {RelativeResidual:0.##e+0;;0}. {ending.Message}{AboutRank}{AboutError}");

    internal FitAccuracy Accuracy { get => field ??= FitAccuracy.Of(State, truth); init; }

    /// <summary>The factor that preconditioned the run, or null.</summary>
    internal RightPreconditioner? Factor { get => field ?? (State.Equations as FactoredEquations)?.Factor; init; }

    /// <summary>The outcome, the iterate in brief, and the message.</summary>
    public override string ToString() => $"{Outcome}: x = {X}. {Message}";

    /// <summary>The same x, judged otherwise.</summary>
    internal LeastSquaresResult<T> With(Ending verdict) => new(State, verdict, truth, History) { Accuracy = Accuracy };

    private string AboutRank => Factor?.Rank is { } rank && rank < X.Length && T.IsZero(State.Problem.Damping)
        ? Invariant($" A has {X.Length:N0} columns but rank {rank:N0}, to working precision, so many x fit as well.")
            + (X.Length <= State.Problem.A.Rows ? " If they should be independent, centre them." : "")
        : "";

    private string AboutError
    {
        get
        {
            if (!(ErrorEstimate > 0) || Outcome == Outcome.NonFinite) return "";
            string digits = TrustedDigits switch { 0 => "no digit", 1 => "about 1 digit", var count => $"about {count} digits" };
            string estimate =
                Invariant($"relative error of x is estimated at {ErrorEstimate:0.#e+0}, so {digits} can be trusted: ")
                + (Factor is null ? "the steps saw" : "the scaled columns have")
                + Invariant($" a condition number of {ConditionEstimate:0.#e+0}");
            return !Converged || ErrorEstimate <= Poor ? $" The {estimate}."
                : $" But the {estimate}{(Factor is null ? "" : ", which magnifies the rounding of the data")}. "
                    + "If columns are nearly dependent, centre them or drop some, or add damping.";
        }
    }
}
