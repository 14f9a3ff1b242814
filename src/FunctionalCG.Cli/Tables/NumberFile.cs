using FunctionalCG.Kernels;

namespace FunctionalCG.Cli.Tables;

/// <summary>Vectors and matrices from Matrix Market, text tables or workbooks. The content decides which.</summary>
internal static class NumberFile
{
    public static Vec<double> Vector(string path, int length, Choices choices) => Columns(path, new(length, 1), choices)[0];

    /// <summary>The columns of a dense table. Where the number of rows is given, one row of that length is one column.</summary>
    public static Vec<double>[] Columns(string path, Shape shape, Choices choices) => Columns(path, shape, choices, t => t.InOrder());

    /// <summary>The same, with a function that gives the rows of a table in their proper order.</summary>
    public static Vec<double>[] Columns(string path, Shape shape, Choices choices, Func<NumberTable, double[][]> arrange)
    {
        using var file = new InputFile(path);
        if (file.IsMatrixMarket)
            return FromMatrixMarket(file, shape);
        if (file.IsRegular && shape is { Rows: { } length, Columns: null or 1 } && choices.Mark != DecimalMark.Comma
            && Plain(path, length) is { } plain)
            return [new(plain)];

        var rows = arrange(new(file, shape, choices));
        return [.. rows[0].Select((_, j) => Vec.Generate(rows.Length, i => rows[i][j]))];
    }

    public static SparseMat<double> Matrix(string path, bool isSquare, Choices choices)
    {
        using var file = new InputFile(path);
        if (IsMatrixMarketMatrix(file))
        {
            using var reader = Open(file);
            return MatrixAssembler.Matrix(reader);
        }

        var rows = new NumberTable(file, new(IsSquare: isSquare), choices).InOrder();
        return DenseMat.Generate(rows.Length, rows[0].Length, (i, j) => rows[i][j]).ToSparse();
    }

    /// <summary>A list of entries that has lost its banner must not pass for a table of three columns.</summary>
    public static bool IsMatrixMarketMatrix(InputFile file) => file.IsMatrixMarket || (!file.IsExcel
        && (file.Head is [(byte)'%', (byte)'%', ..] || Path.GetFileName(file.Path).Contains(".mtx", StringComparison.OrdinalIgnoreCase)));

    // Knowing a file's length, the reader refuses at once a header that promises too much.
    private static MatrixMarketReader Open(InputFile file) =>
        file.IsRegular ? MatrixMarketReader.Open(file.Path) : MatrixMarketReader.Open(file, file.Path);

    private static Vec<double>[] FromMatrixMarket(InputFile file, Shape shape)
    {
        using var reader = Open(file);
        var (rows, columns) = (reader.Header.Rows, reader.Header.Columns);
        (rows, columns) = rows == 1 && shape is { Rows: > 1, Columns: null or 1 } ? (columns, 1) : (rows, columns);
        if (shape.Misfit(rows, columns) is { } misfit)
            throw new InputException($"{file.Path}: {misfit}");
        if (columns == 1)
            return [MatrixAssembler.Vector(reader)];

        TableLimits.Check(file.Path, (long)rows * columns, MatrixMarketHeader.MaxSize);
        var items = Enumerable.Range(0, columns).Select(_ => new double[rows]).ToArray();
        foreach (var (i, j, value) in MatrixAssembler.Matrix(reader).Triplets())
            items[j][i] = value;
        return Array.ConvertAll(items, column => new Vec<double>(column));
    }

    /// <summary>The numbers of a file that holds nothing else, as programs write them. Such files can be very long.</summary>
    private static double[]? Plain(string path, int length)
    {
        using var file = new InputFile(path);
        if (file.Head.AsSpan().ContainsAnyExcept("0123456789+-.eE \r\n"u8) || !file.Head.Contains((byte)'\n'))
            return null;

        using var lines = new LineReader(file, path);
        var (values, count) = (Buffers.Uninitialized<double>(length), 0);
        for (; lines.TryRead(out var line); count++)
        {
            line = line.Trim((byte)' ');
            if (count >= length ? !line.IsEmpty
                : line.IsEmpty || DecimalParser.Parse(line, out values[count]) < line.Length || !double.IsFinite(values[count]))
                return null;
        }

        return count >= length ? values : null;
    }
}
