using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using CsvHelper;
using FunctionalCG.Kernels;

namespace FunctionalCG.Cli.Tables;

/// <summary>CSV, TSV and their relatives, as a sheet whose rows are numbered as a spreadsheet would number them.</summary>
internal sealed partial class DelimitedText
{
    /// <summary>The separator of a file with one cell a line.</summary>
    public const char NoSeparator = '\u001F';

    private const string Separators = "\t;,| ";
    private const int SampleLength = 1 << 16, SampleLines = 8;

    // A short numeral may be a code, such as 01.10, so near the top and the left its spelling is kept.
    private const int LongestCode = 12, SpelledCells = 1 << 18, SpelledColumns = 4;

    private readonly char separator;
    private bool isLegacy;

    private DelimitedText(char separator) => this.separator = separator;

    /// <summary>Reads the text with the separator that it declares, or else the one that makes the most of it numbers.</summary>
    /// <param name="file">The text.</param>
    /// <param name="split">Where one column is expected: given the first lines whole, what separates their cells after all.</param>
    public static Sheet Read(InputFile file, Func<Sheet, char>? split = null)
    {
        var head = FirstLines(file.Head);
        RefuseOtherFormats(file.Path, head);
        var declared = SeparatorLine().Match(head);
        var separator = declared.Success ? declared.Groups[1].Value[0] : Detect(head, oneColumn: split is not null);
        if (separator == NoSeparator && BareDigits().IsMatch(head))
            separator = split!(Sample(file.Path, head, NoSeparator));

        // A first pass only measures, so that a file past a limit is refused in constant memory.
        using (var again = file.IsRegular ? new InputFile(file.Path) : null)
            (again is null ? Stream.Null : new LimitedText(again, separator)).CopyTo(Stream.Null);

        file.ReadExactly(new byte[declared.Success ? declared.Length + file.Head.AsSpan().IndexOfAny("\"sS"u8) : 0]);
        var (text, unclosedQuote) = (new DelimitedText(separator), false);
        using var reader = CsvReader.Create(new LimitedText(file, separator), Options(separator, () => unclosedQuote = true));
        var rows = reader.ParallelEnumerate(text.ToRow, Parallelism.Threads).ToList();
        if (unclosedQuote)
        {
            var cell = CellRange.Address(rows.Count - 1, rows[^1].Length - 1);
            throw new InputException($"{file.Path}: cell {cell} opens a quotation mark that is never closed.");
        }

        for (var row = 1; row < rows.Count; row++)
        {
            if (LacksCorner(rows[row - 1], rows[row]))
                rows[row - 1] = Row.Of([default, .. rows[row - 1].Cells]);
        }

        return new(file.Path, null, separator, rows) { IsLegacyText = text.isLegacy };
    }

    /// <summary>Whole lines, and enough of them to get past the headings of a wide table.</summary>
    private static string FirstLines(ReadOnlySpan<byte> head)
    {
        var end = 0;
        for (var lines = 0; end < SampleLength || lines < SampleLines; lines++)
        {
            var length = head[end..].IndexOfAny("\r\n"u8) + 1;
            if (length == 0)
                return InputFile.Decode(head).TrimEnd('\0');
            end += length;
        }

        return InputFile.Decode(head[..end]);
    }

    private static void RefuseOtherFormats(string path, string head)
    {
        var kind = head.AsSpan().TrimStart() switch
        {
            [] => "empty",
            ['%', 'P', 'D', 'F', ..] => "a PDF file. Save the table as CSV or xlsx",
            ['<', '?' or '!' or 'h' or 'H' or 't' or 'T', ..] => "HTML or XML. Save it from a spreadsheet as CSV or xlsx",
            var all when all.Contains('\0') => "neither text nor an Excel workbook. If it is an archive, unpack it first",
            _ => null,
        };
        if (kind is not null)
            throw new InputException($"{path}: it is {kind}.");
    }

