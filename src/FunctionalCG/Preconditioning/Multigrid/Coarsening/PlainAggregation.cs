using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// P copies an aggregate's value to its nodes. It costs a fraction of a smoothed P to set up, store and apply. Its steps
/// overstate a smooth vector's energy by about 2, which a longer correction makes up for.
/// </summary>
internal sealed class PlainAggregation : Coarsening
{
    private readonly int count;
    private readonly int[] of;
    private readonly int[] starts;
    private readonly int[] members;
    private readonly double boost;

    /// <summary>Its corrections are <paramref name="boost"/> times Galerkin's.</summary>
    public PlainAggregation(Aggregation aggregates, double boost) =>
        ((of, count), (starts, members), this.boost) = (aggregates, aggregates.Members(), boost);

    public override Grid Coarsen(Grid grid, CancellationToken cancellation)
    {
        var (diagonal, terms) = (Buffers.Uninitialized<double>(count), Buffers.Uninitialized<double>(count));
        var rows = new RowAssembly(count, 1, () =>
        {
            var row = new Accumulator(count);
            return [MethodImpl(Simd.Hot)] (index) =>
            {
                var nodes = Members(index);
                row.Merge(nodes, grid.Matrix, of);
                double sum = 0;
                foreach (int i in nodes) sum += grid.Terms[i];
                (diagonal[index], terms[index]) = (row[index], sum);
                return row;
            };
        });
        return grid.Coarser(rows, diagonal, terms, cancellation);
    }

    public override Transfer<T> Transfer<T>(Grid fine, Grid coarse)
    {
        var (weights, factor) = (Buffers.Uninitialized<float>(of.Length), (float)Math.Sqrt(boost));
        Blocks.For(of.Length, [MethodImpl(Simd.Hot)] (start, end) =>
        {
            for (int i = start; i < end; i++) weights[i] = of[i] < count ? factor * coarse.Scale[of[i]] / fine.Scale[i] : 0;
        });
        return new Copying<T>(this, weights);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<int> Members(int aggregate) => members.AsSpan(starts[aggregate]..starts[aggregate + 1]);

    private sealed class Copying<T>(PlainAggregation p, float[] weights) : Transfer<T> where T : INumber<T>
    {
        public override void Restrict(T[] fine, T[] coarse) =>
            Blocks.For(p.count, (start, end) => Restrict(fine, coarse, start, end), p.of.Length / p.count);

        public override void Correct(T[] coarse, T[] fine, T[] spare) =>
            Blocks.For(p.of.Length, (start, end) => Correct(coarse, fine, start, end), 2);

        public override Transfer<T> ForColumns(int width)
        {
            var restriction =
                new Csr<T>(p.count, p.of.Length, p.starts, p.members, Array.ConvertAll(p.members, i => Real.From<T>(weights[i])));
            return new ColumnTransfer<T>(restriction.Transpose(), restriction, width);
        }

        [MethodImpl(Simd.Hot)]
        private void Restrict(T[] fine, T[] coarse, int start, int end)
        {
            var w = weights;
            for (int aggregate = start; aggregate < end; aggregate++)
            {
                T sum = T.Zero;
                foreach (int i in p.Members(aggregate)) sum += T.CreateTruncating(w[i]) * fine[i];
                coarse[aggregate] = sum;
            }
        }

        [MethodImpl(Simd.Hot)]
        private void Correct(T[] coarse, T[] fine, int start, int end)
        {
            var (w, aggregates) = (weights, p.of);
            for (int i = start; i < end; i++)
            {
                if ((uint)aggregates[i] < (uint)coarse.Length) fine[i] += T.CreateTruncating(w[i]) * coarse[aggregates[i]];
            }
        }
    }
}
