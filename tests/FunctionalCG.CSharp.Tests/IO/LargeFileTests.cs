using System.Text;
using static FunctionalCG.CSharp.Tests.IO.Files;

namespace FunctionalCG.CSharp.Tests.IO;

/// <summary>Files that are large enough for threads to share their lines.</summary>
public sealed class LargeFileTests
{
    private const int Size = 100_000;

    private static readonly int[] Places = [1, 4_000, 30_000, 77_777, Size - 2];

    [Theory]
    [InlineData("\n", "")]
    [InlineData("\r\n", "")]
    [InlineData("\r", "")]
    [InlineData("\n", "% a comment\n")]
    [InlineData("\n", "\n")]
    [InlineData("\n", "\r")]
    public void Every_entry_arrives(string lineBreak, string filler)
    {
        foreach (var place in Places)
        {
            var matrix = Read(Chain(lineBreak, (k, line) => k == place ? filler + line : line));
            Assert.Equal(2 * (Size - 1), matrix.NonZeros);
            Assert.DoesNotContain(
                matrix.Triplets(),
                entry => Math.Abs(entry.Row - entry.Column) != 1 || entry.Value != Math.Max(entry.Row, entry.Column) + 0.5);
        }
    }

    [Theory]
    [InlineData("\n", "2 1 one", "\"one\"")]
    [InlineData("\r\n", "0 1 1", "a row index")]
    public void A_fault_gets_its_line(string lineBreak, string fault, string cause)
    {
        foreach (var place in Places[1..])
        {
            var error = Assert.Throws<MatrixMarketException>(() => Read(Chain(lineBreak, (k, line) => k < place ? line : fault)));
            Assert.Equal(place + 2, error.Line);
            Assert.Contains(cause, error.Message);
        }
    }

    [Fact]
    public void A_single_entry_across_the_diagonal_is_seen() => Assert.All(Places, place => Assert.Contains(
        "both sides of the diagonal",
        Assert.Throws<MatrixMarketException>(() => Read(Chain("\n", (k, line) => k == place ? "1 3 1" : line))).Message));

    [Fact]
    public void An_entry_after_a_lone_CR_is_counted()
    {
        var file = Chain("\n", (k, line) => k == 30_000 ? line + "\r2 1 1" : line);
        Assert.Equal(Size + 2, Assert.Throws<MatrixMarketException>(() => Read(file)).Line);
    }

    // Entry k, counted from 1, is on line k + 2.
    private static byte[] Chain(string lineBreak, Func<int, string, string> edit) => Encoding.UTF8.GetBytes(string.Join(lineBreak,
    [
        "%%MatrixMarket matrix coordinate real symmetric",
        $"{Size} {Size} {Size - 1}",
        .. Enumerable.Range(1, Size - 1).Select(k => edit(k, $"{k + 1} {k} {k}.5")),
    ]));
}
