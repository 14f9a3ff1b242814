using FunctionalCG.Kernels;

namespace FunctionalCG;

// Threads share the text that is in memory, on the guess that each line is one good entry. Where the guess fails nothing is
// kept, and the lines are read in turn: so entries and errors do not depend on the threads.
internal sealed partial class MatrixMarketReader
{
    private const int PartBytes = 1 << 15;

    private bool guessFailed;

    private MatrixMarketReader(MatrixMarketHeader header, ArraySegment<byte> text) => (Header, lines) = (header, new(text));

    /// <summary>Fills the start of <paramref name="room"/>, and returns how many entries that was: often none.</summary>
    private int ReadInParallel(ArraySegment<MatrixEntry> room)
    {
        if (guessFailed || Header.IsArray || Team.Size == 1 || Cut(lines.Ahead(), room) is not { Count: > 1 } parts)
            return 0;

        var readers = new MatrixMarketReader?[parts.Count];
        Team.Run(parts.Count, k => readers[k] = TryReadPart(parts[k].Text, parts[k].Entries));

        var before = entriesRead;
        foreach (var reader in readers)
        {
            guessFailed = reader is null;
            if (guessFailed)
                break;

            lines.Skip(reader!.lines);
            entriesRead += reader.entriesRead;
            triangles |= reader.triangles;
        }

        return (int)(entriesRead - before);
    }

    private static List<Part> Cut(ArraySegment<byte> text, ArraySegment<MatrixEntry> room)
    {
        List<Part> parts = [];
        while (text.AsSpan(0, Math.Min(text.Count, PartBytes)).LastIndexOf((byte)'\n') + 1 is > 0 and var length
            && text.AsSpan(0, length).Count((byte)'\n') is var count && count <= room.Count)
        {
            parts.Add(new(text[..length], room[..count]));
            text = text[length..];
            room = room[count..];
        }

        return parts;
    }

    private MatrixMarketReader? TryReadPart(ArraySegment<byte> text, Span<MatrixEntry> entries)
    {
        try
        {
            var reader = new MatrixMarketReader(Header, text);
            reader.ReadInTurn(entries);
            return LineFields.TryRead(reader.lines, out _) ? null : reader;
        }
        catch (MatrixMarketException)
        {
            return null;
        }
    }

    private sealed record Part(ArraySegment<byte> Text, ArraySegment<MatrixEntry> Entries);
}
