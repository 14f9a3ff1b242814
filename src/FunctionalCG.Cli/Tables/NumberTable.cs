using System.Text.RegularExpressions;

namespace FunctionalCG.Cli.Tables;

/// <summary>The size that a table must have, as far as it is known. Only a matrix has an unknown number of rows.</summary>
internal readonly record struct Shape(int? Rows = null, int? Columns = null, bool IsSquare = false)
{
    /// <summary>Why a table of this size will not do, or null.</summary>
    public string? Misfit(int rows, int columns) =>
        columns != (Columns ?? columns) ? $"it has numbers in {(columns > 1 ? "several columns" : "one column")} ({rows} × {columns}), and needs {Columns}."
        : rows != (Rows ?? rows) ? $"it holds {rows} {(columns > 1 ? "rows" : "numbers")}, and {Rows} are needed."
        : null;
}

/// <summary>A vector or a matrix saved as a table, perhaps with names or an index beside it, titles above and notes below.</summary>
internal sealed partial class NumberTable
{
    private readonly Choices choices;
    private readonly Shape shape;
    private readonly Sheet sheet;
    private readonly bool isAcross;
    private readonly List<int> rows;
    private readonly int[] columns;
    private readonly int? index;

    public NumberTable(InputFile file, Shape shape, Choices choices)
    {
        (this.shape, this.choices) = (shape, choices);
        sheet = file.IsExcel ? new Workbook(file).Choose(choices, fewestRows: 1)
            : DelimitedText.Read(file, IsVector ? whole => SplitLines.Separator(whole, shape.Rows!.Value, choices) : null);
        rows = Lines(sheet);
        if (shape.Rows is null && sheet.Name is null && sheet.Height > 2 && rows.Sum(row => sheet.Row(row).Numbers) < 2)
            throw new InputException($"{file.Path}, line 1: it has neither a Matrix Market banner nor a table of numbers.");
        if (rows.Count == 0)
            throw sheet.Fault("it holds no numbers.");

        columns = sheet.ColumnsOf(rows);
        isAcross = IsVector && rows.Count == 1 && shape.Rows > 1 && columns.Length > 1;
        if (!isAcross)
        {
            rows = rows[(HasHeader() ? 1 : 0)..];
            index = HasIndex() ? columns[0] : null;
            columns = [.. Gone(columns[0] - 1), .. columns, .. Gone(columns[^1] + 1)];
            columns = index is null ? columns : [.. columns.SkipWhile(c => c <= index || Column(c).All(cell => cell.IsText))];
            rows = WithGaps();
        }

        Values = Read();
    }

    /// <summary>The numbers, row by row. A vector that was saved as one row is a column here.</summary>
    public double[][] Values { get; }

    /// <summary>The lines of labels along a vector. An index that only counts is none.</summary>
    public List<Cell[]> Labels => isAcross
        ? [.. Enumerable.Range(0, rows[0]).TakeLast(2).Select(row => Array.ConvertAll(columns, column => sheet[row, column]))]
        : [.. Enumerable.Range(0, sheet.Width).Where(column => column < columns[0] || column > columns[^1])
            .Where(column => column == index ? !Counts(Column(column)) : Column(column).Any(cell => cell.IsText))
            .Select(column => Column(column).ToArray())];

    public string Place => sheet.Place;

    private bool IsVector => shape is { Rows: not null, Columns: null or 1 };

    /// <summary>The values by position, unless their index says otherwise.</summary>
    public double[][] InOrder() =>
        index is { } c && rows.Zip(rows.Skip(1)).Where(pair => sheet[pair.Second, c].IsNumeric)
            .FirstOrDefault(pair => sheet.Guess(pair.Second, c) < sheet.Guess(pair.First, c)) is (_, > 0 and var row)
            ? throw sheet.Fault($"its index is out of order: {sheet.Describe(row, c)}. Sort the rows, or delete the index.")
            : Values;

    public static List<int> Lines(Sheet sheet) =>
        [.. Enumerable.Range(0, sheet.Height).Where(row => sheet.HasNumbers(row) && !IsComment(sheet, row))];

    private static bool IsComment(Sheet sheet, int row) =>
        sheet[row, 0] is { IsText: true, Text: ['#' or '%', ..] text } && !BrokenNumber().IsMatch(text);

    private static bool Counts(IEnumerable<Cell> cells) => cells.First().Number is (0 or 1) and var first
        && cells.Index().All(cell => cell.Item.Kind > CellKind.Dash && cell.Item.Number == first + cell.Index);

    private IEnumerable<Cell> Column(int column) => rows.Select(row => sheet[row, column]);

    /// <summary>pandas heads columns that have no names 0, 1, 2, and a row of units may be all dashes.</summary>
    private bool HasHeader()
    {
        var cells = Array.ConvertAll(columns, column => sheet[rows[0], column]);
        var hasCorner = rows.Count > 1 && (columns[0] > 0
            ? !sheet[rows[0], 0].IsText && rows.Skip(1).All(row => sheet[row, 0].IsText)
            : cells is [{ IsNumeric: false }, _, ..] && (Counts(Column(0).Skip(1)) || CountsFromZero(cells[1..])));
        var indexColumns = choices.Index == true || (hasCorner && !cells[0].IsNumeric) ? 1 : 0;
        var needed = shape.IsSquare ? columns.Length - indexColumns : shape.Rows;
        if (rows.Count == 1 || rows.Count - 1 != (needed ?? rows.Count - 1))
            return false;

        var isLikely = CountsFromZero(cells) || Array.TrueForAll(cells, cell => cell.Kind == CellKind.Dash);
        if (choices.Header is null && isLikely && !hasCorner && (needed is null || columns.Length == 1))
        {
            throw Choices.Doubt(Place, $"{sheet.Describe(rows[0], columns[0])}, which may be a heading or a unit.",
                ("--header yes", $"{rows.Count - 1} rows of numbers"), ("--header no", $"{rows.Count} rows of numbers"));
        }

        var hasHeader = choices.Header ?? (hasCorner || isLikely);
        if (hasHeader)
            choices.Note(Place, $"took row {rows[0] + 1} as headings.");
        return hasHeader;

        static bool CountsFromZero(Cell[] line) => line[0].Text == "0" && Counts(line);
    }

