namespace FunctionalCG;

/// <summary>One part of a picture, laid out from the top down: headings, a legend, a chart, notes.</summary>
internal sealed class Figure
{
    public const int Width = 800, Margin = 16;
    public const string Ink = "#222";

    // Fonts differ, so text is fitted by a generous mean width of a letter, as a share of the font's size.
    private const double LetterWidth = 0.56;
    private const int FontSize = 13, LongestName = 90;

    // Okabe and Ito's colours, which colour-blind readers can tell apart.
    private static readonly string[] Colours = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000"];
    private static readonly string[] Dashes = ["none", "7 3", "2 3"];

    public Markup Markup { get; } = new();

    /// <summary>Where the next item goes.</summary>
    public double Height { get; set; } = 8;

    /// <summary>How the k-th line of a chart is drawn.</summary>
    public static Pen PenOf(int k) => new(Colours[k % Colours.Length], Dashes[k / Colours.Length % Dashes.Length]);

    /// <summary>The figures one above the other.</summary>
    public static string ToSvg(Figure[] figures, string name)
    {
        var svg = new Markup();
        double height = figures.Sum(figure => figure.Height), top = 0;
        svg.Add($"""<svg xmlns="http://www.w3.org/2000/svg" width="{Width}" height="{height}" viewBox="0 0 {Width} {height}" """);
        svg.Add($"""role="img" aria-label="{name}" font-family="Helvetica, Arial, sans-serif" font-size="{FontSize}" """);
        svg.Add($"""fill="{Ink}" style="max-width: 100%; height: auto"><rect width="{Width}" height="{height}" fill="white"/>""");
        foreach (var figure in figures)
        {
            svg.Add($"""<g transform="translate(0 {top})">{figure.Markup}</g>""");
            top += figure.Height;
        }

        svg.Add($"</svg>");
        return svg.ToString();
    }

    public Figure Heading(string text) => Paragraph(text, 18, Ink);

    public Figure Note(string text) => Paragraph(text, FontSize, "#555");

    public Figure Legend(IEnumerable<(string Name, Pen Pen)> entries)
    {
        double x = Chart.Left;
        foreach (var (name, pen) in entries)
        {
            string shown = name.Length > LongestName ? $"{name[..(LongestName / 2)]}…{name[^(LongestName / 2)..]}" : name;
            double width = 44 + LetterWidth * FontSize * shown.Length;
            if (x > Chart.Left && x + width > Width) (x, Height) = (Chart.Left, Height + 20);
            Markup.Add($"""<path d="M{x},{Height + 10} h24" stroke-width="2" """);
            Markup.Add($"""stroke="{pen.Colour}" stroke-dasharray="{pen.Dash}"/>""");
            Markup.Add($"""<text x="{x + 30}" y="{Height + 14}">{shown}</text>""");
            x += width;
        }

        Height += 20;
        return this;
    }

    private Figure Paragraph(string text, int size, string colour)
    {
        int most = (int)((Width - 2 * Margin) / (LetterWidth * size));
        for (string rest = text.Trim(); rest.Length > 0; Height += size + 5)
        {
            int end = rest.Length <= most ? rest.Length : rest.LastIndexOf(' ', most) is > 0 and int space ? space : most;
            if (end < rest.Length && char.IsLowSurrogate(rest[end])) end--;
            Markup.Add($"""<text x="{Margin}" y="{Height + size}" font-size="{size}" fill="{colour}">{rest[..end]}</text>""");
            rest = rest[end..].TrimStart();
        }

        if (text.Length > 0) Height += 6;
        return this;
    }
}

/// <summary>A line's colour, and its dashes as SVG writes them.</summary>
internal readonly record struct Pen(string Colour, string Dash = "none");
