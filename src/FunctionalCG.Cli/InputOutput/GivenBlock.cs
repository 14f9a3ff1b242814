using FunctionalCG.Cli.Tables;

namespace FunctionalCG.Cli.InputOutput;

/// <summary>The block in a range that the user gave.</summary>
internal static class GivenBlock
{
    /// <summary>The range, less the empty rows and columns that space a table out.</summary>
    public static Block In(Sheet sheet, CellRange range)
    {
        TableLimits.Check($"The range {range}", (long)range.Height * range.Width, TableLimits.TextCells);
        if (!range.Rows.Any(row => range.Columns.Any(column => !sheet[row, column].IsBlank)))
            throw sheet.Fault($"{range} is empty.");

        var rows = range.Rows.Where(row => !sheet.IsEmptyRow(row)).ToArray();
        var columns =
            range.Columns.Where(column => Enumerable.Range(0, sheet.Height).Any(row => !sheet[row, column].IsBlank)).ToArray();
        if (range.Height == range.Width && range.Bottom < sheet.Height && range.Right < sheet.Width)
        {
            // Where there are no labels, an empty line is a sector that sells or buys nothing.
            var filled = new Block(sheet, rows, columns);
            rows = SectorLabels.Beside(filled).Any(SectorLabels.AreOwn) ? rows : [.. range.Rows];
            columns = SectorLabels.Above(filled).Any(SectorLabels.AreOwn) ? columns : [.. range.Columns];
        }

        // A range with an empty edge has missed the table, or the file has lost a part of it.
        var sectors = rows.Length > columns.Length ? Array.FindAll(rows, sheet.HasNumbers) : rows;
        if (sectors.Length != columns.Length || !new Block(sheet, sectors, columns).Range.Contains(range))
        {
            var empty = range.Rows.Except(rows).Select(row => $" (row {row + 1} is empty)")
                .Concat(range.Columns.Except(columns).Select(c => $" (column {CellRange.ColumnName(c)} is empty)"));
            throw sheet.Fault($"{range} must be square, but it is {rows.Length} × {columns.Length}{empty.FirstOrDefault()}.");
        }

        return sectors is [_, _, .., var last] && sheet.Row(last).Words.Any(Label.IsTotal)
            && new Block(sheet, sectors[..^1], columns).IsSumRow(last)
            ? throw sheet.Fault($"row {last + 1}, the last of {range}, holds totals and is no sector.")
            : new(sheet, sectors, columns);
    }
}