    /// <summary>R and pandas number the rows, under an empty heading or under none at all.</summary>
    private bool HasIndex()
    {
        if (columns.Length < 2 || columns.Length == shape.Columns || (shape.IsSquare && columns.Length <= rows.Count))
            return false;

        var above = sheet.Row(Enumerable.Range(0, rows[0]).LastOrDefault(row => !sheet.IsEmptyRow(row), -1));
        var (first, second, name) = (above[columns[0]], above[columns[1]], CellRange.ColumnName(columns[0]));
        var counts = Counts(Column(columns[0]));
        var isShown = (first.IsBlank && !second.IsBlank) || IndexHeading().IsMatch(first.Text) || (counts && (
            shape.IsSquare || shape.Columns is not null || (IsVector && columns.Length == 2 && !second.IsBlank)
            || (sheet.Separator is not null && above.Words.Count() == sheet.Row(rows[0]).Length - 1 && above[0].IsText)));
        if (choices.Index is null && counts && !isShown && IsVector)
            throw Choices.Doubt(Place, $"column {name} counts the rows.", ("--index yes", "an index"), ("--index no", "values"));

        var hasIndex = choices.Index ?? isShown;
        if (hasIndex || counts)
            choices.Note(Place, $"took column {name} as {(hasIndex ? "an index" : "values")}.");
        return hasIndex;
    }

    /// <summary>A matrix's column, if it holds only the likes of NaN. It must not pass for names.</summary>
    private int[] Gone(int column) =>
        shape.Rows is null && Column(column).All(cell => IsEntry(cell) && !char.IsDigit(cell.Text[0])) ? [column] : [];

    /// <summary>The rows from the first number to the last. Text next to them is a note, unless it is a number gone wrong.</summary>
    private List<int> WithGaps()
    {
        var (top, bottom) = (rows[0], rows[^1]);
        while (IsEntry(sheet[top - 1, columns[0]]))
            top--;
        while (IsEntry(sheet[bottom + 1, columns[0]]))
            bottom++;

        var span = Enumerable.Range(top, bottom - top + 1).Where(row => !IsComment(sheet, row)).ToList();
        var filled = span.FindAll(row => !sheet.IsEmptyRow(row));
        if (filled.Count == span.Count || span.Count != shape.Rows)
            return filled;
        choices.Note(sheet.Place, $"took the empty lines as zeros, from line {span.First(sheet.IsEmptyRow) + 1}.");
        return span;
    }

    private bool IsEntry(Cell cell) => cell.IsText && (BrokenNumber().IsMatch(cell.Text) || choices.Zeros.Contains(cell.Text));

    private double[][] Read()
    {
        var range = new CellRange(rows[0], columns[0], rows[^1], columns[^1]);
        var reader = new NumberReader(sheet, range, choices);
        var (height, width) = isAcross ? (columns.Length, 1) : (rows.Count, columns.Length);
        TableLimits.Check(Place, (long)height * width, TableLimits.TextCells);
        if (width > 1 && shape.Columns != 1)
            reader.RefuseRaggedRows(rows.FindAll(sheet.HasNumbers));

        var values = width == (shape.Columns ?? width) ? rows.ConvertAll(row => reader.Read(row, columns)) : [];
        if (shape.Misfit(height, width) is { } misfit)
        {
            var skipped = new[] { range.Top - 1, range.Bottom + 1 }.Where(row => height < shape.Rows && sheet[row, range.Left].IsText);
            throw sheet.Fault(misfit + string.Concat(skipped.Select(row => $" Line {row + 1}, {sheet[row, range.Left].Quoted}, is not a number.")));
        }

        var at = sheet.Separator == DelimitedText.NoSeparator ? rows.FindIndex(row => sheet[row, 0].Kind == CellKind.CommaNumber) : -1;
        if (at >= 0)
            choices.Note(sheet.Place, $"read {sheet[rows[at], 0].Quoted} on line {rows[at] + 1} as one number.");
        else if (width > 1)
            choices.Note(sheet.Place, $"took {range} ({height} × {width}).");
        return isAcross ? Array.ConvertAll(values[0], value => new[] { value }) : [.. values];
    }

    [GeneratedRegex(
        @"^([-+]?(nan|inf(inity)?|∞)|n/?a|null|#[A-Z/0]+[!?]|#N/A|[-+.,0-9]+(e[-+]?[0-9]*)?)$", RegexOptions.IgnoreCase)]
    private static partial Regex BrokenNumber();

    [GeneratedRegex(@"^((node|row|dof|sector)[ _]?)?(|id|index|idx|no\.?|nr\.?|number|code|unnamed: 0)$(?<=.)", RegexOptions.IgnoreCase)]
    private static partial Regex IndexHeading();
}
