using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;
using FunctionalCG.Preconditioning;

namespace FunctionalCG.Mpi;

/// <summary>The next level of a hierarchy, and the way to it.</summary>
/// <param name="Prolongator">P.</param>
/// <param name="Coarse">PᵀAP.</param>
/// <param name="Modes">Its near null space, or null for the constants.</param>
internal sealed record CoarseLevel(DistributedProlongator Prolongator, DistributedGrid Coarse, RowModes? Modes = null);

/// <summary>As in one process: plain aggregation of the finest level, and smoothed aggregation of the others.</summary>
internal static class ScalarCoarsening
{
    public static CoarseLevel? Of(DistributedGrid grid, bool isFinest, double largestEigenvalue)
    {
        if (DistributedAggregation.Of(grid, grid.Local, grid.Columns.Own, ScalarHierarchy<float>.Strong, 1) is not { } aggregates)
            return null;
        if (!isFinest && Level(grid, Smoothed(grid, aggregates, largestEigenvalue), SmoothedAggregation.Boost) is var smoothed
            && smoothed.Coarse.Entries <= SmoothedAggregation.MostFill * grid.Entries)
            return smoothed;
        return Level(grid, Plain(aggregates), isFinest ? Math.Sqrt(ScalarHierarchy<float>.BoostOfFinest) : 1);
    }

    private static CoarseLevel Level(DistributedGrid grid, (Csr<double> Rows, Columns Columns) p, double boost)
    {
        var prolongator = new DistributedProlongator(grid, p.Rows, p.Columns, boost, isOrthonormal: false);
        return new(prolongator, grid.Coarser(prolongator, 1));
    }

    [MethodImpl(Simd.Hot)]
    private static (Csr<double>, Columns) Plain(DistributedAggregation aggregates)
    {
        var ((of, count), columns) = (aggregates.Local, new Columns(aggregates.Coarse));
        var (numbers, starts, indices) = (new int[count], new int[of.Length + 1], Buffers.Uninitialized<int>(of.Length));
        for (int a = 0; a < count; a++) numbers[a] = columns.Number(aggregates.First + a);
        for (int i = 0, entries = 0; i < of.Length; starts[++i] = entries)
        {
            if (of[i] < count) indices[entries++] = numbers[of[i]];
        }

        return (new(of.Length, columns.Count, starts, indices, Vec.Ones(of.Length).Items), columns);
    }

    // The ghosts' aggregates take part, so P is smooth across the borders of the ranks too.
    [MethodImpl(Simd.Hot)]
    private static (Csr<double>, Columns) Smoothed(
        DistributedGrid grid, DistributedAggregation aggregates, double largestEigenvalue)
    {
        var ((of, count), columns) = (aggregates.Local, new Columns(aggregates.Coarse));
        long[] global = grid.Exchange.WithGhosts<long>(Array.ConvertAll(of, a => a < count ? aggregates.First + a : -1));
        int[] numbers = Array.ConvertAll(global, index => index < 0 ? -1 : columns.Number(index));
        numbers.AsSpan().Replace(-1, columns.Count);
        var p =
            new Prolongation(grid.Local, new(numbers, columns.Count), SmoothedAggregation.Damping / largestEigenvalue).ToCsr();
        int entries = p.Starts[of.Length];
        var rows = new Csr<double>(
            of.Length, columns.Count, p.Starts[..(of.Length + 1)], p.Indices[..entries], Real.InDouble(p.Values[..entries]));
        return (rows, columns);
    }
}
