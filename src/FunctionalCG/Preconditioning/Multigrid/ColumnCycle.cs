using System.Collections.Concurrent;
using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>A hierarchy's cycle for multivectors, which reads each level's matrices once for all columns.</summary>
internal sealed class ColumnCycle<TStored>(Hierarchy<TStored> hierarchy) where TStored : INumber<TStored>
{
    // Block CG keeps its columns within 2³⁰ of each other, so this leaves all of them well within float's range.
    private const int LeastExponent = -20, MostExponent = 50, ExponentOfResidual = 40;

    private readonly ConcurrentDictionary<int, Cycle<TStored>?> cycles = [];

    /// <summary>z = unit·S·cycle(S·r), as <see cref="LinearOperator{T}.TryMultiplyColumns"/> has it.</summary>
    /// <returns>False if a level takes single vectors only, or if r is beyond float's range.</returns>
    public bool TryApply<T>(Multivector<T> r, Multivector<T> z, float[] scaleOfRows, double unit, Action<int, int> after)
        where T : INumber<T>
    {
        if (!Simd.Knows<TStored>() || cycles.GetOrAdd(r.Width, Widened) is not { } cycle) return false;
        var work = cycle.Workspaces.Take();
        double largest = Import(r, 1, work[0].B), factor = 1;
        bool isInRange = float.IsNormal((float)largest);
        if (isInRange && Math.ILogB(largest) is < LeastExponent or > MostExponent)
            Import(r, factor = Math.ScaleB(1, ExponentOfResidual - Math.ILogB(largest)), work[0].B);

        if (isInRange)
        {
            var x = cycle.Run(work);
            z.ForRows((start, end) =>
            {
                Precision.ConvertRows(x, hierarchy.Numbering?.PlaceOf, scaleOfRows, unit / factor, z.Items, z.Width, start, end);
                after(start, end);
            });
        }

        cycle.Workspaces.Return(work);
        return isInRange;
    }

    private static Level<TStored>? Widened(Level<TStored> level, int width)
    {
        var (smoother, transfer) = (level.Smoother?.ForColumns(width), level.Transfer?.ForColumns(width));
        return (smoother is null) != (level.Smoother is null) || (transfer is null) != (level.Transfer is null)
            ? null
            : new(checked(level.Length * width), smoother, transfer, level.Direct is { } solve ? Solve : null);

        // The last level is small, so each thread solves for columns of its own.
        void Solve(TStored[] b, TStored[] x)
        {
            var columns = new Multivector<TStored>(b, width, width).Split();
            Team.Run(width, j => level.Direct(columns[j], columns[j]));
            new Multivector<TStored>(x, width, width).MergeFrom(columns);
        }
    }

    private Cycle<TStored>? Widened(int width)
    {
        var levels = Array.ConvertAll(hierarchy.Cycle.Levels, level => Widened(level, width));
        return Array.Exists(levels, level => level is null) ? null : new(levels!);
    }

    private double Import<T>(Multivector<T> r, double factor, TStored[] b) where T : INumber<T> => Real.ToDouble(Blocks.Fold(
        b.Length / r.Width,
        (start, end) =>
        {
            Precision.ConvertRows(r.Items, hierarchy.Numbering?.RowAt, hierarchy.Scale, factor, b, r.Width, start, end);
            return Simd.MaxAbs(b, start * r.Width, end * r.Width);
        },
        TStored.Max,
        r.Width));
}

/// <summary>The transfer of multivectors by P and Pᵀ.</summary>
internal sealed class ColumnTransfer<T>(SparseLayout<T> prolongation, SparseLayout<T> restriction, int width) : Transfer<T>
    where T : INumber<T>
{
    public override void Restrict(T[] fine, T[] coarse) => Multiply(restriction, fine, coarse, add: false);

    public override void Correct(T[] coarse, T[] fine, T[] spare) => Multiply(prolongation, coarse, fine, add: true);

    private void Multiply(SparseLayout<T> a, T[] x, T[] y, bool add) =>
        Blocks.For(a.Rows, (start, end) => a.MultiplyColumns(x, y, width, add, start, end), a.Cost * width);
}
