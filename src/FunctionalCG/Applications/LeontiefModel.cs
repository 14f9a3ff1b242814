using System.Globalization;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// Leontief's input-output model, x = Cx + d. Entry (i, j) of the consumption matrix C is what sector j uses of sector i's
/// product for one unit of its own. I − C is not symmetric, so the solves go through <see cref="LeastSquares"/>.
/// </summary>
public sealed class LeontiefModel
{
    // CGLS aims at the limit of double, since the error in x is up to 1 / (1 − radius) times the residual.
    private const double Aim = 1e-14;

    // Past this size I − C is not built, and products are worth saving.
    private const int LargeTable = 1 << 20;

    // Enough for the rounds of purchases to reach the limit of double at any radius up to 0.9.
    private const int MostRounds = 400;

    private readonly CoefficientMatrix c;
    private readonly RadiusBounds radius;
    private SparseMat<double>? consumption;

    private LeontiefModel(CoefficientMatrix coefficients) => (c, radius) = (coefficients, RadiusBounds.Of(coefficients));

    /// <summary>The consumption matrix C.</summary>
    public SparseMat<double> Consumption => consumption ??= SparseMat.FromTriplets(Sectors, Sectors,
        from i in Enumerable.Range(0, Sectors)
        from entry in c.Row(i).Columns.Zip(c.Row(i).Values)
        where entry.Second != 0
        select (i, entry.First, entry.Second));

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

    private static LinearMap<double> IdentityMinus(LinearOperator<double> matrix) => (x, result) =>
    {
        matrix.Apply(x, result);
        for (int i = 0; i < x.Length; i++) result[i] = x[i] - result[i];
    };

    /// <summary>b + Cb + C²b + ⋯. At an economy's usual radius it takes a quarter of the products that CGLS would.</summary>
    private static Vec<double> RoundsOfPurchases(LinearOperator<double> coefficients, Vec<double> b)
    {
        var (sum, round) = (b, b);
        for (int k = 0; k < MostRounds && !IsNegligible(round.Items, sum.Items); k++) sum += round = coefficients * round;
        return double.IsFinite(sum.Norm()) ? sum : b;

        static bool IsNegligible(double[] part, double[] whole)
        {
            int i = 0;
            while (i < part.Length && Math.Abs(part[i]) <= Aim / 10 * Math.Abs(whole[i])) i++;
            return i == part.Length;
        }
    }

    private LeontiefResult Solve(bool transposed, Vec<double> b)
    {
        if (!IsProductive) return new(null, Message);

        bool isLarge = c.Stored > LargeTable;
        var matrix = isLarge
            ? LinearOperator.Of(Sectors, Sectors, IdentityMinus(c), IdentityMinus(c.Transpose()))
            : SparseMat.Identity(Sectors) - Consumption;
        matrix = transposed ? matrix.Transpose() : matrix;
        var start = isLarge ? RoundsOfPurchases(transposed ? c.Transpose() : c, b) : null;
        var problem = LeastSquaresProblem.Of(matrix, b) with { ScaleColumns = true, InitialGuess = start };
        var run = LeastSquares.Iterate(problem).Until(Stop.RelativeResidual(Aim) | Defaults.Limits(Sectors, null)).Run();

        // Where the answer cannot be negative, a negative entry is a zero that rounding has moved.
        var x = c.HasNegatives || b.Any(entry => entry < 0)
            ? run.X
            : Vec.Of(run.X.Select(entry => Math.Max(entry, 0)));
        double residual = (b - matrix * x).Norm();
        if (!(residual <= Scalar<double>.DefaultTolerance * b.Norm()))
        {
            return new(null, Invariant($"{Message} But I − C is too close to singular, or its units differ too much, ")
                + Invariant($"to be solved in double: the relative residual stays at {residual / b.Norm():0.##e+0}."));
        }

        return new(
            x, Message + (x.Any(entry => entry < 0) ? " Negative demands or coefficients make some values negative." : ""));
    }
}
