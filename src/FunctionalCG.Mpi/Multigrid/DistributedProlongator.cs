using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;
using FunctionalCG.Preconditioning;

namespace FunctionalCG.Mpi;

/// <summary>This rank's rows of P. Its ghosts are the coarse unknowns that those reach on other ranks.</summary>
internal sealed class DistributedProlongator
{
    private readonly double boost;

    /// <param name="fine">The level that it leads to.</param>
    /// <param name="rows">The rows.</param>
    /// <param name="columns">Their numbering.</param>
    /// <param name="boost">The factor on each of P and Pᵀ in the cycle.</param>
    /// <param name="isOrthonormal">
    /// Whether the tentative columns have length 1, weighted by the finest diagonal times the unit.
    /// </param>
    [MethodImpl(Simd.Hot)]
    public DistributedProlongator(DistributedGrid fine, Csr<double> rows, Columns columns, double boost, bool isOrthonormal)
    {
        (Rows, Transpose, Columns, Exchange, this.boost) =
            (rows, rows.Transpose(), columns, new(fine.Communicator, columns), boost);
        CoarseTerms = new double[columns.Count];
        if (isOrthonormal)
        {
            Array.Fill(CoarseTerms, 1 / fine.Local.Unit);
            return;
        }

        for (int i = 0; i < rows.Rows; i++)
        {
            for (int k = rows.Starts[i]; k < rows.Starts[i + 1]; k++)
                CoarseTerms[rows.Indices[k]] += Math.Abs(rows.Values[k]) * fine.Local.Terms[i];
        }

        Exchange.Accumulate(CoarseTerms);
    }

    public Csr<double> Rows { get; }

    public Csr<double> Transpose { get; }

    public Columns Columns { get; }

    public GhostExchange Exchange { get; }

    /// <summary>The coarse level's <see cref="Grid.Terms"/>.</summary>
    public double[] CoarseTerms { get; }

    /// <summary>P between the two scaled levels, S⁻¹PS′.</summary>
    public Transfer<float> Transfer(Grid fine, Grid coarse)
    {
        var (inverse, scale) = (Array.ConvertAll(fine.Scale, s => 1 / s), Exchange.WithGhosts<float>(coarse.Scale));
        return new Matrices(
            SparseLayout.For(Rows, new Scaled<double, float>(boost, inverse, scale), null),
            SparseLayout.For(Transpose, new Scaled<double, float>(boost, scale, inverse), null),
            Exchange);
    }

    private sealed class Matrices(SparseLayout<float> prolongation, SparseLayout<float> restriction, GhostExchange exchange)
        : Transfer<float>
    {
        private readonly float[] withGhosts = new float[exchange.Length];

        public override void Restrict(float[] fine, float[] coarse)
        {
            restriction.Multiply(fine, withGhosts);
            exchange.Accumulate(withGhosts);
            withGhosts.AsSpan(0, coarse.Length).CopyTo(coarse);
        }

        public override void Correct(float[] coarse, float[] fine, float[] spare)
        {
            coarse.CopyTo(withGhosts, 0);
            exchange.Fetch(withGhosts);
            Blocks.For(prolongation.Rows, (start, end) =>
            {
                prolongation.Multiply(withGhosts, spare, start, end);
                Simd.AddScaled(fine, 1, spare, fine, start, end);
            }, prolongation.Cost);
        }
    }
}
