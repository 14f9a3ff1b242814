using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace FunctionalCG.Cli;

/// <summary>What <c>leontief</c> finds, for people, as JSON and as CSV.</summary>
internal sealed partial class LeontiefReport
{
    private readonly string[] sectors;
    private readonly LeontiefModel model;
    private readonly double[]? demand;
    private readonly LeontiefResult multipliers;
    private readonly LeontiefResult? output;

    public LeontiefReport(string[] sectors, LeontiefModel model, double[]? demand)
    {
        (this.sectors, this.model, this.demand) = (sectors, model, demand);
        (multipliers, output) = (model.Multipliers(), demand is null ? null : model.Output(Vec.Of(demand)));
    }

    public bool Solved => multipliers.Solved && output?.Solved != false;

    private string Message => (multipliers.Solved ? output ?? multipliers : multipliers).Message;

    private (string Heading, IReadOnlyList<double> Values)[] Columns => demand is null
        ? [("multiplier", multipliers.Values!)]
        : [("multiplier", multipliers.Values!), ("demand", demand), ("output", output!.Values!)];

    /// <summary>The names come last, since they can be of any length and in any script.</summary>
    public string ToText()
    {
        if (!Solved)
            return Message;

        var columns = Array.ConvertAll(Columns, column => Aligned(column.Heading, column.Values));
        var lines = sectors.Prepend("sector")
            .Select((name, line) => string.Join("  ", columns.Select(column => column[line]).Append(name)));
        return string.Join(Environment.NewLine, [.. lines, "", Message]);
    }

    public string ToJson(IEnumerable<string> choices)
    {
        static JsonArray? Numbers(LeontiefResult result) =>
            result.Solved ? [.. result.Values.Select(value => (JsonNode)value)] : null;
        var json = new JsonObject
        {
            ["sectors"] = new JsonArray([.. sectors.Select(name => (JsonNode)name)]),
            ["multipliers"] = Numbers(multipliers),
            ["spectralRadius"] = double.IsFinite(model.SpectralRadius) ? model.SpectralRadius : null,
            ["productive"] = model.IsProductive,
        };
        if (output is not null)
            json["output"] = Numbers(output);
        json["message"] = Message;
        json["choices"] = new JsonArray([.. choices.Select(choice => (JsonNode)choice)]);
        return json.ToJsonString(new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
    }

    public void WriteCsv(Stream stream)
    {
        // Without a byte-order mark, Excel reads UTF-8 as its own code page.
        var encoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: !sectors.All(name => Ascii.IsValid(name)));
        using var writer = new StreamWriter(stream, encoding, leaveOpen: true) { NewLine = "\r\n" };
        var columns = Columns;
        writer.WriteLine(string.Join(',', columns.Select(column => column.Heading).Prepend("sector")));
        foreach (var (i, name) in sectors.Index())
            writer.WriteLine(string.Join(',', columns.Select(column => $"{column.Values[i]}").Prepend(AsText(name))));
    }

    /// <summary>About seven digits for the largest value, and the same decimals for the rest.</summary>
    private static string[] Aligned(string heading, IReadOnlyList<double> values)
    {
        var magnitude = Math.Floor(Math.Log10(values.Max(Math.Abs)));
        var format = magnitude is > 15 or < -4 and not double.NegativeInfinity
            ? "0.000000e+0"
            : $"N{Math.Clamp(6 - magnitude, 2, 10)}";
        string[] cells = [heading, .. values.Select(value => value.ToString(format, null))];
        var width = cells.Max(cell => cell.Length);
        return Array.ConvertAll(cells, cell => cell.PadLeft(width));
    }

    // Quotation marks do not stop a spreadsheet from running a formula, or from making 01-03 a date. An apostrophe does.
    private static string AsText(string name)
    {
        var text = Convertible().IsMatch(name) ? "'" + name : name;
        return text.AsSpan().ContainsAny("\",;") ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }

    [GeneratedRegex("""
        ^[-+=@\#＝＋－＠] | ^(true|false)$
        | ^(?=.*[0-9]) (\P{L} | e | [ap]m
                       | (jan|feb|mar|apr|may|jun|jul|aug|sept?|oct|nov|dec)(uary|ruary|ch|il|e|y|ust|ember|ober)?)*$
        """, RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Convertible();
}
