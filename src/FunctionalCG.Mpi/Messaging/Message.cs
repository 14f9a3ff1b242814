namespace FunctionalCG.Mpi;

/// <summary>The part of a buffer that goes to, or comes from, one rank.</summary>
internal readonly record struct Message(int Rank, int Displacement, int Count)
{
    /// <summary>
    /// The messages that are not empty, in a buffer that holds <paramref name="counts"/>[rank] items for each rank.
    /// </summary>
    public static Message[] Of(int[] counts)
    {
        List<Message> messages = [];
        for (int rank = 0, start = 0; rank < counts.Length; start += counts[rank++])
        {
            if (counts[rank] > 0) messages.Add(new(rank, start, counts[rank]));
        }

        return [.. messages];
    }
}
