using System.IO.Compression;
using System.Text;

namespace FunctionalCG.Mpi.Tests;

/// <summary>Files that the ranks read in shares, against the same read by one process.</summary>
internal sealed class FileChecks(MpiJob job, string folder)
{
    private const string General = "%%MatrixMarket matrix coordinate real general\n";
    private const string Symmetric = "%%MatrixMarket matrix coordinate real symmetric\n";

    private static readonly SparseMat<double> Whole = Model.Lopsided(100).Whole();

    public void Each_form_of_file_gives_the_matrix_and_the_blocks_of_its_rows()
    {
        var shuffled = Whole.Triplets().OrderBy(t => Math.Sin(t.Row + 1000.0 * t.Column)).ToArray();
        string[] texts =
        [
            Text(General, Whole.Triplets()),
            Text(General, shuffled),
            Text(Symmetric, shuffled.Where(t => t.Row >= t.Column)),
            Text(Symmetric, shuffled.Where(t => t.Row <= t.Column)),
            Text(Symmetric + $"%{new string('-', 100_000)}\n", Whole.Triplets().Where(t => t.Row >= t.Column)),
            Written(stream => MatrixMarket.Write(stream, DenseMat.Of(Whole.ToArray()))),
            Written(stream => MatrixMarket.Write(stream, DenseMat.Of(Whole.ToArray()), MatrixMarketSymmetry.Symmetric)),
        ];
        var blocks = DistributedMat.FromRows(job, Whole.Rows, i =>
            Whole.Triplets().Where(t => t.Row == i).Select(t => ((long)t.Column, t.Value)));
        foreach (byte[] content in texts.SelectMany(Encodings))
        {
            var a = DistributedMat.Read(job, Shared(content));
            MatrixChecks.AssertSame(Whole, a);
            Assert.Equal((blocks.FirstRow, blocks.Rows), (a.FirstRow, a.Rows));
        }
    }

    public void Odd_files_are_read_as_in_one_process()
    {
        string[] texts =
        [
            General + "0 0 0",
            General + "3 3 0\n",
            General + "1 1 1\n1 1 7",
            Text(Symmetric, Whole.Triplets()),
            "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 3\n",
            "%%MatrixMarket matrix coordinate real skew-symmetric\n3 3 2\n2 1 4\n3 1 5\n",
            "%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n2\n3\n",
            "%%MatrixMarket matrix array real skew-symmetric\n3 3\n0\n1\n2\n0\n3\n0\n",

            // Duplicates in different shares add up in the file's order.
            General + "2 2 6\n2 2 1\n1 1 1\n2 2 1e16\n1 1 1e16\n2 2 -1e16\n1 1 -1e16\n",
        ];
        foreach (string path in texts.SelectMany(Encodings).Select(Shared))
            MatrixChecks.AssertSame(MatrixMarket.Read(path), DistributedMat.Read(job, path));
    }

    public void A_long_file_takes_several_rounds()
    {
        const int Size = 1_000;
        int count = 140_000 * (job.Ranks + 1);
        string lines = string.Concat(Enumerable.Range(0, Size).Select(i => $"{i + 1} {7 * i % Size + 1} 1\n"));
        string path = Shared(
            Encoding.ASCII.GetBytes($"{General}{Size} {Size} {count}\n{new StringBuilder().Insert(0, lines, count / Size)}"));
        var expected =
            SparseMat.FromTriplets(Size, Size, Enumerable.Range(0, Size).Select(i => (i, 7 * i % Size, (double)count / Size)));
        MatrixChecks.AssertSame(expected, DistributedMat.Read(job, path));
    }

    public void Ranks_may_have_copies_that_differ_in_form()
    {
        string path = Path.Combine(folder, $"copy{job.Rank}");
        File.WriteAllBytes(path, Encodings(Text(General, Whole.Triplets())).ElementAt(job.Rank));
        MatrixChecks.AssertSame(Whole, DistributedMat.Read(job, path));
    }

