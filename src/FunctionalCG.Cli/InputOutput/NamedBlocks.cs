using FunctionalCG.Cli.Tables;

namespace FunctionalCG.Cli.InputOutput;

/// <summary>Finds blocks by the mark of an input-output table: the same labels across the top and down the side.</summary>
internal sealed class NamedBlocks
{
    // How many labels in a row may be spelled differently.
    private const int LongestMismatch = 3;

    private readonly Sheet sheet;
    private readonly int header;
    private readonly int side;
    private readonly List<int> headings;
    private readonly string[] keys;

    private NamedBlocks(Sheet sheet, int header, string[] keys, int side)
    {
        (this.sheet, this.header, this.keys, this.side) = (sheet, header, keys, side);
        headings = [.. Enumerable.Range(0, sheet.Row(header).Length).Where(c => c > side && !sheet[header, c].IsBlank)];
    }

    public static IEnumerable<Block> In(Sheet sheet)
    {
        var dataRun = 0;
        for (var header = 0; header < sheet.Height; header++)
        {
            var cells = sheet.Row(header);
            dataRun = cells.Numbers > cells.Count(CellKind.Text) ? dataRun + 1 : 0;
            if (dataRun > 3 || cells.Cells.Count(Label.IsLabel) < 2)
                continue;

            string[] keys = [.. cells.Cells.Select(Label.Key)];
            var firstRows = Enumerable.Range(header + 1, SectorLabels.Depth).Where(sheet.HasNumbers).Take(3).ToList();
            var sides = firstRows.SelectMany(row =>
                Enumerable.Range(0, sheet.Row(row).Length).Where(column => !sheet[row, column].IsBlank).Take(SectorLabels.Depth));
            foreach (var side in sides.Distinct())
            {
                if (new NamedBlocks(sheet, header, keys, side).Find(firstRows) is { } block)
                    yield return block;
            }
        }
    }

    private Block? Find(List<int> firstRows)
    {
        // A sector that sells nothing may have only blanks, so the start is sought among all the rows near the header.
        for (var top = header + 1; top <= firstRows[^1]; top++)
        {
            var (key, anyOrder) = (Label.Key(sheet[top, side]), new Lazy<Block?>(() => InAnyOrder(top)));
            for (var left = 0; left < headings.Count && key != ""; left++)
            {
                if (!Starts(key, left) || (!sheet.HasNumbers(top) && sheet[firstRows[^1], headings[left]].IsText))
                    continue;

                var block = new[] { anyOrder.Value, InOrder(top, left) }.MaxBy(found => found?.Size ?? 0);
                if (block is not null && block.Rows.Any(row => block.Columns.Any(column => sheet[row, column].IsNumeric)))
                    return block;
            }
        }

        return null;
    }

    // Numbers count as labels only where the corner holds none, or every symmetric matrix would seem to have headings.
    private bool Starts(string key, int left) => Label.Match(key, keys[headings[left]])
        && (Heading(left).IsText || !sheet[header, side].IsNumeric);

    private Cell Heading(int index) => index < headings.Count ? sheet[header, headings[index]] : default;

    private IEnumerable<int> RowsFrom(int top) =>
        Enumerable.Range(top, sheet.Height - top).Where(row => !sheet[row, side].IsBlank || sheet.HasNumbers(row));

    /// <summary>Rows whose labels all head adjacent columns, in whatever order.</summary>
    private Block? InAnyOrder(int top)
    {
        var unused = headings.Index().Where(heading => Heading(heading.Index).IsText)
            .GroupBy(heading => keys[heading.Item]).ToDictionary(same => same.Key, same => same.First().Index);
        var pairs = new List<(int Row, int Heading)>();
        foreach (var row in RowsFrom(top))
        {
            if (Label.IsTotal(sheet[row, side]) || !unused.Remove(Label.Key(sheet[row, side]), out var index))
                break;
            pairs.Add((row, index));
        }

        var adjacent = pairs.Count > 0 && pairs.Max(pair => pair.Heading) - pairs.Min(pair => pair.Heading) == pairs.Count - 1;
        return adjacent && !pairs.SequenceEqual(pairs.OrderBy(pair => pair.Heading)) ? ToBlock(pairs) : null;
    }

