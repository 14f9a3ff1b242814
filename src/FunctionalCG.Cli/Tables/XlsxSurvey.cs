using System.Globalization;
using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace FunctionalCG.Cli.Tables;

/// <summary>A streaming look at an xlsx workbook before ExcelDataReader gets it: its size, and its faulty cells.</summary>
internal static class XlsxSurvey
{
    /// <summary>Checks what the workbook expands to, and returns the survey of a sheet by its index.</summary>
    public static Func<int, SheetSurvey> Of(string path, byte[] bytes)
    {
        // The declared sizes can be trusted: ZipArchive stops reading an entry at its declared size.
        var zip = new ZipArchive(new MemoryStream(bytes));
        var expanded = zip.Entries.Sum(entry => Math.Clamp(entry.Length, 0, int.MaxValue));
        TableLimits.CheckBytes(path, expanded, TableLimits.WorkbookBytes, "it expands to");

        var workbook = Entry(zip, "xl/workbook.xml") ?? throw new InputException(
            $"{path}: it is a zip archive but no xlsx workbook. Unpack it, or if it is ods or xlsb, save it as xlsx or CSV.");
        var targets = Elements(Entry(zip, "xl/_rels/workbook.xml.rels")!, "Relationship").ToLookup(link => link["Id"].First());
        var parts = Elements(workbook, "sheet").ConvertAll(s => targets[s["id"].First()].FirstOrDefault()?["Target"].First());

        // Writers that cannot calculate, such as XlsxWriter, save 0 for a formula and say that the values are not current.
        var isStale = Elements(workbook, "calcPr").Exists(flags =>
            flags["fullCalcOnLoad"].FirstOrDefault() is "1" or "true" || flags["calcOnSave"].FirstOrDefault() is "0" or "false");
        return index => Entry(zip, parts[index] is ['/', .. var rooted] ? rooted : "xl/" + parts[index]) is { } part
            ? Survey(path, part, isStale)
            : new([], 0);
    }

    private static ZipArchiveEntry? Entry(ZipArchive zip, string name) =>
        zip.Entries.FirstOrDefault(entry => entry.FullName.Replace('\\', '/').Equals(name, StringComparison.OrdinalIgnoreCase));

    private static XmlReader Open(ZipArchiveEntry part) => XmlReader.Create(part.Open(), new() { CloseInput = true });

    /// <summary>The attributes of each such element, whatever their namespaces.</summary>
    private static List<ILookup<string, string>> Elements(ZipArchiveEntry part, string name)
    {
        using var xml = Open(part);
        return [.. XDocument.Load(xml).Descendants().Where(element => element.Name.LocalName == name)
            .Select(element => element.Attributes().ToLookup(each => each.Name.LocalName, each => each.Value))];
    }

    private static SheetSurvey Survey(string path, ZipArchiveEntry part, bool isStale)
    {
        using var xml = Open(part);
        var faults = new Dictionary<(int, int), Cell>();
        var (row, column, height, width, type, inValue) = (-1, -1, 0, 0, default(string), false);
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Text && inValue)
            {
                if (!isStale || xml.Value != "0")
                    faults.Remove((row, column));
                if (type == "e")
                    faults[(row, column)] = Cell.OfText(xml.Value);
                Occupy();
            }

            inValue = xml is { NodeType: XmlNodeType.Element, LocalName: "v" or "t" };
            switch (xml.NodeType == XmlNodeType.Element ? xml.LocalName : null)
            {
                case "row":
                    row = xml.GetAttribute("r") is { } number ? int.Parse(number, CultureInfo.InvariantCulture) - 1 : row + 1;
                    column = -1;
                    break;
                case "c":
                    column = xml.GetAttribute("r") is { } address ? ColumnOf(address) : column + 1;
                    type = xml.GetAttribute("t");
                    break;
                case "f" when xml.Depth == 4 && (type != "str" || isStale):
                    faults[(row, column)] = SheetSurvey.Uncalculated;
                    Occupy();
                    break;
            }
        }

        return new(faults, height);

        void Occupy()
        {
            (height, width) = (Math.Max(height, row + 1), Math.Max(width, column + 1));
            TableLimits.Check(path, (long)height * width, TableLimits.WorkbookCells);
        }
    }

    private static int ColumnOf(string address) => address.AsSpan().TrimEnd("0123456789") is { Length: <= 3 } letters
        ? CellRange.ColumnIndex(letters)
        : throw new XmlException($"{Cell.Quote(address)} is no cell address.");
}
