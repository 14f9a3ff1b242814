using System.Diagnostics;

namespace FunctionalCG.Cli.Tests;

public sealed class OutputTests : TableFiles
{
    private string[] Solve => ["solve", Save("4,0 / 0,2", name: "a.csv"), "--rhs", Save(",load / 0,10 / 1,-1", name: "b.csv")];

    [Fact]
    public void A_short_x_is_shown_and_the_choices_are_in_the_JSON()
    {
        Assert.Matches(@"\nx +2\.5\s+-0\.5\s", Fcg.Run(Solve).Output);
        var run = Fcg.Run(["lstsq", .. Solve[1..], "--json"]);
        Assert.Equal([2.5, -0.5], run.Json.GetProperty("x").EnumerateArray().Select(entry => Math.Round(entry.GetDouble(), 12)));
        Assert.Contains("took column A as an index", run.Error);
        Assert.Equal(
            run.Error.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries),
            run.Json.GetProperty("choices").EnumerateArray().Select(choice => choice.GetString()));
    }

    [Fact]
    public void The_format_decides_what_is_written_and_the_name_only_gets_a_hint()
    {
        var x = Files.PathOf("x.csv");
        Assert.Contains("add --format csv", Fcg.Run([.. Solve, "--out", x]).Error);
        Assert.Equal("%%MatrixMarket matrix array real general\n2 1\n2.5\n-0.5\n", File.ReadAllText(x));

        Assert.DoesNotContain("--format", Fcg.Run([.. Solve, "--out", x, "--format", "csv"]).Error);
        Assert.Equal(["x", "2.5", "-0.5"], File.ReadAllLines(x));
        Assert.Equal([2.5, -0.5], NumberFile.Vector(x, 2, Choices));

        var alone = Fcg.Run([.. Solve, "--format", "mtx-vector"]);
        Assert.Equal("%%MatrixMarket vector array real general\n2\n2.5\n-0.5\n", alone.Output);
        Assert.Contains("Converged", alone.Error);
    }

    [Theory]
    [InlineData("--out /dev/stdout >> \"$0\"", "earlier\n")]
    [InlineData("--out /dev/stdout > \"$0\"", "")]
    [InlineData("--out /dev/fd/3 3>> \"$0\" >> \"$0\"", "earlier\n")]
    public void Standard_output_as_the_file_keeps_what_was_there(string redirection, string kept)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The test needs a Unix shell.");
        var (log, fcg) = (Files.Write("log", "earlier\n"), Path.Combine(AppContext.BaseDirectory, "fcg.dll"));
        using var shell = Process.Start("sh", ["-c", $"dotnet \"$@\" {redirection} 2> /dev/null", log, fcg, .. Solve]);
        shell.WaitForExit();
        Assert.StartsWith($"{kept}%%MatrixMarket matrix array real general\n2 1\n2.5\n-0.5\nmatrix ", File.ReadAllText(log));
    }
}
