using System.Text.RegularExpressions;

namespace FunctionalCG.Docs.Tests;

/// <summary>A fenced block of code. Its line is that of its first line of code.</summary>
internal sealed record Sample(string Page, int Line, string Code, string? Output)
{
    public string Name => $"{Page}:{Line}";
}

/// <summary>The README, the pages in docs/ and the packages' own READMEs.</summary>
internal static class Manual
{
    /// <summary>Their paths from the root of the repository.</summary>
    public static IEnumerable<string> Pages =>
        Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md")
            .Concat(Directory.GetDirectories(Path.Combine(Repository.Root, "src")).Select(dir => Path.Combine(dir, "README.md")))
            .Select(path => Path.GetRelativePath(Repository.Root, path).Replace('\\', '/'))
            .Append("README.md")
            .Order();

    public static string Text(string page) => File.ReadAllText(Path.Combine(Repository.Root, page)).ReplaceLineEndings("\n");

    public static IEnumerable<Sample> Samples(string language) =>
        from page in Pages
        let text = Text(page)
        from Match block in Regex.Matches(text, $@"(?ms)^ *```{language}\n(.*?)^ *```(?:\n\n```output\n(.*?)^```)?")
        let code = block.Groups[1]
        let output = block.Groups[2]
        select new Sample(page, text.AsSpan(0, code.Index).Count('\n') + 1, code.Value, output.Success ? output.Value : null);
}
