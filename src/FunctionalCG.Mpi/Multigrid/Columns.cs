using System.Runtime.CompilerServices;

namespace FunctionalCG.Mpi;

/// <summary>A rank's own numbers for global indices: first those that it holds, and then the ghosts, as they are met.</summary>
internal sealed class Columns(Partition partition)
{
    private readonly Dictionary<long, int> numbers = [];
    private readonly List<long> ghosts = [];

    public Partition Partition => partition;

    /// <summary>The number of indices that this rank holds.</summary>
    public int Own => partition.Count;

    /// <summary>Those and the ghosts.</summary>
    public int Count => Own + ghosts.Count;

    /// <summary>The number of a global index, which becomes a ghost if it is new.</summary>
    public int Number(long index)
    {
        if (partition.Holds(index)) return (int)(index - partition.First);
        if (numbers.TryGetValue(index, out int number)) return number;
        ghosts.Add(index);
        return numbers[index] = Count - 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Global(int number) => number < Own ? partition.First + number : ghosts[number - Own];
}
