namespace FunctionalCG.Cli;

/// <summary>The files that a command writes, each whole or not at all. A null path is a file that nobody asked for.</summary>
internal static class OutputFile
{
    /// <summary>Refuses, before the work is done, a path that cannot be written or that names one of the other files.</summary>
    public static void Check(string? path, params string?[] others)
    {
        if (path is null)
            return;

        if (Directory.Exists(path))
            throw new InputException($"Cannot write {path}: it is a folder.");
        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
            throw new InputException($"Cannot write {path}: its folder does not exist.");
        if (others.Any(other => other is not null && Target(other) == Target(path)))
            throw new InputException($"Cannot write {path}: that would replace another of this command's files.");
    }

    public static void Write(string? path, Action<Stream> write) => Attempt(path, target => AtomicFile.Write(target, write));

    public static void Attempt(string? path, Action<string> write)
    {
        try
        {
            if (path is not null)
                write(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot write {path}: {(error.InnerException ?? error).Message}", error);
        }
    }

    private static string Target(string path) =>
        new FileInfo(path) is { LinkTarget: not null } link ? link.ResolveLinkTarget(true)!.FullName : Path.GetFullPath(path);
}
