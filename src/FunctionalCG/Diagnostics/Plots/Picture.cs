namespace FunctionalCG;

/// <summary>
/// An immutable picture of runs or of a matrix. It is saved as SVG or as a page that works offline, and a .NET notebook shows
/// it inline. It holds no script, and names in it stay text.
/// </summary>
[TypeFormatterSource(typeof(NotebookFormatter))]
public sealed partial class Picture
{
    private const string PageStyle = "body { max-width: 60rem; margin: 1.5rem auto; padding: 0 1rem; font-family: sans-serif }";

    private readonly string[] subjects;
    private readonly Figure[] figures;
    private readonly string title, caption;

    private Picture(string subject, Figure figure) : this([subject], [figure], "", "")
    {
    }

    private Picture(string[] subjects, Figure[] figures, string title, string caption) =>
        (this.subjects, this.figures, this.title, this.caption) = (subjects, figures, title, caption);

    /// <summary>The pictures one above the other, each with its own title.</summary>
    public static Picture Stack(params Picture[] pictures)
    {
        RequireSome(pictures, nameof(pictures));
        return new([.. pictures.SelectMany(each => each.subjects)], [.. pictures.SelectMany(each => each.Parts())], "", "");
    }

    /// <summary>The same picture under a title.</summary>
    public Picture WithTitle(string title) => WithTitle(title, "");

    /// <summary>The same picture under a title, and a caption below that.</summary>
    public Picture WithTitle(string title, string caption)
    {
        ArgumentNullException.ThrowIfNull(title);
        ArgumentNullException.ThrowIfNull(caption);
        return new(subjects, figures, title, caption);
    }

    /// <summary>The picture as an SVG document, which also serves inside a page.</summary>
    public string ToSvg() => Figure.ToSvg(Parts(), Name);

    /// <summary>The picture as a page that loads nothing else. Pointing at a mark shows its numbers.</summary>
    public string ToHtml() => $"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <title>{Markup.Escape(Name)}</title>
        <style>{PageStyle}</style>
        </head>
        <body>
        {ToSvg()}</body>
        </html>

        """;

    /// <summary>What the picture shows.</summary>
    public override string ToString() => $"A picture of {string.Join(" and ", subjects)}. Save it as .svg or .html.";

    private string Name => title.Length > 0 ? title : $"A picture of {string.Join(" and ", subjects)}";

    private static void RequireSome<TItem>(TItem[] items, string argument)
    {
        ArgumentNullException.ThrowIfNull(items, argument);
        if (items.Length == 0 || items.Any(item => item is null))
            throw new ArgumentException($"A picture needs one or more {argument}, and none may be null.", argument);
    }

    private Figure[] Parts() =>
        title.Length + caption.Length == 0 ? figures : [new Figure().Heading(title).Note(caption), .. figures];
}
