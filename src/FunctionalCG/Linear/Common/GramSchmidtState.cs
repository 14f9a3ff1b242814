using System.Collections.Immutable;
using System.Numerics;

namespace FunctionalCG;

/// <summary>Conjugate Gram-Schmidt after some of its inputs. It never changes.</summary>
/// <typeparam name="T"><see cref="double"/>, <see cref="float"/> or <see cref="Rational"/>.</typeparam>
public sealed record GramSchmidtState<T> where T : INumber<T>
{
    internal GramSchmidtState(LinearOperator<T> q) => Q = q;

    /// <summary>The number of inputs taken.</summary>
    public int Iteration { get; internal init; }

    /// <summary>The direction that the last input gave, or null if it gave none.</summary>
    public Vec<T>? Direction { get; internal init; }

    /// <summary>The Q-conjugate directions so far.</summary>
    public IReadOnlyList<Vec<T>> Directions => Found;

    /// <summary>The indices, from 0, of the inputs that lay in the span of earlier ones, to working precision.</summary>
    public IReadOnlyList<int> DependentInputs => Dependent;

    /// <summary>Set if Q proved not to be positive definite; <see cref="Direction"/> then has dᵀQd ≤ 0.</summary>
    public Ending? Ending { get; internal init; }

    internal LinearOperator<T> Q { get; }

    internal ImmutableList<Vec<T>> Found { get; init; } = [];

    internal ImmutableList<int> Dependent { get; init; } = [];

    /// <summary>Each direction d, scaled to a safe size, with Qd and dᵀQd.</summary>
    internal ImmutableList<(Vec<T> D, Vec<T> Qd, T Curvature)> Basis { get; init; } = [];

    /// <summary>Whether two states hold the same directions for the same inputs.</summary>
    public bool Equals(GramSchmidtState<T>? other) =>
        other is not null && Q == other.Q && Iteration == other.Iteration && Ending == other.Ending
        && Found.SequenceEqual(other.Found) && Dependent.SequenceEqual(other.Dependent);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Iteration, Direction);

    /// <summary>The counts and the last direction, in brief.</summary>
    public override string ToString() =>
        $"{Found.Count} directions from {Iteration} inputs"
        + (Ending is not null ? $" ({Ending.Outcome})"
            : Direction is not null ? $"; the last is {Direction}"
            : Iteration > 0 ? "; the last input was dependent" : "");
}
