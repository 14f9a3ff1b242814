using System.Diagnostics.CodeAnalysis;

namespace FunctionalCG;

/// <summary>Outputs or multipliers, or why there are none.</summary>
public sealed class LeontiefResult
{
    internal LeontiefResult(Vec<double>? values, string message) => (Values, Message) = (values, message);

    /// <summary>
    /// Whether the economy is productive, and each sector's equation holds to 1e-12 of its own terms, or better.
    /// </summary>
    [MemberNotNullWhen(true, nameof(Values))]
    public bool Solved => Values is not null;

    /// <summary>
    /// One value for each sector, or null. The equations of an unproductive economy have no meaningful solution.
    /// </summary>
    public Vec<double>? Values { get; }

    /// <summary>What was found, with the spectral radius.</summary>
    public string Message { get; }

    /// <summary>The values in brief, and the message.</summary>
    public override string ToString() => Solved ? $"{Values}. {Message}" : Message;
}
