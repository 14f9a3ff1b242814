using System.Text;
using FunctionalCG.Cli.InputOutput;
using FunctionalCG.Cli.Tables;

namespace FunctionalCG.Cli.Tests;

public sealed class TextTableTests : TableFiles
{
    [Theory]
    [InlineData("0.15,0.225 / 0,0.4")]
    [InlineData("0,15;0,225 / -;0,4")]
    [InlineData("0.15\t0.225\r\n\t0.4\r\n")]
    [InlineData("  0.15   0.225 /   0      0.4  ")]
    [InlineData("sep=| / 15%|22.5% / –|40%")]
    [InlineData("\"0,15\",\"0,225\" / ,\"0,4\"")]
    [InlineData("Year,2019 /  / 0.15, 0.225 /  / 0, 0.4 / Source: ours")]
    [InlineData("A,B / 0.15,0.225 / 0,0.4")]
    [InlineData("A,0.15,0.225 / B,0,0.4")]
    [InlineData("Farms,Taxis and consumer services / 0.15,0.225 / 0,0.4")]
    [InlineData("\"A\" \"B\" / \"A\" 0.15 0.225 / \"B\" 0 0.4")]
    [InlineData(",0,1 / 0,0.15,0.225 / 1,0,0.4")]
    [InlineData(",B,A / A,0.225,0.15 / B,0.4,0")]
    [InlineData(",5\" pipe,6\" pipe / 5\" pipe,0.15,0.225 / 6\" pipe,0,0.4")]
    [InlineData(";10.1;10.2;Total / 10.1;0,15;0,225;0,375 / 10.2;;0,4;0,4 / Total;0,15;0,625;0,775")]
    [InlineData("Title, 2019 / ,,A01,A02 / Code,Name / CPA_A01,Farms,.15,.225 / Heading / CPA_A02,Mills,,.4 / ,Wages,.85,.375")]
    [InlineData(",Cafe\u0301,O\u0308l,Rest / Café,.15,.225,9 / Öl,0,.4,9 / Output,1,1,")]
    [InlineData(",A,B,Output / A,.15,.225,900 / B,0,.4,700")]
    public void Every_way_of_saving_gives_the_same_coefficients(string text) =>
        Assert.Equal([0.15, 0.225, 0, 0.4], Read(Save(text)).Cells.SelectMany(row => row));

    [Theory]
    [InlineData(",A,B,Final demand,Total / A,1200,30,770,2000 / B,-5,20,185,200 / Value added,805,150,, / Total,2000,200,,")]
    [InlineData(",A,B / A,\"1,200\",30 / B,(5),20 / Output,\"2,000\",200")]
    [InlineData(";A;B / A;1.200;30 / B;-5;20 / Produktionswert;2.000,0;200")]
    [InlineData(";A;B;Total output / A;1 200;30;2 000 / B;−5;20;200")]
    [InlineData(",no,X,Y,Σ,Z / Farms,1,1200,30,1230,770 / Mills,2,-5,20,15,185 / Σ,3,1195,50,1245,955 / P1,4,2000,200,,")]
    [InlineData(",,1,2,3,4 / 1,Farms,1200,30,1230,770 / 2,Mills,-5,20,15,185 / 3,Σ,1195,50,1245,955 / 4,Output,2000,200,2200,")]
    [InlineData(",A,B,Exports,Total / A,1200,30,770,2000 / B,-5,20,185,200")]
    [InlineData(",A,B / A,1200,30 / B,-5,20 / Total,2000,200")]
    [InlineData(",,A,B / 1,A,1200,30 / 2,B,-5,20 / P1,Compensation,1805,1150 / T2,Production,2000,200")]
    public void Flows_are_found_with_their_total_outputs(string text)
    {
        var table = Read(Save(text));
        Assert.Equal([1200, 30, -5, 20, 2000, 200], table.Cells.SelectMany(row => row).Concat(table.Outputs!));
        Assert.Contains("as flows, and total outputs from", Notes[^1]);
    }

