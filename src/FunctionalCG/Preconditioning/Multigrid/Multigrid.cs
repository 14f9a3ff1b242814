using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>Sets up aggregation multigrid.</summary>
internal static class Multigrid
{
    // The most powers of two that the diagonal may span. Scaled vectors span half as many, and have to fit in float.
    private const int WidestSpan = 200;

    /// <summary>The cycle, or incomplete Cholesky if the matrix's entries differ too much in size for float.</summary>
    /// <param name="a">The matrix.</param>
    /// <param name="diagonal">Its diagonal, all positive.</param>
    /// <param name="space">The near null space, or null to find one.</param>
    /// <param name="inDouble">Whether to store the levels in double, so that the cycle is linear to double's rounding.</param>
    /// <param name="cancellation">Throws.</param>
    public static Preconditioner<T> Of<T>(
        SparseMat<T> a,
        T[] diagonal,
        NearNullSpace? space = null,
        bool inDouble = false,
        CancellationToken cancellation = default) where T : INumber<T> =>
        inDouble ? Of<T, double>(a, diagonal, space, cancellation) : Of<T, float>(a, diagonal, space, cancellation);

    /// <summary>The nodes that a matrix's pattern shows.</summary>
    public static Nodes? NodesOf<T>(SparseMat<T> a) where T : INumber<T> =>
        a.Blocked is { } blocked ? (blocked.IsScalar ? null : blocked.Pattern.Nodes) : NodeFinder.Find(a.Csr);

    internal static Preconditioner<T> Of<T, TStored>(
        SparseMat<T> a, T[] diagonal, NearNullSpace? space, CancellationToken cancellation)
        where T : INumber<T>
        where TStored : INumber<TStored>
    {
        cancellation.ThrowIfCancellationRequested();
        var nodes = space is null ? NodesOf(a) : space.NodesOf(a.Csr, NodesOf(a));
        var (lowest, highest) = ExponentsOf(diagonal);
        if (UnitFor(lowest, highest) is not { } unit) return IncompleteCholesky<T>.Of(a, diagonal);

        var finest = new Finest<T>(a, Real.InDouble(diagonal), unit, cancellation);
        Hierarchy<TStored> hierarchy = nodes is null || a.Rows == 0
            ? ScalarHierarchy<TStored>.Of(finest)
            : BlockHierarchy<TStored>.Of(finest, nodes, space);
        var cycle = new Multigrid<T, TStored>(finest, hierarchy, space, Drift.Of(a.Csr, finest.Diagonal, unit), highest - lowest);

        // Only an indefinite matrix makes the sweeps blow up. Jacobi is left to let CG prove that.
        return hierarchy.Overflows() ? new Jacobi<T>(diagonal) : cycle;
    }

    /// <summary>The power of two that centres a diagonal with these exponents on 1, or null if they are too far apart.</summary>
    internal static double? UnitFor(int lowest, int highest) =>
        highest - lowest > WidestSpan ? null : Math.ScaleB(1, -Math.Max((lowest + highest) >> 1, -1000));

    /// <summary>The exponents of the least and the largest entry.</summary>
    internal static (int Lowest, int Highest) ExponentsOf<T>(T[] diagonal) where T : INumber<T>
    {
        if (diagonal.Length == 0) return (0, 0);
        T smallest = Blocks.Fold(diagonal.Length, [MethodImpl(Simd.Hot)] (start, end) =>
        {
            T least = diagonal[start];
            for (int i = start; i < end; i++) least = diagonal[i] < least ? diagonal[i] : least;
            return least;
        }, T.Min);
        return (Math.ILogB(Scalar<T>.ToDouble(smallest)), Math.ILogB(Scalar<T>.ToDouble(Blas.MaxAbs(diagonal))));
    }
}
