using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Cli.Tables;

/// <summary>A grid of cells: a sheet of a workbook, which has a name, or a whole text file, which has a separator.</summary>
internal sealed class Sheet(string path, string? name, char? separator, List<Row> rows)
{
    private readonly DecimalMark likelyMark = LikelyMark(rows, separator);

    public string? Name => name;

    public char? Separator => separator;

    public IReadOnlyList<Row> Rows => rows;

    public int Height => rows.Count;

    public int Width { get; } = rows.Select(row => row.Length).DefaultIfEmpty().Max();

    /// <summary>Whether this is text in a code page, which the file does not name.</summary>
    public bool IsLegacyText { get; init; }

    /// <summary>The file and sheet, for messages.</summary>
    public string Place => name is null ? path : $"{path}, sheet {Cell.Quote(name)}";

    /// <summary>A cell; blank outside the sheet.</summary>
    public Cell this[int row, int column] => Row(row)[column];

    public Row Row(int row) => (uint)row < (uint)rows.Count ? rows[row] : Tables.Row.Empty;

    public bool IsEmptyRow(int row) => Row(row).Count(CellKind.Blank) == Row(row).Length;

    public bool HasNumbers(int row) => Row(row).FirstNumber >= 0;

    /// <summary>A cell's probable value, for recognising a layout. Results use <see cref="NumberReader"/>.</summary>
    public double Guess(int row, int column) => this[row, column].Value(likelyMark);

    /// <summary>The probable sum of a row's cells.</summary>
    [MethodImpl(Simd.Hot)]
    public double Guess(int row, int[] columns)
    {
        var (cells, sum) = (Row(row), 0.0);
        foreach (var column in columns)
            sum += cells[column].Value(likelyMark);
        return sum;
    }

    /// <summary>The columns, from the first number to the last, in which any of these rows has a cell.</summary>
    public int[] ColumnsOf(int[] lines)
    {
        var (left, right) = (lines.Min(line => Row(line).FirstNumber), lines.Max(line => Row(line).LastNumber));
        return [.. Enumerable.Range(left, right - left + 1).Where(column => lines.Any(line => !this[line, column].IsBlank))];
    }

    /// <summary>A cell and what it holds, for messages.</summary>
    public string Describe(int row, int column) =>
        (separator == DelimitedText.NoSeparator ? $"line {row + 1}" : $"cell {CellRange.Address(row, column)}")
        + $" holds {this[row, column].Quoted}";

    public InputException Fault(string cause) => new($"{Place}: {cause}");

    public InputException NotANumber(int row, int column) => Fault($"{Describe(row, column)}, " + this[row, column] switch
    {
        { Kind: CellKind.Uncalculated } => "so open the workbook in a spreadsheet, recalculate it, and save it again.",
        { Text: ['#', ..] } => "which is a spreadsheet error, not a number.",
        { Text: { Length: <= 6 } text } when !text.Any(char.IsDigit) =>
            $"which is not a number. If it stands for zero, add --zero {Cell.Quote(text)}.",
        _ => "which is not a number.",
    });

    /// <summary>Formulas that were never calculated hide totals and names, and so explain a search that fails.</summary>
    public InputException? Uncalculated() => rows.FindIndex(row => row.Count(CellKind.Uncalculated) > 0) is >= 0 and var at
        ? NotANumber(at, rows[at].Cells.TakeWhile(cell => cell.Kind != CellKind.Uncalculated).Count()) : null;

    /// <summary>The mark that most cells show. Many like 1.502 among whole numbers outvote a few codes like 10.1.</summary>
    private static DecimalMark LikelyMark(List<Row> rows, char? separator)
    {
        int Count(CellKind kind) => rows.Sum(row => row.Count(kind));
        var commaVotes = Count(CellKind.CommaNumber) - Count(CellKind.PointNumber);
        var pointThousands = Count(CellKind.AmbiguousPoint) - Count(CellKind.AmbiguousComma);
        if (separator is not (null or ',') && Math.Min(Math.Abs(pointThousands), Count(CellKind.Number)) > Math.Abs(commaVotes))
            commaVotes = pointThousands;
        return commaVotes > 0 || (commaVotes == 0 && separator == ';') ? DecimalMark.Comma : DecimalMark.Point;
    }
}
