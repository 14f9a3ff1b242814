using System.IO.Compression;
using System.Text;
using static FunctionalCG.CSharp.Tests.IO.Files;

namespace FunctionalCG.CSharp.Tests.IO;

public sealed class RefusalTests
{
    [Theory]
    [InlineData("", 1, "empty")]
    [InlineData("2 2 1 / 1 1 1", 1, "expected a banner")]
    [InlineData("PK\u0003\u0004", 1, "zip archive")]
    [InlineData("MM coordinate complex general / 1 1 1 / 1 1 1 0", 1, "complex")]
    [InlineData("MM coordinate real", 1, "symmetry")]
    [InlineData("MM array pattern general / 1 1", 1, "coordinate")]
    [InlineData("MM coordinate real general / % only this", 2, "sizes")]
    [InlineData("MM coordinate real symmetric / 2 3 0", 2, "2 × 3")]
    [InlineData("MM coordinate real general / 2 2 3 / 1 1 1 / 2 2 1", 4, "expected 3 entries")]
    [InlineData("MM coordinate real general / 2 2 1 / 1 1 1 / 2 2 1", 4, "after 1 entries")]
    [InlineData("MM coordinate real general / 2 2 0 / 1 1 1", 3, "after 0 entries")]
    [InlineData("MM coordinate real general / 2 2 1 / 0 1 1", 3, "a row index from 1 to 2, but found \"0\"")]
    [InlineData("MM coordinate real general / 2 2 1 / 1 3 1", 3, "a column index from 1 to 2, but found \"3\"")]
    [InlineData("MM coordinate real general / 2 2 1 / 4294967297 1 1", 3, "a row index")]
    [InlineData("MM coordinate real general / 2 2 1 / 1.5 1 1", 3, "a row index")]
    [InlineData("MM coordinate real general / 2 2 1 / 1 1", 3, "the line ends")]
    [InlineData("MM coordinate real general / 2 2 1 / 1 1 1 0", 3, "the end of the line")]
    [InlineData("MM coordinate pattern general / 2 2 1 / 1 1 5", 3, "pattern")]
    [InlineData("MM coordinate real symmetric / 2 2 4 / 1 1 4 / 2 1 1 / 1 2 7 / 2 2 3", 6, "entry (1,2) is 7")]
    [InlineData("MM coordinate real symmetric / 3 3 2 / 2 1 1 / 1 3 1", 4, "both sides of the diagonal")]
    [InlineData("MM coordinate real skew-symmetric / 2 2 2 / 2 1 1 / 1 2 1", 4, "entry (1,2) is 1")]
    [InlineData("MM array real skew-symmetric / 2 2 / 0 / 1 / 4", 5, "entry (2,2) is on the diagonal")]
    [InlineData("MM array real skew-symmetric / 2 2 / 0 / 1", 4, "after 1 entries")]
    [InlineData("MM coordinate real skew-symmetric / 2 2 1 / 2 2 1", 3, "diagonal")]
    [InlineData("MM coordinate real general / 1 1 2 / 1 1 1e308 / 1 1 1e308", 4, "add up")]
    [InlineData("MM array real general / 1 1 / 1,5", 3, "decimal mark")]
    [InlineData("MM array real general / 1 1 / NaN", 3, "\"NaN\"")]
    [InlineData("MM array real general / 1 1 / -inf", 3, "\"-inf\"")]
    [InlineData("MM array real general / 1 1 / 1e999", 3, "\"1e999\"")]
    [InlineData("MM array real general / 1 1 / 1e", 3, "\"1e\"")]
    [InlineData("MM array real general / 1 1 / .", 3, "\".\"")]
    [InlineData("MM array real general / 1 1 / 1\u001b[2J", 3, "\"1?[2J\"")]
    public void A_broken_file_gets_its_line_and_the_cause(string file, int line, string cause)
    {
        foreach (var lineBreak in new[] { "\n", "\r\n", "\r" })
        {
            var error = Refusal(Encoding.UTF8.GetBytes(Text(file).Replace("\n", lineBreak)));
            Assert.StartsWith($"Line {line}: ", error.Message);
            Assert.Equal(line, error.Line);
            Assert.Contains(cause, error.Message);
        }
    }

    [Theory]
    [InlineData("MM coordinate real general / 1000 1000 900000000 / 1 1 1", "too short")]
    [InlineData("MM coordinate real general / 900000000 900000000 1 / 1 1 1", "limit of 10,000,000")]
    [InlineData("MM coordinate real general / 3000000000 1 1 / 1 1 1", "to 1,000,000,000")]
    [InlineData("MM array real general / 100000 100000 / 1", "limit of 1,000,000,000")]
    [InlineData("MM array real general / 30000 30000 / 1", "too short")]
    public void A_header_that_promises_too_much_is_refused_in_little_memory(string file, string cause)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains(cause, Refusal(Bytes(file)).Message);
        Assert.Contains(cause, Refusal(Gzip(Bytes(file))).Message);
        Assert.Throws<MatrixMarketException>(() => MatrixMarket.Read(new Trickle(Bytes(file), 100)));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20_000_000);
    }

    [Fact]
    public void An_endless_line_is_refused() => Assert.Contains("longer than the limit", Refusal(new byte[3_000_000]).Message);

    [Theory]
    [InlineData(CompressionLevel.NoCompression)]
    [InlineData(CompressionLevel.Optimal)]
    public void A_gzip_file_is_refused_wherever_it_is_cut(CompressionLevel level)
    {
        var whole = Gzip(Bytes("MM coordinate real general / 2 2 2 / 1 1 1 / 2 2 3.14159265"), level);
        for (var length = 2; length < whole.Length; length++)
            Assert.Contains("cut off or damaged", Refusal(whole[..length]).Message);
    }

    [Fact]
    public void A_matrix_is_not_a_vector()
    {
        var file = new MemoryStream(Bytes("MM coordinate real general / 2 2 0"));
        Assert.Contains("2 × 2", Assert.Throws<MatrixMarketException>(() => MatrixMarket.ReadVector(file)).Message);
    }

    [Fact]
    public void Public_invalid_files_get_their_name_and_line()
    {
        foreach (var path in Public("mm-format/invalid"))
        {
            var error = Assert.Throws<MatrixMarketException>(() => MatrixMarket.Read(path));
            Assert.InRange(error.Line, 1, File.ReadLines(path).Count());
            Assert.StartsWith($"{path}, line {error.Line}: ", error.Message);
        }
    }

    private static MatrixMarketException Refusal(byte[] file) => Assert.Throws<MatrixMarketException>(() => Read(file));
}
