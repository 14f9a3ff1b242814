namespace FunctionalCG;

/// <summary>A frame with two axes, added to a figure, in which lines and marks are given by their data.</summary>
internal sealed class Chart
{
    public const int Left = 84, FullWidth = Figure.Width - Left - 2 * Figure.Margin;

    /// <summary>A longer line has no dots, which would hide it.</summary>
    private const int MostDots = 80;

    private readonly Markup markup;
    private readonly Axis across, up;
    private readonly double top, width, height;

    public Chart(Figure figure, Axis across, Axis up, double width, double height, bool hasGrid)
    {
        (this.across, this.up, this.width, this.height) = (across, up, width, height);
        (markup, top) = (figure.Markup, figure.Height + 8);
        double bottom = top + height;
        foreach (var (share, label) in across.Ticks((int)(width / 70)))
        {
            double x = Left + share * width;
            markup.Add($"""<path d="M{x},{bottom + 4} V{(hasGrid ? top : bottom)}" stroke="#ddd"/>""");
            markup.Add($"""<text x="{x}" y="{bottom + 19}" text-anchor="middle">{label}</text>""");
        }

        foreach (var (share, label) in up.Ticks((int)(height / 36)))
        {
            double y = bottom - share * height;
            markup.Add($"""<path d="M{Left - 4},{y} H{(hasGrid ? Left + width : Left)}" stroke="#ddd"/>""");
            markup.Add($"""<text x="{Left - 7}" y="{y + 4}" text-anchor="end">{label}</text>""");
        }

        markup.Add($"""<rect x="{Left}" y="{top}" width="{width}" height="{height}" fill="none" stroke="#888"/>""");
        markup.Add($"""<text x="{Left + width / 2}" y="{bottom + 38}" text-anchor="middle">{across.Name}</text>""");
        markup.Add($"""<text transform="translate(16 {top + height / 2}) rotate(-90)" text-anchor="middle">{up.Name}</text>""");
        figure.Height = bottom + 50;
    }

    /// <summary>A point's pixel. One beyond the frame, such as zero on a logarithmic axis, is put on the frame.</summary>
    public (double X, double Y) Pixel(double x, double y) =>
        (Left + width * Math.Clamp(across.Share(x), 0, 1), top + height * (1 - Math.Clamp(up.Share(y), 0, 1)));

    public void Line(IEnumerable<(double X, double Y)> points, Pen pen, double thickness = 2)
    {
        markup.Add($"""<polyline fill="none" stroke="{pen.Colour}" stroke-dasharray="{pen.Dash}" stroke-width="{thickness}" """);
        markup.Add($"""stroke-linejoin="round" points="{points.Select(point => Pixel(point.X, point.Y))}"/>""");
    }

    /// <summary>Dots that tell their numbers when pointed at. On a long line they are few, and show only the last.</summary>
    public void Dots(IReadOnlyList<(double X, double Y)> points, Pen pen, Func<int, string> tip)
    {
        int stride = points.Count / (2 * MostDots) + 1;
        for (int k = points.Count - 1; k >= 0; k -= stride)
        {
            var (x, y) = Pixel(points[k].X, points[k].Y);
            string fill = points.Count <= MostDots || k == points.Count - 1 ? pen.Colour : "transparent";
            markup.Add($"""<circle cx="{x}" cy="{y}" r="3" fill="{fill}"><title>{tip(k)}</title></circle>""");
        }
    }

    /// <summary>Strokes that start at a point, and go on by the relative moves of an SVG path.</summary>
    public void Mark(double x, double y, string moves, string colour, string tip) => markup.Add(
        $"""<path d="M{new[] { Pixel(x, y) }} {moves}" stroke="{colour}" stroke-width="1.5"><title>{tip}</title></path>""");
}
