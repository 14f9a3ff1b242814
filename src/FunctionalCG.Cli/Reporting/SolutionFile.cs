namespace FunctionalCG.Cli;

/// <summary>Where <c>--out</c> and <c>--format</c> send x. A format without a path sends it to standard output.</summary>
internal sealed record SolutionFile(string? Path, string? Format)
{
    public const string Array = "mtx", Csv = "csv", VectorObject = "mtx-vector";

    /// <summary>The most entries of x that a report shows.</summary>
    private const int LongestShown = 20;

    /// <summary>Whether each column is the equivalent real vector of a complex one.</summary>
    public bool IsComplex { get; init; }

    /// <summary>Whether x is written at all.</summary>
    public bool IsWanted => Path is not null || Format is not null;

    /// <summary>Whether x has standard output to itself, so that the report goes to standard error.</summary>
    public bool TakesStandardOutput => Path is null && Format is not null;

    /// <summary>Whether the report should show an x of this size, which would otherwise be lost.</summary>
    public bool LeavesToReport(long rows) => !IsWanted && rows <= LongestShown;

    /// <summary>Refuses an x that the format cannot hold.</summary>
    public void RequireRoom(int columns)
    {
        if (Format == VectorObject && columns > 1)
            throw new InputException($"--format {VectorObject} holds one column, and x has {columns}.");
    }

    /// <summary>Writes x, which has a column for each right-hand side.</summary>
    public void Write(params Vec<double>[] columns)
    {
        RequireRoom(columns.Length);
        if (Path is not null)
            OutputFile.Attempt(Path, path => AtomicFile.WriteCompressedByName(path, stream => Write(stream, columns)));
        else if (Format is not null)
            Write(Console.OpenStandardOutput(), columns);
    }

    /// <summary>What to tell a user who has named the file as if it were of another format.</summary>
    public string? Hint => Format is null && System.IO.Path.GetExtension(Path)?.ToUpperInvariant() is ".CSV" or ".XLSX" or ".XLS"
        ? $"{Path} is written as Matrix Market. For a spreadsheet, add --format csv and name the file .csv."
        : null;

    private void Write(Stream stream, Vec<double>[] columns)
    {
        var (parts, rows) = IsComplex ? (2, columns[0].Length / 2) : (1, columns[0].Length);
        if (Format != Csv)
        {
            var array = MatrixMarketWriter.For(columns.SelectMany(column => column), rows, columns.Length, IsComplex);
            (Format == VectorObject ? array.AsVectorObject() : array).WriteTo(stream);
            return;
        }

        using var writer = new StreamWriter(stream, bufferSize: 1 << 16, leaveOpen: true) { NewLine = "\r\n" };
        var names = columns.Select((_, j) => columns.Length == 1 ? "x" : $"x{j + 1}");
        writer.WriteLine(string.Join(',', names.Select(name => IsComplex ? $"{name} real,{name} imaginary" : name)));
        for (var i = 0; i < parts * rows; i += parts)
            writer.WriteLine(string.Join(',', columns.Select(x => IsComplex ? $"{x[i]:R},{x[i + 1]:R}" : $"{x[i]:R}")));
    }
}
