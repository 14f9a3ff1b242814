using System.Text;
using System.Text.Unicode;

namespace FunctionalCG.Cli.Tables;

/// <summary>A file or a pipe, unpacked from gzip and with UTF-16 or UTF-32 made UTF-8, and a copy of its first bytes.</summary>
internal sealed record InputFile(string Path, Stream Content, byte[] Head, bool CanBeOpenedAgain)
{
    private const int HeadLength = 1 << 20;

    public static Encoding Windows1252 { get; } = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    public bool IsExcel => Head is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public bool IsMatrixMarket => Decode(Head.AsSpan(0, Math.Min(Head.Length, 1024))).TrimStart() is ['%', .. var banner]
        && banner.TrimStart('%', ' ').StartsWith("MatrixMarket", StringComparison.OrdinalIgnoreCase);

    public static T Read<T>(string path, Func<InputFile, T> read)
    {
        if (!File.Exists(path))
            throw new InputException(Directory.Exists(path) ? $"{path} is a folder, not a file." : $"{path} does not exist.");

        // A spreadsheet that has the file open keeps it open for writing.
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        try
        {
            using var source = new TextSource(file);
            return read(new(path, ChainedStream.Peek(source, HeadLength, out var head), head, file.CanSeek));
        }
        catch (InvalidDataException error)
        {
            throw new InputException($"{path}: the gzip file is cut off or damaged.", error);
        }
    }

    /// <summary>UTF-8 if it is valid, else Windows-1252. A byte-order mark is dropped.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes) => bytes is [0xEF, 0xBB, 0xBF, .. var rest] ? Decode(rest)
        : (Utf8.IsValid(bytes) ? Encoding.UTF8 : Windows1252).GetString(bytes);
}
