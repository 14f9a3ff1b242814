using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>The transpose of a dense matrix, applied from the matrix's own rows, so that it costs no second matrix.</summary>
internal sealed class DenseTranspose<T>(DenseMat<T> matrix) : LinearOperator<T>(matrix.Columns, matrix.Rows) where T : INumber<T>
{
    private readonly RowParts parts = RowParts.Of(matrix.Rows, matrix.Columns, (long)matrix.Rows * matrix.Columns);

    internal override double Magnitude => matrix.Magnitude;

    public override LinearOperator<T> Transpose() => matrix;

    /// <summary>The squared norm of each of the matrix's columns, after its entries are multiplied by a factor.</summary>
    public void ColumnSquares(T factor, T[] squares) => Accumulate(squares, [MethodImpl(Simd.Hot)] (sums, start, end) =>
    {
        var scaled = new T[Rows];
        for (int i = start; i < end; i++)
        {
            var row = matrix.Row(i);
            if (factor != T.One)
            {
                Array.Clear(scaled);
                Spans.AddScaled(scaled, factor, row);
                row = scaled;
            }

            Spans.AddProduct(sums, T.One, row, row);
        }
    });

    internal override void Multiply(T[] x, T[] y) => Accumulate(y, [MethodImpl(Simd.Hot)] (sums, start, end) =>
    {
        for (int i = start; i < end; i++) Spans.AddScaled(sums, x[i], matrix.Row(i));
    });

    private void Accumulate(T[] total, Action<T[], int, int> addRows)
    {
        Array.Clear(total, 0, Rows);
        var others = parts.Map((start, end) =>
        {
            var sums = start == 0 ? total : new T[Rows];
            addRows(sums, start, end);
            return sums;
        });
        foreach (var sums in others.AsSpan(1)) Spans.AddScaled<T>(total, T.One, sums);
    }
}
