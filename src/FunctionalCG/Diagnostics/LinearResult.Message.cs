using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace FunctionalCG;

[DebuggerDisplay("{ToString(),nq}")]
public sealed partial class LinearResult<T>
{
    private StrongBox<(double Error, double Condition)>? estimates;
    private string? message;

    /// <summary>
    /// An estimate of ‖x − x*‖₂ / ‖x*‖₂ from the run's own scalars, or NaN if no step of conjugate gradients led to x. It cannot
    /// see a small eigenvalue that the run has not met, nor errors in the data.
    /// </summary>
    public double ErrorEstimate => Estimates.Error;

    /// <summary>
    /// The digits of x, beside its largest entries, that <see cref="ErrorEstimate"/> vouches for; 0 if that is NaN.
    /// </summary>
    public int TrustedDigits => ErrorEstimate < 1 ? (int)Math.Min(-Math.Log10(ErrorEstimate), 16) : 0;

    /// <summary>The condition number of M⁻¹A as far as the run has seen it, or NaN. The true one is at least this.</summary>
    public double ConditionEstimate => Estimates.Condition;

    /// <summary>What happened, how good x is, and what to try.</summary>
    public string Message => message ??=
        Invariant($"{(Converged ? "Converged" : "Ended")} after {Iterations} step{(Iterations == 1 ? "" : "s")} ")
        + (Projected<T>.Core(State.System.A)!.GivenName is { } name ? $"on {name} " : "")
        + Invariant($"at a relative residual of {RelativeResidual:0.##e+0;;0}")
        + (Projected<T>.Core(State.System.Preconditioner) is { GivenName: not null, IsIdentity: false } named
            ? $", using {named}. " : ". ")
        + ending.Message
        + Remarks.On(this)
        + Advice.For(this);

    private (double Error, double Condition) Estimates => (estimates ??= new(Estimate())).Value;

    /// <summary>The outcome, the iterate in brief, and the message.</summary>
    public override string ToString() => $"{Outcome}: x = {X}. {Message}";

    private (double, double) Estimate()
    {
        bool isSound = Outcome
            is not (Outcome.NotPositiveDefinite or Outcome.BadPreconditioner or Outcome.Inconsistent or Outcome.NonFinite);
        var diagnosis = isSound && State.Coefficients is not null ? Diagnosis.Of(State) : null;
        bool isExact = ResidualNorm == 0 && (Scalar<T>.IsExact || State.System.NormOfB == 0);
        double error = isExact ? 0 : diagnosis?.Steps > 0 ? ErrorEstimator.Of(State, diagnosis, ResidualNorm, Norms) : double.NaN;
        return (error, diagnosis?.ConditionNumber ?? double.NaN);
    }
}
