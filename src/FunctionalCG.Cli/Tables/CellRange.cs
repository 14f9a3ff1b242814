using System.Globalization;
using System.Text.RegularExpressions;

namespace FunctionalCG.Cli.Tables;

/// <summary>A rectangle of cells, written C7:DC111 or IOT!C7:DC111. Its bounds count from 0 and are inclusive.</summary>
internal sealed partial record CellRange(int Top, int Left, int Bottom, int Right, string? Sheet = null)
{
    public int Height => Bottom - Top + 1;

    public int Width => Right - Left + 1;

    public IEnumerable<int> Rows => Enumerable.Range(Top, Height);

    public IEnumerable<int> Columns => Enumerable.Range(Left, Width);

    public IEnumerable<(int Row, int Column)> Cells => Rows.SelectMany(_ => Columns, (row, column) => (row, column));

    public static CellRange? TryParse(string text)
    {
        var match = Syntax().Match(text.Trim());
        if (!match.Success)
            return null;

        var rows = match.Groups["row"].Captures.Select(row => int.Parse(row.Value, CultureInfo.InvariantCulture) - 1).ToList();
        var columns = match.Groups["column"].Captures.Select(column => ColumnIndex(column.ValueSpan)).ToList();
        var sheet = match.Groups["sheet"] is { Success: true } name ? name.Value.Trim('\'') : null;
        return new(rows.Min(), columns.Min(), rows.Max(), columns.Max(), sheet);
    }

    public static int ColumnIndex(ReadOnlySpan<char> letters) =>
        letters.IsEmpty ? -1 : (26 * (ColumnIndex(letters[..^1]) + 1)) + char.ToUpperInvariant(letters[^1]) - 'A';

    public static string ColumnName(int column) =>
        (column < 26 ? "" : ColumnName((column / 26) - 1)) + (char)('A' + (column % 26));

    public static string Address(int row, int column) => $"{ColumnName(column)}{row + 1}";

    public bool Contains(CellRange that) => Top <= that.Top && Left <= that.Left && Bottom >= that.Bottom && Right >= that.Right;

    public bool Overlaps(CellRange that) => Top <= that.Bottom && Left <= that.Right && Bottom >= that.Top && Right >= that.Left;

    public override string ToString() => $"{Address(Top, Left)}:{Address(Bottom, Right)}";

    [GeneratedRegex("""
        ^((?<sheet>.+)!)?
        \$?(?<column>[A-Za-z]{1,3})\$?(?<row>[1-9][0-9]{0,6})
        (\s*:\s*\$?(?<column>[A-Za-z]{1,3})\$?(?<row>[1-9][0-9]{0,6}))?$
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Syntax();
}
