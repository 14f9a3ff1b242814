using System.Text;

namespace FunctionalCG;

public sealed partial class Picture
{
    /// <summary>
    /// Writes the picture, whole or not at all: as SVG to a path that ends in .svg, and as a page to one in .html.
    /// </summary>
    /// <exception cref="ArgumentException">The path has another ending.</exception>
    public void Save(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        string text = System.IO.Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".SVG" => ToSvg(),
            ".HTML" or ".HTM" => ToHtml(),
            _ => throw new ArgumentException($"A picture is saved as .svg or .html, but the path is {path}.", nameof(path)),
        };
        AtomicFile.Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));
    }
}
