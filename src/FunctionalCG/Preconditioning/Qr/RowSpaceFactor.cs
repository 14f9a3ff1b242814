using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// For a wide or rank-deficient A: a complete orthogonal decomposition, A = KQᵀ with K of full column rank. Then P is Q times
/// the factor of K, so every step stays in A's row space, as those of plain CGLS do. The rank is decided on scaled columns, and
/// so is the same in any units.
/// </summary>
internal sealed class RowSpaceFactor : RightPreconditioner
{
    private readonly int[] columns;
    private readonly double[] scales;
    private readonly PivotedQr basis;
    private readonly TriangularFactor inner;

    /// <param name="matrix">The problem.</param>
    /// <param name="pivoted">The scaled matrix, or its triangle, as Q[R₁ R₂].</param>
    /// <param name="damping">The damping that is not in it yet.</param>
    /// <param name="description">What messages call it.</param>
    /// <param name="cancellation">Throws.</param>
    private RowSpaceFactor(
        ScaledMatrix matrix, PivotedQr pivoted, double damping, string description, CancellationToken cancellation)
    {
        var (n, rank) = (matrix.A.Columns, pivoted.Rank);
        var leading = Leading(pivoted, matrix, description);
        (Condition, Description) = (leading.Condition, description);
        Expand(pivoted, matrix, leading, isDamped: damping == 0, cancellation);

        // The rows of [I W] span the row space of the scaled matrix, and times these units, that in the norm to be least.
        bool isScaled = matrix.MinimisesScaledNorm;
        var units = Array.ConvertAll(pivoted.Order, j => isScaled ? 1 : matrix.Norms[j]);

        // With its rows in descending order, pivoted QR is accurate in each row's own scale (Cox and Higham, 1998).
        int[] places = [.. Enumerable.Range(0, n).OrderByDescending(place => units[place])];
        var spanning = new double[n * rank];
        for (int i = 0; i < n; i++)
        {
            int place = places[i];
            if (place < rank) spanning[place * n + i] = units[place];
            for (int k = 0; k < rank && place >= rank; k++) spanning[k * n + i] = pivoted.ColumnOfR(place)[k] * units[place];
        }

        columns = Array.ConvertAll(places, place => pivoted.Order[place]);
        scales = Array.ConvertAll(columns, j => isScaled ? matrix.Scales[j] : 1);
        basis = new(spanning, n, rank, tolerance: 0, cancellation);
        inner = Reduce(pivoted, basis, damping, description);
        if (damping > 0) Condition = Math.Min(Condition, matrix.Norms.Max() * Math.Sqrt(n) / damping);
    }

    public override int Rank => inner.Rank;

    public override double Condition { get; }

    public override string Description { get; }

    public static RowSpaceFactor OfWide(ScaledMatrix matrix, CancellationToken cancellation)
    {
        var (m, n) = (matrix.A.Rows, matrix.A.Columns);
        var (entries, row) = (Buffers.Uninitialized<double>(m * n), new double[n]);
        for (int i = 0; i < m; i++)
        {
            Array.Clear(row);
            matrix.AddRow(row, i);
            for (int j = 0; j < n; j++) entries[j * m + i] = row[j];
        }

        return new(matrix, new(entries, m, n, matrix.RankTolerance, cancellation), matrix.Damping, "a QR factor", cancellation);
    }

    public static RowSpaceFactor OfTriangle(
        ScaledMatrix matrix, RowwiseQr triangle, string description, CancellationToken cancellation)
    {
        int n = triangle.Columns;
        var entries = new double[n * n];
        for (int i = 0; i < n; i++)
        {
            var row = triangle.Row(i);
            for (int j = i; j < n; j++) entries[j * n + i] = row[j - i];
        }

        return new(matrix, new(entries, n, n, matrix.RankTolerance, cancellation), damping: 0, description, cancellation);
    }

    public override double[] Multiply(double[] y)
    {
        var (v, z) = (new double[columns.Length], new double[columns.Length]);
        inner.Multiply(y).CopyTo(v, 0);
        basis.Multiply(v);
        for (int i = 0; i < v.Length; i++) z[columns[i]] = scales[i] * v[i];
        return z;
    }

