using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// The left-looking supernodal factorisation A = LDLᵀ (Ng and Peyton, 1993). Each panel gathers its columns of A, subtracts
/// the products of the earlier panels that reach it, and is factored as a dense block. Every entry gets its terms in one
/// fixed order, however the rows are shared among the threads.
/// </summary>
internal sealed class Factorization<T> where T : INumber<T>
{
    // A strip of this many rows stays in the first-level cache while it is solved against the triangle.
    private const int RowsOfOneStrip = 24;

    // Each share of a panel packs the same operands again, which costs as much as about ten rows.
    private const int FewestRowsOfOneShare = 64;

    private readonly SymbolicFactor symbolic;
    private readonly Csr<T> a;
    private readonly PivotRule<T> rule;
    private readonly PanelKernels<T> kernels;
    private readonly CancellationToken cancellation;
    private readonly Pool<Workspace> workspaces;
    private readonly int[] counting;

    public Factorization(
        SymbolicFactor symbolic, Csr<T> a, PivotRule<T> rule, PanelKernels<T> kernels, CancellationToken cancellation)
    {
        (this.symbolic, this.a, this.rule, this.kernels, this.cancellation) = (symbolic, a, rule, kernels, cancellation);
        Entries = Buffers.Uninitialized<T>((int)symbolic.Entries + kernels.Lanes);
        Entries.AsSpan((int)symbolic.Entries).Fill(T.Zero);
        (Pivots, Reciprocals) = (Buffers.Uninitialized<T>(symbolic.Size), Buffers.Uninitialized<T>(symbolic.Size));
        int tallest = 0, widest = 0;
        foreach (var panel in symbolic.Panels)
            (tallest, widest) = (Math.Max(tallest, panel.Width + panel.Below), Math.Max(widest, panel.Width));
        counting = [.. Enumerable.Range(0, tallest)];
        workspaces = new(() => new(symbolic.Size, tallest, widest + kernels.Lanes));

        foreach (var stage in symbolic.Schedule.Stages)
        {
            if (stage.Length >= 2 * Team.Size) PanelSchedule.Run(stage, segment => Factor(segment, 1));
            else Array.ForEach(stage, segment => Factor(segment, Team.Size == 1 ? 1 : 2 * Team.Size));
        }
    }

    /// <summary>The panels of L.</summary>
    public T[] Entries { get; }

    /// <summary>The diagonal of D.</summary>
    public T[] Pivots { get; }

    /// <summary>The diagonal of D⁻¹.</summary>
    public T[] Reciprocals { get; }

    [MethodImpl(Simd.Hot)]
    private void Factor(Segment segment, int mostShares)
    {
        var work = workspaces.Take();
        for (int p = segment.First; p < segment.End; p++)
        {
            cancellation.ThrowIfCancellationRequested();
            ref readonly var panel = ref symbolic.Panels[p];
            int height = panel.Width + panel.Below, stride = (panel.Width + kernels.Lanes - 1) & -kernels.Lanes;
            var block = work.Block(height, stride);
            var below = symbolic.RowsBelow(panel);
            for (int i = 0; i < panel.Width; i++) work.LocalRows[panel.First + i] = i;
            for (int i = 0; i < below.Length; i++) work.LocalRows[below[i]] = panel.Width + i;

            int shares = Math.Min(mostShares, height / FewestRowsOfOneShare);
            if (shares > 1)
            {
                FactorInShares(p, block, work, shares);
                continue;
            }

            Assemble(p, block, 0, height, work.LocalRows, work);
            FactorTriangle(p, block, work.Multipliers);
            SolveRows(panel, block, panel.Width, height, work.Multipliers);
        }

        workspaces.Return(work);
    }

    private void FactorInShares(int p, DenseRows<T> block, Workspace owner, int shares)
    {
        // The first share holds the whole triangle, so that it can go on to factor it.
        var panel = symbolic.Panels[p];
        int height = panel.Width + panel.Below;
        int Cut(int share) => share == 0 ? 0 : Math.Max(panel.Width, (int)((long)height * share / shares));
        Team.Run(shares, share =>
        {
            var work = workspaces.Take();
            Assemble(p, block, Cut(share), Cut(share + 1), owner.LocalRows, work);
            workspaces.Return(work);
            if (share == 0) FactorTriangle(p, block, owner.Multipliers);
        });
        Team.Run(shares, share => SolveRows(panel, block, Math.Max(panel.Width, Cut(share)), Cut(share + 1), owner.Multipliers));
    }

    // Rows [start, end) of the block become those of A − Σ LₛDₛLₛᵀ, over the earlier panels s.
    [MethodImpl(Simd.Hot)]
    private void Assemble(int p, DenseRows<T> block, int start, int end, int[] localRows, Workspace work)
    {
        ref readonly var panel = ref symbolic.Panels[p];
        var (places, indices, values, items) = (symbolic.Places, a.Indices, a.Values, block.Items);
        items.AsSpan(start * block.Stride, (end - start) * block.Stride).Clear();
        for (int j = 0; j < panel.Width; j++)
        {
            int row = symbolic.Order[panel.First + j];
            for (int k = a.Starts[row], last = a.Starts[row + 1]; k < last; k++)
            {
                int place = places[indices[k]];
                if (place >= panel.First + j && localRows[place] is int i && i >= start && i < end)
                    items[i * block.Stride + j] = values[k];
            }
        }

        var targets = work.Targets;
        foreach (var (s, offset) in symbolic.UpdatesOf(p))
        {
            ref readonly var source = ref symbolic.Panels[s];
            var rows = symbolic.RowsBelow(source)[offset..];
            int skipped = 0, count = 0;
            if (start > 0) while (skipped < rows.Length && localRows[rows[skipped]] < start) skipped++;
            foreach (int row in rows[skipped..])
            {
                if ((targets[count] = localRows[row]) >= end) break;
                count++;
            }

            if (count == 0) continue;
            var l = new DenseRows<T>(Entries, source.Start + source.Triangle, source.Width).From(offset);
            var packed = new DenseRows<T>(work.Packed, 0, source.Width * kernels.Lanes);
            int windows = Pack(l, Pivots.AsSpan(source.First, source.Width), rows, panel, block.Stride, work);
            kernels.AddProduct(
                l.From(skipped), source.Width, packed, work.Windows.AsSpan(0, windows), block, targets.AsSpan(0, count));
        }
    }

