using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>Adjacent panels that one thread takes in order: whole subtrees, or a path of the tree above them.</summary>
/// <param name="First">The first panel.</param>
/// <param name="End">The panel after the last.</param>
/// <param name="Outside">The rows that its panels have beyond its own columns.</param>
/// <param name="OutsideStart">How many such rows the segments before it have.</param>
/// <param name="Work">Roughly the time that it takes in a substitution.</param>
internal sealed record Segment(int First, int End, int[] Outside, int OutsideStart, long Work);

/// <summary>
/// The panels in segments, and those in stages. A segment depends only on earlier stages, so those of one stage can run side
/// by side. The cuts do not depend on the number of threads, so neither does the order of any sum.
/// </summary>
internal sealed class PanelSchedule
{
    // Enough to balance a few threads, and few enough to keep most of the factor in the first stage.
    private const int SegmentsOfAll = 32;

    // Less work than this does not repay waking a thread.
    private const long LeastWork = 8_000;

    // A panel's fixed cost, in entries.
    private const int WorkOfOnePanel = 40;

    [MethodImpl(Simd.Hot)]
    public PanelSchedule(SymbolicFactor factor, int[] panelOf)
    {
        var panels = factor.Panels;
        var (parents, subtrees, workBefore) = (new int[panels.Length], new long[panels.Length], new long[panels.Length + 1]);
        Subtrees = new int[panels.Length];
        for (int p = 0; p < panels.Length; p++)
        {
            long work = panels[p].Entries + WorkOfOnePanel;
            (workBefore[p + 1], subtrees[p], Subtrees[p]) =
                (workBefore[p] + work, subtrees[p] + work, Subtrees[p] + panels[p].Width);
            int parent = parents[p] = panels[p].Below == 0 ? -1 : panelOf[factor.RowsBelow(panels[p])[0]];
            if (parent >= 0)
                (subtrees[parent], Subtrees[parent]) = (subtrees[parent] + subtrees[p], Subtrees[parent] + Subtrees[p]);
        }

        long small = Math.Max(LeastWork, workBefore[^1] / SegmentsOfAll);
        var largeChildren = new int[panels.Length];
        for (int p = 0; p < panels.Length; p++)
        {
            if (subtrees[p] > small && parents[p] >= 0) largeChildren[parents[p]]++;
        }

        var (stages, seenBy, earliest) = (new List<List<Segment>>(), new int[factor.Size], new int[panels.Length]);
        for (int first = 0, p = 0, stage = 0; p < panels.Length; p++)
        {
            // A path ends where large subtrees meet. Small subtrees are never cut, and are gathered until they are worth a
            // thread.
            stage = Math.Max(stage, earliest[p]);
            bool isInsideSmall = parents[p] >= 0 && subtrees[parents[p]] <= small;
            bool goesOn = subtrees[p] > small
                ? parents[p] == p + 1 && largeChildren[p + 1] == 1
                : isInsideSmall
                    || (p + 1 < panels.Length && subtrees[p + 1] <= small && workBefore[p + 1] - workBefore[first] < small / 2);
            if (goesOn) continue;

            var outside = RowsOutside(factor, first, p + 1, parents, seenBy);
            foreach (int row in outside) earliest[panelOf[row]] = Math.Max(earliest[panelOf[row]], stage + 1);
            if (stage == stages.Count) stages.Add([]);
            stages[stage].Add(new(first, p + 1, outside, OutsideRows, workBefore[p + 1] - workBefore[first]));
            (OutsideRows, first, stage) = (OutsideRows + outside.Length, p + 1, 0);
        }

        Stages = [.. stages.Select(segments => segments.OrderByDescending(segment => segment.Work).ToArray())];
    }

    /// <summary>The segments of each stage, the largest first.</summary>
    public Segment[][] Stages { get; }

    /// <summary>The outside rows of all segments together.</summary>
    public int OutsideRows { get; }

    /// <summary>The number of columns in each panel's subtree.</summary>
    public int[] Subtrees { get; }

    /// <summary>Runs a stage. Each thread takes the largest segment that is left, so that they finish together.</summary>
    public static void Run(Segment[] stage, Action<Segment> body)
    {
        int taken = -1;
        Team.Run(stage.Length, _ => body(stage[Interlocked.Increment(ref taken)]));
    }

    // A panel's rows are among its parent's columns and rows, so only the roots need a look.
    [MethodImpl(Simd.Hot)]
    private static int[] RowsOutside(SymbolicFactor factor, int first, int end, int[] parents, int[] seenBy)
    {
        var outside = new List<int>();
        for (int p = first; p < end; p++)
        {
            if (parents[p] < end) continue;
            foreach (int row in factor.RowsBelow(factor.Panels[p]))
            {
                if (seenBy[row] != end) outside.Add(row);
                seenBy[row] = end;
            }
        }

        return [.. outside];
    }
}
