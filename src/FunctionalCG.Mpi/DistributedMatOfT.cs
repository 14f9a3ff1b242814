using System.Numerics;
using FunctionalCG.Kernels;
using FunctionalCG.Preconditioning;

namespace FunctionalCG.Mpi;

/// <summary>
/// A square sparse matrix of which each rank holds a block of rows. To the solvers it is an operator on this rank's part of a
/// vector: <see cref="LinearOperator{T}.Rows"/> is the length of that part, and b, x and every state hold that part alone.
/// Products and solves need all ranks, each on the thread that runs its <see cref="MpiJob"/>.
/// </summary>
/// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
public sealed class DistributedMat<T> : LinearOperator<T>, IRowBlock<T> where T : unmanaged, INumber<T>
{
    private readonly Asymmetry<T>? asymmetry;

    internal DistributedMat(
        Communicator communicator, Partition partition, SparseMat<T> block, Halo<T> halo, bool isKnownToBeSymmetric = false)
        : base(partition.Count, partition.Count)
    {
        (Communicator, Partition, LocalBlock, Halo) = (communicator, partition, block, halo);
        InnerProduct = new AllReducedProduct<T>(communicator);
        Magnitude = InnerProduct.Largest(Math.Max(block.Magnitude, halo.Matrix.Magnitude));
        NonZeros = communicator.Sum((long)block.NonZeros + halo.Matrix.NonZeros);
        asymmetry = isKnownToBeSymmetric ? null : FirstAsymmetryOfAnyRank();
    }

    /// <summary>The number of rows, and of columns, on all ranks together.</summary>
    public long GlobalRows => Partition.Size;

    /// <summary>The global index, from 0, of this rank's first row.</summary>
    public long FirstRow => Partition.First;

    /// <summary>The number of stored entries on all ranks together.</summary>
    public long NonZeros { get; }

    /// <summary>This rank's square block on the diagonal, from which <see cref="Preconditioner"/> makes block Jacobi.</summary>
    public SparseMat<T> LocalBlock { get; }

    internal Communicator Communicator { get; }

    internal Partition Partition { get; }

    internal Halo<T> Halo { get; }

    internal override InnerProduct<T> InnerProduct { get; }

    internal override long Unknowns => GlobalRows;

    internal override double Magnitude { get; }

    internal override T[] KnownDiagonal => LocalBlock.KnownDiagonal;

    /// <summary>Not supported, and so neither is least squares.</summary>
    /// <exception cref="InvalidOperationException">Always.</exception>
    public override LinearOperator<T> Transpose() =>
        throw new InvalidOperationException("A distributed matrix has no transpose: it is for symmetric systems.");

    /// <summary>The shape, and this rank's share.</summary>
    public override string ToString() => Invariant(
        $"{GlobalRows:N0} × {GlobalRows:N0} distributed matrix, {NonZeros:N0} entries; {Rows:N0} rows on this rank");

    Preconditioner<T> IRowBlock<T>.Choose(CancellationToken cancellation) => CollectiveChoice.For(this, cancellation);

    Preconditioner<T> IRowBlock<T>.Multigrid(T[] diagonal, NearNullSpace? space, CancellationToken cancellation) =>
        DistributedMultigrid<T>.Of(this, diagonal, space, cancellation);

    internal override void Multiply(T[] x, T[] y)
    {
        Halo.Begin(x);
        LocalBlock.Multiply(x, y);
        Halo.Finish(x, y);
    }

    internal override Sums<T> MultiplyAndMeasure(T[] d, T[] q)
    {
        Halo.Begin(d);
        var (square, inside) = LocalBlock.MultiplyAndMeasure(d, q);
        return new(square, inside + Halo.Finish(d, q));
    }

    internal override Asymmetry<T>? FindAsymmetry() => asymmetry;

    private Asymmetry<T>? FirstAsymmetryOfAnyRank()
    {
        var across = Halo.FindAsymmetry(KnownDiagonal);
        var found = LocalBlock.FindAsymmetry() is { } inside
            ? inside with { Row = FirstRow + inside.Row, Column = FirstRow + inside.Column }
            : across;
        (long Row, long Column, T Entry, T Mirror) own =
            found is null ? (long.MaxValue, 0, T.Zero, T.Zero) : (found.Row, found.Column, found.Entry, found.Mirror);
        var (row, column, entry, mirror) = Communicator.AllGather(own).MinBy(each => each.Row);
        return row == long.MaxValue ? null : new(row, column, entry, mirror);
    }
}
