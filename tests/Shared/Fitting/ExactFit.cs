using System.Numerics;

namespace FunctionalCG.Fitting;

/// <summary>Exact solutions by elimination in fractions, which shares nothing with CGLS.</summary>
internal static class ExactFit
{
    /// <summary>The solution of least norm of a dense problem, rounded to double.</summary>
    public static Vec<double> Exact<T>(LeastSquaresProblem<T> problem) where T : INumber<T>
    {
        var dense = (DenseMat<T>)problem.A;
        var a = DenseMat.Generate(dense.Rows, dense.Columns, (i, j) => Fraction(dense[i, j]));
        var (b, ridge) = (Vec.Of(problem.B.Select(Fraction)), Fraction(problem.Damping) * Fraction(problem.Damping));
        if (a.Rows < a.Columns && Eliminate(Plus(a * a.Transpose(), ridge), b) is var (y, rows) && rows == a.Rows)
            return Round(a.Transpose() * y);

        var normal = a.Transpose() * a;
        var (x, rank) = Eliminate(Plus(normal, ridge), a.Transpose() * b);
        return Round(rank == a.Columns ? x : normal * Eliminate(normal * normal, a.Transpose() * b).X);
    }

    /// <summary>
    /// Gauss-Jordan elimination on a system that has a solution and needs no exchanges. A free unknown is zero.
    /// </summary>
    public static (Vec<Rational> X, int Rank) Eliminate(DenseMat<Rational> a, Vec<Rational> b)
    {
        var rows = Enumerable.Range(0, a.Rows).Select(i => Vec.Of<Rational>([.. a.Row(i), b[i]])).ToArray();
        for (int k = 0; k < rows.Length; k++)
        {
            if (rows[k][k] == 0) continue;
            rows[k] /= rows[k][k];
            for (int i = 0; i < rows.Length; i++) rows[i] = i == k ? rows[i] : rows[i] - rows[i][k] * rows[k];
        }

        return (Vec.Generate(rows.Length, k => rows[k][a.Columns]), rows.Where((row, k) => row[k] != 0).Count());
    }

    public static Vec<double> Round(Vec<Rational> x) => Vec.Of(x.Select(entry => (double)entry));

    private static DenseMat<Rational> Plus(DenseMat<Rational> a, Rational shift) =>
        a + shift * DenseMat.Identity<Rational>(a.Rows);

    private static Rational Fraction<T>(T value) where T : INumber<T> => (Rational)double.CreateTruncating(value);
}
