namespace FunctionalCG;

/// <summary>
/// Reads and writes Matrix Market files: coordinate and array; real, integer, pattern and complex; general, symmetric,
/// skew-symmetric and Hermitian; plain or gzip. A file may have up to 10⁹ rows, columns and entries.
/// </summary>
public static partial class MatrixMarket
{
    /// <summary>
    /// Reads a matrix. Entries at the same position add up. A symmetric file's triangle is mirrored, unless it lists both.
    /// </summary>
    /// <exception cref="MatrixMarketException">The file is broken, complex or past a size limit.</exception>
    public static SparseMat<double> Read(string path)
    {
        using var reader = MatrixMarketReader.Open(path);
        return MatrixAssembler.Matrix(reader);
    }

    /// <summary>Reads a matrix from the rest of a stream, and leaves the stream open.</summary>
    /// <inheritdoc cref="Read(string)"/>
    public static SparseMat<double> Read(Stream stream)
    {
        using var reader = MatrixMarketReader.Open(stream);
        return MatrixAssembler.Matrix(reader);
    }

    /// <summary>Reads a vector: a <c>vector</c> object, or a matrix of one column or one row.</summary>
    /// <exception cref="MatrixMarketException">The file is broken, complex, past a size limit, or not a vector.</exception>
    public static Vec<double> ReadVector(string path)
    {
        using var reader = MatrixMarketReader.Open(path);
        return MatrixAssembler.Vector(reader);
    }

    /// <summary>Reads a vector from the rest of a stream, and leaves the stream open.</summary>
    /// <inheritdoc cref="ReadVector(string)"/>
    public static Vec<double> ReadVector(Stream stream)
    {
        using var reader = MatrixMarketReader.Open(stream);
        return MatrixAssembler.Vector(reader);
    }

    /// <summary>Writes the coordinate format, whole or not at all. A path that ends in <c>.gz</c> is compressed.</summary>
    /// <exception cref="ArgumentException">The matrix lacks that symmetry, or its entries do not fit that field.</exception>
    public static void Write(
        string path,
        SparseMat<double> matrix,
        MatrixMarketSymmetry symmetry = MatrixMarketSymmetry.General,
        MatrixMarketField field = MatrixMarketField.Real) => MatrixMarketWriter.For(matrix, field, symmetry).WriteTo(path);

    /// <summary>Writes the coordinate format, and leaves the stream open.</summary>
    /// <exception cref="ArgumentException">The matrix lacks that symmetry, or its entries do not fit that field.</exception>
    public static void Write(
        Stream stream,
        SparseMat<double> matrix,
        MatrixMarketSymmetry symmetry = MatrixMarketSymmetry.General,
        MatrixMarketField field = MatrixMarketField.Real) => MatrixMarketWriter.For(matrix, field, symmetry).WriteTo(stream);

    /// <summary>Writes the array format, whole or not at all. A path that ends in <c>.gz</c> is compressed.</summary>
    /// <exception cref="ArgumentException">The matrix lacks that symmetry, or its entries do not fit that field.</exception>
    public static void Write(
        string path,
        DenseMat<double> matrix,
        MatrixMarketSymmetry symmetry = MatrixMarketSymmetry.General,
        MatrixMarketField field = MatrixMarketField.Real) => MatrixMarketWriter.For(matrix, field, symmetry).WriteTo(path);

    /// <summary>Writes the array format, and leaves the stream open.</summary>
    /// <exception cref="ArgumentException">The matrix lacks that symmetry, or its entries do not fit that field.</exception>
    public static void Write(
        Stream stream,
        DenseMat<double> matrix,
        MatrixMarketSymmetry symmetry = MatrixMarketSymmetry.General,
        MatrixMarketField field = MatrixMarketField.Real) => MatrixMarketWriter.For(matrix, field, symmetry).WriteTo(stream);

    /// <summary>Writes an array of one column, whole or not at all. A path that ends in <c>.gz</c> is compressed.</summary>
    /// <exception cref="ArgumentException">An entry is NaN or infinite.</exception>
    public static void Write(string path, Vec<double> vector) => MatrixMarketWriter.For(vector).WriteTo(path);

    /// <summary>Writes an array of one column, and leaves the stream open.</summary>
    /// <exception cref="ArgumentException">An entry is NaN or infinite.</exception>
    public static void Write(Stream stream, Vec<double> vector) => MatrixMarketWriter.For(vector).WriteTo(stream);

    /// <summary>
    /// Writes a <c>vector</c> object, which Math.NET's <c>ReadVector</c> needs and SciPy and MATLAB do not read. The file is
    /// written whole or not at all, and a path that ends in <c>.gz</c> is compressed.
    /// </summary>
    /// <exception cref="ArgumentException">An entry is NaN or infinite.</exception>
    public static void WriteVectorObject(string path, Vec<double> vector) =>
        MatrixMarketWriter.For(vector).AsVectorObject().WriteTo(path);

    /// <summary>Writes a <c>vector</c> object, which Math.NET's <c>ReadVector</c> needs, and leaves the stream open.</summary>
    /// <exception cref="ArgumentException">An entry is NaN or infinite.</exception>
    public static void WriteVectorObject(Stream stream, Vec<double> vector) =>
        MatrixMarketWriter.For(vector).AsVectorObject().WriteTo(stream);
}
