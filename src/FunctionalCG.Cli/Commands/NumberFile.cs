using FunctionalCG.Cli.Tables;

namespace FunctionalCG.Cli;

/// <summary>The columns of a file. Complex ones are held as their equivalent real vectors.</summary>
internal sealed record FileColumns(Vec<double>[] Columns, bool IsComplex = false)
{
    public int Count => Columns.Length;

    /// <summary>The columns for a real or a complex system.</summary>
    public Vec<double>[] As(bool complex) =>
        complex == IsComplex ? Columns : Array.ConvertAll(Columns, real => EquivalentReal.Of(real, Vec.Zeros(real.Length)));
}

/// <summary>Vectors and matrices from Matrix Market, text tables or workbooks. The content decides which.</summary>
internal static class NumberFile
{
    public static Vec<double> Vector(string path, int length, Choices choices) => Columns(path, new(length, 1), choices)[0];

    /// <summary>The columns of a dense table, whose rows a function may put in order.</summary>
    public static Vec<double>[] Columns(
        string path, Shape shape, Choices choices, Func<NumberTable, double[][]>? arrange = null) =>
        Columns(path, shape, choices, arrange, takesComplex: false).Columns;

    public static FileColumns RealOrComplexColumns(string path, Shape shape, Choices choices) =>
        Columns(path, shape, choices, null, takesComplex: true);

    public static SparseMat<double> Matrix(string path, bool isSquare, Choices choices) =>
        Matrix(path, isSquare, choices, takesComplex: false).Matrix;

    /// <summary>A matrix that should be square, or the equivalent real one of a complex one.</summary>
    public static (SparseMat<double> Matrix, bool IsComplex) RealOrComplexMatrix(string path, Choices choices) =>
        Matrix(path, isSquare: true, choices, takesComplex: true);

    /// <summary>A list of entries that has lost its banner must not pass for a table of three columns.</summary>
    public static bool IsMatrixMarketMatrix(InputFile file) => file.IsMatrixMarket || file.Head.StartsWith("%%"u8)
        || Path.GetFileName(file.Path).ToUpperInvariant().Split('.') is [.., "MTX"] or [.., "MTX", "GZ"];

    private static FileColumns Columns(
        string path, Shape shape, Choices choices, Func<NumberTable, double[][]>? arrange, bool takesComplex)
    {
        return InputFile.Read(path, file =>
            file.IsMatrixMarket ? FromMatrixMarket(file, shape, takesComplex) : new(FromTable(file)));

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

    private static (SparseMat<double> Matrix, bool IsComplex) Matrix(
        string path, bool isSquare, Choices choices, bool takesComplex) => InputFile.Read(path, file =>
    {
        using var reader = IsMatrixMarketMatrix(file) ? Open(file, takesComplex) : null;
        if (reader is not null)
            return reader.Header.IsComplex ? (reader.ComplexMatrix().Real, true) : (MatrixAssembler.Matrix(reader), false);

        var rows = new NumberTable(file, new(IsSquare: isSquare), choices).InOrder();
        return (DenseMat.Generate(rows.Length, rows[0].Length, (i, j) => rows[i][j]).ToSparse(), false);
    });

    // Knowing a file's length, the reader refuses at once a header that promises too much.
    private static MatrixMarketReader Open(InputFile file, bool takesComplex) => file.CanBeOpenedAgain
        ? MatrixMarketReader.Open(file.Path, takesComplex)
        : MatrixMarketReader.Open(file.Content, file.Path, takesComplex);

    private static FileColumns FromMatrixMarket(InputFile file, Shape shape, bool takesComplex)
    {
        using var reader = Open(file, takesComplex);
        var (rows, columns) = (reader.Header.Rows, reader.Header.Columns);
        var isAcross = shape.IsAcross(rows, columns);
        if ((isAcross ? shape.Misfit(columns, 1) : shape.Misfit(rows, columns)) is { } misfit)
            throw new InputException($"{file.Path}: {misfit}");

        return reader.Header.IsComplex
            ? new([.. (isAcross ? [reader.ComplexVector()] : reader.ComplexColumns()).Select(EquivalentReal.Of)], IsComplex: true)
            : new(isAcross || columns == 1 ? [MatrixAssembler.Vector(reader)] : MatrixAssembler.Columns(reader));
    }
}
