using System.Numerics;

namespace FunctionalCG;

internal sealed partial class MatrixMarketReader
{
    /// <summary>The file's matrix, by the rules of a real one. A real file is read as complex too.</summary>
    public ComplexMat ComplexMatrix()
    {
        var (rows, columns) = (Header.Rows, Header.Columns);
        if (!Header.IsComplex)
            return ComplexMat.FromParts(MatrixAssembler.Matrix(this), SparseMat.FromTriplets<double>(rows, columns, []));

        var entries = ComplexEntries();
        for (int k = 0, listed = entries.Count; k < listed && Header.MirrorSign != 0 && !ListsBothTriangles; k++)
        {
            var (row, column, value) = entries[k];
            if (row != column) entries.Add((column, row, Mirror(value)));
        }

        ComplexMat matrix;
        try
        {
            matrix = ComplexMat.FromTriplets(rows, columns, entries);
        }
        catch (ArgumentException) when (entries.Count <= Array.MaxLength / 4)
        {
            throw MatrixAssembler.Overflow(this);
        }

        foreach (var (row, column, value) in ListsBothTriangles ? matrix.Triplets() : [])
        {
            if (row == column || Complex.Abs(Mirror(value) - matrix[column, row]) <= 1e-12 * Complex.Abs(value)) continue;
            throw Disagreement(Invariant($"entry ({row + 1},{column + 1}) is {ComplexMat.Text(value)} and ")
                + Invariant($"entry ({column + 1},{row + 1}) is {ComplexMat.Text(matrix[column, row])}"));
        }

        return matrix;
    }

    /// <summary>The columns of the file's matrix, each in full.</summary>
    public Complex[][] ComplexColumns()
    {
        MatrixAssembler.RequireRoomInFull(this);
        var entries = ComplexMatrix().Triplets();
        Complex[][] columns = [.. Enumerable.Range(0, Header.Columns).Select(_ => new Complex[Header.Rows])];
        foreach (var (row, column, value) in entries) columns[column][row] = value;
        return columns;
    }

    public Complex[] ComplexVector()
    {
        MatrixAssembler.RequireVector(this);
        return [.. ComplexColumns().SelectMany(column => column)];
    }

    private Complex Mirror(Complex value) => Header.IsHermitian ? Complex.Conjugate(value) : Header.MirrorSign * value;

    private List<(int Row, int Column, Complex Value)> ComplexEntries()
    {
        List<(int, int, Complex)> entries = [];
        for (; Remaining > 0; entriesRead++)
        {
            if (!LineFields.TryRead(lines, out var fields)) throw TooFewEntries(entriesRead);
            var (row, column) = Position(ref fields);
            var value = new Complex(fields.Value(), fields.Value());
            fields.End("the imaginary part");
            if (Header.MirrorSign != 0) NoteTriangle(new(row, column, Complex.Abs(value)));
            if (value != 0 || !Header.IsArray) entries.Add((row, column, value));
        }

        return LineFields.TryRead(lines, out _) ? throw TooManyEntries() : entries;
    }
}
