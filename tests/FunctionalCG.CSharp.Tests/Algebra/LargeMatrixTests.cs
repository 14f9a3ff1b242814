namespace FunctionalCG.CSharp.Tests.Algebra;

/// <summary>Sizes that span many blocks and threads, with a few very long rows, against a dictionary.</summary>
public sealed class LargeMatrixTests
{
    private const int Size = 5_000;

    [Fact]
    public void Assembly_adds_duplicates_in_the_order_given()
    {
        var triplets = Triplets(1, 300_000);
        var expected = Summed(triplets);
        var builder = new SparseMatBuilder<double>(Size, Size);
        List<SparseMat<double>> built = [];
        for (int round = 0; round < 3; round++, builder.Clear())
        {
            foreach (var (i, j, value) in triplets) builder.Add(i, j, value);
            built.Add(builder.Build());
        }

        var coo = SparseMat.FromCoo<double>(
            Size, Size, [.. triplets.Select(t => t.Row)],
            [.. triplets.Select(t => t.Column)], [.. triplets.Select(t => t.Value)]);
        var atOnce = SparseMat.FromTriplets(Size, Size, triplets);
        Assert.All([.. built, coo, atOnce], a => Assert.True(expected.SequenceEqual(a.Triplets())));
        Assert.All(built, a => Assert.True(SharePattern(built[0], a)));
    }

    [Fact]
    public void Sums_products_and_submatrices()
    {
        var a = SparseMat.FromTriplets(Size, Size, Triplets(2, 30_000));
        var b = SparseMat.FromTriplets(Size, Size, Triplets(3, 30_000));
        var rowsOfB = b.Triplets().ToLookup(entry => entry.Row);
        var terms = a.Triplets().SelectMany(x => rowsOfB[x.Column].Select(y => (x.Row, y.Column, x.Value * y.Value)));
        var mirrored = a.Triplets().Select(x => (Size - 1 - x.Row, Size - 1 - x.Column, x.Value));
        var backwards = Enumerable.Range(0, Size).Reverse();

        Assert.True(Summed(a.Triplets().Concat(b.Triplets())).SequenceEqual((a + b).Triplets()));
        Assert.True(Summed(terms).SequenceEqual((a * b).Triplets()));
        Assert.True(Summed(mirrored).SequenceEqual(a.Submatrix(backwards, backwards).Triplets()));
    }

    [Fact]
    public void A_sum_shares_the_pattern_of_a_term_that_covers_it()
    {
        var k = SparseMat.FromTriplets(Size, Size, Triplets(4, 30_000)) + SparseMat.Identity(Size);
        var equal = SparseMat.FromTriplets(Size, Size, k.Triplets());
        var lumped = SparseMat.Diagonal(Vec.Ones(Size));

        Assert.False(SharePattern(k, equal));
        Assert.All([lumped + 0.1 * k, k - 2.0 * lumped, k + equal, k - k, k / 3, -k], a => Assert.True(SharePattern(k, a)));
    }

    [Fact]
    public void A_product_that_no_array_holds_is_refused()
    {
        var column = SparseMat.FromTriplets(100_000, 1, Enumerable.Range(0, 100_000).Select(i => (i, 0, 1.0)));
        var refusal = Assert.Throws<ArgumentException>(() => column * column.Transpose());
        Assert.Contains("100000 × 100000", refusal.Message, StringComparison.Ordinal);
        Assert.Equal(100_000 * Vec.Ones(100_000), LinearOperator.Product(column, column.Transpose()) * Vec.Ones(100_000));
    }

    private static bool SharePattern(SparseMat<double> a, SparseMat<double> b) =>
        a.AsCsr().ColumnIndices == b.AsCsr().ColumnIndices && a.AsCsr().RowStarts == b.AsCsr().RowStarts;

    private static (int Row, int Column, double Value)[] Triplets(int seed, int count)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(_ => random.Next(Size)).Select(i => random.Next(10) == 0
            ? (1_000 * random.Next(5), i, random.NextDouble())
            : (i, (i + random.Next(40)) % Size, random.NextDouble()))];
    }

    private static (int, int, double)[] Summed(IEnumerable<(int Row, int Column, double Value)> triplets)
    {
        Dictionary<(int Row, int Column), double> sums = [];
        foreach (var (i, j, value) in triplets) sums[(i, j)] = sums.GetValueOrDefault((i, j)) + value;
        return [.. sums.Select(sum => (sum.Key.Row, sum.Key.Column, sum.Value)).Order()];
    }
}
