using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;
using FunctionalCG.Preconditioning;

namespace FunctionalCG.Mpi;

/// <summary>
/// Smoothed aggregation of whole nodes, which keeps a near null space. It works by rows and not by blocks, since a rank's rows
/// may end in the middle of a node. Each rank then has its part of that node for a node of its own.
/// </summary>
internal static class NodalCoarsening
{
    private const double Damping = 4.0 / 3;

    public static CoarseLevel? Of(DistributedGrid grid, RowModes modes, double largestEigenvalue)
    {
        var (nodeOf, own, all) = NumberNodes(grid.Columns, modes.NodeSize);
        var couplings = modes.NodeSize == 1 ? grid.Local : Couplings(grid, nodeOf, own, all);
        double strong = modes.NodeSize == 1 ? ScalarHierarchy<float>.Strong : BlockHierarchy<float>.Strong;
        if (DistributedAggregation.Of(grid, couplings, own, strong, modes.Count) is not { } aggregates) return null;

        // P = (I − ωD⁻¹A)P₀
        var columns = new Columns(aggregates.Coarse);
        var (tentative, r) = Tentative(grid, modes, nodeOf, aggregates, columns);
        var smoothed = grid.Product(JacobiStep(grid, Damping / largestEigenvalue), tentative, columns, modes.Count);
        var p = new DistributedProlongator(grid, smoothed, columns, 1, isOrthonormal: true);
        return new(p, grid.Coarser(p, modes.Count), CoarseModes(r, modes.Count, aggregates, p));
    }

    // The node of each row and of each ghost. Those of the ghosts come last.
    private static (int[] NodeOf, int Own, int All) NumberNodes(Columns columns, int size)
    {
        var (nodeOf, ghosts, first) = (new int[columns.Count], new Dictionary<long, int>(), columns.Partition.First);
        for (int i = 0; i < columns.Own; i++) nodeOf[i] = (int)((first + i) / size - first / size);
        int own = columns.Own == 0 ? 0 : nodeOf[columns.Own - 1] + 1;
        for (int i = columns.Own; i < nodeOf.Length; i++)
        {
            ghosts.TryAdd(columns.Global(i) / size, own + ghosts.Count);
            nodeOf[i] = ghosts[columns.Global(i) / size];
        }

        return (nodeOf, own, own + ghosts.Count);
    }

    // The norms of the blocks, negative off the diagonal.
    [MethodImpl(Simd.Hot)]
    private static Grid Couplings(DistributedGrid grid, int[] nodeOf, int own, int all)
    {
        var (a, unit, squares) = (grid.Rows, grid.Local.Unit, new double[all]);
        var (starts, indices, values, diagonal) = (new int[own + 1], new List<int>(), new List<double>(), new double[all]);
        for (int node = 0, i = 0; node < own; starts[++node] = indices.Count)
        {
            for (; i < a.Rows && nodeOf[i] == node; i++)
            {
                for (int k = a.Starts[i], end = a.Starts[i + 1]; k < end; k++)
                {
                    int other = nodeOf[a.Indices[k]];
                    double square = unit * a.Values[k] * (unit * a.Values[k]);
                    if (squares[other] == 0 && square > 0) indices.Add(other);
                    squares[other] += square;
                }
            }

            diagonal[node] = Math.Sqrt(squares[node]);
            for (int k = starts[node]; k < indices.Count; k++)
            {
                values.Add(indices[k] == node ? diagonal[node] : -Math.Sqrt(squares[indices[k]]));
                squares[indices[k]] = 0;
            }
        }

        double[] ofRows = grid.Exchange.WithGhosts<double>(Array.ConvertAll(nodeOf, node => diagonal[node]));
        for (int i = a.Rows; i < ofRows.Length; i++) diagonal[nodeOf[i]] = ofRows[i];
        var norms = DistributedGrid.Square(new(own, all, starts, [.. indices], [.. values]), all);
        return new(norms, diagonal, diagonal, 1, grid.Local.Rounding);
    }

    // B = P₀R, aggregate by aggregate, with P₀ orthonormal. Returns P₀, and each aggregate's R in turn.
    [MethodImpl(Simd.Hot)]
    private static (Csr<double> P, double[] R) Tentative(
        DistributedGrid grid, RowModes modes, int[] nodeOf, DistributedAggregation aggregates, Columns columns)
    {
        var ((of, count), k, rows) = (aggregates.Local, modes.Count, grid.Columns.Own);
        var (r, inverses, firstColumns) = (new double[count * k * k], new double[count * k * k], new int[count]);
        for (int i = 0; i < rows; i++)
        {
            if (of[nodeOf[i]] is int a && a < count)
                TentativeProlongator.AddToGram(modes.Row(i), grid.Local.Unit * grid.Local.Terms[i], r.AsSpan(a * k * k, k * k));
        }

        for (int a = 0; a < count; a++)
        {
            TentativeProlongator.Factor(r.AsSpan(a * k * k, k * k), inverses.AsSpan(a * k * k, k * k), k);
            for (int j = 0; j < k; j++) firstColumns[a] = columns.Number(aggregates.First + (long)a * k + j) - j;
        }

        var (starts, indices, values) = (new int[rows + 1], new int[checked(rows * k)], new double[rows * k]);
        for (int i = 0, entries = 0; i < rows; starts[++i] = entries)
        {
            for (int a = of[nodeOf[i]], j = 0; j < k && a < count; j++)
            {
                double sum = 0;
                for (int m = 0; m <= j; m++) sum += modes.Values[i * k + m] * inverses[(a * k + m) * k + j];
                (indices[entries], values[entries++]) = (firstColumns[a] + j, sum);
            }
        }

        return (new(rows, columns.Count, starts, indices, values), r);
    }

    [MethodImpl(Simd.Hot)]
    private static Csr<double> JacobiStep(DistributedGrid grid, double omega)
    {
        var (a, scale, values) = (grid.Rows, grid.Local.Scale, Buffers.Uninitialized<double>(grid.Rows.NonZeros));
        for (int i = 0; i < a.Rows; i++)
        {
            double factor = omega * scale[i] * scale[i];
            for (int k = a.Starts[i], end = a.Starts[i + 1]; k < end; k++)
                values[k] = (a.Indices[k] == i ? 1 : 0) - factor * (grid.Local.Unit * a.Values[k]);
        }

        return new(a.Rows, a.Columns, a.Starts, a.Indices, values);
    }

    // The rows of each R go to the rank that holds the aggregate's unknowns.
    private static RowModes CoarseModes(double[] r, int k, DistributedAggregation aggregates, DistributedProlongator p)
    {
        var (values, mode) = (new double[p.Columns.Own * k], new double[p.Columns.Count]);
        for (int j = 0; j < k; j++)
        {
            Array.Clear(mode);
            for (int i = 0; i < r.Length / k; i++) mode[p.Columns.Number(aggregates.First + i)] = r[i * k + j];
            p.Exchange.Accumulate(mode);
            for (int i = 0; i < p.Columns.Own; i++) values[i * k + j] = mode[i];
        }

        return new(k, k, values);
    }
}
