using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// Multifrontal QR (George and Heath, 1980; Matstoms, 1994). R has the pattern of the Cholesky factor of AᵀA, whose values are
/// never formed. Each panel of that pattern is a dense front. It takes the rows of A that begin in it, and the triangles that its
/// children left over.
/// </summary>
internal static class SparseQr
{
    // The pattern of AᵀA must be built to learn the cost, and one long row makes it full.
    private const double MostPairs = 2e8;

    /// <summary>The factor, or null if it costs too much, or if its rank is in doubt.</summary>
    public static RightPreconditioner? Of(ScaledMatrix matrix, double flopLimit, CancellationToken cancellation)
    {
        if (matrix.A.Sparse is not { } a || (a.Columns - a.Rows > DenseQr.LargestSize && matrix.Damping == 0)) return null;
        if (Enumerable.Range(0, a.Rows).Sum(i => Math.Pow(a.Starts[i + 1] - a.Starts[i], 2)) > MostPairs) return null;
        if (Analyse(a, flopLimit, cancellation) is not { } symbolic) return null;

        var (panels, panelOf) = (symbolic.Panels, new int[a.Columns]);
        for (int p = 0; p < panels.Length; p++) panelOf.AsSpan(panels[p].First, panels[p].Width).Fill(p);
        var rowsOf = Enumerable.Range(0, a.Rows).Where(i => a.Starts[i + 1] > a.Starts[i]).ToLookup(
            i => panelOf[a.Indices[a.Starts[i]..a.Starts[i + 1]].Min(j => symbolic.Places[j])]);
        if (rowsOf.Sum(rows => 2.0 * rows.Count() * Math.Pow(panels[rows.Key].Width + panels[rows.Key].Below, 2)) > flopLimit)
            return null;

        var (fronts, leftOver, local) = (new Front[panels.Length], new List<Front>?[panels.Length], new int[a.Columns]);
        var rank = new RankTest(a.Columns, matrix.RankTolerance);
        for (int p = 0; p < panels.Length; p++)
        {
            var (width, below) = (panels[p].Width, symbolic.RowsBelow(panels[p]).ToArray());
            int[] columns = [.. Enumerable.Range(panels[p].First, width).Concat(below).Select(place => symbolic.Order[place])];
            for (int k = 0; k < columns.Length; k++) local[columns[k]] = k;
            var triangle = Assemble(matrix, columns, local, leftOver[p] ?? [], rowsOf[p], cancellation);
            for (int k = 0; k < width; k++)
            {
                if (matrix.Diagonal(columns[k]) > 0) triangle.NextRow()[k] = matrix.Diagonal(columns[k]);
            }

            for (int k = 0; k < width; k++) rank.Settle(triangle, k, columns);
            (fronts[p], leftOver[p]) = (Front.Of(triangle, columns, width), null);
            if (below.Length == 0) continue;
            var rest =
                Enumerable.Range(width, below.Length).Select(i => triangle.Row(i)[0] == 0 ? [] : triangle.Row(i).ToArray());
            (leftOver[panelOf[below[0]]] ??= []).Add(new(columns[width..], [.. rest]));
        }

        var factor = new TriangularFactor(fronts, matrix.Norms, "a sparse QR factor");
        return !(factor.SmallestSingularValue > matrix.RankTolerance) ? null
            : rank.Dependent.Count == 0 ? factor
            : GroundedFactor.Of(matrix, factor, [.. rank.Dependent], flopLimit, cancellation);
    }

    private static SymbolicFactor? Analyse(Csr<double> a, double flopLimit, CancellationToken cancellation)
    {
        // Merging two triangles costs several times the Cholesky update of one.
        const double FlopsOverCholesky = 6;
        var ones = new Csr<float>(a.Rows, a.Columns, a.Starts, a.Indices, [.. Enumerable.Repeat(1f, a.NonZeros)]);
        return SparseProduct.Of(ones.Transpose(), ones) is { } pattern
            ? SymbolicFactor.Of(pattern, isOwnTranspose: true, flopLimit / FlopsOverCholesky, DenseQr.MostEntries, cancellation)
            : null;
    }

    private static RowwiseQr Assemble(
        ScaledMatrix matrix, int[] columns, int[] local, List<Front> children, IEnumerable<int> rows,
        CancellationToken cancellation)
    {
        // The largest child is a triangle in this front too, and so is only copied.
        var (triangle, isFirst) = (new RowwiseQr(columns.Length), true);
        foreach (var child in children.OrderByDescending(child => child.Columns.Length))
        {
            for (int i = 0; i < child.Rows.Length; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                if (child.Rows[i].Length == 0) continue;
                int first = isFirst ? local[child.Columns[i]] : 0;
                var row = isFirst ? triangle.Row(first) : triangle.NextRow();
                for (int k = 0; k < child.Rows[i].Length; k++) row[local[child.Columns[i + k]] - first] = child.Rows[i][k];
            }

            isFirst = false;
        }

        foreach (int i in rows)
        {
            cancellation.ThrowIfCancellationRequested();
            var values = matrix.A.Row(i, out var indices);
            var row = triangle.NextRow();
            for (int k = 0; k < values.Length; k++) row[local[indices[k]]] = values[k] * matrix.Unit * matrix.Scales[indices[k]];
        }

        return triangle;
    }

    /// <summary>
    /// Finds dependent columns without pivoting. A pivot is ‖Av‖ for the v that takes the earlier columns out of its own, so it
    /// is rounding if it is small against ‖v‖. Solving Rᵀy = g along the way, for noise g, gives gᵀv, which is about that norm.
    /// </summary>
    private sealed class RankTest(int size, double tolerance)
    {
        private const int Samples = 3;

        private readonly Vec<double> sums = Probes.Noise<double>(Samples * size, Probes.NewStream());

        public List<int> Dependent { get; } = [];

        /// <summary>
        /// Accepts row k of a front, or hands the rest of it to the rows below and leaves a row of the identity.
        /// </summary>
        public void Settle(RowwiseQr triangle, int k, int[] columns)
        {
            var row = triangle.Row(k);
            var own = sums.Items.AsSpan(Samples * columns[k], Samples);
            if (Math.Abs(row[0]) <= tolerance * Math.Max(1, Math.Sqrt(Simd.Dot<double>(own, own) / Samples)))
            {
                row[1..].CopyTo(triangle.NextRow()[(k + 1)..]);
                row.Clear();
                row[0] = 1;
                Dependent.Add(columns[k]);
                return;
            }

            for (int l = 1; l < row.Length; l++)
                Spans.AddScaled(sums.Items.AsSpan(Samples * columns[k + l]), -row[l] / row[0], own);
        }
    }
}
