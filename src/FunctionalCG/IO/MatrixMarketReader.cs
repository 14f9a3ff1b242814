using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>An entry of a matrix, with indices from 0.</summary>
internal readonly record struct MatrixEntry(int Row, int Column, double Value);

/// <summary>Streams the entries of a Matrix Market file, checking each, and keeps none.</summary>
internal sealed partial class MatrixMarketReader : IDisposable
{
    private readonly LineReader lines;
    private readonly FileStream? ownFile;
    private long entriesRead;

    // Where an array's next value belongs.
    private int nextRow, nextColumn;

    // The values of a skew-symmetric array, which are read ahead.
    private Queue<double>? skewValues;

    // The sides of the diagonal on which a file with a symmetry has listed entries: 1 for below, plus 2 for above.
    private int triangles;

    private MatrixMarketReader(Stream stream, string? path, FileStream? ownFile, bool takesComplex)
    {
        this.ownFile = ownFile;
        try
        {
            lines = new LineReader(stream, path);
            Header = MatrixMarketHeader.Read(lines, takesComplex);
            nextRow = Header.FirstRow(0);
        }
        catch
        {
            lines?.Dispose();
            ownFile?.Dispose();
            throw;
        }
    }

    public MatrixMarketHeader Header { get; }

    /// <summary>How many listed entries are yet to be read.</summary>
    public long Remaining => Header.Entries - entriesRead;

    /// <summary>
    /// Whether a file with a symmetry has listed the whole matrix, as Eigen does. Its entries must then not be mirrored.
    /// </summary>
    public bool ListsBothTriangles => triangles == 3;

    /// <summary>Reads a file's header.</summary>
    public static MatrixMarketReader Open(string path, bool takesComplex = false)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 0);
        return new MatrixMarketReader(file, path, file, takesComplex);
    }

    /// <summary>Reads a stream's header. The stream is left open, and the name is for messages.</summary>
    public static MatrixMarketReader Open(Stream stream, string? name = null, bool takesComplex = false)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return new MatrixMarketReader(stream, name, null, takesComplex);
    }

    /// <summary>The next entries as the file lists them, and how many there are. Checks that nothing follows the last.</summary>
    public int Read(MatrixEntry[] block)
    {
        if (Header is { IsArray: true, MirrorSign: < 0 })
            skewValues ??= ReadSkewArray();

        var count = (int)Math.Min(block.Length, Remaining);
        for (var done = 0; done < count;)
        {
            var shared = ReadInParallel(new(block, done, count - done));
            var inTurn = Math.Min(InTurnAfter(shared), count - done - shared);
            ReadInTurn(block.AsSpan(done + shared, inTurn));
            done += shared + inTurn;
        }

        if (Remaining == 0 && LineFields.TryRead(lines, out _))
            throw TooManyEntries();

        return count;
    }

    /// <inheritdoc cref="LineReader.Error"/>
    public MatrixMarketException Error(FormattableString cause) => lines.Error(cause);

    /// <summary>The error for a file that <see cref="ListsBothTriangles"/>, and in which they disagree.</summary>
    public MatrixMarketException Disagreement(object pair)
    {
        var cause = "Entries are listed on both sides of the diagonal, so they must be the whole matrix and agree. "
            + "List one triangle, or make the banner say general.";
        return Error($"{pair}, against the banner's symmetry. {cause}");
    }

    public void Dispose()
    {
        lines.Dispose();
        ownFile?.Dispose();
    }

    // Reading in turn is what brings more text into memory.
    private static int InTurnAfter(int readInParallel) => readInParallel > 0 ? 1 : 1024;

    [MethodImpl(Simd.Hot)]
    private void ReadInTurn(Span<MatrixEntry> entries)
    {
        for (var k = 0; k < entries.Length; k++, entriesRead++)
            entries[k] = ReadEntry();
    }

    [MethodImpl(Simd.Hot)]
    private MatrixEntry ReadEntry()
    {
        if (skewValues is not null && NextArrayPosition() is var (i, j))
            return new(i, j, skewValues.Dequeue());

        return LineFields.TryRead(lines, out var fields) ? Parse(ref fields) : throw TooFewEntries(entriesRead);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private MatrixEntry Parse(ref LineFields fields)
    {
        var header = Header;
        var (row, column) = Position(ref fields);
        var isPattern = header.Field == MatrixMarketField.Pattern;
        var entry = new MatrixEntry(row, column, isPattern ? 1 : fields.Value());
        fields.End(isPattern ? "the indices of a pattern" : "the value");

        if (header.Symmetry != MatrixMarketSymmetry.General)
            NoteTriangle(entry);

        return entry;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Row, int Column) Position(ref LineFields fields) => Header.IsArray
        ? NextArrayPosition()
        : (fields.Whole("a row index", 1, Header.Rows) - 1,
            Header.IsVector ? 0 : fields.Whole("a column index", 1, Header.Columns) - 1);

    private (int Row, int Column) NextArrayPosition()
    {
        if (nextRow == Header.Rows)
            nextRow = Header.FirstRow(++nextColumn);

        return (nextRow++, nextColumn);
    }

    // MATLAB lists the diagonal too, and only the number of values tells.
    private Queue<double> ReadSkewArray()
    {
        var (values, withDiagonal) = (new Queue<double>(), Header.Entries + Header.Rows);
        while (values.Count <= withDiagonal && LineFields.TryRead(lines, out var fields))
        {
            values.Enqueue(fields.Value());
            fields.End("the value");
        }

        if (values.Count != withDiagonal && values.Count != Header.Entries)
            throw values.Count < Header.Entries ? TooFewEntries(values.Count) : TooManyEntries();

        for (var column = 0; values.Count > Header.Entries; column++)
        {
            NoteTriangle(new(column, column, values.Dequeue()));
            for (var row = column + 1; row < Header.Rows; row++)
                values.Enqueue(values.Dequeue());
        }

        return values;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void NoteTriangle(MatrixEntry entry)
    {
        if (entry.Row != entry.Column)
            triangles |= entry.Row > entry.Column ? 1 : 2;
        else if (Header.Symmetry == MatrixMarketSymmetry.SkewSymmetric && entry.Value != 0)
            throw OnSkewDiagonal(entry.Row + 1);
    }

    private MatrixMarketException TooFewEntries(long found) =>
        Error($"expected {Header.Entries:N0} entries, as the header says, but the file ends after {found:N0}.");

    private MatrixMarketException TooManyEntries() =>
        Error($"expected the file to end after {Header.Entries:N0} entries, as the header says, but there are more.");

    private MatrixMarketException OnSkewDiagonal(int index) =>
        Error($"entry ({index},{index}) is on the diagonal, where a skew-symmetric matrix has zeros.");
}
