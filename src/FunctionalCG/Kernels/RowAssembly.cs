using System.Numerics;
using System.Runtime.CompilerServices;

namespace FunctionalCG.Kernels;

/// <summary>One sparse row while it is added up.</summary>
internal interface IRowAccumulator
{
    int Count { get; }

    /// <summary>Writes the row out and clears it. The values have room for one more number.</summary>
    void MoveTo(Span<int> indices, Span<double> values);

    void Clear();
}

/// <summary>Assembles compressed sparse rows of unknown lengths on all threads, from a function that adds up one row.</summary>
/// <param name="rows">The number of rows.</param>
/// <param name="numbers">How many numbers an entry has.</param>
/// <param name="newRowMaker">Makes that function, with whatever work space one thread needs.</param>
internal sealed class RowAssembly(int rows, int numbers, Func<Func<int, IRowAccumulator>> newRowMaker)
{
    private const int RowsSampled = 128;
    private const int EntriesOfOneTask = 4_096;

    private readonly Pool<Func<int, IRowAccumulator>> makers = new(newRowMaker);
    private double? expected;

    /// <summary>The number of entries that the matrix will have, judged by a sample of its rows.</summary>
    public double ExpectedEntries => expected ??= Estimate();

    /// <summary>
    /// Rows are made in small batches, and moved to their place while they are still in cache. A zero follows the values.
    /// </summary>
    public (int[] Starts, int[] Indices, T[] Values) Run<T>(CancellationToken cancellation) where T : INumber<T>
    {
        var starts = new int[rows + 1];
        int capacity = (int)Math.Min(1.25 * ExpectedEntries, (Array.MaxLength - 1) / Math.Max(numbers, 1));
        var whole = new Batch<T>(capacity, numbers);
        int each = (int)Math.Clamp(EntriesOfOneTask * (double)rows / (ExpectedEntries + 1), 1, Math.Max(1, rows / 8));
        var batches = new Batch<double>[4 * Team.Size];
        for (int t = 0; t < batches.Length; t++) batches[t] = new(0, numbers);

        int first = 0;
        int Start(int batch) => (int)Math.Min(rows, first + (long)batch * each);
        for (; first < rows; first = Start(batches.Length))
        {
            cancellation.ThrowIfCancellationRequested();
            Team.Run(batches.Length, t => Fill(batches[t], Start(t), Start(t + 1), starts));
            int end = Start(batches.Length);
            Csr.Accumulate(starts.AsSpan(first, end - first + 1));
            whole.Reserve(starts[end]);
            Team.Run(batches.Length, t =>
            {
                int offset = starts[Start(t)], count = starts[Start(t + 1)] - offset;
                Array.Copy(batches[t].Indices, 0, whole.Indices, offset, count);
                Precision.Round(batches[t].Values, whole.Values.AsSpan(offset * numbers, count * numbers));
            });
        }

        whole.Values[starts[rows] * numbers] = T.Zero;
        return (starts, whole.Indices, whole.Values);
    }

    private double Estimate()
    {
        var make = makers.Take();
        int samples = Math.Min(Math.Min(rows, rows / 8 + 1), RowsSampled);
        long total = 0;
        for (int k = 0; k < samples; k++)
        {
            var row = make((int)((k + 0.5) * rows / samples));
            total += row.Count;
            row.Clear();
        }

        makers.Return(make);
        return (double)total * rows / Math.Max(samples, 1);
    }

    [MethodImpl(Simd.Hot)]
    private void Fill(Batch<double> batch, int start, int end, int[] lengths)
    {
        var make = makers.Take();
        for (int i = start, used = 0; i < end; used += lengths[++i])
        {
            var row = make(i);
            lengths[i + 1] = row.Count;
            batch.Reserve(used + lengths[i + 1]);
            row.MoveTo(batch.Indices.AsSpan(used), batch.Values.AsSpan(used * numbers));
        }

        makers.Return(make);
    }

    private sealed class Batch<T>(int capacity, int numbers)
    {
        public int[] Indices { get; private set; } = Buffers.Uninitialized<int>(capacity);

        public T[] Values { get; private set; } = Buffers.Uninitialized<T>(capacity * numbers + 1);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Reserve(int entries)
        {
            if (entries > Indices.Length) Grow(entries);
        }

        private void Grow(int entries)
        {
            int roomy = (int)Math.Min(1.5 * entries + 64, (Array.MaxLength - 1) / Math.Max(numbers, 1));
            var larger = new Batch<T>(Math.Max(entries, roomy), numbers);
            Indices.CopyTo(larger.Indices, 0);
            Values.CopyTo(larger.Values, 0);
            (Indices, Values) = (larger.Indices, larger.Values);
        }
    }
}
