using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Mpi;

/// <summary>A Matrix Market file that every rank reads for itself, as often as it needs to.</summary>
internal sealed class SharedFile : IDisposable
{
    private readonly string path;
    private MatrixMarketReader reader;
    private bool spent;

    public SharedFile(Communicator communicator, string path)
    {
        RequireRegular(path);
        (this.path, reader) = (path, MatrixMarketReader.Open(path));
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

    /// <summary>Visits the entries that the file lists, without their mirror images or an array's zeros.</summary>
    [MethodImpl(Simd.Hot)]
    public void ForEachListed(Action<long, long, double> visit)
    {
        if (spent) Reopen();
        spent = true;
        var block = new MatrixEntry[Math.Clamp(Header.Entries, 1, 1 << 14)];
        while (reader.Read(block) is > 0 and int count)
        {
            foreach (var (row, column, value) in block.AsSpan(0, count))
            {
                if (value != 0 || !Header.IsArray) visit(row, column, value);
            }
        }
    }

    public MatrixMarketException Error(FormattableString cause) => reader.Error(cause);

    /// <summary>Whether the last visit found the whole matrix under a banner with a symmetry.</summary>
    public bool ListsBothTriangles => reader.ListsBothTriangles;

    public MatrixMarketException Disagreement(Asymmetry<double> pair) => reader.Disagreement(pair);

    public void Dispose() => reader.Dispose();

    private void Reopen()
    {
        reader.Dispose();
        reader = MatrixMarketReader.Open(path);
        if (reader.Header != Header) throw Error($"the file changed while it was being read.");
    }
}
