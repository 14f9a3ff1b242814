using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>Splits a text at LF, CRLF or CR without making strings, and counts the lines for error messages.</summary>
internal sealed class LineReader : IDisposable
{
    public const int MaxLineLength = 1 << 20;

    private readonly string? path;
    private readonly TextSource? source;
    private byte[] buffer;
    private int start, end;
    private long bytesBeforeBuffer;
    private bool afterCarriageReturn, exhausted;

    /// <summary>Leaves the stream open. The path, if there is one, is for messages.</summary>
    public LineReader(Stream stream, string? path)
    {
        (this.path, buffer) = (path, new byte[1 << 16]);
        try
        {
            source = new TextSource(stream);
        }
        catch (InvalidDataException cause)
        {
            throw Damaged(cause);
        }
    }

    /// <summary>Reads whole lines that are already in memory.</summary>
    public LineReader(ArraySegment<byte> text) =>
        (buffer, start, end, exhausted) = (text.Array!, text.Offset, text.Offset + text.Count, true);

    /// <summary>The number of the line last read.</summary>
    public long Number { get; private set; }

    /// <inheritdoc cref="TextSource.MaxCharacters"/>
    public long MaxCharacters => source?.MaxCharacters ?? end;

    /// <summary>
    /// How many of the stream's bytes the lines so far took, or null if the text had to be unpacked or converted.
    /// </summary>
    public long? Position => source is { IsPlain: true } ? bytesBeforeBuffer + start : null;

    /// <summary>The next line, which is valid until the next call.</summary>
    [MethodImpl(Simd.Hot)]
    public bool TryRead(out ReadOnlySpan<byte> line)
    {
        while (true)
        {
            var unread = buffer.AsSpan(start, end - start);
            var length = unread.IndexOfAny((byte)'\n', (byte)'\r');
            if (length >= 0)
            {
                var restOfLastBreak = length == 0 && afterCarriageReturn && unread[0] == '\n';
                afterCarriageReturn = unread[length] == '\r';
                start += length + 1;
                if (restOfLastBreak)
                    continue;

                line = unread[..length];
                Number++;
                return true;
            }

            if (exhausted)
            {
                line = default;
                return false;
            }

            Refill();
        }
    }

    /// <summary>The unread text that is in memory, from the start of the next line. It is valid until the next read.</summary>
    public ArraySegment<byte> Ahead()
    {
        if (afterCarriageReturn && start < end && buffer[start] == '\n')
            (start, afterCarriageReturn) = (start + 1, false);

        return new(buffer, start, end - start);
    }

    /// <summary>Passes over a part of <see cref="Ahead"/> that ends in LF, and that another reader has read.</summary>
    public void Skip(LineReader part) => (start, afterCarriageReturn, Number) = (part.end, false, Number + part.Number);

    /// <summary>An error at the line last read.</summary>
    public MatrixMarketException Error(FormattableString cause) => new(path, Math.Max(Number, 1), cause);

    public void Dispose() => source?.Dispose();

    private void Refill()
    {
        var kept = end - start;
        if (kept > MaxLineLength)
            throw new MatrixMarketException(path, Number + 1, $"the line is longer than the limit of {MaxLineLength:N0} bytes.");

        bytesBeforeBuffer += start;
        buffer.AsSpan(start, kept).CopyTo(buffer);
        if (end == buffer.Length)
            Array.Resize(ref buffer, MaxLineLength + 1);

        try
        {
            (start, end) = (0, kept + source!.Read(buffer.AsSpan(kept)));
        }
        catch (InvalidDataException cause)
        {
            throw Damaged(cause);
        }

        exhausted = end == kept;
        if (exhausted && kept > 0)
            buffer[end++] = (byte)'\n';
    }

    private MatrixMarketException Damaged(InvalidDataException cause) =>
        new(path, Number + 1, $"expected more gzip data, but the file is cut off or damaged. Copy or download it again.", cause);
}
