using FunctionalCG.Cli.Tables;

namespace FunctionalCG.Cli.Tests;

/// <summary>Files as other programs write them. Those in Fixtures/Writers were made by the programs themselves.</summary>
public sealed class OtherProgramsTests : TableFiles
{
    private static readonly string Folder = Fixture("Writers");

    /// <summary>A row of the sample to rename, or 0, and an order for its columns.</summary>
    public static MatrixTheoryData<int, string> Changes => new([0, 1, 2, 3, 4], ["0123456", "0432156", "0654321", "6543210"]);

    public static TheoryData<string> Named(string pattern) =>
        [.. new DirectoryInfo(Folder).GetFiles(pattern).Select(f => f.Name)];

    [Theory]
    [MemberData(nameof(Named), "a-*")]
    public void A_matrix_is_the_one_that_was_saved(string name) => Assert.Equal(
        new double[,] { { 4, 1, 0 }, { 1, 3, 1 }, { 0, 1, 2 } }, NumberFile.Matrix(Made(name), true, Choices).ToArray());

    [Theory]
    [MemberData(nameof(Named), "b-*")]
    public void A_vector_is_the_one_that_was_saved(string name) =>
        Assert.Equal([20, 30, 40], Assert.Single(NumberFile.Columns(Made(name), new(3), Choices)));

    [Theory]
    [MemberData(nameof(Named), "uncalculated-*")]
    public void A_formula_that_was_never_calculated_is_refused(string name) =>
        AssertRefused(() => NumberFile.Vector(Made(name), 3, Choices), "cell A2", "open the workbook", "save it");

    [Fact]
    public void Totals_that_were_never_calculated_are_refused() =>
        AssertRefused(() => Read(Made("totals-xlsxwriter.xlsx")), "cell B4", "open the workbook");

    [Theory]
    [InlineData("\"\",\"x\" / \"1\",10 / \"2\",20")]
    [InlineData("\"x\" / \"1\",10 / \"2\",20")]
    [InlineData("\"x\" / \"1\" 10 / \"2\" 20")]
    [InlineData("\"\";\"x\" / \"1\";10 / \"2\";20")]
    [InlineData(",load / 0,10 / 1,20")]
    [InlineData("node,load / 1,10 / 2,20")]
    [InlineData("node,load / 101,10 / 205,20")]
    [InlineData("load,node / 10,1 / 20,2")]
    [InlineData("id,name,load / 1,a,10 / 2,b,20")]
    [InlineData("name,load / a,10 / b,20 / Total,30")]
    public void An_index_or_a_total_is_left_out_and_reported(string text)
    {
        Assert.Equal([10, 20], Assert.Single(NumberFile.Columns(Save(text), new(2), Choices)));
        Assert.Matches("as an index|left out", Notes[0]);
    }

    [Theory]
    [InlineData("Sector 1,5 / Sector 2,7", 5, 7)]
    [InlineData("name,load / Zone 10,5 / Ward 22,7", 5, 7)]
    [InlineData("Farms 1,5 / Mills 2,125", 1.5, 2.125)]
    public void A_number_in_a_name_is_no_part_of_the_value(string text, double first, double second) =>
        Assert.Equal([first, second], NumberFile.Vector(Save(text), 2, Choices));

    [Theory]
    [InlineData("1,10 / 2,20 / 3,30", "--index yes", "10 20 30", "--decimal comma", "1.1 2.2 3.3")]
    [InlineData("load / 0,5 / 1,7 / 2,25", "--index yes", "5 7 25", "--decimal comma", "0.5 1.7 2.25")]
    [InlineData("1 100 / 2 200 / 3 300", "--index yes", "100 200 300", "--decimal point", "1100 2200 3300")]
    [InlineData("1,100.5 / 2,200.5 / 3,300.5", "--index yes", "100.5 200.5 300.5", "--decimal point", "1100.5 2200.5 3300.5")]
    [InlineData("1;10 / 2;20 / 3;30", "--index yes", "10 20 30", "--index no", "1 2 3 10 20 30")]
    [InlineData("1,234 / 5 / 6", "--decimal point", "1234 5 6", "--decimal comma", "1.234 5 6")]
    public void Two_readings_are_refused_with_the_option_for_each(string text, params string[] optionsAndValues)
    {
        var readings = optionsAndValues.Chunk(2).ToList();
        AssertRefused(() => NumberFile.Columns(Save(text), new(3), Choices), [.. readings.Select(reading => reading[0])]);
        Assert.All(readings, reading => Assert.Equal(
            reading[1], string.Join(' ', NumberFile.Columns(Save(text), new(3), Given(reading[0])).SelectMany(x => x))));
    }

