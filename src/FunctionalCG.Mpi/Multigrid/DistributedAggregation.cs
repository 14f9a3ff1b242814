using FunctionalCG.Preconditioning;

namespace FunctionalCG.Mpi;

/// <summary>Aggregates of this rank's nodes, and the ranks that will hold the coarse level.</summary>
/// <param name="Local">The aggregates. Ghosts have had a say in their shapes, but belong to none.</param>
/// <param name="Coarse">Who holds which coarse unknowns.</param>
/// <param name="First">The global index of the first unknown of this rank's first aggregate.</param>
internal sealed record DistributedAggregation(Aggregation Local, Partition Coarse, long First)
{
    // With fewer rows than this, a rank would spend a level's time on messages.
    private const int FewestRowsOfRank = 2_000;

    // Aggregates end at a rank's border, so more nodes stay than in one process before coarsening counts as stalled.
    private const double MostKept = 0.9;

    /// <summary>Null on all ranks if there is nothing to coarsen.</summary>
    /// <param name="fine">The level.</param>
    /// <param name="nodes">The couplings of its nodes, with the ghosts last.</param>
    /// <param name="own">The number of nodes that are not ghosts.</param>
    /// <param name="strong">As for <see cref="Aggregation.For"/>.</param>
    /// <param name="unknowns">The coarse unknowns of one aggregate.</param>
    public static DistributedAggregation? Of(DistributedGrid fine, Grid nodes, int own, double strong, int unknowns)
    {
        var (communicator, found) = (fine.Communicator, Aggregation.For(nodes, strong));
        long[] rows = communicator.AllGather((long)found.Count * unknowns);
        long total = rows.Sum(), first = rows.Take(communicator.Rank).Sum();
        if (total == 0 || total > MostKept * unknowns * communicator.Sum(own)) return null;

        // The first rank of each group takes the rows of the whole group.
        int group = 1;
        while (group < rows.Length && total * group < (long)FewestRowsOfRank * rows.Length) group *= 2;
        long[] gathered = [.. rows.Select((_, rank) => rank % group == 0 ? rows.Skip(rank).Take(group).Sum() : 0)];
        return new(found with { Of = found.Of[..own] }, new(communicator.Rank, gathered), first);
    }
}
