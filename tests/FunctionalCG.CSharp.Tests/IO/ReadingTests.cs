using System.Globalization;
using System.Text;
using static FunctionalCG.CSharp.Tests.IO.Files;

namespace FunctionalCG.CSharp.Tests.IO;

public sealed class ReadingTests
{
    private const string Clean = "MM coordinate real symmetric / % café / 2 2 3 / 1 1 4.5 / 2 1 1 / 2 2 3";

    private static readonly Dictionary<string, Func<string, byte[]>> Layouts = new()
    {
        ["CRLF"] = text => Utf8(text.Replace("\n", "\r\n")),
        ["CR"] = text => Utf8(text.Replace("\n", "\r")),
        ["no last newline"] = text => Utf8(text.TrimEnd()),
        ["blank lines"] = text => Utf8("\n" + text.Replace("\n", "\n \n\n")),
        ["tabs"] = text => Utf8(text.Replace(" ", "\t")),
        ["leading and trailing spaces"] = text => Utf8("  " + text.Replace("\n", " \n   ")),
        ["capitals"] = text => Utf8(text.ToUpperInvariant()),
        ["a single %"] = text => Utf8(text[1..]),
        ["comments among the entries"] = text => Utf8(text.Replace("4.5\n", "4.5 % first\n% next\n")),
        ["a long comment"] = text => Utf8(text.Replace("café", new string('x', 500_000))),
        ["UTF-8 with a mark"] = text => Marked(Encoding.UTF8, text),
        ["UTF-16"] = text => Marked(Encoding.Unicode, text),
        ["UTF-16, big-endian"] = text => Marked(Encoding.BigEndianUnicode, text),
        ["UTF-16 without a mark"] = Encoding.Unicode.GetBytes,
        ["UTF-32"] = text => Marked(Encoding.UTF32, text),
        ["Latin-1"] = Encoding.Latin1.GetBytes,
        ["gzip"] = text => Gzip(Utf8(text)),
        ["gzip in two members"] = text => [.. Gzip(Utf8(text[..60])), .. Gzip(Utf8(text[60..]))],
        ["gzip of UTF-16"] = text => Gzip(Marked(Encoding.Unicode, text)),
    };

    public static TheoryData<string> LayoutNames => [.. Layouts.Keys];

    [Theory]
    [InlineData("MM coordinate real general / 2 2 2 / 1 1 2.5D-01 / 2 2 +4.d2", "0.25 0; 0 400")]
    [InlineData("MM coordinate real symmetric / 2 2 3 / 1 1 4 / 2 1 1 / 2 2 3", "4 1; 1 3")]
    [InlineData("MM coordinate real symmetric / 2 2 3 / 1 1 4 / 1 2 1 / 2 2 3", "4 1; 1 3")]
    [InlineData("MM coordinate  real symmetric / 2 2 4 / 1 1 4 / 2 1 1 / 1 2 1 / 2 2 3", "4 1; 1 3")]
    [InlineData("MM coordinate real skew-symmetric / 2 2 2 / 2 1 5 / 1 2 -5", "0 -5; 5 0")]
    [InlineData("MM array real skew-symmetric / 2 2 / 0 / -1 / 0", "0 1; -1 0")]
    [InlineData("MM array real skew-symmetric / 3 3 / 0 / 1 / 2 / 0 / 3 / 0", "0 -1 -2; 1 0 -3; 2 3 0")]
    [InlineData("%%MatrixMarket vector array real / 2 / 1.5 / 2", "1.5; 2")]
    [InlineData("%%MatrixMarket vector coordinate real / 2 2 / 1 1.5 / 2 2", "1.5; 2")]
    [InlineData("MM coordinate real hermitian / 2 2 1 / 2 1 7", "0 7; 7 0")]
    [InlineData("MM coordinate real skew-symmetric / 2 2 1 / 2 1 5", "0 -5; 5 0")]
    [InlineData("MM coordinate pattern symmetric / 2 2 2 / 1 1 / 2 1", "1 1; 1 0")]
    [InlineData("MM array integer symmetric / 3 3 / 4 / 1 / 0 / 3 / 1 / 2", "4 1 0; 1 3 1; 0 1 2")]
    [InlineData("MM array real skew-symmetric / 3 3 / 1 / 2 / 3", "0 -1 -2; 1 0 -3; 2 3 0")]
    [InlineData("MM array real general / 2 3 / 1 / 2 / 3 / 4 / 5 / 6", "1 3 5; 2 4 6")]
    [InlineData("MM coordinate real general / 1 2 3 / 1 2 1 / 1 1 5 / 1 2 .5", "5 1.5")]
    [InlineData("MM coordinate real general / 2 1 1 / 2.000e+00 1.0 -3", "0; -3")]
    [InlineData("MM coordinate real general / 0 0 0", "")]
    [InlineData("MM array real skew-symmetric / 1 1", "0")]
    [InlineData("%%MatrixMarket vector coordinate real general / 3 2 / 3 7 / 1 5", "5; 0; 7")]
    public void Each_kind_of_file_gives_its_matrix(string file, string expected) => Assert.Equal(expected, Show(Read(file)));

