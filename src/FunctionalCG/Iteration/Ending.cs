namespace FunctionalCG;

/// <summary>Why a sequence has no next state.</summary>
public sealed record Ending
{
    internal Ending(Outcome outcome, string message) => (Outcome, Message) = (outcome, message);

    /// <summary>The kind of ending.</summary>
    public Outcome Outcome { get; internal init; }

    /// <summary>What happened and what to try.</summary>
    public string Message { get; internal init; }

    /// <summary>
    /// The recurrence has nothing more to give, though nothing broke: a restart from the true residual may go on.
    /// </summary>
    internal bool IsSpent { get; init; }

    /// <summary>The null vector that has shown a system to be inconsistent.</summary>
    internal object? NullVector { get; init; }

    internal static Ending NoMoreStates { get; } = new(Outcome.Stopped, "The given sequence has no more states.");

    /// <summary>The outcome and the message.</summary>
    public override string ToString() => $"{Outcome}: {Message}";
}
