namespace FunctionalCG.Mpi.Tests;

/// <summary>The library under mpirun. The assertions about results are made on the ranks, in the Ranks folder.</summary>
[Collection("mpirun")]
public sealed class JobTests
{
    // Each rank compiles all that it runs, so the dearer launches take only the checks that their difference can affect.
    [Theory]
    [InlineData(1, Transport.SharedMemory, ".")]
    [InlineData(2, Transport.SharedMemory, ".")]
    [InlineData(3, Transport.SharedMemory, ".")]
    [InlineData(5, Transport.SharedMemory, "Matrix|File|Multigrid")]
    [InlineData(2, Transport.Tcp, "Matrix|Stop")]
    [InlineData(2, Transport.Mpich, "Matrix|Stop|Multigrid")]
    public void The_checks_hold_on_every_rank(int ranks, Transport transport, string groups)
    {
        using var scratch = new Scratch();
        var launch = Launch.Scenario(ranks, transport, "checks", scratch.PathOf(""), groups).AssertSucceeded();
        Assert.All(Enumerable.Range(0, ranks), rank => Assert.Contains($"passed on rank {rank} of {ranks}", launch.Output));
    }

    [Theory]
    [InlineData(Transport.SharedMemory)]
    [InlineData(Transport.Mpich)]
    public void It_joins_the_hosts_MPI_and_leaves_it_running(Transport transport) =>
        Launch.Scenario(3, transport, "join").AssertSucceeded();

    [Theory]
    [InlineData("throw-in-a-step", Transport.SharedMemory, "Rank 2 ends the job.*the callback broke")]
    [InlineData("throw-everywhere", Transport.SharedMemory, "ends the job.*all broke")]
    [InlineData("null-on-two", Transport.Mpich, "Rank [12] ends the job.*NullReferenceException")]
    [InlineData("bad-b", Transport.SharedMemory, "Rank 1 ends the job.*right-hand side b has 1 entries")]
    [InlineData("fail-in-set-up", Transport.SharedMemory, "Rank 2 ends the job.*positive diagonal, but row 6 has -6")]
    [InlineData("fix-on-one", Transport.SharedMemory, "Rank 1 ends the job.*cannot be fixed in a distributed matrix")]
    [InlineData("leave-early", Transport.SharedMemory, "Rank 1 has finished, but rank 2 still needs it")]
    [InlineData("norm-on-one", Transport.SharedMemory, "Ranks . and . have made different calls")]
    [InlineData("throw-while-rank-0-is-busy", Transport.SharedMemory, "Rank 1 ends the job.*nobody listens")]
    public void A_fault_ends_all_ranks_with_one_message(string fault, Transport transport, string message) =>
        Launch.Scenario(3, transport, fault).AssertFailed(1, message);

    [Theory]
    [InlineData(Transport.SharedMemory)]
    [InlineData(Transport.Mpich)]
    public void A_rank_that_is_killed_ends_the_job(Transport transport)
    {
        var launch = Launch.Scenario(2, transport, "kill");
        Assert.NotEqual(0, launch.Status);
        Assert.Contains("dying in step 5", launch.Error);
    }

    [Theory]
    [InlineData(Transport.SharedMemory)]
    [InlineData(Transport.Mpich)]
    public void The_hosts_thread_level_is_respected(Transport transport) =>
        Launch.Scenario(1, transport, "single-thread").AssertSucceeded();

    [Fact]
    public void Call_sequences_mismatch_only_where_they_differ()
    {
        static CallSequence Steps(int count) => Enumerable.Range(0, count)
            .Aggregate(default(CallSequence), (so, k) => so.Then(k % 3 == 0 ? Operation.Product : Operation.Sum));

        for (int behind = 0; behind < 40; behind++)
        {
            Assert.False(Steps(40).Mismatches(Steps(behind)) || Steps(behind).Mismatches(Steps(40)));
            Assert.Equal(40 - behind <= 16, Steps(behind).Then(Operation.Max).Mismatches(Steps(40)));
        }
    }

    [Fact]
    public void Blocks_may_lie_beyond_32_bits()
    {
        var partition = new Partition(3, [2_000_000_000, 0, 2_000_000_000, 1_000_000_000, 7]);
        Assert.Equal((5_000_000_007, 4_000_000_000), (partition.Size, partition.First));
        Assert.True(partition.Holds(4_999_999_999) && !partition.Holds(4_000_000_000 - (1L << 32)));
        Assert.Equal([1, 0, 2, 0, 1], partition.CountByRank([5, 2_000_000_000, 3_999_999_999, 5_000_000_000]));
        Assert.Equal(
            [0, 2, 2, 3, 4], new[] { 0, 2_000_000_000, 3_999_999_999, 4_000_000_000, 5_000_000_006 }.Select(partition.OwnerOf));
        Assert.Contains("Use more ranks", Assert.Throws<ArgumentException>(() => new Partition(0, [3_000_000_000])).Message);
    }
}
