namespace FunctionalCG.Mpi;

/// <summary>The kinds of operation that all ranks take part in. Each fits in four bits.</summary>
internal enum Operation
{
    None,
    Product,
    Barrier,
    Sum,
    Count,
    Max,
    AllGather,
    AllToAll,
    ToRankZero,
}

/// <summary>The collective calls that a rank has made. MPI requires the same ones, in the same order, of every rank.</summary>
/// <param name="Length">How many operations it has begun.</param>
/// <param name="Recent">The kinds of the last 16, with the latest in the lowest bits.</param>
/// <param name="IsFinished">Whether it will begin no more.</param>
internal readonly record struct CallSequence(long Length, ulong Recent, bool IsFinished)
{
    private const int Bits = 4;

    public CallSequence Then(Operation operation) => new(Length + 1, Recent << Bits | (uint)operation, false);

    /// <summary>Whether the two began different operations at the same point, as far as both remember.</summary>
    public bool Mismatches(CallSequence other)
    {
        if (Length < other.Length) return other.Mismatches(this);
        long lead = Bits * (Length - other.Length);
        return lead < 64 && Recent >> (int)lead != (other.Recent & ulong.MaxValue >> (int)lead);
    }
}
