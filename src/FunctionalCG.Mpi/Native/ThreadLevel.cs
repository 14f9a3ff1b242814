namespace FunctionalCG.Mpi;

/// <summary>What MPI allows a process's threads. The values are the same in Open MPI and MPICH.</summary>
internal enum ThreadLevel
{
    /// <summary>Only one thread may compute.</summary>
    Single,

    /// <summary>Any may compute, but only the one that started MPI may call it.</summary>
    Funneled,

    /// <summary>Any may call it, one at a time.</summary>
    Serialized,
}
