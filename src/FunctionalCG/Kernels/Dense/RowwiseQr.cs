using System.Numerics;
using System.Runtime.CompilerServices;

namespace FunctionalCG.Kernels;

/// <summary>
/// The triangle R of a QR factorisation, to which rows are added a block at a time by Householder reflections. Q is not kept,
/// so the matrix is read once and never stored. Its columns must have norms of about 1 or less. One thread at a time.
/// </summary>
internal sealed class RowwiseQr
{
    // A strip of this many rows and four vectors' width stays in the first-level cache while all reflections pass over it.
    private const int BlockRows = 64;

    // What is left of a dependent column shrinks with each block, and would end in slow subnormal numbers.
    private const double NegligibleSquare = 1e-60;

    private readonly int stride;
    private readonly double[] triangle, block, vectors;
    private readonly (int Column, double Tau)[] reflections;
    private int pending;

    public RowwiseQr(int columns)
    {
        // An odd number of strips spreads the rows of one over all of the cache's sets.
        (Columns, stride) = (columns, ((columns + Strip - 1) / Strip | 1) * Strip);
        (triangle, block) = (Buffers.Zeroed<double>(columns * stride), new double[BlockRows * stride]);
        (vectors, reflections) = (new double[BlockRows * columns], new (int, double)[columns]);
    }

    public int Columns { get; }

    private static int Strip => 4 * Vector<double>.Count;

    /// <summary>A new row of zeros, to be filled before the next call.</summary>
    public Span<double> NextRow()
    {
        if (pending == BlockRows) Flush();
        return block.AsSpan(pending++ * stride, Columns);
    }

    /// <summary>
    /// Row i of R, from its diagonal on. Before any row is added, a triangle to start from may be written here.
    /// </summary>
    public Span<double> Row(int i)
    {
        if (pending > 0) Flush();
        return triangle.AsSpan(i * stride + i, Columns - i);
    }

    /// <summary>Adds the rows of another triangle of the same size.</summary>
    public void Add(RowwiseQr other)
    {
        for (int i = 0; i < Columns; i++) other.Row(i).CopyTo(NextRow()[i..]);
    }

    [MethodImpl(Simd.Hot)]
    private void Flush()
    {
        for (int first = 0, count = 0; first < Columns; first += Strip)
        {
            if (count > 0) Reflect(0, count, first);
            for (int j = first; j < Math.Min(Columns, first + Strip); j++)
            {
                if (!TryEliminate(j, count)) continue;
                Reflect(count, ++count, first);
            }
        }

        Array.Clear(block, 0, pending * stride);
        pending = 0;
    }

    /// <summary>Makes the reflection I − τ(1, u)(1, u)ᵀ that moves the block's column j into R's diagonal.</summary>
    [MethodImpl(Simd.Hot)]
    private bool TryEliminate(int j, int slot)
    {
        var u = vectors.AsSpan(slot * BlockRows, BlockRows);
        for (int i = 0; i < u.Length; i++) u[i] = block[i * stride + j];
        double square = Simd.Dot<double>(u, u), diagonal = triangle[j * stride + j];
        if (square < NegligibleSquare) return false;
        double norm = Math.CopySign(Math.Sqrt(diagonal * diagonal + square), diagonal);
        Simd.Scale(1 / (diagonal + norm), vectors, vectors, slot * BlockRows, (slot + 1) * BlockRows);
        reflections[slot] = (j, (diagonal + norm) / norm);
        return true;
    }

    /// <summary>Applies reflections to a strip. Each pass over it finishes one, and takes the products with the next.</summary>
    [MethodImpl(Simd.Hot)]
    private void Reflect(int from, int to, int first)
    {
        nint w = Vector<double>.Count, step = stride, rows = pending;
        ref double top = ref block[first], u = ref vectors[from * BlockRows], row = ref top;
        Vector<double> s0 = default, s1 = default, s2 = default, s3 = default;
        for (nint i = 0; i < rows; i++, row = ref Unsafe.Add(ref row, i < rows ? step : 0))
        {
            var entry = new Vector<double>(Unsafe.Add(ref u, i));
            s0 = NativeLanes.MultiplyAdd(entry, Simd.Load(ref row, 0), s0);
            s1 = NativeLanes.MultiplyAdd(entry, Simd.Load(ref row, w), s1);
            s2 = NativeLanes.MultiplyAdd(entry, Simd.Load(ref row, 2 * w), s2);
            s3 = NativeLanes.MultiplyAdd(entry, Simd.Load(ref row, 3 * w), s3);
        }

        for (int k = from; k < to; k++)
        {
            var (column, tau) = reflections[k];
            ref double r = ref triangle[column * stride + first], next = ref vectors[Math.Min(k + 1, to - 1) * BlockRows];
            Vector<double> c0 = Change(ref r, 0, s0, tau), c1 = Change(ref r, w, s1, tau);
            Vector<double> c2 = Change(ref r, 2 * w, s2, tau), c3 = Change(ref r, 3 * w, s3, tau);
            s0 = s1 = s2 = s3 = default;
            for (nint i = 0, at = 0; i < rows; i++, at += step)
            {
                row = ref Unsafe.Add(ref top, at);
                Vector<double> entry = new(Unsafe.Add(ref u, i)), following = new(Unsafe.Add(ref next, i));
                s0 = NativeLanes.MultiplyAdd(following, Update(ref row, 0, entry, c0), s0);
                s1 = NativeLanes.MultiplyAdd(following, Update(ref row, w, entry, c1), s1);
                s2 = NativeLanes.MultiplyAdd(following, Update(ref row, 2 * w, entry, c2), s2);
                s3 = NativeLanes.MultiplyAdd(following, Update(ref row, 3 * w, entry, c3), s3);
            }

            u = ref next;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Change(ref double row, nint index, Vector<double> sum, double tau)
    {
        Vector<double> old = Simd.Load(ref row, index), change = (old + sum) * -tau;
        Simd.Store(ref row, index, old + change);
        return change;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Update(ref double row, nint index, Vector<double> entry, Vector<double> change)
    {
        var updated = NativeLanes.MultiplyAdd(entry, change, Simd.Load(ref row, index));
        Simd.Store(ref row, index, updated);
        return updated;
    }
}
