using System.IO.Compression;
using FunctionalCG.Cli.Tables;

namespace FunctionalCG.Cli.Tests;

public sealed class WorkbookTests : TableFiles
{
    private const string Notice = "<row r='1'><c r='A1' t='inlineStr'><is><t>Contents</t></is></c></row>";

    [Theory]
    [InlineData("<c r='B1'><f>1/5</f><v>0.2</v></c>", "")]
    [InlineData("<c r='B1' t='inlineStr'><is><t>0,2</t></is></c>", "")]
    [InlineData("<c r='B1'><v>0.2</v></c>", "<row r='1048576'><c r='XFD1048576'/></row>")]
    public void The_only_table_is_found_among_the_sheets(string cell, string below) =>
        Assert.Equal([0.1, 0.2, 0.3, 0.4], Read(SaveWorkbook(Notice, Square(cell) + below)).Cells.SelectMany(row => row));

    [Theory]
    [InlineData("<c r='B1' t='e'><f>1/0</f><v>#DIV/0!</v></c>", "#DIV/0!")]
    [InlineData("<c r='B1'><f>1/5</f><v/></c>", "no saved value")]
    [InlineData("<c r='B1' t='b'><v>1</v></c>", "not a number")]
    public void A_cell_without_a_number_is_not_taken_for_zero(string cell, string cause) =>
        AssertRefused(() => Read(SaveWorkbook(Square(cell))), "sheet \"S1\"", "B1", cause);

    [Fact]
    public void Several_tables_are_listed_until_one_is_chosen()
    {
        var path = SaveWorkbook(Square(""), Square("<c r='B1'><v>0.2</v></c>"));
        AssertRefused(() => Read(path), "--sheet \"S1\" --range A1:B2", "--sheet \"S2\" --range A1:B2");
        AssertRefused(() => Read(path, "A1:B2"), "--sheet", "\"S1\", \"S2\"");
        AssertRefused(() => Read(path, sheet: "S3"), "no sheet \"S3\"", "\"S1\", \"S2\"");
        Assert.Equal(0.2, Read(path, sheet: "s2").Cells[0][1]);
        Assert.Equal(0.2, Read(path, "S2!A1:B2").Cells[0][1]);
    }

    [Fact]
    public void The_old_format_is_read_and_its_errors_are_seen()
    {
        var table = Read(Fixture("two-sectors.xls"));
        Assert.Equal([0.1, 0.2, 0.3, 0.4], table.Cells.SelectMany(row => row));
        Assert.Equal(["Ä", "B"], table.Sectors);
        AssertRefused(() => Read(Fixture("error-cell.xls")), "C2", "#REF!");
    }

    [Fact]
    public void A_cut_off_workbook_says_so() => Assert.All([Fixture("two-sectors.xls"), SaveWorkbook(Square(""))], whole =>
    {
        var bytes = File.ReadAllBytes(whole);
        File.WriteAllBytes(Files.PathOf("half"), bytes[..(bytes.Length / 2)]);
        AssertRefused(() => Read(Files.PathOf("half")), "damaged or cut off");
    });

    [Fact]
    public void A_far_cell_is_past_the_limit() =>
        AssertRefused(
            () => Read(SaveWorkbook(Square("") + "<row r='1048576'><c r='XFD1048576'><v>1</v></c></row>")), "16,777,216");

    [Fact]
    public void A_workbook_that_expands_past_the_limit_is_refused_in_little_memory()
    {
        using (var zip = ZipFile.Open(Files.PathOf("large.xlsx"), ZipArchiveMode.Create))
        {
            using var part = zip.CreateEntry("xl/sharedStrings.xml", CompressionLevel.Fastest).Open();
            var megabyte = new byte[1 << 20];
            for (var written = 0; written <= TableLimits.WorkbookBytes; written += megabyte.Length)
                part.Write(megabyte);
        }

        var before = GC.GetAllocatedBytesForCurrentThread();
        AssertRefused(() => Read(Files.PathOf("large.xlsx")), "expands to more than 256 MB");
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 32 << 20);
    }

    private static string Square(string topRight) => $"<row r='1'><c r='A1'><v>0.1</v></c>{topRight}</row>"
        + "<row r='2'><c r='A2'><v>0.3</v></c><c r='B2'><v>0.4</v></c></row>";
}
