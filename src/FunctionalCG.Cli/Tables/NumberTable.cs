using System.Text.RegularExpressions;
using FunctionalCG.Cli.InputOutput;

namespace FunctionalCG.Cli.Tables;

/// <summary>The size that a table must have, as far as it is known.</summary>
internal readonly record struct Shape(int? Rows = null, int? Columns = null, bool IsSquare = false)
{
    public bool IsVector => Rows is not null && Columns is null or 1;

    /// <summary>Whether a table of this size is a vector that was saved as one row.</summary>
    public bool IsAcross(int rows, int columns) => IsVector && Rows > 1 && rows == 1 && columns > 1;

    /// <summary>Why a table of this size will not do, or null.</summary>
    public string? Misfit(int rows, int columns) =>
        columns != (Columns ?? columns) ? $"it has {columns} columns of numbers, and must have {Columns}."
        : rows != (Rows ?? rows) ? $"it holds {rows} {(columns > 1 ? "rows" : "numbers")}, and {Rows} are needed." : null;
}

/// <summary>A vector or a matrix as a table, perhaps with names or an index beside it, titles above and notes below.</summary>
internal sealed partial class NumberTable
{
    private readonly Choices choices;
    private readonly Shape shape;
    private readonly Sheet sheet;
    private readonly bool isAcross;
    private readonly int[] rows, columns;
    private readonly int? index;

    public NumberTable(InputFile file, Shape shape, Choices choices)
    {
        (this.shape, this.choices) = (shape, choices);
        sheet = file.IsExcel ? new Workbook(file).Choose(choices, fewestRows: 1)
            : DelimitedText.Read(file, shape.IsVector ? whole => SplitLines.Separator(whole, shape, choices) : null);
        rows = Lines(sheet);
        if (shape.Rows is null && !file.IsExcel && sheet.Height > 2 && rows.Sum(row => sheet.Row(row).Numbers) < 2)
            throw new InputException($"{file.Path}, line 1: it has neither a Matrix Market banner nor a table of numbers.");

        columns = rows.Length > 0 ? sheet.ColumnsOf(rows) : throw sheet.Fault("it holds no numbers.");
        isAcross = shape.IsAcross(rows.Length, columns.Length);
        if (!isAcross)
        {
            rows = rows[(HasHeader() ? 1 : 0)..^(HasTotals() ? 1 : 0)];
            index = FindIndex();
            int[] all = [.. Missing(columns[0] - 1), .. columns.Where(column => column != index), .. Missing(columns[^1] + 1)];
            columns = [.. all.SkipWhile(column => index is not null && Column(column).All(cell => cell.IsText))];
            rows = columns.Length > 0 ? WithGaps() : throw sheet.Fault("it holds an index, and no numbers beside it.");
        }

        Values = Read();
    }

    /// <summary>The numbers, row by row. A vector that was saved as one row is a column here.</summary>
    public double[][] Values { get; }

    /// <summary>The lines of labels along a vector. An index that only counts is none.</summary>
    public List<Cell[]> Labels => isAcross ? [.. SectorLabels.Above(new(sheet, rows, columns))]
        : [.. Enumerable.Range(0, sheet.Width).Except(columns)
            .Where(c => c == index ? !Counts(Column(c)) : Column(c).Any(cell => cell.IsText)).Select(c => Column(c).ToArray())];

    public static int[] Lines(Sheet sheet) =>
        [.. Enumerable.Range(0, sheet.Height).Where(row => sheet.HasNumbers(row) && !IsComment(sheet[row, 0]))];

    /// <summary>The values by position, unless their index says otherwise.</summary>
    public double[][] InOrder()
    {
        var (c, numbered) = (index ?? -1, Array.FindAll(rows, row => sheet[row, index ?? -1].IsNumeric));
        var late = numbered.Skip(1).Where((row, i) => sheet.Guess(row, c) < sheet.Guess(numbered[i], c)).FirstOrDefault();
        return late == 0 ? Values : throw sheet.Fault($"its index is out of order: {sheet.Describe(late, c)}. Sort the rows.");
    }

    private static bool IsComment(Cell cell) => cell is { IsText: true, Text: ['#' or '%', ..] } && !Broken().IsMatch(cell.Text);

    private static bool Counts(IEnumerable<Cell> cells) => cells.First().Number is (0 or 1) and var first
        && cells.Index().All(cell => cell.Item.Kind > CellKind.Dash && cell.Item.Number == first + cell.Index);

    private IEnumerable<Cell> Column(int column) => rows.Select(row => sheet[row, column]);

    private bool IsEntry(Cell cell) => cell.IsText && (Broken().IsMatch(cell.Text) || choices.Zeros.Contains(cell.Text));

    /// <summary>A matrix's column, if it holds only the likes of NaN, which must not pass for names.</summary>
    private int[] Missing(int column) =>
        shape.Rows is null && Column(column).All(cell => IsEntry(cell) && !char.IsDigit(cell.Text[0])) ? [column] : [];

