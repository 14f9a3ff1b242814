using System.IO.Compression;
using System.Text;
using FunctionalCG.Cli.InputOutput;
using FunctionalCG.Cli.Tables;

namespace FunctionalCG.Cli.Tests;

/// <summary>Saves tables, written with " / " for a line break, and reads them as the command does.</summary>
public abstract class TableFiles : IDisposable
{
    private const string Schemas = "http://schemas.openxmlformats.org";

    private protected Scratch Files { get; } = new();

    protected List<string> Notes { get; } = [];

    private protected Choices Choices => new(Notes.Add);

    public void Dispose()
    {
        Files.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static void AssertRefused(Func<object> read, params string[] parts)
    {
        var message = Assert.Throws<InputException>(read).Message;
        Assert.All(parts, part => Assert.Contains(part, message));
    }

    protected static string Fixture(string name) =>
        Path.Combine(Repository.Root, "tests", "FunctionalCG.Cli.Tests", "Tables", "Fixtures", name);

    protected string Save(string text, Encoding? encoding = null, string name = "table.csv")
    {
        File.WriteAllText(Files.PathOf(name), text.Replace(" / ", "\n"), encoding ?? new UTF8Encoding(false));
        return Files.PathOf(name);
    }

    /// <summary>An xlsx workbook whose sheets, named S1, S2 and so on, hold this XML as their rows.</summary>
    protected string SaveWorkbook(params string[] sheets)
    {
        using var zip = ZipFile.Open(Files.PathOf("table.xlsx"), ZipArchiveMode.Create);
        void Add(string name, string xml)
        {
            using var writer = new StreamWriter(zip.CreateEntry(name).Open());
            writer.Write(xml);
        }

        string Each(Func<int, string> element) => string.Concat(Enumerable.Range(1, sheets.Length).Select(element));
        const string Main = $"xmlns='{Schemas}/spreadsheetml/2006/main' xmlns:r='{Schemas}/officeDocument/2006/relationships'";
        var names = Each(i => $"<sheet name='S{i}' sheetId='{i}' r:id='r{i}'/>");
        var links = Each(i => $"<Relationship Id='r{i}' Target='worksheets/sheet{i}.xml'/>");
        Add("xl/workbook.xml", $"<workbook {Main}><sheets>{names}</sheets></workbook>");
        Add("xl/_rels/workbook.xml.rels", $"<Relationships xmlns='{Schemas}/package/2006/relationships'>{links}</Relationships>");
        foreach (var (i, rows) in sheets.Index())
            Add($"xl/worksheets/sheet{i + 1}.xml", $"<worksheet {Main}><sheetData>{rows}</sheetData></worksheet>");
        return Files.PathOf("table.xlsx");
    }

    private protected InputOutputTable Read(string path, string range = "", string outputs = "", string? sheet = null) =>
        new(path, CellRange.TryParse(range), CellRange.TryParse(outputs),
            sheet is null ? Choices : Choices with { Sheets = new([sheet]) });
}
