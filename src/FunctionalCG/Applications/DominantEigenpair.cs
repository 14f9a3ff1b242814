using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>Two ways to a matrix's largest eigenvalue that, unlike the power method, need no gap below it.</summary>
internal static class DominantEigenpair
{
    /// <summary>The most products that one call of <see cref="Arnoldi"/> takes.</summary>
    public const int LongestBasis = 96;

    private const int StepsBetweenChecks = 8;
    private const double SmallResidual = 4e-15;

    /// <summary>Gelfand's formula, ρ = lim ‖Cᵏ‖^(1/k), with k = 2^squarings. It holds whatever the eigenvalues are.</summary>
    /// <returns>ρ, and a multiple of Cᵏ. The matrix is overwritten.</returns>
    public static (double Radius, double[][] Power) BySquaring(double[][] power, int squarings)
    {
        double logRadius = 0;
        for (int k = 0; k <= squarings; k++)
        {
            double norm = power.Max(row => Blas.MaxAbs(row));
            if (norm == 0) return (0, power);
            logRadius += Math.ScaleB(Math.Log(norm), -k);
            foreach (var row in power) Blas.Scale(1 / norm, row, row);
            power = Square(power);
        }

        return (Math.Exp(logRadius), power);
    }

    /// <summary>The dominant Ritz vector in the Krylov space of a start, by Arnoldi's process.</summary>
    public static double[] Arnoldi(Action<double[], double[]> multiply, double[] start)
    {
        var (basis, hessenberg, next) = (new List<double[]>(), new List<double[]>(), (double[])start.Clone());
        for (double norm = Math.Sqrt(Blas.Dot(next, next)); ;)
        {
            Blas.Scale(1 / norm, next, next);
            basis.Add(next);
            multiply(basis[^1], next = new double[start.Length]);

            // Twice, for one pass of Gram-Schmidt loses orthogonality just as the vector converges.
            var (m, column) = (basis.Count, new double[LongestBasis + 1]);
            for (int k = 0; k < 2 * m; k++)
            {
                double share = Blas.Dot(basis[k % m], next);
                Blas.AddScaled(next, -share, basis[k % m], next);
                column[k % m] += share;
            }

            column[m] = norm = Math.Sqrt(Blas.Dot(next, next));
            hessenberg.Add(column);
            if (m % StepsBetweenChecks != 0 && norm > SmallResidual * Blas.MaxAbs(column)) continue;

            // The columns serve as rows, so this is a power of Hᵀ, and its first row is Hᵏe₁.
            var (radius, power) = BySquaring([.. hessenberg.Select(entries => entries[..m])], squarings: 20);
            var y = power[0];
            if (m < LongestBasis && norm * Math.Abs(y[^1]) > SmallResidual * radius * Blas.MaxAbs(y)) continue;

            var ritz = new double[start.Length];
            for (int k = 0; k < m; k++) Blas.AddScaled(ritz, y[k] / y[0], basis[k], ritz);
            return ritz;
        }
    }

    private static double[][] Square(double[][] matrix)
    {
        int n = matrix.Length;
        var square = new double[n][];
        Team.Run(n, i =>
        {
            var sum = square[i] = new double[n];
            for (int k = 0; k < n; k++)
            {
                if (matrix[i][k] != 0) Simd.AddScaled(sum, matrix[i][k], matrix[k], sum, 0, n);
            }
        });
        return square;
    }
}
