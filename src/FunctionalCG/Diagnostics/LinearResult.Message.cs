using System.Diagnostics;

namespace FunctionalCG;

[DebuggerDisplay("{ToString(),nq}")]
public sealed partial class LinearResult<T>
{
    private string? advice;

    /// <summary>What happened, and what to try.</summary>
    public string Message =>
        Invariant($"{(Converged ? "Converged" : "Ended")} after {Iterations} step{(Iterations == 1 ? "" : "s")} ")
        + (State.System.A.GivenName is { } name ? $"on {name} " : "")
        + Invariant($"at a relative residual of {RelativeResidual:0.##e+0;;0}")
        + (State.System.Preconditioner is { GivenName: not null, IsIdentity: false } named ? $", using {named}. " : ". ")
        + ending.Message
        + (advice ??= Advice.For(State, Outcome));

    /// <summary>The outcome, the iterate in brief, and the message.</summary>
    public override string ToString() => $"{Outcome}: x = {X}. {Message}";
}
