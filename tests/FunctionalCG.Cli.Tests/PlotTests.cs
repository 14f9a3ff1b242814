using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace FunctionalCG.Cli.Tests;

public sealed class PlotTests : IDisposable
{
    private readonly Scratch files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public void The_page_holds_the_residuals_the_bound_and_the_spectrum()
    {
        var page = Plot(files.Array("a.mtx", 3, 3, "1 0 0 0 4 0 0 0 9"));
        Assert.Equal(["1", "4", "9"], Tips(page, @"\d+"));
        Assert.Contains("conjugate gradients, step 0: 1", Tips(page, ".*step.*"));
        Assert.Single(Tips(page, "recomputed.*"));
        Assert.Contains(">bound<", page);
    }

    [Fact]
    public void The_page_loads_nothing() => Assert.DoesNotMatch("<script|<link|src=|href=", Plot("samples/plate.mtx"));

    [Fact]
    public void A_path_that_ends_in_svg_gets_svg()
    {
        Assert.Equal(0, Fcg.Run("solve", "samples/plate.mtx", "--plot", files.PathOf("p.svg")).Status);
        Assert.Equal("svg", XDocument.Load(files.PathOf("p.svg")).Root!.Name.LocalName);
    }

    [Fact]
    public void A_run_of_no_steps_has_a_page() => Assert.Contains("No step", Plot("samples/plate.mtx", "--rtol", "1"));

    [Fact]
    public void A_breakdown_has_no_bound_and_no_extra_step()
    {
        var (a, path) = (files.Array("a.mtx", 2, 2, "4 0 0 -1"), files.PathOf("p.html"));
        Assert.Equal(1, Fcg.Run("solve", a, "--plot", path, "--json").Json.GetProperty("iterations").GetInt32());
        Assert.Equal(2, Tips(File.ReadAllText(path), ".*step.*").Length);
        Assert.DoesNotContain(">bound<", File.ReadAllText(path));
    }

    [Fact]
    public void A_file_name_stays_text()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no such names.");
        var page = Plot(files.Array("<b>R&D \"{0}\".mtx", 1, 1, "4"));
        Assert.Contains(">&lt;b&gt;R&amp;D &quot;{0}&quot;.mtx</text>", page);
        Assert.DoesNotContain("<b>R&D", page);
    }

    private static string[] Tips(string page, string pattern) =>
        [.. Regex.Matches(page, $"<title>({pattern})</title>").Select(match => match.Groups[1].Value)];

    private string Plot(params string[] arguments)
    {
        Assert.Equal(0, Fcg.Run(["solve", .. arguments, "--precond", "none", "--plot", files.PathOf("p.html")]).Status);
        return File.ReadAllText(files.PathOf("p.html"));
    }
}
