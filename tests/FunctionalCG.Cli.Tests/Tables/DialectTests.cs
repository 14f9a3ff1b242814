using System.Globalization;
using System.IO.Compression;
using System.Text;
using FunctionalCG.Cli.Tables;

namespace FunctionalCG.Cli.Tests;

/// <summary>A seeded property: a table that is written in any dialect reads back equal, or is refused.</summary>
public sealed class DialectTests : TableFiles
{
    private static readonly int Cases = int.Parse(
        Environment.GetEnvironmentVariable("FCG_FUZZ_CASES") ?? "1000", CultureInfo.InvariantCulture);

    private static readonly Dictionary<string, DecimalMark> Marks =
        new() { ["."] = DecimalMark.Point, [","] = DecimalMark.Comma };

    private readonly Random random = new(Cases);

    [Fact]
    public void A_table_reads_back_equal_or_is_refused()
    {
        var refused = 0;
        for (var trial = 0; trial < Cases; trial++)
        {
            var (n, use) = (random.Next(2, 7), Pick("vector", "square", "tall", "economy"));
            var (scale, decimals) = (Pick(1.0, 100, 1e4, 1e7), Pick(0, 1, 2, 3, 6));
            double Entry() =>
                random.Next(8) == 0 ? 0 : Math.Round(Pick(1, 1, 1, -1) * scale * random.NextDouble(), decimals) + 0.0;
            var values = new double[use == "tall" ? n + 2 : n][];
            for (var i = 0; i < values.Length; i++)
                values[i] = [.. Enumerable.Range(0, use == "vector" ? 1 : n).Select(_ => Entry())];

            var (text, isByCustom) = Write(values, decimals, mayHaveIndex: use != "economy");
            var path = Store(text);
            try
            {
                var read = use switch
                {
                    "vector" => NumberFile.Vector(path, n, Choices),
                    "economy" => Read(path).Cells.SelectMany(row => row),
                    _ => NumberFile.Matrix(path, use == "square", Choices).ToArray().Cast<double>(),
                };
                if (!isByCustom && !values.SelectMany(row => row).SequenceEqual(read))
                    Assert.Fail($"Case {trial}, a {use}, was read as {string.Join(' ', read)}:\n{text}");
            }
            catch (InputException)
            {
                refused++;
            }
        }

        Assert.InRange(refused, 1, Cases / 50);
    }

    [Fact]
    public void The_quick_parser_agrees_with_the_full_one()
    {
        for (var trial = 0; trial < 30_000; trial++)
        {
            var text = random.GetString("001259..,,-+eD", random.Next(8));
            if (Cell.TryParsePlain(Encoding.ASCII.GetBytes(text), new byte[64], out var cell))
                Assert.Equal((text, Cell.Parse(text) with { Spelling = null }), (text, cell));
        }
    }

    [Fact]
    public void A_text_past_the_limit_is_refused_before_it_is_kept()
    {
        var line = Encoding.ASCII.GetBytes(string.Join(',', new int[12_000]) + "\n");
        using (var gzip = new GZipStream(File.Create(Files.PathOf("large.gz")), CompressionLevel.Fastest))
        {
            for (var row = 0; row < 12_000; row++)
                gzip.Write(line);
        }

        var before = GC.GetAllocatedBytesForCurrentThread();
        AssertRefused(() => Read(Files.PathOf("large.gz")), "134,217,728 cells");
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 32 << 20);
    }

    private T Pick<T>(params T[] options) => options[random.Next(options.Length)];

    /// <returns>
    /// The text, and whether it is also, character for character, another table in its separator's customary dialect, as
    /// 1.234 and 5.678 on two lines are. No reader can tell those apart, and the manual says which is taken.
    /// </returns>
    private (string Text, bool IsByCustom) Write(double[][] values, int decimals, bool mayHaveIndex)
    {
        var (separator, mark) = (Pick(",", ";", "\t", "|", " "), Pick(".", ","));
        var group = Pick("", "", mark == "." ? "," : ".", "'", "\u202F");
        var culture = new NumberFormatInfo { NumberDecimalSeparator = mark, NumberGroupSeparator = group };
        var format = Pick($"N{decimals}", "#,0.######", "0.##############E+0");
        var (quotesAll, zero) = (random.Next(5) == 0, Pick(null, null, "-"));
        string Field(string text) => quotesAll || text.Contains(separator) ? $"\"{text}\"" : text;
        string Written(double x) => (x == 0 ? zero : null) ?? x.ToString(format, culture);
        static string Name(int i) => $"s{(char)('a' + i)}";

        var (side, first) = (Pick("none", "names", mayHaveIndex ? "index" : "names"), random.Next(2));
        string[] Side(int i) => side switch { "names" => [Name(i)], "index" => [$"{first + i}"], _ => [] };
        var rows = values.Select((row, i) => Side(i).Concat(row.Select(Written))).ToList();

        // Without a header, nothing marks the index of a tall matrix.
        var width = values[0].Length;
        if (random.Next(2) == 0 || (side == "index" && values.Length > width && width > 1))
            rows.Insert(0, Side(0).Select(_ => separator == " " ? "id" : "").Concat(Enumerable.Range(0, width).Select(Name)));

        string[] lines =
        [
            .. Pick<string[]>([], [], ["A table of ours", ""]),
            .. rows.Select(row => string.Join(separator, row.Select(Field))),
            .. Pick<string[]>([], [""], ["", "Source: ours"]),
        ];
        var cells = values.SelectMany(row => row).Where(x => x != 0).Select(Written).Select(Cell.Parse).ToList();
        var isByCustom = separator == "," || (width == 1 && side == "none")
            ? mark == "," && cells.TrueForAll(cell => cell.IsAmbiguous || cell.Mark is null)
            : cells.TrueForAll(cell => cell.IsAmbiguous && Math.Abs(cell.Value(Marks[mark])) >= 1000);
        return (string.Join(Pick("\n", "\r\n", "\r"), lines), isByCustom && cells.Exists(cell => cell.IsAmbiguous));
    }

    private string Store(string text)
    {
        var encoding = Pick(new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32);
        using var file = File.Create(Files.PathOf("table"));
        Stream content = random.Next(8) == 0 ? new GZipStream(file, CompressionMode.Compress) : file;
        using var writer = new StreamWriter(content, encoding);
        writer.Write(text);
        return Files.PathOf("table");
    }
}
