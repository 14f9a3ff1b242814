using FunctionalCG.Cli.Tables;

namespace FunctionalCG.Cli.InputOutput;

/// <summary>Finds blocks by the mark of an input-output table: the same labels along a header row and a side column.</summary>
internal sealed class NamedBlocks(Sheet sheet, int header, string[] keys, int side, bool isSideAtRight)
{
    // How many labels in a row may be spelled differently.
    private const int LongestMismatch = 3;

    private readonly int[] headings =
        [.. Enumerable.Range(0, keys.Length).Where(c => (isSideAtRight ? c < side : c > side) && !sheet[header, c].IsBlank)];

    public static IEnumerable<Block> In(Sheet sheet)
    {
        for (var (header, dataRun) = (0, 0); header < sheet.Height; header++)
        {
            dataRun = sheet.Row(header).Numbers > sheet.Row(header).Count(CellKind.Text) ? dataRun + 1 : 0;
            if (dataRun > 3 || sheet.Row(header).Cells.Count(Label.IsLabel) < 2)
                continue;

            string[] keys = [.. sheet.Row(header).Cells.Select(Label.Key)];
            var firstRows = Enumerable.Range(header + 1, SectorLabels.Depth).Where(sheet.HasNumbers).Take(3).ToList();
            var sides = firstRows.Select(sheet.Row).SelectMany(row => Enumerable.Range(0, row.Length)
                .Where(c => !row[c].IsBlank).Where((c, i) => i < SectorLabels.Depth || c == row.LastNumber + 1)
                .Select(c => (Column: c, IsAtRight: c > row.LastNumber))).Distinct();
            var blocks = sides.Select(s => new NamedBlocks(sheet, header, keys, s.Column, s.IsAtRight).Find(firstRows));
            foreach (var block in blocks.OfType<Block>())
                yield return block;
        }
    }

    // A sector that sells nothing may have only blanks, so the start is sought among all the rows near the header.
    // Numbers count as labels only where the corner holds none, or every symmetric matrix would seem to have headings.
    private Block? Find(List<int> firstRows) => (
        from top in Enumerable.Range(header + 1, firstRows[^1] - header)
        let key = Label.Key(sheet[top, side])
        let anyOrder = new Lazy<Block?>(() => InAnyOrder(top))
        from left in Enumerable.Range(0, key == "" ? 0 : headings.Length)
        where Label.Match(key, keys[headings[left]]) && (Heading(left).IsText || !sheet[header, side].IsNumeric)
        where sheet.HasNumbers(top) || !sheet[firstRows[^1], headings[left]].IsText
        select new[] { InOrder(top, left), anyOrder.Value }.MaxBy(found => found?.Size ?? 0))
        .FirstOrDefault(block => block?.Rows.Any(row => block.Columns.Any(column => sheet[row, column].IsNumeric)) == true);

    private Cell Heading(int index) => index < headings.Length ? sheet[header, headings[index]] : default;

    private bool IsTotal(int row) => sheet.Row(row).Words.Any(Label.IsTotal);

    private IEnumerable<int> RowsFrom(int top) =>
        Enumerable.Range(top, sheet.Height - top).Where(row => !sheet[row, side].IsBlank || sheet.HasNumbers(row));

    /// <summary>Rows whose labels, but for one in their midst, head adjacent columns in another order.</summary>
    private Block? InAnyOrder(int top)
    {
        var unused = headings.Index().Where(heading => Heading(heading.Index).IsText)
            .DistinctBy(heading => keys[heading.Item]).ToDictionary(heading => keys[heading.Item], heading => heading.Index);
        int[] rows = [.. RowsFrom(top).TakeWhile(row => !IsTotal(row))];
        var (places, strays) = (rows.Select(row => unused.Remove(Label.Key(sheet[row, side]), out var at) ? at : -1), 0);
        var run = places.TakeWhile((at, i) => at >= 0 || (++strays < 2 && !Label.IsBeyondSectors(sheet[rows[i], side]))).ToList();
        var (size, found) = (run.FindLastIndex(at => at >= 0) + 1, run.FindAll(at => at >= 0));
        return size > 0 && found.Max() - found.Min() == size - 1 && !found.SequenceEqual(found.Order())
            ? ToBlock(rows[..size], found.Min()) : null;
    }