    [Theory]
    [InlineData(";A;B;C / A;1.502;607;25.480 / B;3;1.131;0 / C;-;-;- / Output;9.000;8.000;90.000")]
    [InlineData(";A;B;C / A;1,502;607;25,480 / B;3;1,131;0 / C;-;-;- / Output;9,000;8,000;90,000")]
    [InlineData(";A;B;C;Code / A;1.502;607;25.480;10.1 / B;3;1.131;0;10.2 / C;-;-;-;11 / Output;9.000;8.000;90.000 / As of;1.5")]
    public void Whole_numbers_beside_them_show_that_three_digits_are_thousands(string text)
    {
        var table = Read(Save(text), "B2:D4", "B5:D5");
        Assert.Equal([1502, 607, 25480, 3, 1131, 0, 0, 0, 0], table.Cells.SelectMany(row => row));
        Assert.Equal([9000, 8000, 90000], table.Outputs!);
        Assert.Contains("in B2 as 1502", Notes[0]);
    }

    [Fact]
    public void Codes_with_points_do_not_hide_the_total_outputs()
    {
        var text = ";;A;B;C / 1.1;A;1.502;607;25.480 / 1.2;B;903;1.131;70 / 2;C;-;-;- / ;Output;9.000;8.000;90.000";
        Assert.Equal([9000, 8000, 90000], Read(Save(text)).Outputs!);
    }

    [Fact]
    public void Names_at_the_right_put_the_columns_in_order() =>
        Assert.Equal([0.1, 0.2, 0.3, 0.4], Read(Save("B,A,Sector / .2,.1,A / .4,.3,B"), "A2:B3").Cells.SelectMany(row => row));

    [Fact]
    public void Guesses_and_likely_slips_are_reported()
    {
        Read(Save(",Öl,B,C / Öl,1,2,3 / B,3,4,5 / Output,10,20,30", InputFile.Windows1252), "B2:C3", "C4:D4");
        Assert.Contains("Windows-1252", Notes[0]);
        Assert.Contains("C4:D4 does not line up", Notes[1]);
    }

    [Fact]
    public void Repeated_names_get_their_region() => Assert.Equal(
        ["North Farms", "North Mills", "South Farms"],
        Read(Save("North,Farms ....,.1,.2,.1 / North,Mills ....,.3,.4,.1 / South,Farms ....,.1,.1,.1")).Sectors);

    [Fact]
    public void Every_encoding_gives_the_same_names()
    {
        Encoding[] encodings =
        [
            Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32, InputFile.Windows1252,
            new UnicodeEncoding(false, false), new UnicodeEncoding(true, false),
        ];
        Assert.All(encodings, encoding =>
            Assert.Equal(["Bäcker", "Œufs"], Read(Save(";Bäcker;Œufs / Bäcker;0,1;– / Œufs;0,2;0,3", encoding)).Sectors));
    }

