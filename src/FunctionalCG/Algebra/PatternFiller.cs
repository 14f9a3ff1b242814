using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// Adds entries at the places of a known pattern. A simulation gives them in the same order each time, so the place of the
/// k-th entry is remembered, and searched for only when that guess is wrong.
/// </summary>
internal sealed class PatternFiller<T>(Csr<T> pattern) where T : INumber<T>
{
    /// <summary>Bounds the guesses' memory where the same places are added to without end.</summary>
    private const int MostGuessesPerPlace = 64;

    private readonly int[] starts = pattern.Starts, indices = pattern.Indices;
    private T[] values = pattern.Values;
    private bool isShared = true;
    private int[] guesses = [];
    private int turn;

    /// <summary>Adds a value, if the pattern has its place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryAdd(int row, int column, T value)
    {
        if (turn == guesses.Length) Grow();
        ref int place = ref guesses[turn++];
        if (place < starts[row] || place >= starts[row + 1] || indices[place] != column) place = pattern.Find(row, column);
        if (place < 0) return false;
        if (isShared) (values, isShared) = (Buffers.CopyOf<T>(values), false);
        values[place] += value;
        return true;
    }

    /// <summary>The matrix so far, which later entries leave alone.</summary>
    public Csr<T> Snapshot()
    {
        isShared = true;
        return pattern.WithValues(values);
    }

    public void Clear() => (values, isShared, turn) = (Buffers.Zeroed<T>(values.Length), false, 0);

    // Any number serves as a guess, so new ones need no clearing, and at the limit the old ones are written over.
    private void Grow()
    {
        long most = Math.Min(MostGuessesPerPlace * (values.Length + 1L), Array.MaxLength);
        if (turn == most)
        {
            turn = 0;
            return;
        }

        var longer = Buffers.Uninitialized<int>((int)Math.Min(most, 2L * Math.Max(turn, values.Length + 1)));
        guesses.CopyTo(longer, 0);
        guesses = longer;
    }
}
