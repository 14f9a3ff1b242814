using System.Globalization;
using System.Text;

namespace FunctionalCG;

/// <summary>
/// SVG under construction. Every string that is filled into an element is escaped, so no name can become markup.
/// </summary>
internal sealed class Markup
{
    private readonly StringBuilder text = new();

    /// <summary>Text as XML and HTML read it back. Characters that XML forbids become U+FFFD.</summary>
    public static string Escape(string plain) => string.Concat(plain.EnumerateRunes().Select(rune => rune.Value switch
    {
        '&' => "&amp;",
        '<' => "&lt;",
        '>' => "&gt;",
        '"' => "&quot;",
        '\t' or '\n' or '\r' => " ",
        < ' ' or 0xFFFE or 0xFFFF => "\uFFFD",
        _ => rune.ToString(),
    }));

    /// <summary>Adds a line. Its numbers are pixels, and are rounded to a tenth.</summary>
    public void Add(FormattableString line) =>
        text.AppendFormat(CultureInfo.InvariantCulture, line.Format, Array.ConvertAll(line.GetArguments(), Filling)).Append('\n');

    public override string ToString() => text.ToString();

    private static object? Filling(object? argument) => argument switch
    {
        string plain => Escape(plain),
        double pixels => Math.Round(pixels, 1),
        IEnumerable<(double X, double Y)> points =>
            string.Join(' ', points.Select(point => Invariant($"{Math.Round(point.X, 1)},{Math.Round(point.Y, 1)}"))),
        _ => argument,
    };
}