    private static char Detect(string head, bool oneColumn)
    {
        // Spaces part the words of titles and the thousands of numbers too, so they must win by a wide margin.
        var (separator, score) = (oneColumn ? NoSeparator + Separators : Separators)
            .Where(candidate => candidate == NoSeparator || head.Contains(candidate))
            .Select(candidate => (Separator: candidate, Score: NumericLength(head, candidate) * (candidate == ' ' ? 1 : 2)))
            .DefaultIfEmpty().MaxBy(candidate => candidate.Score);
        return score > 0 || oneColumn ? separator : Separators.TrimEnd().MaxBy(candidate => head.AsSpan().Count(candidate));
    }

    /// <summary>The characters that make numbers, in lines of the commonest length: titles and notes have no say.</summary>
    private static int NumericLength(string head, char separator)
    {
        var commonest = Sample("", head, separator).Rows
            .Select(row => (row.Length, Digits: row.Cells.Sum(cell => cell.IsNumeric ? cell.Text.Length : 0)))
            .Where(line => line.Digits > 0).GroupBy(line => line.Length, line => line.Digits)
            .MaxBy(lines => (lines.Count(), lines.Sum()));
        return commonest is null || (commonest.Key == 1 && separator != NoSeparator) ? 0 : commonest.Sum();
    }

    private static Sheet Sample(string path, string head, char separator)
    {
        // Split at commas, "1",10 is R's index and a value. Left whole, it must not become 1,10.
        using var reader = CsvReader.FromText(
            separator == NoSeparator ? QuotedFirstField().Replace(head, "'$0") : separator == ' ' ? head.Replace('\t', ' ') : head,
            Options(separator, () => { }));
        var (text, rows) = (new DelimitedText(separator), new List<Row>());
        while (reader.Read())
            rows.Add(text.ToRow(reader));
        return new(path, null, separator, rows);
    }

    /// <summary>R, and text aligned with spaces, leave out the cell above the row names.</summary>
    private static bool LacksCorner(Row header, Row next) => next.Length == header.Length + 1
        && header[0].IsText && header[1].IsText && header[0].Text == next[0].Text && !next[1].IsText;

    private static CsvReaderOptions Options(char separator, Action onUnclosedQuote) => new()
    {
        Separator = separator,
        HasHeader = false,
        SkipEmptyLines = false,
        TrimWhitespace = true,
        OnMalformedRecord = record => (record.Reason == CsvMalformedReason.UnterminatedQuote ? onUnclosedQuote : null)?.Invoke(),
    };

    [MethodImpl(Simd.Hot)]
    private Row ToRow(CsvReader record)
    {
        var fields = separator != ' ' ? null : Enumerable.Range(0, record.FieldCount).Where(i => !record.GetRawSpan(i).IsEmpty).ToArray();
        var row = new Row(fields?.Length ?? record.FieldCount);
        var spelled = record.RowNumber * row.Length <= SpelledCells ? row.Length : SpelledColumns;
        Span<byte> scratch = stackalloc byte[64];
        for (var column = 0; column < row.Length; column++)
        {
            var field = record.GetSpan(fields?[column] ?? column);
            var keepsSpelling = column < spelled && field.Length <= LongestCode;
            if (!Cell.TryParsePlain(field, scratch, out var cell))
            {
                if (!Utf8.IsValid(field))
                    isLegacy = true;
                cell = Cell.Parse(InputFile.Decode(field));
            }

            row[column] = cell.IsText || cell.IsBlank ? cell
                : cell with { Spelling = keepsSpelling ? cell.Spelling ?? InputFile.Decode(field) : null };
        }

        return row;
    }

    [GeneratedRegex("""\A"?sep=([,;|\t :])"?[,;\t]*(\r\n|\r|\n)""", RegexOptions.IgnoreCase)]
    private static partial Regex SeparatorLine();

    [GeneratedRegex("""(?<![^\r\n])"[^"\r\n]*",""")]
    private static partial Regex QuotedFirstField();

    [GeneratedRegex(@"(?<![^\r\n]) *-?[0-9]*[, ]-?[0-9]")]
    private static partial Regex BareDigits();
}
