using System.IO.Compression;

namespace FunctionalCG;

/// <summary>Writes a file whole or not at all: into a neighbour first, which then takes its name.</summary>
internal static class AtomicFile
{
    private const int LongestChainOfLinks = 40;

    /// <summary>Writes gzip if the path ends in <c>.gz</c>.</summary>
    public static void WriteCompressedByName(string path, Action<Stream> write) => Write(path, file =>
    {
        var compress = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);
        using var gzip = compress ? new GZipStream(file, CompressionMode.Compress, leaveOpen: true) : null;
        write(gzip ?? file);
    });

    public static void Write(string path, Action<Stream> write)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        var target = new FileInfo(path);
        if (OpenDescriptor(target) is { } descriptor)
        {
            using (descriptor)
                write(descriptor);

            return;
        }

        if (TryWriteToDevice(target, write))
            return;

        if (target.LinkTarget is not null)
            target = new FileInfo(target.ResolveLinkTarget(returnFinalTarget: true)!.FullName);

        var draft = Path.Combine(target.DirectoryName!, $".{Path.GetRandomFileName()}.part");
        var file = new FileStream(draft, FileMode.CreateNew, FileAccess.Write);
        try
        {
            using (file)
            {
                if (target.Exists && !OperatingSystem.IsWindows())
                    File.SetUnixFileMode(draft, target.UnixFileMode);

                write(file);
            }

            File.Move(draft, target.FullName, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    // Opened by name, /dev/stdout would start again at the top of the file that the shell has redirected it to.
    private static Stream? OpenDescriptor(FileSystemInfo? link)
    {
        for (var depth = 0; link is not null && depth < LongestChainOfLinks; depth++)
        {
            var folder = Path.GetDirectoryName(link.FullName);
            var isDescriptor = folder is "/dev/fd" or "/proc/self/fd" || folder == $"/proc/{Environment.ProcessId}/fd";
            if (isDescriptor && link.Exists)
            {
                return link.Name switch
                {
                    "1" => Console.OpenStandardOutput(),
                    "2" => Console.OpenStandardError(),
                    _ => new FileStream(link.FullName, FileMode.Append, FileAccess.Write, FileShare.ReadWrite),
                };
            }

            link = link.LinkTarget is null ? null : link.ResolveLinkTarget(returnFinalTarget: false);
        }

        return null;
    }

    // A pipe or /dev/null must be written to, not replaced.
    private static bool TryWriteToDevice(FileInfo target, Action<Stream> write)
    {
        if (!target.Exists)
            return false;

        var isDevice = target.DirectoryName is "/dev";
        if (!isDevice && target.Length > 0)
            return false;

        using var stream = new FileStream(target.FullName, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        if (!isDevice && stream.CanSeek)
            return false;

        write(stream);
        return true;
    }
}
