using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;
using Entry = (int Row, int Column, double Value);

namespace FunctionalCG.Mpi;

/// <summary>The sides of the diagonal on which there are entries.</summary>
[Flags]
internal enum Sides
{
    None = 0,
    Below = 1,
    Above = 2,
    Both = Below | Above,
}

/// <summary>
/// The entries that this rank has parsed, which may belong to any rank's rows. The shares follow in the file's order.
/// </summary>
internal sealed class EntryShare(Communicator communicator)
{
    // Entries travel a chunk at a time, which keeps the buffers small.
    private const int ChunkLength = 1 << 18;

    private readonly List<ArraySegment<Entry>> chunks = [];

    /// <summary>Keeps a copy of some more entries, times a factor.</summary>
    [MethodImpl(Simd.Hot)]
    public void Append(ReadOnlySpan<MatrixEntry> entries, double factor, bool dropZeros)
    {
        if (chunks.Count == 0 || chunks[^1].Count + entries.Length > chunks[^1].Array!.Length)
            chunks.Add(new(
                Buffers.Uninitialized<Entry>(chunks.Count == 0 ? entries.Length : Math.Max(ChunkLength, entries.Length)), 0, 0));
        var (chunk, count) = (chunks[^1].Array!, chunks[^1].Count);
        foreach (var (row, column, value) in entries)
        {
            if (value != 0 || !dropZeros) chunk[count++] = (row, column, factor * value);
        }

        chunks[^1] = new(chunk, 0, count);
    }

    public void Transpose()
    {
        foreach (var chunk in chunks)
        {
            foreach (ref var entry in chunk.AsSpan()) entry = (entry.Column, entry.Row, entry.Value);
        }
    }

    /// <summary>The sides on which any rank has entries.</summary>
    [MethodImpl(Simd.Hot)]
    public Sides SidesOfAll(bool countingZeros)
    {
        var sides = Sides.None;
        foreach (var chunk in chunks)
        {
            foreach (var (row, column, value) in chunk.AsSpan())
            {
                if (row != column && (countingZeros || value != 0)) sides |= row > column ? Sides.Below : Sides.Above;
            }
        }

        return communicator.AllGather(sides).Aggregate((left, right) => left | right);
    }

    /// <summary>Fills in how many entries all ranks together have for each of this rank's rows.</summary>
    [MethodImpl(Simd.Hot)]
    public void CountByRow(Partition partition, bool isMirrored, int[] lengths)
    {
        var (outbox, first) = (new Outbox<int>(communicator), (int)partition.First);
        for (int round = 0, rounds = Rounds(); round < rounds; round++)
        {
            foreach (var (row, column, _) in chunks[round].AsSpan())
            {
                Count(row);
                if (isMirrored && column != row) Count(column);
            }

            foreach (int row in outbox.Exchange().Items) lengths[row - first]++;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        void Count(int row)
        {
            if ((uint)(row - first) < (uint)lengths.Length) lengths[row - first]++;
            else outbox.Add(partition.OwnerOf(row), row);
        }
    }

    /// <summary>
    /// Sends each entry to the owner of its row and, if it is mirrored, of its column. Returns this rank's, in the file's order,
    /// and gives up the share's memory to them.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    public IEnumerable<ArraySegment<Entry>> ToOwners(Partition partition, bool isMirrored)
    {
        var (outbox, rank) = (new Outbox<Entry>(communicator), communicator.Rank);
        List<(int Source, ArraySegment<Entry> Entries)> own = [];
        for (int round = 0, rounds = Rounds(); round < rounds; round++)
        {
            (var chunk, chunks[round]) = (chunks[round], ArraySegment<Entry>.Empty);
            var entries = chunk.AsSpan();
            int kept = 0;
            foreach (var entry in entries)
            {
                int ofRow = partition.Holds(entry.Row) ? rank : partition.OwnerOf(entry.Row);
                int ofColumn = !isMirrored ? ofRow : partition.Holds(entry.Column) ? rank : partition.OwnerOf(entry.Column);
                if (ofRow == rank || ofColumn == rank) entries[kept++] = entry;
                if (ofRow != rank) outbox.Add(ofRow, entry);
                if (ofColumn != rank && ofColumn != ofRow) outbox.Add(ofColumn, entry);
            }

            // A chunk that has mostly left is not worth its memory.
            own.Add((rank, kept < entries.Length / 2 ? entries[..kept].ToArray() : chunk[..kept]));
            var (arrived, counts) = outbox.Exchange();
            foreach (var (source, start, count) in Message.Of(counts)) own.Add((source, new(arrived, start, count)));
        }

        return own.OrderBy(part => part.Source).Select(part => part.Entries);
    }

    // Each chunk ends in an exchange, so all ranks need as many.
    private int Rounds()
    {
        chunks.AddRange(Enumerable.Repeat(ArraySegment<Entry>.Empty, (int)communicator.Max(chunks.Count) - chunks.Count));
        return chunks.Count;
    }
}
