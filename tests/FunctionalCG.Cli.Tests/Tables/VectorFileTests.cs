using System.IO.Compression;
using System.Text;
using FunctionalCG.Cli.Tables;

namespace FunctionalCG.Cli.Tests;

public sealed class VectorFileTests : TableFiles
{
    [Theory]
    [InlineData("%%MatrixMarket matrix array real general / 3 1 / 1234.5 / 0 / -2")]
    [InlineData("1234.5\r\n0\r\n-2\r\n")]
    [InlineData("b / 1234,5 / 0 / -2")]
    [InlineData("Loads, 2019 /  / value / \"1,234.5\" / - /  / (2) /  / Source: ours")]
    [InlineData("1 234,5; / 0; / −2;")]
    [InlineData("1234.5 /  / -2")]
    [InlineData("# written by a script / 1.2345D3 / % 7 / 0 / -2")]
    [InlineData("node,load / a,1234.5 / b, / c,-2")]
    [InlineData(",0 / 0,1234.5 / 1,0 / 2,-2")]
    [InlineData("1234.5,0,-2")]
    public void Every_way_of_saving_gives_the_same_vector(string text) => Assert.All(
        [new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode],
        encoding => Assert.Equal([1234.5, 0, -2], NumberFile.Vector(Save(text, encoding), 3, Choices)));

    [Fact]
    public void Gzip_is_unpacked_and_must_be_whole()
    {
        var path = Files.PathOf("b.gz");
        using (var writer = new StreamWriter(new GZipStream(File.Create(path), CompressionLevel.NoCompression)))
            writer.Write("1\n2\n345\n");
        Assert.Equal([1, 2, 345], NumberFile.Vector(path, 3, Choices));

        File.WriteAllBytes(path, File.ReadAllBytes(path)[..^10]);
        AssertRefused(() => NumberFile.Vector(path, 3, Choices), "cut off");
    }

    [Theory]
    [InlineData("1 / 2", "2 numbers", "3 are needed")]
    [InlineData("1 / 2 / 3 / 4", "4 numbers")]
    [InlineData("1 / two / 3", "line 2", "\"two\"")]
    [InlineData("NaN / 1 / 2 / 3", "line 1", "\"NaN\"")]
    [InlineData("1 / 2 / 1e999", "line 3")]
    [InlineData("1 / 2 / 3x", "Line 3", "\"3x\"")]
    [InlineData("1,234 / 5 / 6", "line 1", "1234", "1.234")]
    [InlineData("1.5 / 2,5 / 3", "line 2", "decimal comma")]
    [InlineData("1.5,2 / 3.5,4 / 5,6", "2 columns")]
    [InlineData("u,v / 4,5 / 2,7 / 3,9", "2 columns")]
    public void What_cannot_be_read_in_one_way_is_refused(string text, params string[] parts) =>
        AssertRefused(() => NumberFile.Vector(Save(text), 3, Choices), parts);
}
