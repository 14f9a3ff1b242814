namespace FunctionalCG;

/// <summary>.NET Interactive looks for an attribute of this name and shape, so the engine need not refer to it.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class TypeFormatterSourceAttribute(Type formatterSourceType) : Attribute
{
    public Type FormatterSourceType => formatterSourceType;
}

/// <summary>Shows a picture in a notebook. The notebook finds these members by their names.</summary>
internal sealed class NotebookFormatter
{
    public string MimeType { get; } = "text/html";

    public IEnumerable<object> CreateTypeFormatters() => [this];

#pragma warning disable CA1822 // The notebook calls it on an instance.
    public bool Format(object instance, TextWriter writer)
#pragma warning restore CA1822
    {
        if (instance is not Picture picture) return false;

        // The classes keep Jupyter from reading a name with dollar signs as a formula.
        writer.Write($"""<div class="tex2jax_ignore mathjax_ignore">{picture.ToSvg()}</div>""");
        return true;
    }
}