    /// <summary>pandas heads columns that have no names 0, 1, 2, and a row of units may be all dashes.</summary>
    private bool HasHeader()
    {
        static bool IsFromZero(Cell[] line) => line[0].Text == "0" && Counts(line);
        var cells = Array.ConvertAll(columns, column => sheet[rows[0], column]);
        var hasCorner = rows.Length > 1 && (columns[0] > 0
            ? !sheet[rows[0], 0].IsText && Column(0).Skip(1).All(cell => cell.IsText)
            : cells is [{ IsNumeric: false }, _, ..] && (Counts(Column(0).Skip(1)) || IsFromZero(cells[1..])));
        var hasIndex = choices.Index == true || (hasCorner && !cells[0].IsNumeric);
        var needed = shape.IsSquare ? columns.Length - (hasIndex ? 1 : 0) : shape.Rows;
        if (rows.Length == 1 || rows.Length - 1 != (needed ?? rows.Length - 1))
            return false;

        var isLikely = IsFromZero(cells) || cells.All(cell => cell.Kind == CellKind.Dash);
        if (choices.Header is null && isLikely && !hasCorner && (needed is null || columns.Length == 1))
        {
            throw Choices.Doubt(sheet.Place, $"{sheet.Describe(rows[0], columns[0])}, which may be a heading or a unit.",
                ("--header yes", $"{rows.Length - 1} rows of numbers"), ("--header no", $"{rows.Length} rows of numbers"));
        }

        return choices.Note(sheet.Place, $"took row {rows[0] + 1} as headings.", when: choices.Header ?? (hasCorner || isLikely));
    }

    private bool HasTotals() => choices.Note(sheet.Place, $"left out row {rows[^1] + 1}, {sheet[rows[^1], 0].Quoted}.", when:
        rows.Length > 2 && rows.Length != (shape.IsSquare ? columns.Length : shape.Rows) && Label.IsTotal(sheet[rows[^1], 0]));

    /// <summary>R and pandas number the rows under an empty heading or none at all, and people under "node" or "id".</summary>
    private int? FindIndex()
    {
        var above = sheet.Row(Enumerable.Range(0, rows[0]).LastOrDefault(row => !sheet.IsEmptyRow(row), -1));
        var named = above.Words.Count() > 1 ? columns.FirstOrDefault(c => IndexHeading().IsMatch(above[c].Text), -1) : -1;
        var (column, counts) = (Math.Max(named, columns[0]), Counts(Column(Math.Max(named, columns[0]))));
        var isNeeded = shape.IsSquare ? columns.Length <= rows.Length : columns.Length <= (shape.Columns ?? 1);
        if (isNeeded && !(named >= 0 && counts && shape.IsVector))
            return null;

        var (name, isNextHeaded) = (CellRange.ColumnName(column), !above[columns.ElementAtOrDefault(1)].IsBlank);
        var lacksCorner = above[0].IsText && above.Length == sheet.Row(rows[0]).Length - 1 && sheet.Separator is not null;
        var isSpare = shape.IsSquare || shape.Columns is not null || (shape.IsVector && columns.Length == 2 && isNextHeaded);
        var isShown = named >= 0 || (isNextHeaded && above[column].IsBlank) || (counts && (isSpare || lacksCorner));
        if (choices.Index is null && counts && !isShown && shape.IsVector)
            throw Choices.Doubt(sheet.Place, $"column {name} counts rows.", ("--index yes", "index"), ("--index no", "values"));

        var hasIndex = choices.Index ?? isShown;
        choices.Note(sheet.Place, $"took column {name} as {(hasIndex ? "an index" : "values")}.", when: hasIndex || counts);
        return hasIndex ? column : null;
    }

    /// <summary>The rows from the first number to the last. Text next to them is a note, unless it is a broken number.</summary>
    private int[] WithGaps()
    {
        int Edge(int row, int step) => Enumerable.InfiniteSequence(row, step).First(r => !IsEntry(sheet[r + step, columns[0]]));
        var (top, bottom) = (Edge(rows[0], -1), Edge(rows[^1], 1));
        int[] span = [.. Enumerable.Range(top, bottom - top + 1).Where(row => !IsComment(sheet[row, 0]))];
        return span.Length == shape.Rows ? span : Array.FindAll(span, row => !sheet.IsEmptyRow(row));
    }

    private double[][] Read()
    {
        var range = new CellRange(rows[0], columns[0], rows[^1], columns[^1]);
        var reader = new NumberReader(sheet, range, choices);
        var (height, width) = isAcross ? (columns.Length, 1) : (rows.Length, columns.Length);
        TableLimits.Check(sheet.Place, (long)height * width, TableLimits.TextCells);
        if (width > 1 && shape.Columns != 1)
            reader.RefuseRaggedRows(Array.FindAll(rows, sheet.HasNumbers));

        var values = width == (shape.Columns ?? width) ? reader.Read(rows, columns) : [];
        var skipped = new[] { range.Top - 1, range.Bottom + 1 }.Where(row => height < shape.Rows && sheet[row, range.Left].IsText)
            .Select(row => $" Line {row + 1}, {sheet[row, range.Left].Quoted}, is not a number.");
        if (shape.Misfit(height, width) is { } misfit)
            throw sheet.Fault(misfit + string.Concat(skipped));

        choices.Note(sheet.Place, $"took {range} ({height} × {width}).", when: width > 1);
        var gap = rows.FirstOrDefault(row => columns.Any(column => sheet[row, column].IsBlank), -1);
        choices.Note(sheet.Place, $"took empty cells as zeros, from line {gap + 1}.", when: gap >= 0);
        return isAcross ? Array.ConvertAll(values[0], value => new[] { value }) : values;
    }

    [GeneratedRegex(@"(?i)^([-+]?(nan|inf(inity)?|∞)|n/?a|null|#[A-Z/0]+[!?]|#N/A|[-+.,0-9]+(e[-+]?[0-9]*)?)$")]
    private static partial Regex Broken();

    [GeneratedRegex(@"(?i)^(?=.)((node|row|dof|sector)[ _]?)?(id|index|idx|no\.?|nr\.?|code|unnamed: 0)?$")]
    private static partial Regex IndexHeading();
}
