using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>The rows of a dense or a sparse matrix alike, and its products without the error of cancellation.</summary>
internal sealed class MatrixRows(LinearOperator<double> matrix)
{
    private readonly DenseMat<double>? dense = matrix as DenseMat<double>;

    public Csr<double>? Sparse { get; } = (matrix as SparseMat<double>)?.Csr;

    public int Rows => matrix.Rows;

    public int Columns => matrix.Columns;

    public long Entries => Sparse?.NonZeros ?? (long)Rows * Columns;

    /// <summary>A row's stored entries and their columns. A dense row has no list of columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> Row(int i, out ReadOnlySpan<int> columns)
    {
        columns = default;
        if (Sparse is not { } csr) return dense!.Row(i);
        var (start, count) = (csr.Starts[i], csr.Starts[i + 1] - csr.Starts[i]);
        columns = csr.Indices.AsSpan(start, count);
        return csr.Values.AsSpan(start, count);
    }

    /// <summary>Adds factor · row i to a full row, with each entry times its column's scale.</summary>
    [MethodImpl(Simd.Hot)]
    public void AddScaledRow(Span<double> sum, double factor, int i, double[] scales)
    {
        var row = Row(i, out var columns);
        if (columns.IsEmpty) Spans.AddProduct(sum, factor, row, scales);
        for (int k = 0; k < columns.Length; k++) sum[columns[k]] += factor * row[k] * scales[columns[k]];
    }

    /// <summary>r = b − Ax, with each entry rounded once.</summary>
    public void Residual(double[] b, double[] x, double[] r) => Blocks.For(Rows, [MethodImpl(Simd.Hot)] (start, end) =>
    {
        for (int i = start; i < end; i++) r[i] = Compensated.Residual(b[i], Row(i, out var columns), columns, x);
    }, (int)(Entries / Math.Max(Rows, 1)));

    /// <summary>s = Aᵀr, with each entry rounded once.</summary>
    public void MultiplyTransposed(double[] r, double[] s)
    {
        var parts = RowParts.Of(Rows, Columns, Entries).Map([MethodImpl(Simd.Hot)] (start, end) =>
        {
            var (high, low) = (new double[Columns], new double[Columns]);
            for (int i = start; i < end; i++) Compensated.AddScaled(high, low, r[i], Row(i, out var columns), columns);
            return (High: high, Low: low);
        });
        for (int j = 0; j < Columns; j++)
        {
            var (high, low) = (0.0, 0.0);
            foreach (var part in parts) (high, low) = Compensated.Add(high, low + part.Low[j], part.High[j]);
            s[j] = high + low;
        }
    }
}
