using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace FunctionalCG.Kernels;

/// <summary>
/// One row of a sparse product while it is added up: dense sums, and a list of the columns touched. Terms are first
/// gathered, which lets cache misses overlap, and then added four at a time without branching on whether a column is
/// new. Indices are trusted; the <see cref="Batch"/> columns after the last take padding.
/// </summary>
internal sealed class Accumulator : IRowAccumulator
{
    public const int Batch = 4;

    private readonly int columns;
    private readonly byte[] unseen;
    private readonly double[] sums;
    private int[] touched = [];
    private int[] termColumns = [];
    private double[] terms = [];

    public Accumulator(int columns)
    {
        this.columns = columns;
        (unseen, sums) = (Buffers.Uninitialized<byte>(columns + Batch), Buffers.Zeroed<double>(columns + Batch));
        unseen.AsSpan(0, columns).Fill(1);
        unseen.AsSpan(columns).Clear();
    }

    public int Count { get; private set; }

    public double this[int column] => sums[column];

    /// <summary>Becomes the sum of some rows of a matrix, with each column j moved to <paramref name="target"/>[j].</summary>
    [MethodImpl(Simd.Hot)]
    public void Merge(ReadOnlySpan<int> rows, Csr<double> matrix, int[] target)
    {
        ReserveFor(rows, matrix.Starts);
        ref double value = ref First(matrix.Values), term = ref First(terms);
        ref int start = ref First(matrix.Starts), index = ref First(matrix.Indices);
        ref int column = ref First(termColumns), moved = ref First(target);
        nint count = 0;
        foreach (int i in rows)
        {
            for (nint e = Unsafe.Add(ref start, i), last = Unsafe.Add(ref start, i + 1); e < last; e++, count++)
            {
                Unsafe.Add(ref column, count) = Unsafe.Add(ref moved, Unsafe.Add(ref index, e));
                Unsafe.Add(ref term, count) = Unsafe.Add(ref value, e);
            }
        }

        AddUp(count);
    }

    /// <summary>Becomes a row of <paramref name="left"/> times <paramref name="right"/>.</summary>
    [MethodImpl(Simd.Hot)]
    public void Multiply(Csr<float> left, int row, Csr<double> right)
    {
        var rows = left.Indices.AsSpan(left.Starts[row]..left.Starts[row + 1]);
        ref float factors = ref Unsafe.Add(ref First(left.Values), left.Starts[row]);
        ref int start = ref First(right.Starts), index = ref First(right.Indices);
        ReserveFor(rows, right.Starts);

        ref double value = ref First(right.Values), term = ref First(terms);
        ref int column = ref First(termColumns);
        nint count = 0;
        for (int k = 0; k < rows.Length; k++)
        {
            double factor = Unsafe.Add(ref factors, k);
            for (nint e = Unsafe.Add(ref start, rows[k]), last = Unsafe.Add(ref start, rows[k] + 1); e < last; e++, count++)
            {
                Unsafe.Add(ref column, count) = Unsafe.Add(ref index, e);
                Unsafe.Add(ref term, count) = factor * Unsafe.Add(ref value, e);
            }
        }

        AddUp(count);
    }

    /// <summary>
    /// Becomes <paramref name="left"/>, which it clears, times a matrix with <see cref="Batch"/> places in every row.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    public void Multiply(Accumulator left, int[] indices, float[] values)
    {
        Reserve(checked(Batch * left.Count));
        ref double term = ref First(terms), factors = ref First(left.sums);
        ref int column = ref First(termColumns), index = ref First(indices);
        ref float value = ref First(values);
        nuint count = 0;
        foreach (nuint row in MemoryMarshal.Cast<int, uint>(left.touched.AsSpan(0, left.Count)))
        {
            var factor = Vector128.Create(Unsafe.Add(ref factors, row));
            var weights = Vector128.LoadUnsafe(ref value, Batch * row);
            Vector128.LoadUnsafe(ref index, Batch * row).StoreUnsafe(ref column, count);
            (factor * Vector128.WidenLower(weights)).StoreUnsafe(ref term, count);
            (factor * Vector128.WidenUpper(weights)).StoreUnsafe(ref term, count + 2);
            count += Batch;
        }

        left.Clear();
        AddUp((nint)count);
    }

    /// <summary>Writes the row out, in the order in which its columns were met, and clears it.</summary>
    [MethodImpl(Simd.Hot)]
    public void MoveTo(Span<int> indices, Span<double> values)
    {
        var found = touched.AsSpan(0, Count);
        found.CopyTo(indices);
        for (int k = 0; k < found.Length; k++) values[k] = sums[found[k]];
        Clear();
    }

    [MethodImpl(Simd.Hot)]
    public void Clear()
    {
        ref double sum = ref First(sums);
        ref byte isNew = ref First(unseen);
        foreach (nint column in touched.AsSpan(0, Count)) (Unsafe.Add(ref sum, column), Unsafe.Add(ref isNew, column)) = (0, 1);
        Count = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref T First<T>(T[] array) => ref MemoryMarshal.GetArrayDataReference(array);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nint Add(ref double sums, ref byte unseen, nint column, double term)
    {
        nint isNew = Unsafe.Add(ref unseen, column);
        Unsafe.Add(ref unseen, column) = 0;
        Unsafe.Add(ref sums, column) += term;
        return isNew;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ReserveFor(ReadOnlySpan<int> rows, int[] starts)
    {
        int total = 0;
        foreach (int i in rows) total += starts[i + 1] - starts[i];
        Reserve(total);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reserve(int count)
    {
        if (count + Batch <= terms.Length) return;
        int room = checked(count + count / 2 + Batch);
        (touched, termColumns, terms) = (new int[room], new int[room], new double[room]);
    }

    [MethodImpl(Simd.Hot)]
    private void AddUp(nint count)
    {
        ref double sum = ref First(sums), term = ref First(terms);
        ref int column = ref First(termColumns), list = ref First(touched);
        ref byte isNew = ref First(unseen);
        Vector128.Create(columns).StoreUnsafe(ref column, (nuint)count);
        nint found = 0;
        for (nint k = 0; k < count; k += Batch)
        {
            nint a = Unsafe.Add(ref column, k), b = Unsafe.Add(ref column, k + 1);
            nint c = Unsafe.Add(ref column, k + 2), d = Unsafe.Add(ref column, k + 3);
            nint afterA = found + Add(ref sum, ref isNew, a, Unsafe.Add(ref term, k));
            nint afterB = afterA + Add(ref sum, ref isNew, b, Unsafe.Add(ref term, k + 1));
            nint afterC = afterB + Add(ref sum, ref isNew, c, Unsafe.Add(ref term, k + 2));
            nint afterD = afterC + Add(ref sum, ref isNew, d, Unsafe.Add(ref term, k + 3));
            Unsafe.Add(ref list, found) = (int)a;
            Unsafe.Add(ref list, afterA) = (int)b;
            Unsafe.Add(ref list, afterB) = (int)c;
            Unsafe.Add(ref list, afterC) = (int)d;
            found = afterD;
        }

        Count = (int)found;
    }
}
