using System.Text.Json;
using FunctionalCG.Cli.Tables;

namespace FunctionalCG.Cli.Tests;

public sealed class LeontiefTests : TableFiles
{
    [Fact]
    public void The_sample_gives_back_its_own_outputs()
    {
        var run = Fcg.Run("leontief", "samples/economy.csv", "--demand", "F4:F7", "--json");
        Assert.Equal((0, true), (run.Status, run.Json.GetProperty("productive").GetBoolean()));
        Assert.Equal("Agriculture", run.Json.GetProperty("sectors")[1].GetString());
        Assert.Equal([400, 300, 600, 500], Numbers(run.Json, "output").Select(output => Math.Round(output, 9)));
        Assert.Contains("took B4:E7", run.Error);
    }

    [Fact]
    public void Flows_given_as_coefficients_get_the_radius_and_advice()
    {
        var run = Fcg.Run("leontief", "samples/economy.csv", "--range", "B4:E7", "--demand", "F4:F7", "--json");
        Assert.Equal((1, false), (run.Status, run.Json.GetProperty("productive").GetBoolean()));
        Assert.InRange(run.Json.GetProperty("spectralRadius").GetDouble(), 150, 425);
        Assert.Equal(JsonValueKind.Null, run.Json.GetProperty("output").ValueKind);
        Assert.Contains("--total-output, which seems to be B9:E9", run.Error);
    }

    [Fact]
    public void Names_stay_text_in_the_results()
    {
        var table = Save("=1+1,.5,0,0,0 / 01-03,0,.5,0,0 / \"Nuts, \"\"raw\"\"\",0,0,.5,0 / Bäcker [red],0,0,0,.5");
        var run = Fcg.Run("leontief", table, "--out", Files.PathOf("out.csv"));
        Assert.Contains("2.000000  Bäcker [red]", run.Output);
        Assert.Equal(
            ["sector,multiplier", "'=1+1,2", "'01-03,2", "\"Nuts, \"\"raw\"\"\",2", "Bäcker [red],2"],
            File.ReadAllLines(Files.PathOf("out.csv")));
    }

    [Fact]
    public void Bad_usage_is_refused()
    {
        Fcg.Run("leontief", "samples/economy.csv", "--range", "B4-E7").AssertRefused("--range", "B4-E7");
        Fcg.Run("leontief", "samples/economy.csv", "--out", "samples/economy.csv").AssertRefused("would replace");
    }

    [Theory]
    [InlineData("ONS_UK_IO_2019.xlsx", "IOT", "C7:DC111", "C120:DC120", "Multipliers!J8:J112")]
    [InlineData("ONS_UK_IO_2019.xlsx", "A", "C8:DC112", "", "Multipliers!J8:J112")]
    [InlineData("mip_2013_bcch_12x12.xlsx", "1", "C12:N23", "C38:N38", "3!C23:N23")]
    [InlineData("mip_2013_bcch_12x12.xlsx", "2", "C10:N21", "", "3!C23:N23")]
    public void Published_tables_give_the_published_multipliers(
        string file, string sheet, string range, string outputs, string at)
    {
        var (path, cells) = (Published(file), CellRange.TryParse(at)!);
        var multipliers = InputFile.Read(path, published => new Workbook(published)).Named(cells.Sheet!);
        var expected = cells.Rows.SelectMany(row => cells.Columns.Select(column => multipliers.Guess(row, column)));
        foreach (var table in new[] { Read(path, range, outputs, sheet), Read(path, sheet: sheet) })
            Assert.Equal(expected, table.ToModel().Multipliers().Values!, (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void The_German_table_needs_no_options()
    {
        var run = Fcg.Run("leontief", Published("germany_1995_Beutel_15_4.csv"), "--json");
        var first = Numbers(run.Json, "multipliers").Take(5).Select(multiplier => Math.Round(multiplier, 6));
        Assert.Equal([1.704838, 1.841299, 1.813627, 1.603518, 1.595054], first);
    }

    private static IEnumerable<double> Numbers(JsonElement json, string key) =>
        json.GetProperty(key).EnumerateArray().Select(number => number.GetDouble());

    private static string Published(string name)
    {
        var path = Repository.Data($"leontief/{name}");
        Assert.SkipUnless(File.Exists(path), $"The test data {path} is absent.");
        return path;
    }
}
