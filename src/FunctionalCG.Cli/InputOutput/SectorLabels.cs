using FunctionalCG.Cli.Tables;

namespace FunctionalCG.Cli.InputOutput;

/// <summary>The codes and names around a block, in lines that have one for each sector.</summary>
internal static class SectorLabels
{
    /// <summary>How far labels may stand from the numbers, or from the sheet's edge.</summary>
    public const int Depth = 8;

    /// <summary>The columns of labels to the left of the block, nearest first, and then those of text to its right.</summary>
    public static IEnumerable<Cell[]> Beside(Block block) => Enumerable.Range(0, block.Range.Left).Reverse()
        .Where(column => column < Depth || column >= block.Range.Left - Depth)
        .Concat(Enumerable.Range(0, block.Sheet.Width).Skip(block.Range.Right + 1)
            .Where(column => block.Rows.All(row => block.Sheet[row, column].IsText)))
        .Select(column => Array.ConvertAll(block.Rows, row => block.Sheet[row, column])).Where(AreLabels);

    /// <summary>The rows of labels above the block, nearest first.</summary>
    public static IEnumerable<Cell[]> Above(Block block) => Enumerable.Range(0, block.Range.Top).Reverse().Take(Depth)
        .Select(row => Array.ConvertAll(block.Columns, column => block.Sheet[row, column])).Where(AreLabels);

    /// <summary>The nearest names; failing those the nearest codes; failing those 1, 2, 3.</summary>
    public static string[] Names(Block block)
    {
        var lines = Beside(block).Concat(Above(block)).Where(AreOwn).ToList();
        var best = lines.Find(line => Mostly(line, Label.IsName)) ?? lines.Find(line => Mostly(line, cell => cell.IsText))
            ?? lines.FirstOrDefault() ?? new Cell[block.Size];
        string[] names = [.. best.Select((label, i) => label.IsBlank ? $"{i + 1}" : Tidy(label))];

        // A table of several regions repeats each name, and has a column that tells them apart.
        var qualified = Beside(block).Reverse().Select(line => Filled(line).Zip(names, (a, b) => $"{Tidy(a)} {b}").ToArray());
        return qualified.Prepend(names).FirstOrDefault(line => line.Distinct().Count() == line.Length, names);
    }

    /// <summary>Whether a line tells most sectors from the next, as a line of regions or a title does not.</summary>
    public static bool AreOwn(Cell[] line) => 2 * line.Select(cell => cell.Text).Except([""]).Count() > line.Length
        || (line.All(cell => cell.IsText) && line.Length > 2 && line[0].Text != line[1].Text);

    /// <summary>A merged cell names its region once, and leaves the following cells blank.</summary>
    public static Cell[] Filled(Cell[] line)
    {
        var last = default(Cell);
        return Mostly(line, cell => !cell.IsBlank) ? line : Array.ConvertAll(line, cell => last = cell.IsBlank ? last : cell);
    }

    // Printed tables lead from a name to its numbers with dots.
    private static string Tidy(Cell label) =>
        Cell.OneLine(label.Text.EndsWith("...", StringComparison.Ordinal) ? label.Text.TrimEnd('.', ' ') : label.Text);

    private static bool AreLabels(Cell[] line) =>
        line.All(cell => cell.IsBlank || Label.IsLabel(cell)) && line.Any(cell => !cell.IsBlank);

    private static bool Mostly(Cell[] line, Func<Cell, bool> test) => 2 * line.Count(test) > line.Length;
}