    [Theory]
    [InlineData("load / - / 1 / 2", "line 2 holds \"-\"")]
    [InlineData("0 / 1 / 2", "line 1 holds \"0\"")]
    public void A_row_of_units_or_a_heading_of_0_is_asked_about(string text, string cell)
    {
        AssertRefused(() => NumberFile.Vector(Save(text), 2, Choices), cell, "--header yes");
        Assert.Equal([1, 2], NumberFile.Vector(Save(text), 2, Given("--header yes")));
    }

    [Theory]
    [InlineData("node,load / 2,20 / 1,10", "out of order")]
    [InlineData("node,load / 1, / 2,", "no numbers beside it")]
    public void An_index_is_not_mistaken(string text, string cause) =>
        AssertRefused(() => NumberFile.Vector(Save(text), 2, Choices), cause);

    [Theory]
    [InlineData("1,NaN / 2,NaN / 3,NaN", "B1")]
    [InlineData("1,2 / 3 / 5,6", "row 2 ends")]
    [InlineData("0,1 / 5,6 / 7,8", "--header no")]
    public void A_matrix_loses_no_cell(string text, string cause) =>
        AssertRefused(() => NumberFile.Matrix(Save(text), false, Choices), cause);

    [Fact]
    public void A_file_named_mtx_needs_its_banner() =>
        Assert.Throws<MatrixMarketException>(
            () => NumberFile.Matrix(Save("2 2 2 / 1 1 4 / 2 2 3", name: "a.mtx"), true, Choices));

    [Theory]
    [MemberData(nameof(Named), "regions-*")]
    public void Regions_and_sectors_are_matched_on_both_names(string name)
    {
        var table = Read(Made(name));
        Assert.Equal(["North Farms", "North Mills", "South Farms", "South Mills"], table.Sectors);
        Assert.Equal(Enumerable.Range(1, 16).Select(k => k / 100.0), table.Cells.SelectMany(row => row));
        string[] texts =
        [
            "Farms,South,3 / Farms,North,1 / Mills,South,4 / Mills,North,2",
            "South_Farms,3 / South_Mills,4 / North_Farms,1 / North_Mills,2",
            "South,South,North,North / Farms,Mills,Farms,Mills / 3,4,1,2",
        ];
        Assert.All(["demand-pandas.csv", "demand-pandas.xlsx"], file => Assert.Equal([1, 2, 3, 4], table.Demand(Made(file))));
        Assert.All(texts, text => Assert.Equal([1, 2, 3, 4], table.Demand(Save(text))));
        AssertRefused(() => table.Demand(Save("S,Farms,3 / S,Mills,4 / N,Farms,1 / N,Mills,2")), "\"S Farms\" is no sector");
    }

    [Fact]
    public void A_demand_apart_from_the_table_follows_its_own_names() =>
        Assert.Equal([1, 2], Read(Save(",A,B / A,.1,.2 / B,.3,.4 / Demand / B,2 / A,1"), "B2:C3").Demand("B5:B6"));

    [Fact]
    public void Each_workbook_takes_the_next_sheet()
    {
        var (path, choices) = (Made("system-pandas.xlsx"), Choices with { Sheets = new(["A", "b"]) });
        AssertRefused(() => NumberFile.Matrix(path, true, Choices), "--sheet \"A\"", "--sheet \"b\"");
        Assert.Equal(7, NumberFile.Matrix(path, true, choices).NonZeros);
        Assert.Equal([20, 30, 40], NumberFile.Vector(path, 3, choices));
    }

    [Theory]
    [MemberData(nameof(Changes))]
    public void Every_command_that_is_offered_reads_the_sample_rightly(int renamed, string columns)
    {
        var sample = Path.Combine(Repository.Root, "samples", "economy.csv");
        var rows = File.ReadLines(sample).Skip(2).Select(line => line.Split(',')).ToArray();
        rows[renamed][0] = renamed == 0 ? "" : "Something else";
        var path = Save(string.Join(" / ", rows.Select(row => string.Join(',', columns.Select(digit => row[digit - '0'])))));

        var message = Record.Exception(() => Read(path))?.Message;
        var offers = message?.Split('\n').Skip(1).Select(line => line.Trim().Split(' ')).ToList();
        var tables = offers?.ConvertAll(words => Read(path, words[1], words[3])) ?? [Read(path)];
        Assert.NotEmpty(tables);
        var expected = Read(sample).ToModel().Multipliers().Values;
        Assert.All(tables, table => Assert.Equal(expected, table.ToModel().Multipliers().Values));
    }

    private static string Made(string name) => Path.Combine(Folder, name);

    private Choices Given(string option) => option.Split(' ') switch
    {
        ["--index", var answer] => Choices with { Index = answer == "yes" },
        ["--header", var answer] => Choices with { Header = answer == "yes" },
        _ => Choices with { Mark = option.EndsWith("comma", StringComparison.Ordinal) ? DecimalMark.Comma : DecimalMark.Point },
    };
}
