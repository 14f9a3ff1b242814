using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FunctionalCG.Kernels;

/// <summary>Copies a matrix's entries into blocks whose pattern is known. One thread uses it at a time.</summary>
/// <param name="a">The matrix.</param>
/// <param name="numbering">Where its rows and columns go.</param>
/// <param name="blocks">What is written. Entries for which it has no block are left out.</param>
/// <param name="half">Whether to halve each row's last block, as a <see cref="BlockTriangle{T}"/> does.</param>
internal sealed class BlockFiller<TSource, T>(Csr<TSource> a, Numbering numbering, BlockCsr<T> blocks, bool half)
    where TSource : INumber<TSource>
    where T : INumber<T>
{
    // Where each column's block is in `row`. Its first block takes what is left out, so that the loop does not branch.
    private readonly int[] offsets = Buffers.Zeroed<int>(blocks.Columns);
    private T[] row = [];

    [MethodImpl(Simd.Hot)]
    public void Fill(int start, int end)
    {
        int size = blocks.Size, area = size * size, shift = size - 1, mask = blocks.Width - 1;
        var (rowAt, starts) = (numbering.RowAt, a.Starts);
        ref int offset = ref First(offsets), placeOf = ref First(numbering.PlaceOf), indices = ref First(a.Indices);
        ref TSource values = ref First(a.Values);
        for (int i = start; i < end; i++)
        {
            var columns = blocks.Indices.AsSpan(blocks.Starts[i]..blocks.Starts[i + 1]);
            if (row.Length < area * (columns.Length + 1)) row = new T[2 * area * (columns.Length + 1)];
            for (int k = 0; k < columns.Length; k++) Unsafe.Add(ref offset, columns[k]) = area * (k + 1);
            for (int lane = 0, place = i << shift; lane < size; lane++, place++)
            {
                numbering.Prefetch(a, place);
                if (rowAt[place] < 0) continue;
                ref T target = ref row[lane * size];
                for (nint k = starts[rowAt[place]], last = starts[rowAt[place] + 1]; k < last; k++)
                {
                    int column = Unsafe.Add(ref placeOf, Unsafe.Add(ref indices, k));
                    Unsafe.Add(ref target, Unsafe.Add(ref offset, column >> shift) + (column & mask)) =
                        Real.From<T>(Real.ToDouble(Unsafe.Add(ref values, k)));
                }
            }

            var filled = row.AsSpan(area, area * columns.Length);
            for (int k = filled.Length - area; half && k < filled.Length; k++) filled[k] *= Real.From<T>(0.5);
            filled.CopyTo(blocks.Values.AsSpan(area * blocks.Starts[i]));
            filled.Clear();
            foreach (int column in columns) Unsafe.Add(ref offset, column) = 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref TItem First<TItem>(TItem[] array) => ref MemoryMarshal.GetArrayDataReference(array);
}