    [Theory]
    [MemberData(nameof(LayoutNames))]
    public void Layout_is_harmless(string layout)
    {
        var bytes = Layouts[layout](Text(Clean));
        Assert.Equal("4.5 1; 1 3", Show(Read(bytes)));
        Assert.Equal("4.5 1; 1 3", Show(MatrixMarket.Read(new Trickle(bytes, bytes.Length / 1000 + 1))));
    }

    [Fact]
    public void The_culture_does_not_matter()
    {
        var before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new("") { NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = "." } };
        try
        {
            var matrix = Read("MM array real general / 2 1 / 1.5 / 1.50000000000000000000000001");
            var written = new MemoryStream();
            MatrixMarket.Write(written, matrix);
            Assert.Equal(Bytes("MM coordinate real general / 2 1 2 / 1 1 1.5 / 2 1 1.5"), written.ToArray());
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void Numbers_get_the_bits_of_double_Parse()
    {
        var random = new Random(1);
        string[] edges =
        [
            "0", "-0", "9007199254740993", "9007199254740992.999", "1e23", "8.5e22", "4.9e-324", "2e-324",
            "2.2250738585072011e-308", "1.7976931348623157e308", "18446744073709551616", "9999999999999999999", "0e999",
            "0." + new string('0', 400) + "1e401", "1" + new string('0', 300), "1e-99999999999999999999",
        ];
        var numbers = edges.Concat(Enumerable.Range(0, 200_000).Select(k => k % 2 == 0 ? AnyDigits() : NearATie())).ToArray();
        var file = Bytes($"MM array real general / {numbers.Length} 1 / {string.Join('\n', numbers)}");

        foreach (var (text, value) in numbers.Zip(MatrixMarket.ReadVector(new MemoryStream(file))))
        {
            var expected = double.Parse(text, CultureInfo.InvariantCulture);
            Assert.True(BitConverter.DoubleToInt64Bits(expected) == BitConverter.DoubleToInt64Bits(value), text);
        }

        string AnyDigits()
        {
            var digits = random.GetString("0123456789", random.Next(1, 22));
            return FormattableString.Invariant($"-{digits.Insert(random.Next(digits.Length + 1), ".")}e{random.Next(-330, 285)}");
        }

        // Halfway between two doubles, or one in the last digit away.
        string NearATie()
        {
            var halvings = random.Next(5);
            var tie = (ulong)(random.NextInt64(1L << 53, 1L << 54) | 1) * (ulong)Math.Pow(5, halvings);
            return $"{tie - 1 + (ulong)random.Next(3)}e-{halvings}";
        }
    }

    [Theory]
    [InlineData("MM array real general / 3 1 / 1 / 0 / 3")]
    [InlineData("MM array real general / 1 3 / 1 / 0 / 3")]
    [InlineData("MM coordinate real general / 3 1 3 / 3 1 1 / 1 1 1 / 3 1 2")]
    [InlineData("%%MatrixMarket vector array real general / 3 / 1 / 0 / 3")]
    public void A_column_or_a_row_is_a_vector(string file) =>
        Assert.Equal([1.0, 0, 3], MatrixMarket.ReadVector(new MemoryStream(Bytes(file))).ToArray());

    [Fact]
    public void The_zeros_of_an_array_are_not_stored() =>
        Assert.Equal(2, Read("MM array real general / 2 2 / 1 / 0 / 0 / 1").NonZeros);

    [Theory]
    [InlineData("mm-format")]
    [InlineData("mm-format/permissive")]
    [InlineData("mm-format/symmetry")]
    [InlineData("mm-format/symmetry_array")]
    public void Public_files_are_read_unless_complex(string folder)
    {
        foreach (var path in Public(folder))
        {
            var twin = path.Replace(".mtx", "_general.mtx");
            if (File.ReadLines(path).First().Contains("complex"))
                Assert.Contains("complex numbers", Assert.Throws<MatrixMarketException>(() => MatrixMarket.Read(path)).Message);
            else if (File.Exists(twin))
                Assert.Equal(Show(MatrixMarket.Read(twin)), Show(MatrixMarket.Read(path)));
            else
                Assert.NotEqual(0, MatrixMarket.Read(path).NonZeros);
        }
    }

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static byte[] Marked(Encoding encoding, string text) => [.. encoding.Preamble, .. encoding.GetBytes(text)];
}
