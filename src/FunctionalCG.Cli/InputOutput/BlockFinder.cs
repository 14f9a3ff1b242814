using FunctionalCG.Cli.Tables;

namespace FunctionalCG.Cli.InputOutput;

/// <summary>Finds the square blocks of a sheet: by their labels, by their totals, or as all the numbers there are.</summary>
internal static class BlockFinder
{
    public static List<Block> In(Sheet sheet)
    {
        var areas = Areas(sheet).ToList();
        var blocks = NamedBlocks.In(sheet).OrderBy(block => block.Doubt is not null)
            .Concat(areas.SelectMany(WithinTotals)).ToList();

        // Names and codes often find the same block twice, or a part of it.
        var largest = new List<Block>();
        foreach (var block in blocks.OrderByDescending(block => block.Size))
        {
            if (!largest.Exists(other => other.Range.Contains(block.Range)
                || (block.Doubt is not null && other.Doubt is null && other.Range.Overlaps(block.Range))))
                largest.Add(block);
        }

        if (largest.Count > 0)
            return [.. largest.OrderBy(block => block.Range.Top)];
        var tables = areas.FindAll(area => area.Rows.Length > 1 && area.Columns.Length > 1);
        return (tables.Count > 0 ? tables : areas).ConvertAll(AsItIs);
    }

    /// <summary>The runs of rows that hold numbers. A row of text ends a run, and an empty one does not.</summary>
    private static IEnumerable<Block> Areas(Sheet sheet)
    {
        var rows = new List<int>();
        for (var row = 0; row <= sheet.Height; row++)
        {
            if (sheet.HasNumbers(row))
                rows.Add(row);
            else if (rows.Count > 0 && (row == sheet.Height || !sheet.IsEmptyRow(row)))
            {
                var area = Area(sheet, rows);
                var undated = rows.FindAll(r => !HoldsOnlyAYear(sheet, r));
                yield return area.Size == area.Columns.Length || undated.Count == 0 ? area : Area(sheet, undated);
                rows = [];
            }
        }
    }

    private static Block Area(Sheet sheet, List<int> rows) => new(sheet, [.. rows], sheet.ColumnsOf([.. rows]));

    private static bool HoldsOnlyAYear(Sheet sheet, int row) =>
        sheet.Row(row) is { Numbers: 1 } cells && cells[cells.FirstNumber].Text is ['1', '9', _, _] or ['2', '0', _, _];

    /// <summary>Squares followed by named sums. Sums that balance are outputs, and not intermediate totals.</summary>
    private static IEnumerable<Block> WithinTotals(Block area) =>
        from top in Enumerable.Range(0, Math.Min(3, area.Size))
        from left in Enumerable.Range(0, Math.Min(SectorLabels.Depth + 1, area.Columns.Length))
        from block in new Block(area.Sheet, area.Rows[top..], area.Columns[left..]).WithinTotals()
        let sums = area.Rows[top + block.Size]
        where area.Sheet.Row(sums).Words.Any() && !area.Sheet[sums, block.Range.Left].IsText
        where !block.Balances(sums, area.Columns[left + block.Size])
        select block;

    private static Block AsItIs(Block area) => area with
    {
        Doubt = area.Size != area.Columns.Length ? $"it has {area.Size} rows and {area.Columns.Length} columns of numbers"
            : area.Rows.Where(row => area.Sheet.Row(row).Words.Any(Label.IsTotal))
                .Select(row => $"row {row + 1} is a total").FirstOrDefault() ?? ForeignEdge(area),
    };

    /// <summary>A row of wages and a column of final demand leave a table square.</summary>
    private static string? ForeignEdge(Block area) => SectorLabels.Beside(area).Concat(SectorLabels.Above(area))
        .Where(SectorLabels.AreOwn).Select(labels => labels[^1]).Where(Label.IsBeyondSectors)
        .Select(label => $"{label.Quoted} may be no sector").FirstOrDefault();
}
