namespace FunctionalCG.Preconditioning;

/// <summary>The matrix that is factored: A above λI, with every column divided by its norm.</summary>
internal sealed class ScaledMatrix
{
    // Leaves room for a condition number of 1e12, whatever the size.
    private const double LargestRankTolerance = 2e-13;

    /// <param name="equations">The problem, whose A is a matrix.</param>
    /// <param name="epsilon">The precision in which its entries were given.</param>
    public ScaledMatrix(NormalEquations<double> equations, double epsilon)
    {
        (Equations, A) = (equations, new(equations.Problem.A));
        Scales = Array.ConvertAll(Norms, norm => norm == 0 ? 0 : 1 / norm);
        Unit = Math.ScaleB(1, -equations.Exponent);

        // The rounding of the entries, and that of the factorisation, which grows with the number of blocks of rows.
        double root = Math.Sqrt(A.Columns), growth = 8 + Math.Sqrt(A.Rows) / 8;
        RankTolerance = Math.Max(epsilon * root, Math.Min(Scalar<double>.Epsilon * root * growth, LargestRankTolerance));
    }

    public NormalEquations<double> Equations { get; }

    public MatrixRows A { get; }

    /// <summary>The power of two by which the steps multiply A.</summary>
    public double Unit { get; }

    public double[] Norms => Equations.ColumnNorms;

    /// <summary>The reciprocals of the norms, or 0.</summary>
    public double[] Scales { get; }

    /// <summary>λ, times <see cref="Unit"/>.</summary>
    public double Damping => Equations.Problem.Damping * Unit;

    /// <summary>Whether, among many solutions, the one wanted is that of least ‖Dx‖, and not of least ‖x‖.</summary>
    public bool MinimisesScaledNorm => Equations.Problem.ScaleColumns && Damping == 0;

    /// <summary>A singular value below this is rounding.</summary>
    public double RankTolerance { get; }

    /// <summary>Column j's entry in the rows of the damping.</summary>
    public double Diagonal(int j) => Damping * Scales[j];

    /// <summary>Adds row i of A, or its negative, to a full row.</summary>
    public void AddRow(Span<double> sum, int i, double sign = 1) => A.AddScaledRow(sum, sign * Unit, i, Scales);
}
