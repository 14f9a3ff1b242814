using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// x = Cx + b, or the same with Cᵀ. Sectors may be counted in tonnes, joules and dollars, so no norm of a vector means anything:
/// each equation is judged against its own terms (Oettli and Prager, 1964), and each unknown is solved for in its own size.
/// </summary>
internal sealed class LeontiefEquations(CoefficientMatrix coefficients, bool transposed, Vec<double> b)
{
    /// <summary>The largest imbalance of a solution.</summary>
    public const double Acceptable = 1e-12;

    // The limit of double, since the error in x is up to 1 / (1 − radius) times the imbalance.
    private const double Aim = 1e-14;

    // A round of this share no longer changes the sum.
    private static readonly double Negligible = Scalar<double>.Epsilon / 4;

    // Enough to reach the limit of double at any radius up to 0.9. A small table gets as many as take a tenth of a second.
    private const int FewestRounds = 400;
    private const double EntriesOfAllRounds = 1e8;

    // Each correction finds the sizes of the values that the last one left in its rounding.
    private const int MostCorrections = 8;

    private readonly LinearOperator<double> c = transposed ? coefficients.Transpose() : coefficients;
    private readonly int n = coefficients.Rows;

    private LinearOperator<double> Magnitudes => field ??= !coefficients.HasNegatives ? c
        : transposed ? coefficients.Magnitudes().Transpose()
        : coefficients.Magnitudes();

    /// <summary>x, and the largest share of its terms by which an equation misses.</summary>
    public (Vec<double> X, double Imbalance) Solve()
    {
        var x = RoundsOfPurchases();
        var (residual, sizes, imbalance) = Check(x);
        for (int k = 0; k < MostCorrections && imbalance > Aim && double.IsFinite(imbalance); k++)
        {
            var better = Correct(x, residual, sizes);
            var (nextResidual, nextSizes, next) = Check(better);
            if (imbalance <= Acceptable && !(next < imbalance / 2)) break;
            (x, residual, sizes, imbalance) = (better, nextResidual, nextSizes, next);
        }

        return (x, imbalance);
    }

    private static Vec<double> Abs(Vec<double> v) => new(Array.ConvertAll(v.Items, Math.Abs));

    private static double LargestShare(double[] parts, double[] wholes)
    {
        double largest = 0;
        for (int i = 0; i < parts.Length; i++)
        {
            // A subnormal number has too few digits to be judged.
            if (double.IsNormal(parts[i]) || !double.IsFinite(parts[i]))
                largest = Math.Max(largest, Math.Abs(parts[i] / wholes[i]));
        }

        return largest;
    }

    /// <summary>
    /// b + Cb + C²b + ⋯, which is the same in any units. At an economy's usual radius it is all that is needed.
    /// </summary>
    private Vec<double> RoundsOfPurchases()
    {
        var (sum, round, next) = (b.ToArray(), b.ToArray(), new double[n]);
        double most = Math.Max(FewestRounds, EntriesOfAllRounds / (coefficients.Stored + 100.0 * n + 1000));

        // Along a chain of suppliers, each round reaches one sector more.
        for (int k = 0, reached = 0; (k < most || IsSpreading(sum, ref reached)) && LargestShare(round, sum) > Negligible; k++)
        {
            c.Multiply(round, next);
            (round, next) = (next, round);
            Blas.AddScaled(sum, 1, round, sum);
        }

        return new(sum);
    }

    private static bool IsSpreading(double[] sum, ref int reached) => reached < (reached = sum.Length - sum.AsSpan().Count(0.0));

    private (Vec<double> Residual, double[] Sizes, double Imbalance) Check(Vec<double> x)
    {
        var purchases = c * x;
        var (residual, sizes) = (b + purchases - x, Abs(b) + Abs(x) + Abs(purchases));

        // Only where purchases cancel are their own sizes needed, which cost a copy of a table with negative entries.
        if (LargestShare(residual.Items, sizes.Items) > Aim) sizes = Abs(b) + Abs(x) + Magnitudes * Abs(x);
        return (residual, sizes.Items, LargestShare(residual.Items, sizes.Items));
    }

    /// <summary>x + Sy, where S⁻¹(I − C)Sy = S⁻¹r for the diagonal S of sizes. That system is the same in any units.</summary>
    private Vec<double> Correct(Vec<double> x, Vec<double> residual, double[] sizes)
    {
        // A sector of size zero is one that no demand reaches. It stays at zero.
        var inverses = Array.ConvertAll(sizes, size => double.IsNormal(size) ? 1 / size : 0);
        var scaled = coefficients.Stored > (long)n * n / 4
            ? LinearOperator.Of(n, n, IdentityMinus(inverses, c, sizes), IdentityMinus(sizes, c.Transpose(), inverses))
            : SparseMat.Identity(n) - SparseMat.Diagonal(inverses) * Sparse() * SparseMat.Diagonal(sizes);
        double[] right = new double[n], corrected = new double[n];
        Blas.Multiply(inverses, residual.Items, right);
        Blas.Multiply(sizes, LeastSquares.Solve(scaled, new Vec<double>(right)).X.Items, corrected);
        Blas.AddScaled(x.Items, 1, corrected, corrected);

        // Where the answer cannot be negative, a negative entry is a zero that rounding has moved.
        bool mayBeNegative = coefficients.HasNegatives || b.Any(entry => entry < 0);
        return new(mayBeNegative ? corrected : Array.ConvertAll(corrected, v => Math.Max(v, 0)));
    }

    private SparseMat<double> Sparse() => transposed ? coefficients.ToSparse().Transpose() : coefficients.ToSparse();

    private static LinearMap<double> IdentityMinus(double[] left, LinearOperator<double> matrix, double[] right) => (v, result) =>
    {
        var scaled = v.ToArray();
        Blas.Multiply(right, scaled, scaled);
        matrix.Apply(scaled, result);
        for (int i = 0; i < v.Length; i++) result[i] = v[i] - left[i] * result[i];
    };
}
