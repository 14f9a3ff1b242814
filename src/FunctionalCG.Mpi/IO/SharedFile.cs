namespace FunctionalCG.Mpi;

/// <summary>A Matrix Market file that every rank can open, and of which each parses a share.</summary>
internal sealed class SharedFile : IDisposable
{
    private const int BlockLength = 1 << 16;

    private readonly Communicator communicator;
    private readonly string path;
    private MatrixMarketReader reader;

    public SharedFile(Communicator communicator, string path)
    {
        RequireRegular(path);
        (this.communicator, this.path, reader) = (communicator, path, MatrixMarketReader.Open(path));
        Header = reader.Header;
        communicator.RequireSame($"the header of {path}", Header.ToString().Trim().Replace('\n', ' '));
    }

    public MatrixMarketHeader Header { get; }

    /// <summary>Refuses a pipe: opening it could block, and what one rank took from it the others would miss.</summary>
    public static void RequireRegular(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        if (!File.Exists(path)) return;
        var target = File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path);
        if (target is not FileInfo { Exists: true, Length: > 0 })
            throw new IOException($"{path} is empty, or is a pipe or a device. Every rank must be able to read it as a file.");
    }

    /// <summary>
    /// This rank's share of the listed entries, times a factor, without an array's zeros. All ranks must ask, once.
    /// </summary>
    /// <exception cref="MatrixMarketException">On all ranks, for the first fault in the file.</exception>
    public EntryShare ReadShare(double factor = 1)
    {
        // Ranks may have copies of their own, which need not be alike to the byte.
        var bytes = reader.BytesOfEntries;
        bool byBytes = communicator.AllGather(bytes ?? (-1, -1)).All(each => each == bytes);
        var (share, listed, isBroken) = (new EntryShare(communicator), 0L, false);
        try
        {
            foreach (var block in reader.Share(communicator.Rank, communicator.Ranks, byBytes, BlockLength))
            {
                share.Append(block, factor, dropZeros: Header.IsArray);
                listed += block.Count;
            }
        }
        catch (MatrixMarketException)
        {
            isBroken = true;
        }

        var all = communicator.AllGather(isBroken ? -1 : listed);
        return all.Min() >= 0 && all.Sum() == Header.Entries
            ? share
            : throw ErrorAtEnd($"the file changed while it was being read, or is not the same on all ranks.");
    }

    /// <summary>An error in the header.</summary>
    public MatrixMarketException Error(FormattableString cause) => reader.Error(cause);

    /// <summary>An error in the entries as a whole. If a line has one of its own, that is thrown.</summary>
    public MatrixMarketException ErrorAtEnd(FormattableString cause) => ReadThrough().Error(cause);

    public MatrixMarketException Disagreement(Asymmetry<double> pair) => ReadThrough().Disagreement(pair);

    public void Dispose() => reader.Dispose();

    // A share does not know its lines' numbers, nor whether an earlier one has a fault. So a broken file is read again, in turn.
    private MatrixMarketReader ReadThrough()
    {
        reader.Dispose();
        reader = MatrixMarketReader.Open(path);
        var block = new MatrixEntry[BlockLength];
        do reader.Read(block);
        while (reader.Remaining > 0);
        return reader;
    }
}
