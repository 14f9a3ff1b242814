using System.Globalization;
using System.Numerics;
using System.Text;

namespace FunctionalCG;

/// <summary>A matrix that is ready to be written: it has been checked against the field and the symmetry asked for.</summary>
internal sealed class MatrixMarketWriter
{
    // Two indices, and the 309 digits of the largest whole double.
    private const int MaxLineLength = 512;

    private readonly MatrixMarketHeader header;
    private readonly IEnumerable<MatrixEntry> entries;

    private MatrixMarketWriter(MatrixMarketHeader header, IEnumerable<MatrixEntry> entries) =>
        (this.header, this.entries) = (header, entries);

    public static MatrixMarketWriter For(SparseMat<double> matrix, MatrixMarketField field, MatrixMarketSymmetry symmetry)
    {
        var header = Describe(matrix, field, symmetry);
        var all = matrix.Triplets().Select(entry => new MatrixEntry(entry.Row, entry.Column, entry.Value));
        var listed = all.Where(entry => entry.Row >= header.FirstRow(entry.Column));
        if (FaultIn(header, all, (row, column) => matrix[row, column]) is { } fault)
            throw new ArgumentException(fault, nameof(matrix));

        return new(header with { Entries = listed.Count() }, listed);
    }

    public static MatrixMarketWriter For(DenseMat<double> matrix, MatrixMarketField field, MatrixMarketSymmetry symmetry)
    {
        var header = Describe(matrix, field, symmetry) with { IsArray = true };
        if (field == MatrixMarketField.Pattern)
            throw new ArgumentException("A pattern needs the coordinate format: write matrix.ToSparse().", nameof(field));

        var all =
            from column in Enumerable.Range(0, matrix.Columns)
            from row in Enumerable.Range(0, matrix.Rows)
            select new MatrixEntry(row, column, matrix[row, column]);
        if (FaultIn(header, all, (row, column) => matrix[row, column]) is { } fault)
            throw new ArgumentException(fault, nameof(matrix));

        return new(header, all.Where(entry => entry.Row >= header.FirstRow(entry.Column)));
    }

    public static MatrixMarketWriter For(Vec<double> vector)
    {
        ArgumentNullException.ThrowIfNull(vector);
        vector.RequireFinite(vector.Length, "The vector", nameof(vector));
        return For(vector, vector.Length);
    }

    public static MatrixMarketWriter For(ComplexMat matrix)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        return new(
            new() { IsComplex = true, Rows = matrix.Rows, Columns = matrix.Columns, Entries = matrix.NonZeros },
            matrix.Triplets().SelectMany(e =>
                new MatrixEntry[] { new(e.Row, e.Column, e.Value.Real), new(0, 0, e.Value.Imaginary) }));
    }

    public static MatrixMarketWriter For(IEnumerable<Complex> vector)
    {
        ArgumentNullException.ThrowIfNull(vector);
        Complex[] entries = [.. vector];
        return For(ComplexMat.Checked(entries, entries.Length, "The vector", nameof(vector)), entries.Length, isComplex: true);
    }

    /// <summary>
    /// An array of finite values, down its columns. They are enumerated once, as they are written. A complex value is two of
    /// them.
    /// </summary>
    public static MatrixMarketWriter For(IEnumerable<double> values, int length, int columns = 1, bool isComplex = false)
    {
        var header = new MatrixMarketHeader { IsArray = true, IsComplex = isComplex, Rows = length, Columns = columns };
        return new(header, values.Select(value => new MatrixEntry(0, 0, value)));
    }

    /// <summary>The same column as a <c>vector</c> object.</summary>
    public MatrixMarketWriter AsVectorObject() => new(header with { IsVector = true }, entries);

    public void WriteTo(string path) => AtomicFile.WriteCompressedByName(path, WriteTo);

    public void WriteTo(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        var buffer = new byte[1 << 16];
        var used = Encoding.ASCII.GetBytes(header.ToString(), buffer);
        var isImaginary = false;
        foreach (var entry in entries)
        {
            if (buffer.Length - used < MaxLineLength)
            {
                stream.Write(buffer, 0, used);
                used = 0;
            }

            if (!header.IsArray && !isImaginary)
            {
                Append(entry.Row + 1);
                Append(entry.Column + 1);
            }

            if (header.Field != MatrixMarketField.Pattern)
                Append(entry.Value, header.Field == MatrixMarketField.Integer ? "F0" : "R");

            // A complex value comes as two entries, which share a line.
            isImaginary = header.IsComplex && !isImaginary;
            if (!isImaginary)
                buffer[used - 1] = (byte)'\n';
        }

        stream.Write(buffer, 0, used);
        stream.Flush();

        void Append<T>(T number, string? format = null) where T : IUtf8SpanFormattable
        {
            number.TryFormat(buffer.AsSpan(used), out var length, format, CultureInfo.InvariantCulture);
            used += length;
            buffer[used++] = (byte)' ';
        }
    }

    private static MatrixMarketHeader Describe(
        LinearOperator<double> matrix, MatrixMarketField field, MatrixMarketSymmetry symmetry)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        if (!Enum.IsDefined(field))
            throw new ArgumentOutOfRangeException(nameof(field));
        if (!Enum.IsDefined(symmetry))
            throw new ArgumentOutOfRangeException(nameof(symmetry));
        if (symmetry != MatrixMarketSymmetry.General && matrix.Rows != matrix.Columns)
            throw new ArgumentException($"A {matrix.Rows} × {matrix.Columns} matrix has no symmetry.", nameof(symmetry));

        return new() { Rows = matrix.Rows, Columns = matrix.Columns, Field = field, Symmetry = symmetry };
    }

    // What the file would lose.
    private static string? FaultIn(MatrixMarketHeader header, IEnumerable<MatrixEntry> all, Func<int, int, double> entryAt)
    {
        foreach (var (row, column, value) in all)
        {
            if (header.Field == MatrixMarketField.Integer && !double.IsInteger(value))
                return FormattableString.Invariant($"Entry ({row + 1},{column + 1}) is {value}, which is not a whole number.");

            if (header.MirrorSign != 0 && entryAt(column, row) is var mirror && mirror != header.MirrorSign * value)
            {
                return FormattableString.Invariant(
                    $"Not {header.Symmetry}: entry ({row + 1},{column + 1}) is {value} and its mirror image is {mirror}.");
            }
        }

        return null;
    }
}
