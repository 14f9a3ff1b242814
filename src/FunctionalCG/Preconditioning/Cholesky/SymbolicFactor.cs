using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// Adjacent columns of the factor, stored by rows: a triangle without its diagonal, and then the rows below it.
/// </summary>
/// <param name="First">The first column.</param>
/// <param name="Width">The number of columns.</param>
/// <param name="RowStart">Where the numbers of the rows below the triangle are listed.</param>
/// <param name="Below">How many those are.</param>
/// <param name="Start">Where the entries are stored.</param>
internal readonly record struct Panel(int First, int Width, int RowStart, int Below, int Start)
{
    public int End => First + Width;

    public int Triangle => Width * (Width - 1) / 2;

    public long Entries => Triangle + (long)Width * Below;
}

/// <summary>All about a Cholesky factor that follows from the matrix's pattern, and so serves any values on it.</summary>
internal sealed class SymbolicFactor
{
    /// <summary>The most entries that a factor may have: 16 GB of doubles, and what one array can hold.</summary>
    public const long MostEntries = 2_000_000_000;

    /// <summary>A packed panel of this width fits in the second-level cache, and its rows avoid powers of two.</summary>
    public const int WidestPanel = 120;

    private readonly int[] rows;
    private readonly int[] updateStarts;
    private readonly (int Source, int Offset)[] updates;

    [MethodImpl(Simd.Hot)]
    private SymbolicFactor(Supernodes supernodes, Panel[] panels)
    {
        (Order, Places, rows, Panels) = (supernodes.Order, EliminationTree.Invert(supernodes.Order), supernodes.Rows, panels);
        var panelOf = new int[Size];
        for (int p = 0; p < panels.Length; p++)
        {
            panelOf.AsSpan(panels[p].First, panels[p].Width).Fill(p);
            (Entries, Flops) =
                (Entries + panels[p].Entries, Flops + EliminationTree.FlopsOfBlock(panels[p].Width, panels[p].Below));
        }

        (updateStarts, updates) = ListUpdates(panelOf);
        Schedule = new(this, panelOf);
    }

    public int Size => Order.Length;

    /// <summary>The matrix's row at each column of the factor.</summary>
    public int[] Order { get; }

    /// <summary>The factor's column for each row of the matrix.</summary>
    public int[] Places { get; }

    public Panel[] Panels { get; }

    public PanelSchedule Schedule { get; }

    /// <summary>The entries that are stored below the diagonal.</summary>
    public long Entries { get; }

    /// <summary>The multiplications and additions of the numeric factorisation.</summary>
    public double Flops { get; }

    /// <summary>Orders a symmetric matrix and lays out its factor, or gives up as soon as it is known to pass a limit.</summary>
    /// <param name="a">The matrix, with sorted rows.</param>
    /// <param name="isOwnTranspose">Whether that is known, which saves a check.</param>
    /// <param name="flopLimit">The most flops.</param>
    /// <param name="entryLimit">The most entries.</param>
    /// <param name="cancellation">Throws.</param>
    public static SymbolicFactor? Of<T>(
        Csr<T> a,
        bool isOwnTranspose,
        double flopLimit = double.PositiveInfinity,
        long entryLimit = MostEntries,
        CancellationToken cancellation = default) where T : INumber<T> =>
        Of(CompressedGraph.Of(a, isOwnTranspose), flopLimit, entryLimit, cancellation);

    /// <summary>The same, from the matrix's graph.</summary>
    [MethodImpl(Simd.Hot)]
    public static SymbolicFactor? Of(
        CompressedGraph compressed, double flopLimit, long entryLimit, CancellationToken cancellation)
    {
        // For its entries, a dense factor has the most flops.
        entryLimit = Math.Min(entryLimit, MostEntries);
        flopLimit =
            Math.Min(flopLimit, EliminationTree.FlopsOfBlock(Math.Sqrt(2.0 * entryLimit) + 1, 0) + compressed.FirstRows.Length);
        var graph = compressed.Graph;
        if (NestedDissection.Order(graph, flopLimit, cancellation) is not { } order) return null;

        var tree = EliminationTree.Of(new(graph, order));
        double flops = 0, entries = 0;
        for (int k = 0; k < order.Length; k++)
        {
            double width = tree.Graph.Weights[k];
            flops += EliminationTree.FlopsOfBlock(width, tree.Below[k]);
            entries += width * ((width - 1) / 2 + tree.Below[k]);
        }

        if (flops > flopLimit || entries > entryLimit) return null;
        cancellation.ThrowIfCancellationRequested();
        var supernodes = Supernodes.Of(tree, compressed.FirstRows);
        return CutIntoPanels(supernodes, entryLimit) is { } panels ? new(supernodes, panels) : null;
    }

    /// <summary>The rows below a panel's triangle, ascending.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> RowsBelow(in Panel panel) => rows.AsSpan(panel.RowStart, panel.Below);

    /// <summary>The earlier panels that have rows in a panel's columns, in order, each with the first of those rows.</summary>
    public ReadOnlySpan<(int Source, int Offset)> UpdatesOf(int panel) =>
        updates.AsSpan(updateStarts[panel]..updateStarts[panel + 1]);

    [MethodImpl(Simd.Hot)]
    private static Panel[]? CutIntoPanels(Supernodes supernodes, long entryLimit)
    {
        var panels = new List<Panel>(supernodes.Count + supernodes.Order.Length / WidestPanel);
        long start = 0;
        for (int s = 0; s < supernodes.Count; s++)
        {
            int row = supernodes.RowStarts[s], end = supernodes.FirstColumns[s + 1];
            for (int first = supernodes.FirstColumns[s]; first < end; first += WidestPanel)
            {
                int width = Math.Min(WidestPanel, end - first);
                row += width;
                panels.Add(new(first, width, row, supernodes.RowStarts[s + 1] - row, (int)start));
                if ((start += panels[^1].Entries) > entryLimit) return null;
            }
        }

        return [.. panels];
    }

    [MethodImpl(Simd.Hot)]
    private (int[] Starts, (int, int)[] Updates) ListUpdates(int[] panelOf)
    {
        var (next, found) = (new int[Panels.Length + 2], new List<(int Target, int Source, int Offset)>(4 * Panels.Length));
        for (int source = 0; source < Panels.Length; source++)
        {
            var below = RowsBelow(Panels[source]);
            for (int i = 0, end = 0; i < below.Length; i++)
            {
                if (below[i] < end) continue;
                int target = panelOf[below[i]];
                found.Add((target, source, i));
                (next[target + 2], end) = (next[target + 2] + 1, Panels[target].End);
            }
        }

        Csr.Accumulate(next);
        var sorted = new (int, int)[found.Count];
        foreach (var (target, source, offset) in found) sorted[next[target + 1]++] = (source, offset);
        return (next, sorted);
    }
}
