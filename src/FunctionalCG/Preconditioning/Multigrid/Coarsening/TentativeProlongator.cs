using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// B = P₀R, aggregate by aggregate, with orthonormal columns in P₀ and R upper triangular. R is the next level's B. Where a
/// column depends on the others, as a rotation does on nodes in a line, its coarse unknown is left out.
/// </summary>
internal sealed class TentativeProlongator
{
    // A column depends on the others if less than this share of its square is new: rounding in BᵀB is not far below.
    private const double Independent = 1e-12;

    public TentativeProlongator(BlockGrid grid, Aggregation aggregates, Modes modes)
    {
        int k = modes.Count, length = checked(aggregates.Count * k * k + 1);
        (Aggregates, Fine, Coarse, InverseOfR) = (aggregates, modes, new(new double[length], k), new double[length]);
        var (starts, nodes) = aggregates.Members();
        Blocks.ForRanges(aggregates.Count, (start, end) =>
        {
            for (int a = start; a < end; a++)
            {
                var r = Coarse.Values.AsSpan(a * k * k, k * k);
                AddGram(grid, nodes.AsSpan(starts[a]..starts[a + 1]), r);
                Factor(r, InverseOfR.AsSpan(a * k * k, k * k), k);
            }
        }, modes.Values.Length / Math.Max(aggregates.Count, 1) * k);
    }

    public Aggregation Aggregates { get; }

    public Modes Fine { get; }

    public Modes Coarse { get; }

    /// <summary>R⁻¹ of each aggregate in turn, by rows, with zeros for what was left out.</summary>
    public double[] InverseOfR { get; }

    /// <summary>Adds a row of B, with its weight, to the upper triangle of BᵀB.</summary>
    [MethodImpl(Simd.Hot)]
    public static void AddToGram(ReadOnlySpan<double> row, double weight, Span<double> gram)
    {
        for (int p = 0; p < row.Length; p++)
        {
            double factor = weight * row[p];
            if (factor == 0) continue;
            var sums = gram.Slice(p * row.Length, row.Length);
            for (int q = p; q < row.Length; q++) sums[q] += factor * row[q];
        }
    }

    /// <summary>Turns the upper triangle of BᵀB into its Cholesky factor R, and writes R⁻¹.</summary>
    [MethodImpl(Simd.Hot)]
    public static void Factor(Span<double> r, Span<double> inverse, int k)
    {
        for (int j = 0; j < k; j++)
        {
            double square = r[j * k + j], pivot = square;
            for (int i = 0; i < j; i++)
            {
                double entry = r[i * k + j];
                for (int p = 0; p < i; p++) entry -= r[p * k + i] * r[p * k + j];
                r[i * k + j] = entry *= inverse[i * k + i];
                pivot -= entry * entry;
            }

            double length = r[j * k + j] = pivot > Independent * square ? Math.Sqrt(pivot) : 0;
            if (length == 0) continue;
            inverse[j * k + j] = 1 / length;
            for (int i = 0; i < j; i++)
            {
                double sum = 0;
                for (int p = i; p < j; p++) sum += inverse[i * k + p] * r[p * k + j];
                inverse[i * k + j] = -sum / length;
            }
        }
    }

    [MethodImpl(Simd.Hot)]
    private void AddGram(BlockGrid grid, ReadOnlySpan<int> nodes, Span<double> gram)
    {
        int k = Fine.Count, size = grid.Half.Size, width = grid.Half.Width, each = grid.BlocksPerNode;
        foreach (int node in nodes)
        {
            for (int i = node * each; i < (node + 1) * each; i++)
            {
                for (int r = 0; r < size; r++)
                    AddToGram(Fine.Values.AsSpan((i * size + r) * k, k), grid.Weights?[i * width + r] ?? 1, gram);
            }
        }
    }
}
