using System.Numerics;

namespace FunctionalCG.Kernels;

/// <summary>
/// A large matrix in blocks, in an internal numbering, and as one triangle if it is symmetric to the last bit. Blocks of 3 × 3
/// need a ninth of the indices, and a triangle half of everything. Unlike a <see cref="SparseLayout{T}"/>, it adds up a row
/// in an order of its own, which depends on the matrix alone.
/// </summary>
internal sealed class BlockLayout<T> where T : INumber<T>
{
    // Smaller matrices stay in cache, where bytes matter little. Blocks also save work, so they pay sooner than single entries.
    private const int FewestEntries = 100_000, FewestSingleEntries = 400_000;

    // Blocks may hold this many numbers for each entry of the matrix. Regular grids drop a third of them as zeros.
    private const double MostFill = 1.8;

    // Shorter rows of single entries are faster in slices, whose loops have one length.
    private const int LongRow = 24;

    // A graph with fewer is so well connected that no order makes it a band.
    private const int FewestStripes = 8;

    private readonly BlockCsr<T> blocks;
    private readonly Pool<(T[] X, T[] Y)> vectors;

    private BlockLayout(BlockPattern pattern, BlockTriangle<T>? triangle, BlockCsr<T> blocks)
    {
        (Pattern, Triangle, this.blocks) = (pattern, triangle, blocks);
        int length = pattern.Numbering.Length;
        vectors = new(() => (Buffers.Uninitialized<T>(length), Buffers.Uninitialized<T>(length)));
    }

    public BlockPattern Pattern { get; }

    /// <summary>Whether the matrix has one unknown a node.</summary>
    public bool IsScalar => Pattern.BlockSize == 1;

    /// <summary>The matrix, if it is symmetric.</summary>
    public BlockTriangle<T>? Triangle { get; }

    /// <summary>The memory that a product reads from the matrix.</summary>
    public long Bytes => blocks.Bytes;

    /// <summary>The layout, where it is faster than any by rows.</summary>
    /// <param name="a">The matrix, with sorted rows.</param>
    /// <param name="isSymmetric">Whether it equals its transpose exactly; asked only when that would help.</param>
    public static BlockLayout<T>? TryBuild(Csr<T> a, Func<bool> isSymmetric)
    {
        if (a.NonZeros < FewestEntries || a.NonZeros > Array.MaxLength / 2 || a.Rows != a.Columns || !Simd.Knows<T>())
            return null;
        if (NodeFinder.Find(a) is { } nodes)
        {
            var pattern = BlockPattern.Of(a, nodes);
            return pattern.Entries <= MostFill * a.NonZeros ? Of(a, pattern, isSymmetric()) : null;
        }

        // With one unknown a node, long rows gain by the triangle, and rows in no order by the new one.
        if (a.NonZeros < FewestSingleEntries) return null;
        var sample = RowSample.Of(a);
        bool isLong = a.Cost > LongRow && !sample.IsStencil && isSymmetric();
        if (sample.HasHubs || !(isLong || sample.IsScattered)) return null;
        var scalar = BlockPattern.Of(a, Nodes.Adjacent(1, a.Rows));
        return scalar.Stripes.Count >= FewestStripes ? Of(a, scalar, isLong) : null;
    }

    public static BlockLayout<T> Of(Csr<T> a, BlockPattern pattern, bool asTriangle) =>
        asTriangle && pattern.Triangle<T, T>(a) is var triangle
            ? new(pattern, triangle, triangle.Half)
            : new(pattern, null, pattern.Whole(a));

    /// <summary>The whole matrix in the internal numbering, if its blocks are single entries.</summary>
    public Csr<T> Reordered(Csr<T> a) =>
        Triangle is null ? new(a.Rows, a.Rows, blocks.Starts, blocks.Indices, blocks.Values) : Pattern.Numbering.Import(a);

    /// <summary>The layout of a matrix with the same pattern.</summary>
    public BlockLayout<T>? WithValues(Csr<T> a, Func<bool> isSymmetric)
    {
        if (Triangle is null) return Of(a, Pattern, !IsScalar && isSymmetric());
        if (!isSymmetric()) return TryBuild(a, isSymmetric);
        var triangle = Pattern.Triangle(a, blocks);
        return new(Pattern, triangle, triangle.Half);
    }

    /// <summary>y = Ax. Adds up what <paramref name="body"/> returns for each block of y, once that is written.</summary>
    public Sums<T> Multiply(T[] x, T[] y, Func<int, int, Sums<T>>? body = null)
    {
        var (numbering, (inner, product)) = (Pattern.Numbering, vectors.Take());
        Blocks.For(numbering.Length, (start, end) => numbering.Import(x, inner, start, end), 2);
        if (Triangle is null) blocks.Multiply(inner, product);
        else Triangle.Multiply(inner, product);
        var sums = Blocks.Sum<T>(numbering.PlaceOf.Length, (start, end) =>
        {
            numbering.Export(product, y, start, end);
            return body?.Invoke(start, end) ?? default;
        }, 2);
        vectors.Return((inner, product));
        return sums;
    }
}