    [Theory]
    [InlineData("", "", "empty")]
    [InlineData("<html><table>", "", "HTML")]
    [InlineData(",A,B / A,0.1,abc / B,0.3,0.4", "", "C2", "\"abc\"")]
    [InlineData(",A,B / A,..,0.1 / B,0.3,0.4", "", "B2", "--zero")]
    [InlineData("0.1,NaN / 0.3,0.4", "", "B1")]
    [InlineData("0.15;0,2 / 0,1;0,3", "", "B1", "A1", "decimal comma")]
    [InlineData(";A;B / A;1.234;5 / B;3;4 / Output;9.000;20", "", "B2", "--decimal")]
    [InlineData(",A,B / A,\"0.1,0.2 / B,0.3,0.4", "", "B2", "never closed")]
    [InlineData(".1,.2,.3 / .1,.2 / .1,.2,.3", "", "C2", "missing")]
    [InlineData(",A,B / A,1,234,5 / B,3,4 / Output,9000,20", "", "D2", "separator")]
    [InlineData(".1,.2,.3 / .1,.2,.3", "", "2 rows and 3 columns")]
    [InlineData(",A,B,C / A,.1,.2,.1 / B,.1,.2,.1", "", "column D", "row is missing")]
    [InlineData(",A,B,Serv. / A,.1,.2,.1 / B,.1,.2,.1 / Trade,.1,.1,.1", "", "row 4", "column D")]
    [InlineData(",A,B,Total,C,D / A,1,2,3,1,1 / B,1,2,3,1,1 / Total,2,4,6,2,2 / C,1,1,2,1,1 / D,1,1,2,1,1", "", "--range")]
    [InlineData(",A,B / A,.1,.2 / B,.3,.4 / Imports / ,A,B / A,.2,.2 / B,.3,.4", "", "B2:C3", "B6:C7")]
    [InlineData(",A,B / A,5,6 / B,7,8 / Output,50,0", "", "C4", "total output of 0")]
    [InlineData(",A,B / A,5,6 / B,7,8 / Output,50,60 / Output with margins,70,80", "", "B4:C4", "B5:C5")]
    [InlineData(",A,B / A,.1,.2 / B,.3,.4", "A1:C3", "B1", "seem to be in B2:C3")]
    [InlineData(",A,B / A,.1,.2 / B,.3,.4", "B2:D4", "empty")]
    [InlineData(".1,.2 / .3,.4", "A1:C3", "empty")]
    [InlineData(",A,B / A,.1,.2 / B,.3,.4 / Wages,.6,.4", "B3:C4", "out of step")]
    [InlineData(",A,B,Total / A,1,2,3 / B,3,4,7 / Total,4,6,10", "B2:D4", "row 4", "totals")]
    [InlineData(";A;B / A;1,234;5 / B;3;4 / Output;9,000;20", "", "B2", "--decimal")]
    [InlineData(",A,B / A,.2,.3 / B,.4,.1 / Output,1.5,2.5", "", "may hold coefficients", "--total-output B4:C4")]
    [InlineData(",A,B / A,0,0 / B,48,0 / Output,699,4328", "", "may hold coefficients", "--total-output B4:C4")]
    [InlineData(",Agr,Man,Exports / Farms,.1,.2,.5 / Mills,.3,.4,.7 / Wages,.6,.4,0", "", "\"Wages\" may be no sector")]
    [InlineData(",A,B,Household work / A,.1,.2,.1 / B,.1,.2,.1 / Paid by households,.1,.1,.1", "", "--range B2:D4", "one sector")]
    public void What_cannot_be_read_in_one_way_is_refused(string text, string range, params string[] parts) =>
        AssertRefused(() => Read(Save(text), range), parts);

    [Fact]
    public void The_mark_and_the_signs_for_zero_can_be_given()
    {
        var choices = Choices with { Mark = DecimalMark.Comma, Zeros = [".."] };
        var table = new InputOutputTable(Save(";A;B / A;1.234;.. / B;3;4 / Output;9.000;20"), null, null, choices);
        Assert.Equal([1234, 0, 3, 4, 9000, 20], table.Cells.SelectMany(row => row).Concat(table.Outputs!));
    }

    [Theory]
    [InlineData(",A,B,C / A,10,30, / B,20,20, / C,,, / Output,100,200,", "B2:D4", "B5:D5")]
    [InlineData("10,30,,100 / 20,20,,200 / ,,,", "A1:C3", "D1:D3")]
    [InlineData(",B,,A,C / A,30,,10,- /  / B,20,,20,- / C,-,,-,- / Output,200,,100,-", "B2:E5", "B6:E6")]
    public void A_range_keeps_an_idle_sector_and_drops_spacing(string text, string range, string outputs)
    {
        var table = Read(Save(text), range, outputs);
        Assert.Equal([10, 30, 0, 20, 20, 0, 0, 0, 0, 100, 200, 0], table.Cells.SelectMany(row => row).Concat(table.Outputs!));
    }

    [Fact]
    public void Names_are_preferred_to_codes() =>
        Assert.Equal(["Farms", "Mills"], Read(Save(",,1,2 / Farms,1,.1,.2 / Mills,2,.3,.4"), "C2:D3").Sectors);

    [Fact]
    public void A_demand_comes_from_a_range_or_from_a_file_in_any_order()
    {
        var table = Read(Save(",Farms,Mills,Households,Exports / Farms,.1,.2,5,1 / Mills,.3,.4,7,2"));
        Assert.Equal([5, 7], table.Demand("D2:D3"));
        Assert.Equal([6, 9], table.Demand("D2:E3"));
        Assert.Equal([1, 2], table.Demand(Save("sector,demand / mills,2 / Farms,1", name: "demand.csv")));
        AssertRefused(() => table.Demand(Save("Mills,2 / Mines,1", name: "demand.csv")), "\"Mines\" is no sector");
        AssertRefused(() => table.Demand("D2:D4"), "3 cells", "2 sectors");
    }
}
