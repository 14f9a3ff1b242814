using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// A = PᵀLDLᵀP, and the solution of systems with M = PᵀL|D|LᵀP. That is A unless pivots were null or negative, and it is
/// always positive definite. If A is not, then M⁻¹A has the eigenvalue −1, which CG finds at once.
/// </summary>
/// <typeparam name="T"><see cref="double"/> or <see cref="Rational"/>.</typeparam>
internal sealed class CholeskyFactor<T> where T : INumber<T>
{
    private readonly T[] entries;
    private readonly T[] weights;
    private readonly PanelKernels<T> kernels;
    private readonly Pool<(T[] X, T[] Outside)> vectors;
    private readonly Pool<(T[] Beyond, T[] Work)> scratch;

    private CholeskyFactor(SymbolicFactor symbolic, T[] entries, T[] weights, PivotRule<T> rule, PanelKernels<T> kernels)
    {
        (Symbolic, this.entries, this.weights, this.kernels) = (symbolic, entries, weights, kernels);
        (NullPivots, NegativePivots) = (rule.Grounded, rule.Negative);
        vectors = new(() => (Buffers.Uninitialized<T>(symbolic.Size), new T[symbolic.Schedule.OutsideRows]));
        scratch = new(() => (GC.AllocateUninitializedArray<T>(symbolic.Size), new T[SymbolicFactor.WidestPanel + kernels.Lanes]));
    }

    public SymbolicFactor Symbolic { get; }

    public int NullPivots { get; }

    public int NegativePivots { get; }

    /// <summary>The factor, or null if it leaves the scalar's range, as that of an indefinite matrix can.</summary>
    /// <param name="symbolic">The analysis of the matrix's pattern.</param>
    /// <param name="a">The matrix.</param>
    /// <param name="terms">As for <see cref="PivotRule{T}"/>.</param>
    /// <param name="rounding">As for <see cref="PivotRule{T}"/>.</param>
    /// <param name="kernels">By default, the best for this processor.</param>
    /// <param name="cancellation">Throws.</param>
    [MethodImpl(Simd.Hot)]
    public static CholeskyFactor<T>? Of(
        SymbolicFactor symbolic, Csr<T> a, T[] terms, double rounding, PanelKernels<T>? kernels = null,
        CancellationToken cancellation = default)
    {
        var rule = new PivotRule<T>(terms, rounding);
        var done = new Factorization<T>(symbolic, a, rule, kernels ??= PanelKernels<T>.Best, cancellation);

        // Every entry of L goes into the pivot of its row, so these show any overflow.
        if (Scalar<T>.FirstNonFinite(done.Pivots) >= 0 || Scalar<T>.FirstNonFinite(done.Reciprocals) >= 0) return null;
        var weights = rule.Negative == 0 ? done.Reciprocals : Array.ConvertAll(done.Reciprocals, T.Abs);
        return new(symbolic, done.Entries, weights, rule, kernels);
    }

    /// <summary>x = M⁻¹b, for vectors of any scalar. x may be b. Any number of threads may call it at once.</summary>
    public void Solve<TOuter>(TOuter[] b, TOuter[] x) where TOuter : INumber<TOuter>
    {
        var (y, outside) = vectors.Take();
        var (order, places, stages) = (Symbolic.Order, Symbolic.Places, Symbolic.Schedule.Stages);
        Blocks.For(order.Length, [MethodImpl(Simd.Hot)] (start, end) =>
        {
            for (int k = start; k < end; k++) y[k] = T.CreateTruncating(b[order[k]]);
        });

        Action<Segment> forward = segment => Forward(segment, y, outside), backward = segment => Backward(segment, y);
        foreach (var stage in stages)
        {
            PanelSchedule.Run(stage, forward);
            AddOutside(stage, y, outside);
        }

        for (int stage = stages.Length - 1; stage >= 0; stage--) PanelSchedule.Run(stages[stage], backward);
        Blocks.For(order.Length, [MethodImpl(Simd.Hot)] (start, end) =>
        {
            for (int i = start; i < end; i++) x[i] = TOuter.CreateTruncating(y[places[i]]);
        });
        vectors.Return((y, outside));
    }

    // What a segment subtracts from later rows is kept apart, since the others of its stage share those rows.
    [MethodImpl(Simd.Hot)]
    private void Forward(Segment segment, T[] y, T[] outside)
    {
        var (beyond, work) = scratch.Take();
        int limit = Symbolic.Panels[segment.End - 1].End;
        foreach (int row in segment.Outside) beyond[row] = T.Zero;
        foreach (ref readonly var panel in Symbolic.Panels.AsSpan(segment.First..segment.End))
            kernels.Forward(
                new(entries, panel.Start, panel.Width), panel.First, Symbolic.RowsBelow(panel), y, limit, beyond, work);
        for (int k = 0; k < segment.Outside.Length; k++) outside[segment.OutsideStart + k] = beyond[segment.Outside[k]];
        scratch.Return((beyond, work));
    }

    [MethodImpl(Simd.Hot)]
    private static void AddOutside(Segment[] stage, T[] y, T[] outside)
    {
        foreach (var segment in stage)
        {
            for (int k = 0; k < segment.Outside.Length; k++) y[segment.Outside[k]] += outside[segment.OutsideStart + k];
        }
    }

    [MethodImpl(Simd.Hot)]
    private void Backward(Segment segment, T[] y)
    {
        var (beyond, work) = scratch.Take();
        for (int p = segment.End - 1; p >= segment.First; p--)
        {
            ref readonly var panel = ref Symbolic.Panels[p];
            kernels.Backward(new(entries, panel.Start, panel.Width), panel.First, Symbolic.RowsBelow(panel), y, weights, work);
        }

        scratch.Return((beyond, work));
    }
}