    // Covers the panel's columns that the source reaches with windows, and fills those with −DₛLₛᵀ. Returns their number.
    [MethodImpl(Simd.Hot)]
    private int Pack(DenseRows<T> l, ReadOnlySpan<T> pivots, ReadOnlySpan<int> rows, in Panel panel, int stride, Workspace work)
    {
        int lanes = kernels.Lanes, size = lanes * l.Stride, windows = 0;
        for (int i = 0, window = -lanes; i < rows.Length && rows[i] < panel.End; i++)
        {
            int column = rows[i] - panel.First;
            if (column >= window + lanes)
            {
                window = work.Windows[windows] = Math.Min(column, stride - lanes);
                work.Packed.AsSpan(size * windows++, size).Clear();
            }

            kernels.Pack(l.Items.AsSpan(l.From(i).Start, l.Stride), pivots, work.Packed, size * (windows - 1) + column - window);
        }

        return windows;
    }

    // Turns the triangle into LD. Leaves −Lᵀ in the multipliers, in windows, and L in the factor.
    [MethodImpl(Simd.Hot)]
    private void FactorTriangle(int p, DenseRows<T> block, T[] multipliers)
    {
        ref readonly var panel = ref symbolic.Panels[p];
        var (items, entries) = (block.Items, Entries);
        int width = panel.Width, lanes = kernels.Lanes, shift = int.Log2(lanes);
        var packed = new DenseRows<T>(multipliers, 0, width * lanes);
        multipliers.AsSpan(0, width * block.Stride).Clear();
        for (int first = 0; first < width; first += 2 * lanes)
        {
            int end = Math.Min(width, first + 2 * lanes);
            SubtractEarlierColumns(block, first, width, first, end, packed);
            for (int k = first; k < end; k++)
            {
                T pivot =
                    rule.Accept(items[k * block.Stride + k], symbolic.Order[panel.First + k], symbolic.Schedule.Subtrees[p]);
                T reciprocal = T.One / pivot;
                (Pivots[panel.First + k], Reciprocals[panel.First + k]) = (pivot, reciprocal);
                for (int i = k + 1; i < width; i++)
                {
                    T entry = entries[panel.Start + i * (i - 1) / 2 + k] = items[i * block.Stride + k] * reciprocal;
                    multipliers[(i >> shift) * packed.Stride + k * lanes + (i & (lanes - 1))] = -entry;
                }

                if (k + 1 < end) kernels.AddRankOne(block.From(k + 1), width - k - 1, k, packed, end);
            }
        }
    }

    // Does to rows [start, end) what was done to the triangle, and stores them.
    [MethodImpl(Simd.Hot)]
    private void SolveRows(in Panel panel, DenseRows<T> block, int start, int end, T[] multipliers)
    {
        var packed = new DenseRows<T>(multipliers, 0, panel.Width * kernels.Lanes);
        var result = new DenseRows<T>(Entries, panel.Start + panel.Triangle, panel.Width);
        for (int row = start; row < end; row += RowsOfOneStrip)
        {
            int count = Math.Min(RowsOfOneStrip, end - row);
            for (int first = 0; first < panel.Width; first += 2 * kernels.Lanes)
            {
                int last = Math.Min(panel.Width, first + 2 * kernels.Lanes);
                SubtractEarlierColumns(block, row, row + count, first, last, packed);
                for (int k = first; k + 1 < last; k++) kernels.AddRankOne(block.From(row), count, k, packed, last);
            }

            kernels.CopyScaled(
                block.From(row), count, Reciprocals.AsSpan(panel.First, panel.Width), result.From(row - panel.Width));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SubtractEarlierColumns(DenseRows<T> block, int startRow, int endRow, int first, int end, DenseRows<T> packed)
    {
        if (first == 0) return;
        ReadOnlySpan<int> windows = [first, first + kernels.Lanes];
        if (windows[1] >= end) windows = windows[..1];
        kernels.AddProduct(
            block.From(startRow), first, packed.From(first / kernels.Lanes), windows, block, counting.AsSpan(startRow..endRow));
    }

    private sealed class Workspace(int size, int tallest, int widest)
    {
        private T[] block = [];
        private int[]? localRows;

        /// <summary>For each row of the factor that the panel has, its row in the block.</summary>
        public int[] LocalRows => localRows ??= Buffers.Uninitialized<int>(size);

        public int[] Targets { get; } = new int[tallest + 1];

        public int[] Windows { get; } = new int[widest];

        public T[] Packed { get; } = Buffers.Uninitialized<T>(widest * widest);

        public T[] Multipliers { get; } = Buffers.Uninitialized<T>(widest * widest);

        public DenseRows<T> Block(int height, int stride)
        {
            if (block.Length < height * stride) block = Buffers.Uninitialized<T>(Math.Min(4 * height * stride, tallest * widest));
            return new(block, 0, stride);
        }
    }
}
