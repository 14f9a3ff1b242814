using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using CsvHelper;
using FunctionalCG.Kernels;

namespace FunctionalCG.Cli.Tables;

/// <summary>CSV, TSV and their relatives, as a sheet whose rows are numbered as a spreadsheet would number them.</summary>
internal sealed partial class DelimitedText(char separator, bool isSample = false)
{
    /// <summary>The separator of a file with one cell a line.</summary>
    public const char NoSeparator = '\u001F';

    private const string Separators = "\t;,| ";
    private const int SampleLength = 1 << 16, SampleLines = 8;

    // A short numeral may be a code, such as 01.10, so near the top and the left its spelling is kept.
    private const int LongestCode = 12, SpelledCells = 1 << 18, SpelledColumns = 4;

    private bool isLegacy, hasUnclosedQuote;

    private CsvReaderOptions Options => new()
    {
        Separator = separator,
        HasHeader = false,
        SkipEmptyLines = false,
        TrimWhitespace = true,
        OnMalformedRecord = record => hasUnclosedQuote |= record.Reason == CsvMalformedReason.UnterminatedQuote,
    };

    /// <summary>
    /// Reads the text with the separator that it declares, or else the one that makes the most of it numbers. Where one column
    /// will do, <paramref name="split"/> is shown the first lines whole, and says what separates their cells after all.
    /// </summary>
    public static Sheet Read(InputFile file, Func<Sheet, char>? split = null)
    {
        var head = FirstLines(file.Head);
        if (OtherFormat(head.AsSpan().TrimStart()) is { } format)
            throw new InputException($"{file.Path}: it is {format}.");

        var declared = SeparatorLine().Match(head);
        var separator = declared.Success ? declared.Groups[1].Value[0] : Detect(head, oneColumn: split is not null);
        if (separator == NoSeparator && BareDigits().IsMatch(head))
            separator = split!(Sample(file.Path, head, NoSeparator));

        // A first pass only measures, so that a file past a limit is refused in constant memory.
        var size = file.CanBeOpenedAgain ? new FileInfo(file.Path).Length : 0;
        TableLimits.CheckBytes(file.Path, size, TableLimits.TextBytes);
        if (size > 0)
            InputFile.Read(file.Path, again => new LimitedText(again, separator).Drain());

        file.Content.ReadExactly(new byte[declared.Success ? declared.Length + file.Head.IndexOfAny("\"sS"u8) : 0]);
        var text = new DelimitedText(separator);
        using var reader = CsvReader.Create(new LimitedText(file, separator), text.Options);
        var rows = reader.ParallelEnumerate(text.ToRow, Parallelism.Threads).ToList();
        var last = CellRange.Address(rows.Count - 1, (rows.LastOrDefault()?.Length ?? 1) - 1);
        if (text.hasUnclosedQuote)
            throw new InputException($"{file.Path}: cell {last} opens a quotation mark that is never closed.");

        // R, and text aligned with spaces, leave out the cell above the row names.
        var lacksCorner = (Row header, Row next) => next.Length == header.Length + 1
            && header[0].IsText && header[1].IsText && header[0].Text == next[0].Text && !next[1].IsText;
        rows = [.. rows.Zip([.. rows.Skip(1), Row.Empty], (a, b) => lacksCorner(a, b) ? Row.Of([default, .. a.Cells]) : a)];
        return new(file.Path, null, separator, rows) { IsLegacyText = text.isLegacy };
    }

    /// <summary>Whole lines, and enough of them to get past the headings of a wide table.</summary>
    private static string FirstLines(ReadOnlySpan<byte> head)
    {
        var end = 0;
        for (var lines = 0; end < head.Length && (end < SampleLength || lines < SampleLines); lines++)
            end = head[end..].IndexOfAny("\r\n"u8) is >= 0 and var length ? end + length + 1 : head.Length;
        return InputFile.Decode(head[..end]).TrimEnd('\0');
    }

    private static string? OtherFormat(ReadOnlySpan<char> head) => head switch
    {
        [] => "empty",
        ['%', 'P', 'D', 'F', ..] => "a PDF file. Save the table as CSV or xlsx",
        ['<', '?' or '!' or 'h' or 'H' or 't' or 'T', ..] => "HTML or XML. Save it from a spreadsheet as CSV or xlsx",
        _ => head.Contains('\0') ? "neither text nor an Excel workbook. If it is an archive, unpack it first" : null,
    };

    private static char Detect(string head, bool oneColumn)
    {
        var candidates = oneColumn ? NoSeparator + Separators : Separators;
        var scores = candidates.ToDictionary(c => c, c => c == NoSeparator || head.Contains(c) ? NumericLength(head, c) : 0);

        // Spaces part the words of titles and the thousands of numbers too, so they must win by a wide margin.
        var best = candidates.MaxBy(c => scores[c] * (c == ' ' ? 1 : 2));
        if (best is ',' or ' ' && scores[','] > 0 && scores[' '] > 0)
            return scores[' '] >= scores[','] && HasCommasOnlyInNumbers(Sample("", head, ' ')) ? ' ' : ',';
        return scores[best] > 0 || oneColumn ? best : Separators.TrimEnd().MaxBy(c => head.AsSpan().Count(c));
    }

    /// <summary>Farms 12,5 and Mills 3,5 have decimal commas. Sector 1,5 and Sector 2,7 have names that end in numbers.</summary>
    private static bool HasCommasOnlyInNumbers(Sheet spaced) =>
        !spaced.Rows.SelectMany(row => row.Words).Any(word => word.Text.TrimEnd(',').Contains(','))
        && spaced.Rows.Where(row => row.Numbers > 0 && row[0].IsText).CountBy(row => string.Join(' ', row.Words))
            .All(name => name.Value == 1);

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
        head = separator switch { NoSeparator => QuotedField().Replace(head, "'$0"), ' ' => head.Replace('\t', ' '), _ => head };
        var text = new DelimitedText(separator, isSample: true);
        using var reader = CsvReader.FromText(head, text.Options);
        return new(path, null, separator, [.. reader.ParallelEnumerate(text.ToRow, 1)]);
    }

    [MethodImpl(Simd.Hot)]
    private Row ToRow(CsvReader record)
    {
        var fields = separator != ' ' ? null
            : Enumerable.Range(0, record.FieldCount).Where(i => !record.GetRawSpan(i).IsEmpty).ToArray();
        var row = new Row(fields?.Length ?? record.FieldCount);
        var spelled = record.RowNumber * row.Length <= SpelledCells ? row.Length : SpelledColumns;
        Span<byte> scratch = stackalloc byte[64];
        for (var column = 0; column < row.Length; column++)
        {
            var field = record.GetSpan(fields?[column] ?? column);
            var keepsSpelling = isSample || (column < spelled && field.Length <= LongestCode);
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
    private static partial Regex QuotedField();

    [GeneratedRegex(@"(?<![^\r\n]) *-?[0-9]*[, ]-?[0-9]")]
    private static partial Regex BareDigits();
}