    public override double[] MultiplyTransposed(double[] s)
    {
        var v = new double[columns.Length];
        for (int i = 0; i < v.Length; i++) v[i] = scales[i] * s[columns[i]];
        basis.MultiplyTransposed(v);
        return inner.MultiplyTransposed(v);
    }

    /// <summary>R₁, as the factor of the independent columns alone.</summary>
    private static Subset Leading(PivotedQr pivoted, ScaledMatrix matrix, string description)
    {
        int rank = pivoted.Rank;
        double[][] rows = [.. Enumerable.Range(0, rank).Select(i => new double[rank - i])];
        for (int j = 0; j < rank; j++)
        {
            var column = pivoted.ColumnOfR(j);
            for (int i = 0; i <= j; i++) rows[i][j - i] = column[i];
        }

        int[] kept = pivoted.Order[..rank];
        var front = new Front([.. Enumerable.Range(0, rank)], rows);
        return new(new([front], Array.ConvertAll(kept, j => matrix.Norms[j]), description), kept, matrix.A.Columns);
    }

    /// <summary>Overwrites R₂ with W = R₁⁻¹R₂, which gives each dependent column as a sum of the independent ones.</summary>
    private static void Expand(
        PivotedQr pivoted, ScaledMatrix matrix, Subset leading, bool isDamped, CancellationToken cancellation)
    {
        var (order, rank, norms) = (pivoted.Order, pivoted.Rank, matrix.Norms);
        Team.Run(order.Length - rank, k => pivoted.Substitute(pivoted.ColumnOfR(rank + k)));
        if (NullVectorRefiner.IfAffordable(matrix, leading, isDamped, order.Length - rank, cancellation) is not { } refiner)
            return;
        for (int place = rank; place < order.Length; place++)
        {
            var (v, size) = (new double[order.Length], norms[order[place]]);
            if (size == 0) continue;
            var w = pivoted.ColumnOfR(place);
            for (int k = 0; k < rank; k++) v[order[k]] = w[k] * size / norms[order[k]];
            v[order[place]] = -1;
            v = refiner.Refine(v);
            for (int k = 0; k < rank; k++) w[k] = v[order[k]] * norms[order[k]] / size;
        }
    }

    /// <summary>The factor of K = R₁Lᵀ above the damping, where L is the triangle of the basis.</summary>
    private static TriangularFactor Reduce(PivotedQr pivoted, PivotedQr basis, double damping, string description)
    {
        var (size, rank) = (pivoted.Rank, basis.Rank);
        var (columns, norms) = (new double[rank][], new double[rank]);
        Team.Run(rank, j =>
        {
            var column = columns[j] = new double[size];
            for (int k = j; k < size; k++)
                Spans.AddScaled<double>(column, basis.ColumnOfR(k)[j], pivoted.ColumnOfR(basis.Order[k]));
            norms[j] = double.Hypot(InnerProduct<double>.Local.Norm(column), damping);
        });

        var triangle = new RowwiseQr(rank);
        for (int j = 0; j < rank; j++) triangle.Row(j)[0] = damping / norms[j];
        for (int i = 0; i < size; i++)
        {
            var row = triangle.NextRow();
            for (int j = 0; j < rank; j++) row[j] = columns[j][i] / norms[j];
        }

        return TriangularFactor.Of(triangle, norms, description);
    }

    /// <summary>The factor of some columns, which leaves the other unknowns as they are.</summary>
    private sealed class Subset(TriangularFactor factor, int[] kept, int columns) : RightPreconditioner
    {
        public override int Rank => factor.Rank;

        public override double Condition => factor.Condition;

        public override string Description => factor.Description;

        public override double[] Multiply(double[] y)
        {
            var (part, z) = (factor.Multiply(y), new double[columns]);
            for (int k = 0; k < kept.Length; k++) z[kept[k]] = part[k];
            return z;
        }

        public override double[] MultiplyTransposed(double[] s) => factor.MultiplyTransposed(Array.ConvertAll(kept, j => s[j]));
    }
}
