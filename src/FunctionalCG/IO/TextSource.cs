using System.IO.Compression;
using System.Text;

namespace FunctionalCG;

/// <summary>
/// A stream's text as ASCII-compatible bytes. Gzip, UTF-16 and UTF-32 are known by their first bytes, and undone.
/// </summary>
internal sealed class TextSource : ForwardStream
{
    // Deflate cannot pack tighter than this.
    private const int MaxCompressionRatio = 1032;
    private const int PeekLength = 1024;

    private readonly ChainedStream input;
    private readonly GZipStream? gzip;
    private readonly Stream text;
    private bool isWhole;

    /// <summary>Leaves the stream open.</summary>
    public TextSource(Stream stream)
    {
        // Files under /proc and the like claim a length of 0.
        var length = stream.CanSeek && stream.Length > 0 ? stream.Length - stream.Position : (long?)null;
        text = input = ChainedStream.Peek(stream, PeekLength, out var start);
        if (start is [0x1F, 0x8B, ..])
        {
            gzip = new GZipStream(input, CompressionMode.Decompress);
            text = ChainedStream.Peek(gzip, PeekLength, out start);
            length *= MaxCompressionRatio;
        }

        if (WideEncoding(start) is { } encoding)
            text = Encoding.CreateTranscodingStream(text, encoding, Encoding.UTF8);

        MaxCharacters = length ?? long.MaxValue;
    }

    /// <summary>A bound on the length of the text.</summary>
    public long MaxCharacters { get; }

    /// <summary>Whether the text is the stream's own bytes.</summary>
    public bool IsPlain => text == input;

    /// <summary>Reads some bytes, or none at the end.</summary>
    /// <exception cref="InvalidDataException">The gzip data is damaged or cut off.</exception>
    public override int Read(Span<byte> buffer)
    {
        var count = text.Read(buffer);
        if (count == 0 && !buffer.IsEmpty && gzip is not null && !(isWhole = isWhole || IsWhole(gzip)))
            throw new InvalidDataException("The gzip data ends before its checksum.");

        return count;
    }

    protected override void Dispose(bool disposing)
    {
        text.Dispose();
        gzip?.Dispose();
        base.Dispose(disposing);
    }

    private static Encoding? WideEncoding(byte[] start) => start switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        _ => HasZerosOnlyAt(1, start) ? Encoding.Unicode : HasZerosOnlyAt(0, start) ? Encoding.BigEndianUnicode : null,
    };

    // In UTF-16 every digit and separator has a zero byte, always on the same side. Binary files have zeros on both.
    private static bool HasZerosOnlyAt(int parity, byte[] start)
    {
        Span<int> zeros = [0, 0];
        for (var i = 0; i < start.Length; i++)
            zeros[i % 2] += start[i] == 0 ? 1 : 0;

        return zeros[parity] > start.Length / 8 + 4 * zeros[1 - parity];
    }

    // GZipStream takes a cut for the end, and a cut inside the last number would change it unseen.
    // Gzip files may be joined end to end, so one that we append comes through intact only if the input was whole.
    private bool IsWhole(GZipStream decompressor)
    {
        var probe = "end of input"u8;
        var appendix = new MemoryStream();
        using (var compressor = new GZipStream(appendix, CompressionLevel.Fastest, leaveOpen: true))
            compressor.Write(probe);

        appendix.Position = 0;
        input.Append(appendix);
        Span<byte> echo = stackalloc byte[probe.Length + 1];
        return echo[..decompressor.ReadAtLeast(echo, echo.Length, throwOnEndOfStream: false)].SequenceEqual(probe);
    }
}
