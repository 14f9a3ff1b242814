using System.Numerics;

namespace FunctionalCG;

public static partial class MatrixMarket
{
    /// <summary>
    /// Reads a complex matrix, or a real one as complex. A Hermitian file's triangle is mirrored with its conjugate.
    /// </summary>
    /// <exception cref="MatrixMarketException">The file is broken or past a size limit.</exception>
    public static ComplexMat ReadComplex(string path)
    {
        using var reader = MatrixMarketReader.Open(path, takesComplex: true);
        return reader.ComplexMatrix();
    }

    /// <summary>Reads a complex matrix from the rest of a stream, and leaves the stream open.</summary>
    /// <inheritdoc cref="ReadComplex(string)"/>
    public static ComplexMat ReadComplex(Stream stream)
    {
        using var reader = MatrixMarketReader.Open(stream, takesComplex: true);
        return reader.ComplexMatrix();
    }

    /// <summary>Reads a complex vector, or a real one as complex.</summary>
    /// <exception cref="MatrixMarketException">The file is broken, past a size limit, or not a vector.</exception>
    public static Complex[] ReadComplexVector(string path)
    {
        using var reader = MatrixMarketReader.Open(path, takesComplex: true);
        return reader.ComplexVector();
    }

    /// <summary>Reads a complex vector from the rest of a stream, and leaves the stream open.</summary>
    /// <inheritdoc cref="ReadComplexVector(string)"/>
    public static Complex[] ReadComplexVector(Stream stream)
    {
        using var reader = MatrixMarketReader.Open(stream, takesComplex: true);
        return reader.ComplexVector();
    }

    /// <summary>
    /// Writes all entries in the coordinate format, whole or not at all. A path that ends in <c>.gz</c> is compressed.
    /// </summary>
    public static void WriteComplex(string path, ComplexMat matrix) => MatrixMarketWriter.For(matrix).WriteTo(path);

    /// <summary>Writes all entries in the coordinate format, and leaves the stream open.</summary>
    public static void WriteComplex(Stream stream, ComplexMat matrix) => MatrixMarketWriter.For(matrix).WriteTo(stream);

    /// <summary>Writes an array of one column, whole or not at all. A path that ends in <c>.gz</c> is compressed.</summary>
    /// <exception cref="ArgumentException">An entry is NaN or infinite.</exception>
    public static void WriteComplex(string path, IEnumerable<Complex> vector) => MatrixMarketWriter.For(vector).WriteTo(path);

    /// <summary>Writes an array of one column, and leaves the stream open.</summary>
    /// <exception cref="ArgumentException">An entry is NaN or infinite.</exception>
    public static void WriteComplex(Stream stream, IEnumerable<Complex> vector) => MatrixMarketWriter.For(vector).WriteTo(stream);
}
