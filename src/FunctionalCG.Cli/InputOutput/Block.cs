using FunctionalCG.Cli.Tables;

namespace FunctionalCG.Cli.InputOutput;

/// <summary>Where sector i sells, Rows[i], and buys, Columns[i]; and why this may not be the table, if it may not.</summary>
internal sealed record Block(Sheet Sheet, int[] Rows, int[] Columns, string? Doubt = null)
{
    // So many sectors, evenly spread, tell what kind a line is as well as all of them do.
    private const int SampleSize = 256;

    /// <summary>The same block with the row and column next to it, if they may be one more sector.</summary>
    public Block? Larger { get; init; }

    public int Size => Rows.Length;

    public CellRange Range { get; } = new(Rows[0], Columns.Min(), Rows[^1], Columns.Max());

    /// <summary>Whether the cells are too large to be shares of an output.</summary>
    public bool LooksLikeFlows => Sample(Columns, SampleSize / 8).Average(column => ColumnSum(column) > 1 ? 1 : 0) > 0.5;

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

    /// <summary>The squares at the top left of the block that are followed by their column sums and their row sums.</summary>
    public IEnumerable<Block> WithinTotals()
    {
        for (var (size, sum) = (1, 0.0); size < Math.Min(Rows.Length, Columns.Length); size++)
        {
            // An idle sector's zeros add up at every size, and in a large table it takes too long to look into them all.
            sum += Sheet.Guess(Rows[size - 1], Columns[0]);
            if (size > 1 && (sum != 0 || size < SampleSize) && Close(Sheet.Guess(Rows[size], Columns[0]), sum)
                && new Block(Sheet, Rows[..size], Columns[..size]) is var inner
                && inner.IsSumRow(Rows[size]) && inner.IsSumColumn(Columns[size]))
                yield return inner;
        }
    }

    /// <summary>Whether two values are equal but for the rounding of a published table.</summary>
    public static bool Close(double a, double b) =>
        Math.Abs(a - b) <= (0.005 * Math.Abs(a)) + (double.IsInteger(a) && Math.Abs(a) >= 20 ? 2 : 0);

    private static int[] Sample(int[] lines, int size) => [.. lines.Where((_, i) => i % ((lines.Length / size) + 1) == 0)];

    private double ColumnSum(int column) => Rows.Sum(row => Sheet.Guess(row, column));

    private double RowSum(int row) => Sheet.Guess(row, Columns);

    // A tenth may differ, for published totals often include suppressed cells. Zeros agree with anything and prove nothing.
    private static bool Agree(int[] lines, Func<int, (double, double)> pair)
    {
        var sample = Sample(lines, SampleSize);
        var (unequal, verdicts) = (0, sample.Select(pair).Where(both => both is not (0, 0)).Select(p => Close(p.Item1, p.Item2)));
        var equal = verdicts.TakeWhile(isClose => isClose || ++unequal <= sample.Length / 10).Count(isClose => isClose);
        return unequal <= sample.Length / 10 && equal >= 2 && equal > unequal;
    }
}
