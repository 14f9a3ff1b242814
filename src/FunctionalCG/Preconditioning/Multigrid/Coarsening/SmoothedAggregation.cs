using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>Smoothed aggregation, which keeps the cycle's quality however many levels there are.</summary>
internal sealed class SmoothedAggregation : Coarsening
{
    // In a graph where every node is near every other, smoothing P makes the coarse level the larger one.
    public const double MostFill = 1.25;

    public const double Damping = 1.45;

    // Coarse corrections fall a little short. Longer ones keep a V-cycle positive definite all the same.
    public const double Boost = 1.07;

    private readonly Prolongation padded;
    private readonly Csr<float> p;
    private readonly Csr<float> r;

    public SmoothedAggregation(Grid grid, Aggregation aggregates, double largestEigenvalue)
    {
        padded = new(grid, aggregates, Damping / largestEigenvalue);
        p = padded.ToCsr();
        r = p.Transpose();
    }

    /// <summary>The coarse level, unless it would have too many entries.</summary>
    public Grid? TryCoarsen(Grid grid, CancellationToken cancellation) => Coarsen(grid, MostFill, cancellation);

    public override Grid Coarsen(Grid grid, CancellationToken cancellation) =>
        Coarsen(grid, double.PositiveInfinity, cancellation)!;

    public override Transfer<T> Transfer<T>(Grid fine, Grid coarse)
    {
        var inverse = Array.ConvertAll(fine.Scale, s => 1 / s);
        return new Matrices<T>(
            SparseLayout.For(p, new Scaled<float, T>(Boost, inverse, coarse.Scale), null),
            SparseLayout.For(r, new Scaled<float, T>(Boost, coarse.Scale, inverse), null));
    }

    // A row of PᵀAP is (a row of PᵀA)·P, so AP is never stored.
    private Grid? Coarsen(Grid grid, double mostFill, CancellationToken cancellation)
    {
        var (diagonal, terms) = (new double[r.Rows], new double[r.Rows]);
        var rows = new RowAssembly(r.Rows, 1, () =>
        {
            var (wide, row) = (new Accumulator(grid.Size), new Accumulator(r.Rows));
            return [MethodImpl(Simd.Hot)] (index) =>
            {
                wide.Multiply(r, index, grid.Matrix);
                row.Multiply(wide, padded.Indices, padded.Weights);
                double sum = 0;
                for (int k = r.Starts[index]; k < r.Starts[index + 1]; k++)
                    sum += Math.Abs(r.Values[k]) * grid.Terms[r.Indices[k]];
                (diagonal[index], terms[index]) = (row[index], sum);
                return row;
            };
        });
        return rows.ExpectedEntries > mostFill * grid.Matrix.NonZeros ? null : grid.Coarser(rows, diagonal, terms, cancellation);
    }

    private sealed class Matrices<T>(SparseLayout<T> prolongation, SparseLayout<T> restriction) : Transfer<T> where T : INumber<T>
    {
        public override void Restrict(T[] fine, T[] coarse) => restriction.Multiply(fine, coarse);

        public override Transfer<T> ForColumns(int width) => new ColumnTransfer<T>(prolongation, restriction, width);

        public override void Correct(T[] coarse, T[] fine, T[] spare) =>
            Blocks.For(prolongation.Rows, (start, end) =>
            {
                prolongation.Multiply(coarse, spare, start, end);
                Simd.AddScaled(fine, T.One, spare, fine, start, end);
            }, prolongation.Cost);
    }
}
