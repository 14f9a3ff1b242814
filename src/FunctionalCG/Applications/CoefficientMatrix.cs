using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// A square matrix by rows, each stored in full unless it is mostly zeros. World tables are too dense for CSR, and too large
/// for a second copy, so the transpose is applied from the same rows.
/// </summary>
internal sealed class CoefficientMatrix : LinearOperator<double>
{
    // An indexed entry costs about as much time as this many in a full row.
    private const int CostOfIndexing = 4;
    private const int EntriesOfOneTask = 16_384;

    private readonly (int[] Columns, double[] Values)[] rows;

    /// <summary>Takes over rows of finite values: each in full, or with its ascending columns.</summary>
    public CoefficientMatrix(int size, Func<int, (int[]? Columns, double[] Values)> row) : base(size, size)
    {
        int[] all = [.. Enumerable.Range(0, size)];
        rows = new (int[], double[])[size];
        Team.Run(size, i => rows[i] = Compact(row(i), all));
        Stored = rows.Sum(stored => (long)stored.Values.Length);
        HasNegatives = Array.Exists(rows, stored => AnyNegative(stored.Values));
    }

    /// <summary>The number of entries that a product reads.</summary>
    public long Stored { get; }

    public bool HasNegatives { get; }

    public double this[int row, int column] =>
        Array.BinarySearch(rows[row].Columns, column) is >= 0 and int place ? rows[row].Values[place] : 0;

    public static CoefficientMatrix Of(SparseMat<double> matrix) => new(matrix.Rows, i =>
    {
        var row = matrix.RowStarts[i]..matrix.RowStarts[i + 1];
        return (matrix.ColumnIndices[row], matrix.Values[row]);
    });

    /// <summary>A row's stored entries, some of which may be zeros. They must not be changed.</summary>
    public (int[] Columns, double[] Values) Row(int i) => rows[i];

    /// <summary>The matrix of these rows and the same columns, which must ascend.</summary>
    public CoefficientMatrix Submatrix(int[] kept) => new(kept.Length, [MethodImpl(Simd.Hot)] (i) =>
    {
        var (columns, values) = rows[kept[i]];
        if (values.Length < Rows)
        {
            int[] places = [.. Enumerable.Range(0, columns.Length).Where(k => Array.BinarySearch(kept, columns[k]) >= 0)];
            int[] renumbered = Array.ConvertAll(places, k => Array.BinarySearch(kept, columns[k]));
            return (renumbered, Array.ConvertAll(places, k => values[k]));
        }

        var full = new double[kept.Length];
        for (int j = 0; j < full.Length; j++) full[j] = values[kept[j]];
        return (null, full);
    });

    /// <summary>The matrix of the entries' absolute values.</summary>
    public CoefficientMatrix Magnitudes() => new(Rows, i => (rows[i].Columns, Array.ConvertAll(rows[i].Values, Math.Abs)));

    /// <summary>|C|x, without a copy of the matrix.</summary>
    public void MultiplyMagnitudes(double[] x, double[] y) => Team.Run(Rows, [MethodImpl(Simd.Hot)] (i) =>
    {
        var (columns, values) = rows[i];
        double sum = 0;
        for (int k = 0; k < values.Length; k++) sum += Math.Abs(values[k]) * x[columns[k]];
        y[i] = sum;
    });

    public SparseMat<double> ToSparse() => SparseMat.FromTriplets(Rows, Rows,
        from i in Enumerable.Range(0, Rows)
        from entry in rows[i].Columns.Zip(rows[i].Values)
        where entry.Second != 0
        select (i, entry.First, entry.Second));

    public override LinearOperator<double> Transpose() => new Transposed(this);

    internal override void Multiply(double[] x, double[] y)
    {
        int tasks = (int)Math.Min(Rows, Stored / EntriesOfOneTask + 1);
        Team.Run(tasks, [MethodImpl(Simd.Hot)] (task) =>
        {
            for (int i = Share(task, tasks), end = Share(task + 1, tasks); i < end; i++)
            {
                var (columns, values) = rows[i];
                double sum = 0;
                if (values.Length == Rows) sum = Simd.Dot<double>(values, x);
                else for (int k = 0; k < values.Length; k++) sum += values[k] * x[columns[k]];
                y[i] = sum;
            }
        });
    }

    [MethodImpl(Simd.Hot)]
    private static (int[], double[]) Compact((int[]? Columns, double[] Values) row, int[] all)
    {
        var (columns, values) = (row.Columns ?? all, row.Values);
        int count = 0;
        foreach (double value in values) count += value == 0 ? 0 : 1;
        bool inFull = (long)count * CostOfIndexing > all.Length;
        if (values.Length == (inFull ? all.Length : count)) return (inFull ? all : columns, values);

        var (newColumns, newValues) = inFull ? (all, new double[all.Length]) : (new int[count], new double[count]);
        for (int k = 0, place = 0; k < values.Length; k++)
        {
            if (inFull) newValues[columns[k]] = values[k];
            else if (values[k] != 0) (newColumns[place], newValues[place++]) = (columns[k], values[k]);
        }

        return (newColumns, newValues);
    }

    [MethodImpl(Simd.Hot)]
    private static bool AnyNegative(double[] values)
    {
        foreach (double value in values)
        {
            if (value < 0) return true;
        }

        return false;
    }

    private int Share(int task, int tasks) => (int)((long)Rows * task / tasks);

    // Each thread takes a strip of columns down all rows, so the bits do not depend on the number of threads.
    private sealed class Transposed(CoefficientMatrix c) : LinearOperator<double>(c.Rows, c.Rows)
    {
        public override LinearOperator<double> Transpose() => c;

        internal override void Multiply(double[] x, double[] y)
        {
            int strips = (int)Math.Min(Team.Size, c.Stored / EntriesOfOneTask + 1);
            Team.Run(strips, [MethodImpl(Simd.Hot)] (strip) =>
            {
                var (start, end) = (c.Share(strip, strips), c.Share(strip + 1, strips));
                Array.Clear(y, start, end - start);
                for (int i = 0; i < Rows; i++)
                {
                    var (columns, values) = c.rows[i];
                    if (values.Length == Rows)
                    {
                        Simd.AddScaled(y, x[i], values, y, start, end);
                        continue;
                    }

                    int first = Array.BinarySearch(columns, start);
                    for (int k = first < 0 ? ~first : first; k < columns.Length && columns[k] < end; k++)
                        y[columns[k]] += x[i] * values[k];
                }
            });
        }
    }
}
