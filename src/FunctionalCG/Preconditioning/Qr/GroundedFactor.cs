using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// The sparse factor of a rank-deficient A (Heath, 1982). The row of each dependent column is that of the identity, which holds
/// its unknown still. Each such row gives a null vector, and these are projected out of every step.
/// </summary>
internal sealed class GroundedFactor(TriangularFactor factor, int[] dependent, double[][] nullSpace, double[] units)
    : RightPreconditioner
{
    public override int Rank => factor.Rank - dependent.Length;

    public override double Condition => factor.Condition;

    public override string Description => factor.Description;

    /// <summary>The preconditioner, or null if the null vectors are too many to hold and to make orthogonal.</summary>
    public static GroundedFactor? Of(
        ScaledMatrix matrix, TriangularFactor factor, int[] dependent, double flopLimit, CancellationToken cancellation)
    {
        var (n, count) = (matrix.A.Columns, dependent.Count(j => matrix.Norms[j] > 0));
        if ((long)count * n > DenseQr.MostEntries || 2 * DenseQr.FlopsOfAnEntry * count * count * n > flopLimit) return null;

        double[] units = Array.ConvertAll(matrix.Norms, norm => matrix.MinimisesScaledNorm && norm > 0 ? norm : 1);
        var (basic, vectors) = (new GroundedFactor(factor, dependent, [], units), new List<double[]>());
        var refiner = NullVectorRefiner.IfAffordable(matrix, basic, isDamped: true, count, cancellation);
        foreach (int column in dependent.Where(j => matrix.Norms[j] > 0))
        {
            cancellation.ThrowIfCancellationRequested();
            var unit = new double[n];
            unit[column] = matrix.Norms[column];
            var v = factor.Multiply(unit);
            Blas.Multiply(refiner?.Refine(v) ?? v, units, v);
            Project(vectors, v);
            Project(vectors, v);
            Blas.Scale(1 / InnerProduct<double>.Local.Norm(v), v, v);
            vectors.Add(v);
        }

        return new(factor, dependent, [.. vectors], units);
    }

    public override double[] Multiply(double[] y)
    {
        var z = factor.Multiply(Ground((double[])y.Clone()));
        Blas.Multiply(z, units, z);
        Project(nullSpace, z);
        for (int j = 0; j < z.Length; j++) z[j] /= units[j];
        return z;
    }

    public override double[] MultiplyTransposed(double[] s)
    {
        var v = new double[units.Length];
        for (int j = 0; j < v.Length; j++) v[j] = s[j] / units[j];
        Project(nullSpace, v);
        Blas.Multiply(v, units, v);
        return Ground(factor.MultiplyTransposed(v));
    }

    // Unlike a reflection, Gram-Schmidt leaves alone the entries in which the null vectors are zero, whatever their units.
    private static void Project(IEnumerable<double[]> orthonormal, double[] v)
    {
        foreach (var other in orthonormal) Blas.AddScaled(v, -Blas.Dot(other, v), other, v);
    }

    private double[] Ground(double[] y)
    {
        foreach (int j in dependent) y[j] = 0;
        return y;
    }
}
