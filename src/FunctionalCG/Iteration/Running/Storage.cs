using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// Where a step gets the vectors that it writes. If somebody can see the states, each output is new. If nobody can, an
/// output overwrites the vector that it replaces. The step is the same either way. One run, on one thread at a time.
/// </summary>
internal sealed class Storage<T>(bool seen) where T : INumber<T>
{
    private readonly List<Vec<T>> owned = [];
    private readonly List<Vec<T>> released = [];
    private readonly List<Vec<T>> kept = [];
    private T[]?[] scratch = [];

    /// <summary>The storage for one pure step.</summary>
    public static Storage<T> Fresh => new(seen: true);

    /// <summary>A vector to fill, with arbitrary contents.</summary>
    public Vec<T> Take(int length) => seen ? new(Buffers.Uninitialized<T>(length)) : Spare(length, owned);

    /// <summary>
    /// The vector to fill with the successor of <paramref name="old"/>. It may be <paramref name="old"/> itself.
    /// </summary>
    public Vec<T> Replace(Vec<T> old) => IndexOf(old) >= 0 ? old : Take(old.Length);

    /// <summary>
    /// Says that the next state does not hold <paramref name="old"/>, so <see cref="Take"/> may hand it out again.
    /// </summary>
    public void Release(Vec<T> old)
    {
        if (IndexOf(old) is not (>= 0 and int index)) return;
        owned.RemoveAt(index);
        released.Add(old);
    }

    /// <summary>Releases every vector that <paramref name="holder"/> does not hold.</summary>
    public void ReleaseAllBut<THolder>(THolder holder, Func<THolder, Vec<T>, bool> holds)
    {
        for (int i = owned.Count - 1; i >= 0; i--)
        {
            if (!holds(holder, owned[i])) Release(owned[i]);
        }
    }

    /// <summary>Gives up the vectors in use: they never change again, and their successors go to other buffers.</summary>
    public void Detach() => owned.Clear();

    /// <summary>
    /// The values of <paramref name="vector"/>, safe from later steps, in place of those kept in <paramref name="previous"/>.
    /// </summary>
    public Vec<T> Keep(Vec<T> vector, Vec<T>? previous)
    {
        if (seen) return vector;
        var copy = previous ?? Spare(vector.Length, kept);
        Blas.Copy(vector.Items, copy.Items);
        return copy;
    }

    /// <summary>A work array that no state holds. The same slot gives the same array.</summary>
    public T[] Scratch(int slot, int length)
    {
        if (slot >= scratch.Length) Array.Resize(ref scratch, slot + 2);
        return scratch[slot] is { } array && array.Length == length ? array : scratch[slot] = Buffers.Uninitialized<T>(length);
    }

    /// <summary>
    /// Ends a run. All its vectors serve the next one, but for those that <paramref name="holder"/> takes away.
    /// </summary>
    public void Reclaim<THolder>(THolder holder, Func<THolder, Vec<T>, bool> holds)
    {
        owned.AddRange(kept);
        kept.Clear();
        ReleaseAllBut(holder, holds);
        Detach();
    }

    private Vec<T> Spare(int length, List<Vec<T>> list)
    {
        int i = released.Count - 1;
        while (i >= 0 && released[i].Length != length) i--;
        list.Add(i < 0 ? new(Buffers.Uninitialized<T>(length)) : released[i]);
        if (i >= 0) released.RemoveAt(i);
        return list[^1];
    }

    private int IndexOf(Vec<T> vector)
    {
        for (int i = 0; i < owned.Count; i++)
        {
            if (ReferenceEquals(owned[i], vector)) return i;
        }

        return -1;
    }
}
