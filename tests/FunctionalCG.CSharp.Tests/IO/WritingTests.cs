using System.Text;
using static FunctionalCG.CSharp.Tests.IO.Files;

namespace FunctionalCG.CSharp.Tests.IO;

public sealed class WritingTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    public static MatrixTheoryData<MatrixMarketSymmetry, MatrixMarketField> Kinds =>
        new(Enum.GetValues<MatrixMarketSymmetry>(), Enum.GetValues<MatrixMarketField>());

    public void Dispose() => folder.Delete(recursive: true);

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_matrix_reads_back_to_the_same_bits(MatrixMarketSymmetry symmetry, MatrixMarketField field)
    {
        var random = new Random(2);
        for (var trial = 0; trial < 100; trial++)
        {
            var entries = AnyMatrix(random, symmetry, field);
            var (sparse, dense) = (new MemoryStream(), new MemoryStream());
            MatrixMarket.Write(sparse, SparseMat.Of(entries), symmetry, field);
            Assert.Equal(SparseMat.Of(entries).Triplets(), Read(sparse.ToArray()).Triplets());
            if (field == MatrixMarketField.Pattern)
                continue;

            MatrixMarket.Write(dense, DenseMat.Of(entries), symmetry, field);
            Assert.Equal(entries, Read(dense.ToArray()).ToArray());
        }
    }

    [Fact]
    public void A_vector_object_has_the_form_that_MathNet_reads()
    {
        var file = new MemoryStream();
        MatrixMarket.WriteVectorObject(file, Vec.Of(1.5, -2e-30));
        Assert.Equal(Bytes("%%MatrixMarket vector array real general / 2 / 1.5 / -2E-30"), file.ToArray());
        Assert.Equal([1.5, -2e-30], MatrixMarket.ReadVector(new MemoryStream(file.ToArray())));
    }

    [Theory]
    [InlineData("x.mtx", (byte)'%')]
    [InlineData("x.mtx.gz", (byte)0x1F)]
    public void A_vector_reads_back_to_the_same_bits(string name, byte firstByte)
    {
        var random = new Random(3);
        double[] items = [-0.0, 0, double.Epsilon, double.MaxValue, .. Enumerable.Range(0, 9999).Select(_ => AnyDouble(random))];
        var path = Path.Combine(folder.FullName, name);
        MatrixMarket.Write(path, Vec.Of(items));

        Assert.Equal(firstByte, File.ReadAllBytes(path)[0]);
        Assert.Equal(
            items.Select(BitConverter.DoubleToInt64Bits), MatrixMarket.ReadVector(path).Select(BitConverter.DoubleToInt64Bits));
        Assert.Single(folder.GetFiles());
    }

    [Fact]
    public void A_symmetric_file_holds_the_lower_triangle()
    {
        var file = new MemoryStream();
        MatrixMarket.Write(file, SparseMat.Of(new[,] { { 4, 0.1 }, { 0.1, 3 } }), MatrixMarketSymmetry.Symmetric);
        Assert.Equal(
            Text("MM coordinate real symmetric / 2 2 3 / 1 1 4 / 2 1 0.1 / 2 2 3"), Encoding.ASCII.GetString(file.ToArray()));
    }

    [Fact]
    public void What_a_file_would_lose_is_refused_and_the_old_file_stays()
    {
        var path = Path.Combine(folder.FullName, "a.mtx");
        File.WriteAllText(path, "old");
        var matrix = SparseMat.Of(new[,] { { 1, 0.5 }, { 0, 1 } });

        Assert.Contains("(1,2)", Refusal(() => MatrixMarket.Write(path, matrix, MatrixMarketSymmetry.Symmetric)));
        Assert.Contains("(1,1)", Refusal(() => MatrixMarket.Write(path, matrix, MatrixMarketSymmetry.SkewSymmetric)));
        Assert.Contains("0.5", Refusal(() => MatrixMarket.Write(path, matrix, field: MatrixMarketField.Integer)));
        Assert.Contains("row 2", Refusal(() => MatrixMarket.Write(path, Vec.Of(1, double.NaN))));
        Assert.Equal("old", File.ReadAllText(Assert.Single(folder.GetFiles()).FullName));

        static string Refusal(Action write) => Assert.Throws<ArgumentException>(write).Message;
    }

    [Fact]
    public void A_link_stays_a_link()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Links need privileges on Windows.");
        var (target, link) = (Path.Combine(folder.FullName, "target"), Path.Combine(folder.FullName, "link"));
        File.WriteAllText(target, "old");
        File.CreateSymbolicLink(link, target);
        MatrixMarket.Write(link, Vec.Of(7.0));

        Assert.Equal(target, new FileInfo(link).LinkTarget);
        Assert.Equal(Vec.Of(7.0), MatrixMarket.ReadVector(target));
    }

    private static double AnyDouble(Random random)
    {
        var value = BitConverter.Int64BitsToDouble(random.NextInt64(long.MinValue, long.MaxValue));
        return double.IsFinite(value) ? value : 1;
    }

    private static double[,] AnyMatrix(Random random, MatrixMarketSymmetry symmetry, MatrixMarketField field)
    {
        var rows = random.Next(12);
        var entries = new double[rows, symmetry == MatrixMarketSymmetry.General ? random.Next(12) : rows];
        var sign = symmetry == MatrixMarketSymmetry.SkewSymmetric ? -1 : 1;
        for (var k = 0; k < entries.Length / 2; k++)
        {
            var (row, column) = (random.Next(rows), random.Next(entries.GetLength(1)));
            var value = field switch
            {
                MatrixMarketField.Real => AnyDouble(random),
                MatrixMarketField.Integer => Math.Ceiling(Math.Abs(AnyDouble(random))),
                _ => row < column ? sign : 1,
            };
            if (sign < 0 && row == column)
                continue;

            entries[row, column] = value;
            if (symmetry != MatrixMarketSymmetry.General)
                entries[column, row] = sign * value;
        }

        return entries;
    }
}