    /// <summary>Rows and headings side by side, from the first pair that matches to the last.</summary>
    private Block? InOrder(int top, int left)
    {
        var pairs = new List<(int Row, int Heading)>();
        var (matched, length) = (0, 0);
        foreach (var row in RowsFrom(top))
        {
            var heading = Heading(left + pairs.Count);
            var matches = !heading.IsBlank && Label.Match(Label.Key(sheet[row, side]), keys[headings[left + pairs.Count]]);
            if (!matches && !sheet.HasNumbers(row))
                continue;
            if (heading.IsBlank || pairs.Count - length > LongestMismatch || Label.IsTotal(heading)
                || sheet.Row(row).Words.Any(Label.IsTotal))
                break;

            pairs.Add((row, left + pairs.Count));
            if (matches && (length == pairs.Count - 1 || !Label.IsBeyondSectors(heading)))
                (matched, length) = (matched + 1, pairs.Count);
        }

        var codesRise = length < 2 || Heading(left).IsText || Heading(left + 1).IsText
            || sheet.Guess(header, headings[left]) < sheet.Guess(header, headings[left + 1]);
        return matched >= 2 && 2 * matched > length && codesRise ? ToBlock(pairs[..length]) : null;
    }

    private Block ToBlock(List<(int Row, int Heading)> pairs)
    {
        var block = UpToTotals(new(sheet, [.. pairs.Select(pair => pair.Row)], [.. pairs.Select(pair => headings[pair.Heading])]));
        pairs = pairs[..block.Size];
        var before = Enumerable.Range(header + 1, block.Rows[0] - header - 1).LastOrDefault(sheet.HasNumbers, -1);
        var after = RowsFrom(block.Rows[^1] + 1).FirstOrDefault(sheet.HasNumbers, -1);
        var (previous, next) = (pairs.Min(pair => pair.Heading) - 1, pairs.Max(pair => pair.Heading) + 1);
        return Neighbour(block, before, previous) ?? Neighbour(block, after, next)
            ?? block with { Doubt = Sequel(block) };
    }

    /// <summary>
    /// Running numbers label the totals and what follows them too, so the sums must show where the sectors end.
    /// </summary>
    private Block UpToTotals(Block block)
    {
        var sum = 0.0;
        for (var size = 1; size < block.Size; size++)
        {
            sum += sheet.Guess(block.Rows[size - 1], block.Columns[0]);
            if (size > 1 && (sum != 0 || size <= BlockFinder.LongestRunOfZeros) && Block.Close(sheet.Guess(block.Rows[size], block.Columns[0]), sum)
                && new Block(sheet, block.Rows[..size], block.Columns[..size]) is var inner
                && inner.IsSumRow(block.Rows[size]) && inner.IsSumColumn(block.Columns[size]))
                return inner;
        }

        return block;
    }

    /// <summary>Names shared by later rows and columns mean that the block ended at a subtotal.</summary>
    private string? Sequel(Block block)
    {
        var later = sheet.Row(header).Cells.Skip(block.Range.Right + 1).Where(cell => cell.IsText && !Label.IsBeyondSectors(cell))
            .Select(Label.Key).ToHashSet();
        var shared = RowsFrom(block.Range.Bottom + 1)
            .Where(row => !sheet.Row(row).Words.Any(Label.IsBeyondSectors) && later.Contains(Label.Key(sheet[row, side])))
            .Take(2).ToList();
        return shared is [var first, _]
            ? $"row {first + 1}, {sheet[first, side].Quoted}, and later rows may be sectors too"
            : null;
    }

    /// <summary>
    /// What lies next to the block may be one more sector, spelled in two ways or lacking its row or its column.
    /// </summary>
    private Block? Neighbour(Block block, int row, int heading)
    {
        var column = headings.ElementAtOrDefault(heading);
        var hasRow = !sheet[row, side].IsBlank && block.Columns.Any(c => sheet[row, c].IsNumeric);
        var hasColumn = column > side && block.Rows.Any(r => sheet[r, column].IsNumeric);
        if ((hasRow && (sheet.Row(row).Words.Any(Label.IsTotal) || block.IsSumRow(row)))
            || (hasColumn && (Label.IsTotal(sheet[header, column]) || block.IsSumColumn(column))))
            return null;

        // "Households as employers" is a sector, though households are a final use.
        if (((hasRow && sheet.Row(row).Words.Any(Label.IsBeyondSectors)) || (hasColumn && Label.IsBeyondSectors(sheet[header, column])))
            && !(hasRow && hasColumn && Label.Resemble(sheet[row, side], sheet[header, column])))
            return null;

        var rowName = $"row {row + 1}, {sheet[row, side].Quoted},";
        var columnName = $"column {CellRange.ColumnName(column)}, {sheet[header, column].Quoted},";
        var larger = row < block.Rows[0]
            ? new Block(sheet, [row, .. block.Rows], [column, .. block.Columns])
            : new Block(sheet, [.. block.Rows, row], [.. block.Columns, column]);
        return (hasRow, hasColumn) switch
        {
            (true, true) => block with { Doubt = $"{rowName} and {columnName} may be one sector", Larger = larger },
            (true, false) when row > block.Rows[0] => block with { Doubt = $"{rowName} may be a sector whose column is missing" },
            (false, true) when column > block.Range.Left => block with { Doubt = $"{columnName} may be a sector whose row is missing" },
            _ => null,
        };
    }
}
