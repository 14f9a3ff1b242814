using FunctionalCG.Cli.Tables;

namespace FunctionalCG.Cli.InputOutput;

/// <summary>A row or column that may hold a block's total outputs.</summary>
/// <param name="Range">Its cells.</param>
/// <param name="Labels">The text beside or above it.</param>
internal sealed record OutputLine(CellRange Range, IReadOnlyList<Cell> Labels)
{
    public string Name => Labels.Count > 0 ? Labels.MaxBy(label => label.Text.Length).Quoted : "no name";

    public override string ToString() => Range + (Labels.Count > 0 ? $" ({Name})" : "");
}

/// <summary>Finds the total outputs that belong to a block of flows.</summary>
internal static class OutputFinder
{
    /// <summary>The line of total outputs if the sheet leaves no doubt, and else the lines that could be it.</summary>
    public static (OutputLine? Sure, List<OutputLine> Candidates) For(Block block)
    {
        var (sheet, range) = (block.Sheet, block.Range);
        var purchases = block.Total;

        // Outputs cover what the sectors buy, and intermediate totals only equal it.
        bool Covers(double[] values) => values.Sum() > 1.02 * purchases;
        double[] Across(int row) => [.. block.Columns.Select(column => sheet.Guess(row, column))];
        double[] Down(int column) => [.. block.Rows.Select(row => sheet.Guess(row, column))];

        var rows = Enumerable.Range(range.Bottom + 1, Math.Max(0, sheet.Height - range.Bottom - 1))
            .Where(row => sheet.HasNumbers(row) && Covers(Across(row))).ToList();
        var columns = Enumerable.Range(range.Right + 1, Math.Max(0, sheet.Width - range.Right - 1))
            .Where(c => Covers(Down(c))).ToList();
        var lines = rows.Select(row => (
                Line: Describe(block, range with { Top = row, Bottom = row }),
                Values: Across(row),
                Balanced: columns.Exists(column => block.Balances(row, column))))
            .Concat(columns.Select(column => (
                Line: Describe(block, range with { Left = column, Right = column }),
                Values: Down(column),
                Balanced: false)))
            .ToList();

        var named = lines.FindAll(line => line.Line.Labels.Any(Label.IsOutput) && !line.Line.Labels.Any(Label.IsInput));
        var totals = lines.FindAll(line => line.Balanced || line.Line.Labels.Any(Label.IsTotal));
        var likely = named.Count > 0 ? named
            : totals is [var only] && IsGrandTotal(block, only.Line) ? totals
            : totals.FindAll(
                line => line.Balanced && line.Line.Labels.Any(Label.IsTotal) && !line.Line.Labels.Any(Label.IsSupply));
        var agree = likely.Count > 0
            && likely.TrueForAll(line => line.Values.Zip(likely[0].Values).All(v => Block.Close(v.First, v.Second)));
        return (agree ? likely[0].Line : null, [.. named.Concat(totals).Select(line => line.Line).Distinct()]);
    }

    /// <summary>Whether small cells could be flows all the same: they are whole, or the outputs fit them.</summary>
    public static bool CouldDivide(Block block, OutputLine line)
    {
        var outputs = line.Range.Cells.Select(cell => block.Sheet.Guess(cell.Row, cell.Column)).Where(x => x != 0).ToList();
        return !outputs.TrueForAll(x => Block.Close(x, 1))
            && block.Total is var total && (total > 0.05 * outputs.Sum() || (total > block.Size && double.IsInteger(total)));
    }

    public static OutputLine Describe(Block block, CellRange line)
    {
        var around = line.Height == 1 && line.Width > 1 || line.Top > block.Range.Bottom
            ? block.Sheet.Row(line.Top).Words
            : Enumerable.Range(0, line.Top).TakeLast(SectorLabels.Depth).Select(row => block.Sheet[row, line.Left]);
        return new(line, [.. around.Where(cell => cell.IsText)]);
    }

    /// <summary>Whether a line called just "Total" ends the table: as its only other row, or as the sum of each row.</summary>
    private static bool IsGrandTotal(Block block, OutputLine line)
    {
        var (sheet, cells) = (block.Sheet, line.Range);
        if (line.Labels is not [var label] || !label.Text.All(char.IsLetter))
            return false;
        return cells.Top > block.Range.Bottom
            ? Enumerable.Range(0, sheet.Height).Count(row => row > block.Range.Bottom && sheet.HasNumbers(row)) == 1
            : block.Rows.All(row => Block.Close(
                2 * sheet.Guess(row, cells.Left),
                Enumerable.Range(0, sheet.Width).Skip(block.Range.Left).Sum(column => sheet.Guess(row, column))));
    }
}
