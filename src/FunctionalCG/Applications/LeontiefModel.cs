using System.Globalization;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// Leontief's input-output model, x = Cx + d. Entry (i, j) of the consumption matrix C is what sector j uses of sector i's
/// product for one unit of its own. Each sector may have a unit of its own: every value is accurate in its own size.
/// </summary>
public sealed class LeontiefModel
{
    private readonly CoefficientMatrix c;
    private readonly RadiusBounds radius;
    private SparseMat<double>? consumption;

    private LeontiefModel(CoefficientMatrix coefficients) => (c, radius) = (coefficients, RadiusBounds.Of(coefficients));

    /// <summary>The consumption matrix C.</summary>
    public SparseMat<double> Consumption => consumption ??= c.ToSparse();

    /// <summary>The number of sectors.</summary>
    public int Sectors => c.Rows;

    /// <summary>
    /// The largest |eigenvalue| of C, to 12 digits. If the power method cannot settle it in a block of over 2,048 sectors, it is
    /// an upper bound, and <see cref="Message"/> gives the interval.
    /// </summary>
    public double SpectralRadius => double.Parse(Invariant($"{radius.Upper:G12}"), CultureInfo.InvariantCulture);

    /// <summary>Whether the radius is below 1. For C ≥ 0, that is exactly when every demand d ≥ 0 has an output x ≥ 0.</summary>
    public bool IsProductive => SpectralRadius < 1;

    /// <summary>Whether the economy is productive, and if not, what may be wrong with the table.</summary>
    public string Message
    {
        get
        {
            string size = radius.IsTight
                ? Invariant($"{SpectralRadius}")
                : Invariant($"between {radius.Lower:G12} and {SpectralRadius}");
            return IsProductive ? $"The economy is productive: its spectral radius is {size}."
                : !radius.IsTight && radius.Lower < 1
                    ? $"The economy is not known to be productive: its spectral radius is {size}."
                : $"The economy is not productive: its spectral radius is {size}, and must be below 1.{LikelyMistake}";
        }
    }

    /// <summary>Whether an unproductive table is far too large to hold shares of an output, and is no inverse either.</summary>
    internal bool LooksLikeFlows => !IsProductive && !LooksLikeAnInverse && MeanColumnSum > 2
        && Enumerable.Range(0, Sectors).Any(i => Blas.MaxAbs(c.Row(i).Values) > 1);

    private bool LooksLikeAnInverse => Sectors > 1 && Vec.Generate(Sectors, i => c[i, i]) is var diagonal
        && diagonal.All(entry => entry >= 1) && diagonal.Average() < 2 && MeanColumnSum < 5;

    private double MeanColumnSum => (c * Vec.Ones(Sectors)).Average();

    private string LikelyMistake =>
        LooksLikeFlows ? " The entries look like flows, not coefficients: give the total outputs as well."
        : LooksLikeAnInverse ? " No diagonal entry is below 1, so the table may be the inverse of I − C."
        : "";

    /// <summary>
    /// The model with this consumption matrix. Negative entries, which some published tables have, are allowed.
    /// </summary>
    /// <exception cref="ArgumentException">The matrix is not square.</exception>
    public static LeontiefModel FromCoefficients(SparseMat<double> consumption) =>
        new(CoefficientMatrix.Of(RequireSquare(consumption, nameof(consumption)))) { consumption = consumption };

    /// <inheritdoc cref="FromCoefficients(SparseMat{double})"/>
    public static LeontiefModel FromCoefficients(double[,] consumption) => FromCoefficients(SparseMat.Of(consumption));

    /// <summary>
    /// The model whose coefficients are flows over their column's total output. A sector with no output uses nothing.
    /// </summary>
    /// <param name="flows">Entry (i, j) is what sector i delivered to sector j.</param>
    /// <param name="totalOutputs">Each sector's total output.</param>
    /// <exception cref="ArgumentException">Sizes differ, an output is negative, or a sector has inputs but no output.</exception>
    public static LeontiefModel FromFlows(SparseMat<double> flows, Vec<double> totalOutputs)
    {
        int n = RequireSquare(flows, nameof(flows)).Rows;
        ArgumentNullException.ThrowIfNull(totalOutputs);
        double[] outputs = totalOutputs.RequireFinite(n, "The vector of total outputs", nameof(totalOutputs)).ToArray();
        if (Array.FindIndex(outputs, output => output < 0) is >= 0 and int negative)
            throw BadOutput(outputs, negative, "which is negative");
        var coefficients = flows.Values.Zip(flows.ColumnIndices, (flow, j) => Share(flow, outputs, j));
        return FromCoefficients(SparseMat<double>.Adopt(n, n, flows.RowStarts, flows.ColumnIndices, [.. coefficients]));
    }

    /// <inheritdoc cref="FromFlows(SparseMat{double}, Vec{double})"/>
    public static LeontiefModel FromFlows(double[,] flows, Vec<double> totalOutputs) =>
        FromFlows(SparseMat.Of(flows), totalOutputs);

    /// <summary>The total output that meets a final demand: x = (I − C)⁻¹d.</summary>
    /// <exception cref="ArgumentException">The demand has another length or is not finite.</exception>
    public LeontiefResult Output(Vec<double> demand)
    {
        ArgumentNullException.ThrowIfNull(demand);
        return Solve(transposed: false, demand.RequireFinite(Sectors, "The demand", nameof(demand)));
    }

    /// <summary>
    /// The output multipliers, the column sums of (I − C)⁻¹: all sectors' output for one unit of a sector's demand.
    /// </summary>
    public LeontiefResult Multipliers() => Solve(transposed: true, Vec.Ones(Sectors));

    /// <summary>The size and the radius.</summary>
    public override string ToString() => Invariant($"Leontief model of {Sectors:N0} sectors. {Message}");

    /// <summary>Takes over the full rows of a large table: coefficients, or flows with outputs that are not negative.</summary>
    internal static LeontiefModel FromRows(double[][] rows, double[]? outputs) =>
        new(new CoefficientMatrix(rows.Length, [MethodImpl(Simd.Hot)] (i) =>
        {
            var row = rows[i];
            for (int j = 0; outputs is not null && j < row.Length; j++) row[j] = Share(row[j], outputs, j);
            return (null, row);
        }));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Share(double flow, double[] outputs, int j) =>
        flow == 0 ? 0 : double.IsFinite(flow / outputs[j]) ? flow / outputs[j] : throw BadOutput(outputs, j, "yet it has inputs");

    private static ArgumentException BadOutput(double[] totalOutputs, int sector, string cause) => new(
        Invariant($"Sector {sector + 1} (index {sector}) has a total output of {totalOutputs[sector]}, {cause}."),
        nameof(totalOutputs));

    private static SparseMat<double> RequireSquare(SparseMat<double> matrix, string argument)
    {
        ArgumentNullException.ThrowIfNull(matrix, argument);
        return matrix.Rows == matrix.Columns
            ? matrix
            : throw new ArgumentException($"The table must be square, but it is {matrix.Rows} × {matrix.Columns}.", argument);
    }

    private LeontiefResult Solve(bool transposed, Vec<double> b)
    {
        if (!IsProductive) return new(null, Message);

        var (x, imbalance) = new LeontiefEquations(c, transposed, b).Solve();
        if (!(imbalance <= LeontiefEquations.Acceptable))
            return new(null, $"{Message} But I − C is too close to singular, or the values too large, to be solved in double.");

        return new(
            x, Message + (x.Any(entry => entry < 0) ? " Negative demands or coefficients make some values negative." : ""));
    }
}
