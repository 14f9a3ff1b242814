namespace FunctionalCG;

/// <summary>Reads streams one after another, and owns none of them.</summary>
internal sealed class ChainedStream(params Stream[] parts) : ForwardStream
{
    private readonly Queue<Stream> remaining = new(parts);

    /// <summary>Reads a stream's first bytes, and returns a stream that gives them again and then the rest.</summary>
    public static ChainedStream Peek(Stream stream, int length, out byte[] start)
    {
        start = GC.AllocateUninitializedArray<byte>(length);
        start = start[..stream.ReadAtLeast(start, length, throwOnEndOfStream: false)];
        return new ChainedStream(new MemoryStream(start), stream);
    }

    public void Append(Stream part) => remaining.Enqueue(part);

    public override int Read(Span<byte> buffer)
    {
        for (; remaining.TryPeek(out var part); remaining.Dequeue())
        {
            var count = part.Read(buffer);
            if (count > 0 || buffer.IsEmpty)
                return count;
        }

        return 0;
    }
}