    public void Every_rank_gets_the_error_of_one_process()
    {
        string good = Text(General, Whole.Triplets());
        string[] texts =
        [
            good + "1 1 1\n",
            good[..good.LastIndexOf("100 100 ", StringComparison.Ordinal)],
            good.Replace("\n99 99 ", "\n99 101 ", StringComparison.Ordinal),
            good.Replace(
                "\n99 99 ", "\nx 99 ", StringComparison.Ordinal).Replace("\n40 40 ", "\n40 y ", StringComparison.Ordinal),
            Symmetric + "2 2 2\n2 1 1\n1 2 5\n",
            "%%MatrixMarket matrix array real general\n2 2\n1\n2\n3\nfour\n",
            "%%MatrixMarket matrix coordinate complex hermitian\n1 1 1\n1 1 1 0\n",
        ];
        foreach (string path in texts.SelectMany(Encodings).Append(Gzip(good)[..^4]).Select(Shared))
        {
            var alone = Assert.Throws<MatrixMarketException>(() => MatrixMarket.Read(path));
            var error = Assert.Throws<MatrixMarketException>(() => DistributedMat.Read(job, path));
            Assert.Equal(alone.Line, error.Line);
            Assert.Equal(alone.Message.Split("entry (")[0], error.Message.Split("entry (")[0]);
        }
    }

    public void A_triangle_may_stand_for_the_whole()
    {
        foreach (var entries in new[] { Whole.Triplets().Where(t => t.Row <= t.Column), Whole.Triplets() })
            MatrixChecks.AssertSame(
                -Whole, DistributedMat.Read(job, Shared(Text(General, entries)), isTriangle: true, factor: -1));
        string lopsided = Shared(General + "2 2 2\n2 1 1\n1 2 5\n");
        Assert.Contains(
            "they disagree", Assert.Throws<ArgumentException>(() => DistributedMat.Read(job, lopsided, true, 1)).Message);
    }

    public void A_long_vector_is_written_and_read_back_to_the_bit()
    {
        var a = DistributedMat.FromTriplets<double>(job, 70_000L * job.Rank, 70_000, []);
        var x = DistributedVec.Generate(a, i => 1 / (i + 3.0));
        string path = Path.Combine(folder, "x.mtx");
        DistributedVec.Write(a, path, x);
        Assert.True(x == DistributedVec.Read(a, path));
        Assert.Throws<MatrixMarketException>(() => DistributedVec.Read(Model.Diagonal(1, 2).On(job), path));
    }

    public void Vectors_may_be_rows_or_columns_of_any_form()
    {
        var a = Model.Diagonal(1, 1, 1).On(job);
        Vec<double> Part(params double[] whole) => DistributedVec.Generate(a, i => whole[i]);
        Assert.True(Part(4, 0, 6) == DistributedVec.Read(a, Shared(General + "1 3 3\n1 3 5\n1 1 4\n1 3 1\n")));
        Assert.Equal(
            [Part(1, 0, 2), Part(0, 0, 0), Part(2, 0, 0)],
            DistributedVec.ReadColumns(a, Shared(Symmetric + "3 3 2\n1 1 1\n3 1 2\n"), null));
    }

    private static string Text(string banner, IEnumerable<(int Row, int Column, double Value)> entries) =>
        $"{banner}100 100 {entries.Count()}\n" + string.Concat(entries.Select(t => $"{t.Row + 1} {t.Column + 1} {t.Value:R}\n"));

    private static string Written(Action<Stream> write)
    {
        var stream = new MemoryStream();
        write(stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    private static IEnumerable<byte[]> Encodings(string text) =>
    [
        Encoding.UTF8.GetBytes(text),
        Encoding.UTF8.GetBytes('\uFEFF' + text.Replace("\n", "\r\n% a comment\r\n\r\n", StringComparison.Ordinal)),
        Encoding.UTF8.GetBytes(text.Replace('\n', '\r')),
        Encoding.Unicode.GetBytes('\uFEFF' + text),
        Gzip(text),
    ];

    private static byte[] Gzip(string text)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest)) gzip.Write(Encoding.UTF8.GetBytes(text));
        return packed.ToArray();
    }

    private string Shared(string text) => Shared(Encoding.UTF8.GetBytes(text));

    private string Shared(byte[] content)
    {
        string path = Path.Combine(folder, "shared.mtx");
        job.Communicator.Barrier();
        if (job.Rank == 0) File.WriteAllBytes(path, content);
        job.Communicator.Barrier();
        return path;
    }
}
