namespace FunctionalCG.Preconditioning;

/// <summary>One process's rows of a distributed matrix, and a way to hear from the others.</summary>
internal abstract class RowShare(long first, int count, long total)
{
    public long First => first;

    public int Count => count;

    /// <summary>The rows of all processes together.</summary>
    public long Total => total;

    /// <summary>Every process's value. All must ask.</summary>
    public abstract TValue[] OfAll<TValue>(TValue own) where TValue : unmanaged;
}

/// <summary>A near null space on one process's rows.</summary>
/// <param name="NodeSize">Each run of this many global rows is a node.</param>
/// <param name="Count">The number of vectors.</param>
/// <param name="Values">Their entries, row by row.</param>
internal sealed record RowModes(int NodeSize, int Count, double[] Values)
{
    /// <summary>Writes a row, which starts as zeros.</summary>
    public delegate void Writer(int row, Span<double> entries);

    public static RowModes Generate(int nodeSize, int count, int rows, Writer write)
    {
        var values = new double[checked(rows * count)];
        for (int i = 0; i < rows; i++) write(i, values.AsSpan(i * count, count));
        return new(nodeSize, count, values);
    }

    public ReadOnlySpan<double> Row(int row) => Values.AsSpan(row * Count, Count);
}