    /// <summary>Rows and headings side by side, from the first pair that matches to the last.</summary>
    private Block? InOrder(int top, int left)
    {
        var (rows, matched, length) = (new List<int>(), 0, 0);
        foreach (var row in RowsFrom(top))
        {
            var heading = Heading(left + rows.Count);
            var matches = !heading.IsBlank && Label.Match(Label.Key(sheet[row, side]), keys[headings[left + rows.Count]]);
            if (!matches && !sheet.HasNumbers(row))
                continue;
            if (heading.IsBlank || rows.Count - length > LongestMismatch || IsTotal(row) || Label.IsTotal(heading))
                break;

            rows.Add(row);
            if (matches && (length == rows.Count - 1 || !Label.IsBeyondSectors(heading)))
                (matched, length) = (matched + 1, rows.Count);
        }

        var codesRise = length < 2 || Heading(left).IsText || Heading(left + 1).IsText
            || sheet.Guess(header, headings[left]) < sheet.Guess(header, headings[left + 1]);
        return matched >= 2 && 2 * matched > length && codesRise ? ToBlock([.. rows[..length]], left) : null;
    }

    private Block ToBlock(int[] rows, int left)
    {
        // Running numbers label the totals and what follows them too, so the sums must show where the sectors end.
        var whole = new Block(sheet, rows, headings[left..(left + rows.Length)]);
        var block = whole.WithinTotals().FirstOrDefault(whole);
        var before = Enumerable.Range(header + 1, rows[0] - header - 1).LastOrDefault(sheet.HasNumbers, -1);
        var after = RowsFrom(block.Range.Bottom + 1).FirstOrDefault(sheet.HasNumbers, -1);
        var (previous, next) = (left > 0 ? headings[left - 1] : -1, headings.Skip(left + block.Size).FirstOrDefault(-1));
        var isShuffled = !Label.Match(Label.Key(sheet[rows[0], side]), keys[headings[left]]);
        Block?[] crossed = isShuffled ? [Neighbour(block, after, previous), Neighbour(block, before, next)] : [];
        return crossed.FirstOrDefault(each => each?.Larger is not null)
            ?? Neighbour(block, before, previous) ?? Neighbour(block, after, next) ?? block with { Doubt = Sequel(block) };
    }

    /// <summary>Names shared by later rows and columns mean that the block ended at a subtotal.</summary>
    private string? Sequel(Block block)
    {
        var later = sheet.Row(header).Cells.Skip(block.Range.Right + 1).Where(cell => cell.IsText && !Label.IsBeyondSectors(cell))
            .Select(Label.Key).ToHashSet();
        var shared = RowsFrom(block.Range.Bottom + 1)
            .Where(row => !sheet.Row(row).Words.Any(Label.IsBeyondSectors) && later.Contains(Label.Key(sheet[row, side])));
        return shared.Take(2).ToList() is [var first, _] ? $"row {first + 1} and later ones may be sectors too" : null;
    }

    /// <summary>A row or column next to the block may be one more sector, spelled in two ways or half missing.</summary>
    private Block? Neighbour(Block block, int row, int column)
    {
        var hasRow = !sheet[row, side].IsBlank && block.Columns.Any(c => sheet[row, c].IsNumeric);
        var hasColumn = block.Rows.Any(r => sheet[r, column].IsNumeric);
        Cell[] names = [.. hasRow ? sheet.Row(row).Words : [], hasColumn ? sheet[header, column] : default];

        // "Households as employers" is a sector, though households are a final use.
        if (names.Any(Label.IsTotal) || (hasRow && block.IsSumRow(row)) || (hasColumn && block.IsSumColumn(column))
            || (names.Any(Label.IsBeyondSectors) && !(hasRow && hasColumn && Label.Resemble(sheet[row, side], names[^1]))))
            return null;

        var rowName = $"row {row + 1}, {sheet[row, side].Quoted},";
        var columnName = $"column {CellRange.ColumnName(column)}, {names[^1].Quoted},";
        var doubt = hasRow && hasColumn ? $"{rowName} and {columnName} may be one sector"
            : hasRow && row > block.Range.Top ? $"{rowName} may be a sector whose column is missing"
            : hasColumn && column > block.Range.Left ? $"{columnName} may be a sector whose row is missing" : null;
        var larger = new Block(sheet, [.. block.Rows.Append(row).Order()], [.. block.Columns.Append(column).Order()]);
        return doubt is null ? null : block with { Doubt = doubt, Larger = hasRow && hasColumn ? larger : null };
    }
}
