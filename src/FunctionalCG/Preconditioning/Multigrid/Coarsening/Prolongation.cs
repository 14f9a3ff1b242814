using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// P = (I − ωD⁻¹A)P₀, where P₀ copies an aggregate's value to its nodes (smoothed aggregation, after Vaněk, Mandel and
/// Brezina). A row keeps only its few largest weights, rescaled to the same sum, so that neither weak couplings nor
/// dense rows fill in the coarse matrix.
/// </summary>
internal sealed class Prolongation
{
    /// <summary>The places in each row. Unused ones hold a weight of zero, so that loops over them do not branch.</summary>
    public const int Width = Accumulator.Batch;

    private const double Negligible = 0.05;

    private readonly int[] starts;

    public Prolongation(Grid grid, Aggregation aggregates, double omega)
    {
        (Rows, Columns) = (grid.Size, aggregates.Count);
        (Indices, Weights) = (Buffers.Uninitialized<int>(checked(Width * Rows)), Buffers.Uninitialized<float>(Width * Rows));
        starts = Buffers.Uninitialized<int>(Rows + 1);
        var accumulators = new Pool<double[]>(() => new double[Columns + 1]);
        Blocks.For(Rows, (start, end) =>
        {
            var sums = accumulators.Take();
            Smooth(grid, aggregates.Of, omega, sums, start, end);
            accumulators.Return(sums);
        }, 4 * grid.Matrix.Cost);
        starts[0] = 0;
        Csr.Accumulate(starts);
    }

    public int Rows { get; }

    public int Columns { get; }

    public int[] Indices { get; }

    public float[] Weights { get; }

    /// <summary>P as a sparse matrix.</summary>
    public Csr<float> ToCsr()
    {
        var (indices, values) = (Buffers.Uninitialized<int>(starts[Rows]), Buffers.Uninitialized<float>(starts[Rows]));
        Blocks.For(Rows, [MethodImpl(Simd.Hot)] (start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                for (int k = starts[i], place = Width * i; k < starts[i + 1]; k++, place++)
                    (indices[k], values[k]) = (Indices[place], Weights[place]);
            }
        }, Width);
        return new(Rows, Columns, starts, indices, values);
    }

    // sums gathers the weight of each aggregate, and is zero between rows. Its last place takes nodes without one.
    [MethodImpl(Simd.Hot)]
    private void Smooth(Grid grid, int[] of, double omega, double[] sums, int start, int end)
    {
        var (rowStarts, columns, values) = (grid.Matrix.Starts, grid.Matrix.Indices, grid.Matrix.Values);
        var (indices, weights) = (Indices, Weights);
        for (int i = start; i < end; i++)
        {
            int first = rowStarts[i], last = rowStarts[i + 1], own = of[i], place = Width * i, count = 0;
            double factor = -omega * grid.Unit * grid.Scale[i] * grid.Scale[i], total = 0, kept = 0;
            if (own < Columns)
            {
                sums[own] = 1;
                for (int k = first; k < last; k++) sums[of[columns[k]]] += factor * values[k];
                (sums[Columns], total) = (0, sums[own]);
                (indices[place], weights[place], sums[own], count) = (own, (float)double.MaxNative(total, Negligible), 0, 1);
                for (int k = first; k < last; k++)
                {
                    int aggregate = of[columns[k]];
                    double weight = sums[aggregate];
                    (total, sums[aggregate]) = (total + weight, 0);
                    if (weight < Negligible) continue;
                    int slot = count < Width ? place + count++ : Lightest(weights, place, weight);
                    if (slot >= 0) (indices[slot], weights[slot]) = (aggregate, (float)weight);
                }
            }

            for (int k = count; k < Width; k++) (indices[place + k], weights[place + k]) = (Columns + k, 0);
            for (int k = 0; k < Width; k++) kept += weights[place + k];
            double rescale = count == 0 ? 0 : total / kept;
            for (int k = 0; k < Width; k++) weights[place + k] = (float)(weights[place + k] * rescale);
            starts[i + 1] = count;
        }
    }

    // The place of the row's least weight if that is below the newcomer, or −1. The node's own aggregate always stays.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Lightest(float[] weights, int place, double newcomer)
    {
        int lightest = place + 1;
        for (int k = place + 2; k < place + Width; k++) lightest = weights[k] < weights[lightest] ? k : lightest;
        return weights[lightest] < newcomer ? lightest : -1;
    }
}
