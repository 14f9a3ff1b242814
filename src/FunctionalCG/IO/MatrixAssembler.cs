using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// Builds a matrix or a vector from a file's entries. Memory follows what the file holds, not what it promises.
/// </summary>
internal static class MatrixAssembler
{
    private const int BlockLength = 1 << 19;

    public static SparseMat<double> Matrix(MatrixMarketReader reader)
    {
        var header = reader.Header;
        using var blocks = new UnmanagedChunks<MatrixEntry>();
        Read(reader, blocks, dropZeros: header.IsArray);
        var mirrorSign = reader.ListsBothTriangles ? 0 : header.MirrorSign;

        // A counting sort by row: starts[i + 1] holds the length of row i, then its next free place, and at last its end.
        var starts = Buffers.Zeroed<int>(header.Rows + 1);
        var total = Enumerable.Range(0, blocks.Count).Sum(k => Count(blocks[k], mirrorSign, starts));
        Accumulate(starts);
        var (indices, values) = (Buffers.Uninitialized<int>(total), Buffers.Uninitialized<double>(total));
        for (int k = 0; k < blocks.Count; k++)
            Place(blocks[k], mirrorSign, starts.AsSpan(1), indices, values);

        SparseMat<double> matrix;
        try
        {
            matrix = SparseMat<double>.Adopt(header.Rows, header.Columns, starts, indices, values);
        }
        catch (ArgumentException)
        {
            throw Overflow(reader);
        }

        return reader.ListsBothTriangles && FindDisagreement(matrix, header.MirrorSign) is { } pair
            ? throw reader.Disagreement(pair)
            : matrix;
    }

    public static Vec<double> Vector(MatrixMarketReader reader)
    {
        var header = reader.Header;
        RequireVector(reader);
        using var blocks = new UnmanagedChunks<MatrixEntry>();
        Read(reader, blocks, dropZeros: false);
        var items = Buffers.Zeroed<double>(header.Rows * header.Columns);
        for (int k = 0; k < blocks.Count; k++)
        {
            foreach (var (row, column, value) in blocks[k])
            {
                // Adding to zero would turn −0 into 0.
                ref var item = ref items[row + column];
                item = item == 0 ? value : item + value;
                if (!double.IsFinite(item))
                    throw Overflow(reader);
            }
        }

        return new Vec<double>(items);
    }

    /// <summary>The columns of a matrix, each in full.</summary>
    public static Vec<double>[] Columns(MatrixMarketReader reader)
    {
        var (rows, columns) = (reader.Header.Rows, reader.Header.Columns);
        RequireRoomInFull(reader);
        var entries = Matrix(reader).Triplets();
        double[][] items = [.. Enumerable.Range(0, columns).Select(_ => new double[rows])];
        foreach (var (row, column, value) in entries)
            items[column][row] = value;

        return Array.ConvertAll(items, column => new Vec<double>(column));
    }

    public static void RequireVector(MatrixMarketReader reader)
    {
        if (reader.Header is { Rows: not 1 and var rows, Columns: not 1 and var columns })
            throw reader.Error($"expected a vector (one column or one row), but the size is {rows} × {columns}.");
    }

    public static void RequireRoomInFull(MatrixMarketReader reader)
    {
        var (rows, columns) = (reader.Header.Rows, reader.Header.Columns);
        if ((long)rows * columns > MatrixMarketHeader.MaxSize)
            throw reader.Error($"{rows} × {columns} is past the limit of {MatrixMarketHeader.MaxSize:N0} entries held in full.");
    }

    public static MatrixMarketException Overflow(MatrixMarketReader reader) =>
        reader.Error($"entries listed at the same position add up to more than 1.8e308.");

    private static Asymmetry<double>? FindDisagreement(SparseMat<double> a, int mirrorSign) => mirrorSign > 0
        ? a.FindAsymmetry()
        : a.Triplets().Select(entry => new Asymmetry<double>(entry.Row, entry.Column, entry.Value, a[entry.Column, entry.Row]))
            .FirstOrDefault(pair => Asymmetry<double>.Of(pair.Row, pair.Column, pair.Entry, -pair.Mirror, 0, 0) is not null);

    private static void Read(MatrixMarketReader reader, UnmanagedChunks<MatrixEntry> blocks, bool dropZeros)
    {
        var block = Buffers.Uninitialized<MatrixEntry>((int)Math.Min(BlockLength, reader.Remaining));
        do
        {
            int count = reader.Read(block);
            blocks.Add(block.AsSpan(0, dropZeros ? MoveNonZerosToFront(block, count) : count));
        }
        while (reader.Remaining > 0);
    }

    [MethodImpl(Simd.Hot)]
    private static int MoveNonZerosToFront(MatrixEntry[] block, int count)
    {
        int kept = 0;
        foreach (var entry in block.AsSpan(0, count))
        {
            if (entry.Value != 0) block[kept++] = entry;
        }

        return kept;
    }

    [MethodImpl(Simd.Hot)]
    private static int Count(ReadOnlySpan<MatrixEntry> block, int mirrorSign, int[] starts)
    {
        var total = block.Length;
        foreach (ref readonly var entry in block)
        {
            starts[entry.Row + 1]++;
            if (mirrorSign != 0 && entry.Row != entry.Column)
            {
                starts[entry.Column + 1]++;
                total++;
            }
        }

        return total;
    }

    [MethodImpl(Simd.Hot)]
    private static void Accumulate(int[] counts)
    {
        for (int i = 0, before = 0; i < counts.Length; i++)
            (counts[i], before) = (before, before + counts[i]);
    }

    [MethodImpl(Simd.Hot)]
    private static void Place(ReadOnlySpan<MatrixEntry> block, int mirrorSign, Span<int> next, int[] indices, double[] values)
    {
        foreach (ref readonly var entry in block)
        {
            var place = next[entry.Row]++;
            (indices[place], values[place]) = (entry.Column, entry.Value);
            if (mirrorSign != 0 && entry.Row != entry.Column)
            {
                place = next[entry.Column]++;
                (indices[place], values[place]) = (entry.Row, mirrorSign * entry.Value);
            }
        }
    }
}
