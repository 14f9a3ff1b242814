using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// A dense factor of A, or of a sketch of it: a random mix of its rows with far fewer rows, which changes no ‖Av‖ by much
/// (Rokhlin and Tygert, 2008; Avron, Maymounkov and Toledo, 2010).
/// </summary>
internal static class DenseQr
{
    /// <summary>The most columns of a tall matrix, or rows of a wide one. The triangle then takes 128 MB.</summary>
    public const int LargestSize = 4_000;

    /// <summary>The most entries of a matrix that must be copied in full: 1 GB.</summary>
    public const long MostEntries = 1 << 27;

    /// <summary>
    /// The flops of a factorisation that take as long as one entry of A does in a step, which waits for memory.
    /// </summary>
    public const double FlopsOfAnEntry = 30;

    // A sketch has this many layers of n rows, and each row of A goes with a random sign into one row of each layer.
    private const int Layers = 8;

    // The condition number is then about 2, which takes this many plain steps' time to reach working precision.
    private const int StepsWithASketch = 200;

    // Up to here a wide damped matrix is factored above its damping, as a tall one, which needs no decision on its rank.
    private const int MostColumnsToStack = 1_000;

    // Pivoting allows no blocks, and a wide matrix needs it twice.
    private const double FlopsOfPivoting = 30;

    /// <summary>About the time that the factor takes, in flops, for a matrix with this many stored entries.</summary>
    public static double Cost(int rows, int columns, long entries) =>
        Math.Min(rows, columns) > LargestSize ? double.PositiveInfinity
        : rows >= columns ? Math.Min(ExactCost(rows, columns), SketchCost(columns, entries))
        : (long)rows * columns <= MostEntries ? FlopsOfPivoting * rows * rows * columns
        : double.PositiveInfinity;

    public static RightPreconditioner Of(ScaledMatrix matrix, CancellationToken cancellation)
    {
        var (m, n) = (matrix.A.Rows, matrix.A.Columns);
        if (m < n && (matrix.Damping == 0 || n > MostColumnsToStack)) return RowSpaceFactor.OfWide(matrix, cancellation);

        bool sketches = SketchCost(n, matrix.A.Entries) < ExactCost(m, n);
        var triangle = sketches ? OfSketch(matrix, cancellation) : OfRows(matrix, cancellation);
        for (int j = 0; j < n; j++)
        {
            if (matrix.Diagonal(j) > 0) triangle.NextRow()[j] = matrix.Diagonal(j);
        }

        string description = sketches ? "a QR factor of a sketch" : "a QR factor";
        var factor = TriangularFactor.Of(triangle, matrix.Norms, description);

        // The estimate is from above, so a doubtful case is left to pivoting.
        return factor.SmallestSingularValue > 4 * matrix.RankTolerance
            ? factor
            : RowSpaceFactor.OfTriangle(matrix, triangle, description, cancellation);
    }

    private static double ExactCost(int rows, int columns) => 2.0 * rows * columns * columns;

    private static double SketchCost(int columns, long entries) =>
        ExactCost(Layers * columns, columns) + StepsWithASketch * FlopsOfAnEntry * entries;

    private static RowwiseQr OfRows(ScaledMatrix matrix, CancellationToken cancellation)
    {
        var (m, n) = (matrix.A.Rows, matrix.A.Columns);
        return Merge(RowParts.Of(m, (long)n * n / 8, (long)m * n).Map([MethodImpl(Simd.Hot)] (start, end) =>
        {
            var triangle = new RowwiseQr(n);
            for (int i = start; i < end; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                matrix.AddRow(triangle.NextRow(), i);
            }

            return triangle;
        }));
    }

    private static RowwiseQr OfSketch(ScaledMatrix matrix, CancellationToken cancellation)
    {
        var (n, weight) = (matrix.A.Columns, 1 / Math.Sqrt(Layers));
        return Merge(new RowParts(Layers, Count: 2).Map([MethodImpl(Simd.Hot)] (start, end) =>
        {
            var (triangle, sums) = (new RowwiseQr(n), new double[n * n]);
            for (int layer = start; layer < end; layer++)
            {
                Array.Clear(sums);
                for (int i = 0; i < matrix.A.Rows; i++)
                {
                    ulong bits = Hash((ulong)i * Layers + (ulong)layer);
                    matrix.AddRow(sums.AsSpan((int)((bits >> 1) % (uint)n) * n, n), i, sign: (bits & 1) == 0 ? 1 : -1);
                }

                for (int i = 0; i < n; i++)
                {
                    cancellation.ThrowIfCancellationRequested();
                    Spans.AddScaled(triangle.NextRow(), weight, sums.AsSpan(i * n, n));
                }
            }

            return triangle;
        }));
    }

    private static RowwiseQr Merge(RowwiseQr[] parts)
    {
        for (int half = parts.Length / 2; half > 0; half /= 2) Team.Run(half, k => parts[k].Add(parts[k + half]));
        return parts[0];
    }

    // SplitMix64's mixing (Steele, Lea and Flood, 2014). The sketch is a function of the sizes, so every run is the same.
    private static ulong Hash(ulong key)
    {
        ulong z = (key + 1) * 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
