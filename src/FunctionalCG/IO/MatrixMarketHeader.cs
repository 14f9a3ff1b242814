using System.Text;

namespace FunctionalCG;

/// <summary>What a file's banner and size line say. A <c>vector</c> object is a matrix of one column.</summary>
internal sealed record MatrixMarketHeader
{
    /// <summary>
    /// The most rows, columns or listed entries. Twice as many entries, after mirroring, still fit in an array.
    /// </summary>
    public const int MaxSize = 1_000_000_000;

    /// <summary>
    /// The most rows or columns beyond those that the entries could fill. Each costs memory, but nothing in the file.
    /// </summary>
    public const int MaxEmpty = 10_000_000;

    private const string Example = "%%MatrixMarket matrix coordinate real general";

    /// <summary>Whether an entry has one index and not two.</summary>
    public bool IsVector { get; init; }

    /// <summary>Whether the file lists every value, down the columns, without indices.</summary>
    public bool IsArray { get; init; }

    /// <summary>Whether each value has an imaginary part after it.</summary>
    public bool IsComplex { get; init; }

    /// <summary>Whether a mirror image is the conjugate, which only matters to complex values.</summary>
    public bool IsHermitian { get; init; }

    public MatrixMarketField Field { get; init; }

    public MatrixMarketSymmetry Symmetry { get; init; }

    public int Rows { get; init; }

    public int Columns { get; init; }

    /// <summary>How many entries the file lists, not counting their mirror images.</summary>
    public long Entries { get; init; }

    /// <summary>The factor from an entry off the diagonal to its mirror image, or 0 if the file implies none.</summary>
    public int MirrorSign => Symmetry switch
    {
        MatrixMarketSymmetry.Symmetric => 1,
        MatrixMarketSymmetry.SkewSymmetric => -1,
        _ => 0,
    };

    /// <summary>How many values an array of this shape and symmetry lists.</summary>
    public long ArrayEntries => MirrorSign == 0 ? (long)Rows * Columns : (long)Rows * (Rows + MirrorSign) / 2;

    /// <summary>The row at which an array file starts a column.</summary>
    public int FirstRow(int column) => MirrorSign switch { 0 => 0, 1 => column, _ => column + 1 };

    public static MatrixMarketHeader Read(LineReader lines, bool takesComplex = false)
    {
        var header = ReadBanner(lines, takesComplex).ReadSizes(lines);
        header.CheckSizes(lines);
        return header;
    }

    /// <summary>The banner and the size line of a matrix, or of a vector as an array.</summary>
    public override string ToString()
    {
        if (IsVector && IsArray)
            return $"%%MatrixMarket vector array {(IsComplex ? "complex" : "real")} general\n{Rows}\n";

        var symmetry = MirrorSign switch { 0 => "general", 1 => "symmetric", _ => "skew-symmetric" };
        var (format, sizes) = IsArray ? ("array", $"{Rows} {Columns}") : ("coordinate", $"{Rows} {Columns} {Entries}");
        string kind = IsComplex ? "complex" : Field.ToString().ToLowerInvariant();
        return $"%%MatrixMarket matrix {format} {kind} {symmetry}\n{sizes}\n";
    }

    private static MatrixMarketHeader ReadBanner(LineReader lines, bool takesComplex)
    {
        var banner = "";
        while (banner.Length == 0)
        {
            if (!lines.TryRead(out var line))
                throw lines.Error($"the file is empty. Expected a banner such as \"{Example}\".");

            banner = Encoding.UTF8.GetString(line).Trim('\uFEFF').Trim();
        }

        var words = banner.ToLowerInvariant().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        if (words[0] is not ("%%matrixmarket" or "%matrixmarket"))
            throw lines.Error($"expected a banner such as \"{Example}\", but found {Describe(banner)}.");

        // Math.NET gives a vector no symmetry.
        if (words is [_, "vector", _, _])
            words = [.. words, "general"];

        if (words.Contains("complex") && !takesComplex)
        {
            const string Others = "MatrixMarket.ReadComplex and `fcg solve` in one process take them";
            throw lines.Error($"complex numbers are not supported: the field must be real, integer or pattern. {Others}.");
        }

        var header = new MatrixMarketHeader
        {
            IsVector = Choose(1, "object", "matrix", "vector") is "vector",
            IsArray = Choose(2, "format", "coordinate", "array") is "array",
            IsComplex = words is [_, _, _, "complex", ..],
            IsHermitian = words is [_, _, _, _, "hermitian", ..],
            Field = Choose(3, "field", "real", "double", "integer", "unsigned-integer", "pattern", "complex") switch
            {
                "real" or "double" or "complex" => MatrixMarketField.Real,
                "pattern" => MatrixMarketField.Pattern,
                _ => MatrixMarketField.Integer,
            },
            Symmetry = Choose(4, "symmetry", "general", "symmetric", "hermitian", "skew-symmetric") switch
            {
                "general" => MatrixMarketSymmetry.General,
                "skew-symmetric" => MatrixMarketSymmetry.SkewSymmetric,
                _ => MatrixMarketSymmetry.Symmetric,
            },
        };

        return header switch
        {
            { IsVector: true, MirrorSign: not 0 } => throw lines.Error($"a vector must be general, not {words[4]}."),
            { IsArray: true, Field: MatrixMarketField.Pattern } => throw lines.Error($"a pattern needs the coordinate format."),
            _ => header,
        };

        string Choose(int position, string name, params string[] choices)
        {
            if (position < words.Length && choices.Contains(words[position]))
                return words[position];

            var found = position < words.Length ? $"found {LineFields.Quote(words[position])}" : "the line ends";
            throw lines.Error($"expected the banner's {name} ({string.Join(", ", choices)}), but {found}.");
        }
    }

    // Collections ship their matrices in archives.
    private static string Describe(string start) => start switch
    {
        ['P', 'K', '\u0003', ..] => "a zip archive. Unpack it first",
        ['B', 'Z', 'h', ..] or [_, '7', 'z', 'X', 'Z', ..] => "bzip2 or xz data. Unpack it first",
        _ when start.Contains("\0ustar", StringComparison.Ordinal) => "a tar archive. Unpack it first",
        _ => LineFields.Quote(start),
    };

    private MatrixMarketHeader ReadSizes(LineReader lines)
    {
        if (!LineFields.TryRead(lines, out var fields))
            throw lines.Error($"expected a line with the sizes, but the file ends.");

        var shaped = this with
        {
            Rows = fields.Whole("a number of rows", 0, MaxSize),
            Columns = IsVector ? 1 : fields.Whole("a number of columns", 0, MaxSize),
        };
        var entries = IsArray ? shaped.ArrayEntries : fields.Whole("a number of entries", 0, MaxSize);
        fields.End(IsArray ? "the size of an array" : "the number of entries");
        return shaped with { Entries = entries };
    }

    private void CheckSizes(LineReader lines)
    {
        if (MirrorSign != 0 && Rows != Columns)
            throw lines.Error($"a matrix with a symmetry must be square, but this one is {Rows} × {Columns}.");

        if (Entries > MaxSize)
            throw lines.Error($"an array of {Rows} × {Columns} is past the limit of {MaxSize:N0} entries.");

        // An entry takes at least a digit and a line break.
        if (Entries > lines.MaxCharacters / 2)
            throw lines.Error($"expected {Entries:N0} entries, as the header says, but the file is too short to hold them.");

        if (Math.Max(Rows, Columns) > 2 * Entries + MaxEmpty)
            throw lines.Error($"a size of {Rows} × {Columns} is past the limit of {MaxEmpty:N0} empty rows or columns.");
    }
}
