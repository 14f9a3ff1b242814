using System.Numerics;

namespace FunctionalCG.Preconditioning;

/// <summary>One process's rows of a distributed matrix. A preconditioner made from their own block is block Jacobi.</summary>
internal interface IRowBlock<T> where T : INumber<T>
{
    /// <summary>The entries whose columns belong to this process too.</summary>
    SparseMat<T> LocalBlock { get; }

    /// <summary>Where the block begins in the whole matrix.</summary>
    long FirstRow { get; }

    /// <summary>The automatic choice, which all processes make together.</summary>
    Preconditioner<T> Choose(CancellationToken cancellation);

    /// <summary>
    /// Multigrid on the whole matrix, which all processes set up together, from their parts of a positive diagonal.
    /// </summary>
    Preconditioner<T> Multigrid(T[] diagonal, NearNullSpace? space, CancellationToken cancellation);
}
