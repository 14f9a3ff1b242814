using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace FunctionalCG.Cli.Tables;

/// <summary>What ExcelDataReader misses: errors, formulas with no saved value, and where values end and formats go on.</summary>
internal sealed record SheetSurvey(Dictionary<(int Row, int Column), Cell> Faults, int? Height = null)
{
    public static Cell Uncalculated { get; } = new(CellKind.Uncalculated, 0, "a formula with no saved value");
}

/// <summary>The sheets of a file, each read on demand. The content decides the format, whatever the file's extension.</summary>
internal sealed class Workbook
{
    private readonly byte[] bytes = [];
    private readonly Func<int, SheetSurvey>? survey;
    private (int Index, Sheet Sheet)? latest;

    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public Workbook(InputFile file)
    {
        Path = file.Path;
        if (!file.IsExcel)
        {
            latest = (0, DelimitedText.Read(file));
            return;
        }

        TableLimits.CheckBytes(Path, file.CanBeOpenedAgain ? new FileInfo(Path).Length : 0, TableLimits.WorkbookBytes);
        var (content, buffer) = (new MemoryStream(), new byte[1 << 16]);
        for (int count; (count = file.Content.Read(buffer)) > 0; content.Write(buffer, 0, count))
            TableLimits.CheckBytes(Path, content.Length + count, TableLimits.WorkbookBytes);
        bytes = content.ToArray();
        survey = Guarded(() => bytes[0] == 'P' ? XlsxSurvey.Of(Path, bytes) : XlsSurvey.Of(bytes));
        Names = Guarded(SheetNames);
    }

    public string Path { get; }

    /// <summary>The names of the sheets; none for a text file.</summary>
    public IReadOnlyList<string> Names { get; } = [];

    public IEnumerable<Sheet> Sheets => Enumerable.Range(0, Math.Max(Names.Count, 1)).Select(At);

    public string Contents => $" Its sheets are {string.Join(", ", Names.Select(Cell.Quote))}.";

    /// <summary>The only sheet with so many rows of numbers, or else the next that the user named.</summary>
    public Sheet Choose(Choices choices, int fewestRows)
    {
        string[] names = [.. Sheets.Where(s => s.Rows.Count(row => row.Numbers > 0) >= fewestRows).Select(sheet => sheet.Name!)];
        return Names.Count <= 1 || names is [] ? At(0)
            : Named(names is [var only] ? only : choices.Sheets.TryDequeue(out var given) ? given : throw Choices.Doubt(
                Path, $"several sheets hold numbers.{Contents}", [.. names.Select(name => (Option(name), "it has numbers"))]));
    }

    public static string Option(string sheet) => $"--sheet \"{Cell.OneLine(sheet)}\"";

    /// <summary>The sheet of this name; letter case and outer spaces count only where two names differ in nothing else.</summary>
    public Sheet Named(string name)
    {
        var indices = Enumerable.Range(0, Names.Count).OrderBy(i => Names[i] != name)
            .Where(i => Names[i].Trim().Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));
        return indices.Select(At).FirstOrDefault() ?? throw new InputException(
            $"{Path}: it has no sheet {Cell.Quote(name)}.{(Names.Count == 0 ? " It is a text file." : Contents)}");
    }

    private Sheet At(int index)
    {
        if (latest?.Index != index)
            latest = (index, Guarded(() => ReadSheet(index)));
        return latest.Value.Sheet;
    }

    private IExcelDataReader Open() =>
        ExcelReaderFactory.CreateReader(new MemoryStream(bytes), new() { FallbackEncoding = InputFile.Windows1252 });

    private List<string> SheetNames()
    {
        using var reader = Open();
        var names = new List<string>();
        for (var more = reader.ResultsCount > 0; more; more = reader.NextResult())
            names.Add(reader.Name);
        return names.Count > 0 ? names : throw new InputException(
            $"{Path}: no sheet in it can be read. Save it as an ordinary xlsx workbook (not Strict Open XML), or as CSV.");
    }

    private Sheet ReadSheet(int index)
    {
        var (faults, height) = survey!(index);
        using var reader = Open();
        for (var i = 0; i < index; i++)
            reader.NextResult();

        // The reader visits empty formatted cells too; they are cheap, so they get more room than values do.
        TableLimits.Check(Path, (long)(height ?? reader.RowCount) * reader.FieldCount / 16, TableLimits.WorkbookCells);
        var (rows, faultsByRow) = (new List<Row>(), faults.ToLookup(fault => fault.Key.Row));
        var cells = new Cell[faults.Keys.Select(place => place.Column + 1).Append(reader.FieldCount).Max()];
        var faultyRows = faults.Keys.Select(place => place.Row + 1).Append(0).Max();
        for (bool more; rows.Count < (height ?? int.MaxValue) && ((more = reader.Read()) || rows.Count < faultyRows);)
        {
            for (var column = 0; column < cells.Length; column++)
                cells[column] = more && column < reader.FieldCount ? ToCell(reader.GetValue(column)) : default;
            foreach (var (place, fault) in faultsByRow[rows.Count])
                cells[place.Column] = fault;
            rows.Add(Row.Of(cells.AsSpan(0, Array.FindLastIndex(cells, cell => !cell.IsBlank) + 1)));
        }

        return new(Path, Names[index], null, rows);
    }

    private static Cell ToCell(object? value) => value switch
    {
        null => default,
        double number when double.IsFinite(number) => new(CellKind.Number, number),
        int number => new(CellKind.Number, number),
        string text => Cell.Parse(text),
        DateTime date => Cell.OfText($"the date {date:yyyy-MM-dd}"),
        _ => Cell.OfText(value.ToString() ?? ""),
    };

    // The zip, XML and Excel readers each have their own ways to fail on a damaged file.
    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not InputException)
        {
            throw new InputException($"{Path}: the workbook " + (error is InvalidPasswordException
                ? "needs a password. Save a copy without one." : $"is damaged or cut off. {error.Message}"), error);
        }
    }
}
