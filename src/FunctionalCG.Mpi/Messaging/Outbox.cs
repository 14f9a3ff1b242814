namespace FunctionalCG.Mpi;

/// <summary>Collects items for other ranks, in any order.</summary>
internal sealed class Outbox<T>(Communicator communicator) where T : unmanaged
{
    private readonly List<T>[] byRank = [.. Enumerable.Range(0, communicator.Ranks).Select(_ => new List<T>())];
    private T[] buffer = [];

    public void Add(int rank, T item) => byRank[rank].Add(item);

    /// <summary>Sends all that was collected, and returns what came, as <see cref="Communicator.AllToAll"/> does.</summary>
    public (T[] Items, int[] Counts) Exchange()
    {
        int[] counts = Array.ConvertAll(byRank, items => items.Count);
        if (buffer.Length < counts.Sum()) buffer = new T[Math.Max(counts.Sum(), 2 * buffer.Length)];
        foreach (var (rank, start, _) in Message.Of(counts))
        {
            byRank[rank].CopyTo(buffer, start);
            byRank[rank].Clear();
        }

        return communicator.AllToAll(buffer, counts);
    }
}
