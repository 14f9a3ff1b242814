using System.Collections.ObjectModel;

namespace FunctionalCG;

/// <summary>An immutable list that compares by its items, so that a state that holds one does.</summary>
internal sealed class ValueList<TItem>(TItem[] items) : ReadOnlyCollection<TItem>(items)
{
    public static ValueList<TItem> None { get; } = new([]);

    public override bool Equals(object? obj) => obj is ValueList<TItem> other && this.SequenceEqual(other);

    public override int GetHashCode() => Count;
}
