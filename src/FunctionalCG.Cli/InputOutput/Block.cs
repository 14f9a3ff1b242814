using FunctionalCG.Cli.Tables;

namespace FunctionalCG.Cli.InputOutput;

/// <summary>Where a sheet holds its sectors: sector i sells along Rows[i] and buys down Columns[i].</summary>
/// <param name="Sheet">The sheet.</param>
/// <param name="Rows">Each sector's row, from top to bottom.</param>
/// <param name="Columns">Each sector's column, in the order of the rows.</param>
/// <param name="Doubt">Why this may not be the table, or null if nothing speaks against it.</param>
internal sealed record Block(Sheet Sheet, int[] Rows, int[] Columns, string? Doubt = null)
{
    // So many sectors, evenly spread, tell what kind a line is as well as all of them do.
    private const int SampleSize = 256;

    /// <summary>The same block with the row and column next to it, if they may be one more sector.</summary>
    public Block? Larger { get; init; }

    public int Size => Rows.Length;

    public CellRange Range { get; } = new(Rows[0], Columns.Min(), Rows[^1], Columns.Max());

    /// <summary>Whether the cells are too large to be shares of an output.</summary>
    public bool LooksLikeFlows => Sample(Columns, SampleSize / 4).Average(column => ColumnSum(column) > 1 ? 1 : 0) > 0.5;

    /// <summary>The options that select this block.</summary>
    public string Options => (Sheet.Name is { } name ? Workbook.Option(name) + " " : "") + $"--range {Range}";

    public double Total => Rows.Sum(RowSum);

    /// <summary>Whether a row holds the block's column sums.</summary>
    public bool IsSumRow(int row) => Agree(Columns, column => (Sheet.Guess(row, column), ColumnSum(column)));

    /// <summary>Whether a column holds the block's row sums.</summary>
    public bool IsSumColumn(int column) => Agree(Rows, row => (Sheet.Guess(row, column), RowSum(row)));

    /// <summary>Whether a row and a column hold the same values, as total input and total use do.</summary>
    public bool Balances(int row, int column) =>
        Agree([.. Enumerable.Range(0, Size)], i => (Sheet.Guess(row, Columns[i]), Sheet.Guess(Rows[i], column)));

    /// <summary>Whether two values are equal but for the rounding of a published table.</summary>
    public static bool Close(double a, double b) =>
        Math.Abs(a - b) <= (0.005 * Math.Abs(a)) + (double.IsInteger(a) && Math.Abs(a) >= 20 ? 2 : 0);

    private static int[] Sample(int[] lines, int size) => [.. lines.Where((_, i) => i % ((lines.Length / size) + 1) == 0)];

    private double ColumnSum(int column) => Rows.Sum(row => Sheet.Guess(row, column));

    private double RowSum(int row) => Sheet.Guess(row, Columns);

    // A tenth may differ, for published totals often include suppressed cells. Zeros agree with anything and prove nothing.
    private static bool Agree(int[] lines, Func<int, (double, double)> pair)
    {
        var (sample, equal, unequal) = (Sample(lines, SampleSize), 0, 0);
        foreach (var (a, b) in sample.Select(pair).Where(both => both is not (0, 0)))
        {
            if (Close(a, b))
                equal++;
            else if (++unequal > sample.Length / 10)
                return false;
        }

        return equal >= 2 && equal > unequal;
    }
}
