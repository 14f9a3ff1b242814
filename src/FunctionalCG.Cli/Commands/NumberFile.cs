using FunctionalCG.Cli.Tables;

namespace FunctionalCG.Cli;

/// <summary>Vectors and matrices from Matrix Market, text tables or workbooks. The content decides which.</summary>
internal static class NumberFile
{
    public static Vec<double> Vector(string path, int length, Choices choices) => Columns(path, new(length, 1), choices)[0];

    /// <summary>The columns of a dense table, whose rows a function may put in order.</summary>
    public static Vec<double>[] Columns(string path, Shape shape, Choices choices, Func<NumberTable, double[][]>? arrange = null)
    {
        return InputFile.Read(path, file => file.IsMatrixMarket ? FromMatrixMarket(file, shape) : FromTable(file));

        Vec<double>[] FromTable(InputFile file)
        {
            // Lists that programs write can be very long, and need no sheet.
            if (file.CanBeOpenedAgain && shape.IsVector && choices.Mark != DecimalMark.Comma
                && InputFile.Read(path, again => NumberList.TryRead(again.Content, shape.Rows!.Value)) is { } list)
                return [new(list)];

            var rows = (arrange ?? (table => table.InOrder()))(new(file, shape, choices));
            return [.. rows[0].Select((_, j) => Vec.Generate(rows.Length, i => rows[i][j]))];
        }
    }

    public static SparseMat<double> Matrix(string path, bool isSquare, Choices choices) => InputFile.Read(path, file =>
    {
        using var reader = IsMatrixMarketMatrix(file) ? Open(file) : null;
        if (reader is not null)
            return MatrixAssembler.Matrix(reader);

        var rows = new NumberTable(file, new(IsSquare: isSquare), choices).InOrder();
        return DenseMat.Generate(rows.Length, rows[0].Length, (i, j) => rows[i][j]).ToSparse();
    });

    /// <summary>A list of entries that has lost its banner must not pass for a table of three columns.</summary>
    public static bool IsMatrixMarketMatrix(InputFile file) => file.IsMatrixMarket || file.Head.StartsWith("%%"u8)
        || Path.GetFileName(file.Path).ToUpperInvariant().Split('.') is [.., "MTX"] or [.., "MTX", "GZ"];

    // Knowing a file's length, the reader refuses at once a header that promises too much.
    private static MatrixMarketReader Open(InputFile file) =>
        file.CanBeOpenedAgain ? MatrixMarketReader.Open(file.Path) : MatrixMarketReader.Open(file.Content, file.Path);

    private static Vec<double>[] FromMatrixMarket(InputFile file, Shape shape)
    {
        using var reader = Open(file);
        var (rows, columns) = (reader.Header.Rows, reader.Header.Columns);
        var isAcross = shape.IsAcross(rows, columns);
        return (isAcross ? shape.Misfit(columns, 1) : shape.Misfit(rows, columns)) is { } misfit
            ? throw new InputException($"{file.Path}: {misfit}")
            : isAcross || columns == 1 ? [MatrixAssembler.Vector(reader)] : MatrixAssembler.Columns(reader);
    }
}
