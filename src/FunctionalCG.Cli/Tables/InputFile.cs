using System.Text;
using System.Text.Unicode;

namespace FunctionalCG.Cli.Tables;

/// <summary>The content of a file or a pipe, unpacked from gzip, and with UTF-16 and UTF-32 made UTF-8.</summary>
internal sealed class InputFile : ForwardStream
{
    private const int HeadLength = 1 << 20;

    private readonly FileStream file;
    private readonly TextSource source;
    private readonly ChainedStream content = new();

    public InputFile(string path)
    {
        if (!File.Exists(path))
            throw new InputException(Directory.Exists(path) ? $"{path} is a folder, not a file." : $"{path} does not exist.");

        // A spreadsheet that has the file open keeps it open for writing.
        (Path, file) = (path, new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0));
        try
        {
            content.Append(source = new(file));
        }
        catch (InvalidDataException error)
        {
            throw Damaged(error);
        }

        var head = new byte[HeadLength];
        Head = head[..ReadAtLeast(head, HeadLength, throwOnEndOfStream: false)];
        content = new(new MemoryStream(Head), source);
    }

    public static Encoding Windows1252 { get; } = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    public string Path { get; }

    /// <summary>The first bytes, which reading gives too.</summary>
    public byte[] Head { get; }

    /// <summary>Whether the file can be opened again, as a pipe cannot.</summary>
    public bool IsRegular => file.CanSeek;

    public bool IsExcel => Head is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public bool IsMatrixMarket => Decode(Head.AsSpan(0, Math.Min(Head.Length, 1024))).TrimStart('\uFEFF').TrimStart()
        is ['%', .. var banner] && banner.TrimStart('%', ' ').StartsWith("MatrixMarket", StringComparison.OrdinalIgnoreCase);

    /// <summary>UTF-8 if it is valid, else Windows-1252. A byte-order mark is dropped.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes) => bytes is [0xEF, 0xBB, 0xBF, .. var rest] ? Decode(rest)
        : (Utf8.IsValid(bytes) ? Encoding.UTF8 : Windows1252).GetString(bytes);

    public override int Read(Span<byte> buffer)
    {
        try
        {
            return content.Read(buffer);
        }
        catch (InvalidDataException error)
        {
            throw Damaged(error);
        }
    }

    protected override void Dispose(bool disposing)
    {
        source.Dispose();
        file.Dispose();
        base.Dispose(disposing);
    }

    private InputException Damaged(Exception cause) => new($"{Path}: the gzip file is cut off or damaged.", cause);
}
