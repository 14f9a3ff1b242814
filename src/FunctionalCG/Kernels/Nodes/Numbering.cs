using System.Numerics;
using System.Runtime.CompilerServices;

namespace FunctionalCG.Kernels;

/// <summary>An internal numbering of a matrix's rows. Its vectors may have places that stand for no row.</summary>
internal sealed class Numbering
{
    /// <param name="rowAt">The row at each place, or −1.</param>
    /// <param name="rows">The number of rows.</param>
    public Numbering(int[] rowAt, int rows)
    {
        (RowAt, PlaceOf) = (rowAt, Buffers.Uninitialized<int>(rows));
        Blocks.For(rowAt.Length, [MethodImpl(Simd.Hot)] (start, end) =>
        {
            for (int place = start; place < end; place++)
            {
                if (rowAt[place] >= 0) PlaceOf[rowAt[place]] = place;
            }
        }, 4);
    }

    public int[] RowAt { get; }

    public int[] PlaceOf { get; }

    /// <summary>The length of an internal vector.</summary>
    public int Length => RowAt.Length;

    /// <summary>Writes the places [start, end) of an internal vector.</summary>
    [MethodImpl(Simd.Hot)]
    public void Import<T>(T[] x, T[] result, int start, int end) where T : INumber<T>
    {
        var rows = RowAt.AsSpan(start..end);
        var target = result.AsSpan(start, rows.Length);
        for (int k = 0; k < rows.Length; k++) target[k] = (uint)rows[k] < (uint)x.Length ? x[rows[k]] : T.Zero;
    }

    /// <summary>Writes the rows [start, end) of a user's vector.</summary>
    [MethodImpl(Simd.Hot)]
    public void Export<T>(T[] x, T[] result, int start, int end)
    {
        var places = PlaceOf.AsSpan(start..end);
        var target = result.AsSpan(start, places.Length);
        for (int k = 0; k < places.Length; k++) target[k] = x[places[k]];
    }

    /// <summary>As <see cref="Precision.Convert"/>, from a user's vector to the places [start, end).</summary>
    [MethodImpl(Simd.Hot)]
    public void Import<TFrom, TTo>(TFrom[] x, float[] scale, double factor, TTo[] result, int start, int end)
        where TFrom : INumber<TFrom>
        where TTo : INumber<TTo>
    {
        var rows = RowAt;
        for (int k = start; k < end; k++)
            result[k] = rows[k] < 0 ? TTo.Zero : Real.From<TTo>(Real.ToDouble(x[rows[k]]) * factor * scale[k]);
    }

    /// <summary>Writes the rows [start, end) of a user's vector, times a factor.</summary>
    [MethodImpl(Simd.Hot)]
    public void Export<TFrom, TTo>(TFrom[] x, float[] scaleOfRows, double factor, TTo[] result, int start, int end)
        where TFrom : INumber<TFrom>
        where TTo : INumber<TTo>
    {
        var places = PlaceOf;
        for (int i = start; i < end; i++) result[i] = Real.From<TTo>(Real.ToDouble(x[places[i]]) * factor * scaleOfRows[i]);
    }

    /// <summary>A square matrix in the internal numbering, which must have no spare places. Its rows are not sorted.</summary>
    public Csr<T> Import<T>(Csr<T> a) where T : INumber<T>
    {
        var (starts, rowAt, placeOf) = (Buffers.Uninitialized<int>(a.Rows + 1), RowAt, PlaceOf);
        Blocks.For(a.Rows, [MethodImpl(Simd.Hot)] (start, end) =>
        {
            for (int i = start; i < end; i++) starts[i + 1] = a.Starts[rowAt[i] + 1] - a.Starts[rowAt[i]];
        }, 4);
        starts[0] = 0;
        Csr.Accumulate(starts);
        var (indices, values) = (Buffers.Uninitialized<int>(a.NonZeros), BlockCsr.Room<T>(1, a.NonZeros));
        Blocks.For(a.Rows, [MethodImpl(Simd.Hot)] (start, end) =>
        {
            var (from, columns, entries) = (a.Starts, a.Indices, a.Values);
            for (int i = start, place = starts[start]; i < end; i++)
            {
                Prefetch(a, i);
                for (int k = from[rowAt[i]], last = from[rowAt[i] + 1]; k < last; k++, place++)
                    (indices[place], values[place]) = (placeOf[columns[k]], entries[k]);
            }
        }, a.Cost);
        return new(a.Rows, a.Rows, starts, indices, values);
    }

    /// <summary>Asks for the rows of a matrix that come a little after a place, since they are read at random.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch<T>(Csr<T> a, int place) where T : INumber<T>
    {
        const int Ahead = 8;
        var rowAt = RowAt;
        if (place + 2 * Ahead >= rowAt.Length || (rowAt[place + Ahead] | rowAt[place + 2 * Ahead]) < 0) return;
        BlockLanes.Prefetch(ref a.Starts[rowAt[place + 2 * Ahead]], 0);
        int soon = rowAt[place + Ahead];
        BlockLanes.Prefetch(a.Indices, a.Starts[soon], a.Starts[soon + 1]);
        BlockLanes.Prefetch(a.Values, a.Starts[soon], a.Starts[soon + 1]);
    }

    /// <summary>A vector in the internal numbering.</summary>
    public T[] Import<T>(T[] x) where T : INumber<T>
    {
        var result = Buffers.Uninitialized<T>(Length);
        Blocks.For(Length, (start, end) => Import(x, result, start, end), 2);
        return result;
    }
}
