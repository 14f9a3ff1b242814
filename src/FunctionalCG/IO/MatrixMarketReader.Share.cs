using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG;

// Processes share a file: each opens it, reads the header, and parses one part of the entries.
internal sealed partial class MatrixMarketReader
{
    private MatrixMarketReader(MatrixMarketHeader header, Stream part) => (Header, lines) = (header, new(part, null));

    /// <summary>
    /// Where the entries lie in the file, before any is read, if they can be read from any line on. That takes plain text, and
    /// entries that give their own indices.
    /// </summary>
    public (long Start, long End)? BytesOfEntries =>
        ownFile is { CanSeek: true } && !Header.IsArray && lines.Position is { } start
        ? (Math.Min(start, ownFile.Length), ownFile.Length)
        : null;

    /// <summary>One of several consecutive parts of the entries, in blocks of which each overwrites the last.</summary>
    /// <param name="part">Which, from 0.</param>
    /// <param name="parts">How many there are.</param>
    /// <param name="byBytes">
    /// Whether to divide <see cref="BytesOfEntries"/> and seek. Errors then have the wrong line, and it is for the caller to
    /// check the number of entries in all. Otherwise the lines of the earlier parts are read, though not parsed.
    /// </param>
    /// <param name="blockLength">The most entries in a block.</param>
    public IEnumerable<ArraySegment<MatrixEntry>> Share(int part, int parts, bool byBytes, int blockLength)
    {
        var block = new MatrixEntry[Math.Clamp(Header.Entries, 1, blockLength)];
        if (!byBytes || BytesOfEntries is not var (start, end))
            return Numbered(Header.Entries * part / parts, Header.Entries * (part + 1) / parts, block);

        long Border(int before) => LineStart(start + (end - start) * before / parts);
        return Between(Border(part), Border(part + 1), block);
    }

    private IEnumerable<ArraySegment<MatrixEntry>> Between(long start, long end, MatrixEntry[] block)
    {
        ownFile!.Position = start;
        using var part = new MatrixMarketReader(Header, new LimitedStream(ownFile, end - start));
        while (part.ReadUpToEnd(block) is > 0 and int count)
            yield return new(block, 0, count);
    }

    // Whoever reads the last entry also checks what follows it.
    private IEnumerable<ArraySegment<MatrixEntry>> Numbered(long first, long end, MatrixEntry[] block)
    {
        Skip(first);
        do
        {
            if (end - entriesRead < block.Length)
                block = new MatrixEntry[end - entriesRead];

            yield return new(block, 0, Read(block));
        }
        while (entriesRead < end);
    }

    [MethodImpl(Simd.Hot)]
    private void Skip(long count)
    {
        // Only all of a skew-symmetric array's values tell their places.
        if (Header is { IsArray: true, MirrorSign: < 0 })
            Read(new MatrixEntry[count]);

        for (; entriesRead < count; entriesRead++)
        {
            if (!LineFields.TryRead(lines, out _))
                throw TooFewEntries(entriesRead);

            if (Header.IsArray)
                NextArrayPosition();
        }
    }

    [MethodImpl(Simd.Hot)]
    private int ReadUpToEnd(MatrixEntry[] block)
    {
        var done = 0;
        while (done < block.Length)
        {
            var shared = ReadInParallel(new(block, done, block.Length - done));
            done += shared;
            for (var end = Math.Min(done + InTurnAfter(shared), block.Length); done < end; done++)
            {
                if (!LineFields.TryRead(lines, out var fields))
                    return done;

                block[done] = Parse(ref fields);
            }
        }

        return done;
    }

    // The first place from this one on that follows a line break, or the end of the file.
    private long LineStart(long position)
    {
        Span<byte> text = stackalloc byte[256];
        for (position--; RandomAccess.Read(ownFile!.SafeFileHandle, text, position) is > 0 and int count; position += count)
        {
            if (text[..count].IndexOfAny((byte)'\n', (byte)'\r') is >= 0 and int found)
                return position + found + 1;
        }

        return position;
    }

    private sealed class LimitedStream(Stream stream, long length) : ForwardStream
    {
        public override int Read(Span<byte> buffer)
        {
            var count = stream.Read(buffer[..(int)Math.Min(buffer.Length, length)]);
            length -= count;
            return count;
        }
    }
}
