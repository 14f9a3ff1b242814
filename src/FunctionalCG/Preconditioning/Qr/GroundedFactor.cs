using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// The sparse factor of a rank-deficient A (Heath, 1982). The row of each dependent column is that of the identity, which holds
/// its unknown still. Each such row gives a null vector, and these are projected out of every step.
/// </summary>
internal sealed class GroundedFactor(TriangularFactor factor, int[] dependent, PivotedQr? nullSpace, double[] units)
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
        if (DenseQr.Cost(count, n, (long)count * n) > flopLimit) return null;

        double[] units = Array.ConvertAll(matrix.Norms, norm => matrix.MinimisesScaledNorm && norm > 0 ? norm : 1);
        var (basic, vectors) = (new GroundedFactor(factor, dependent, null, units), new double[n * count]);
        var refiner = NullVectorRefiner.IfAffordable(matrix, basic, count, cancellation);
        foreach (var (k, column) in dependent.Where(j => matrix.Norms[j] > 0).Index())
        {
            var unit = new double[n];
            unit[column] = matrix.Norms[column];
            var v = factor.Multiply(unit);
            Spans.AddProduct<double>(vectors.AsSpan(k * n, n), 1, refiner?.Refine(v) ?? v, units);
        }

        return new(factor, dependent, new(vectors, n, count, tolerance: 0, cancellation), units);
    }

    public override double[] Multiply(double[] y)
    {
        var z = factor.Multiply(Ground((double[])y.Clone()));
        return nullSpace is null ? z : Project(z, static (entry, unit) => entry * unit, static (entry, unit) => entry / unit);
    }

    public override double[] MultiplyTransposed(double[] s) => Ground(factor.MultiplyTransposed(
        nullSpace is null ? s : Project(s, static (entry, unit) => entry / unit, static (entry, unit) => entry * unit)));

    private double[] Ground(double[] y)
    {
        foreach (int j in dependent) y[j] = 0;
        return y;
    }

    private double[] Project(double[] vector, Func<double, double, double> into, Func<double, double, double> back)
    {
        double[] v = [.. vector.Zip(units, into)];
        nullSpace!.MultiplyTransposed(v);
        Array.Clear(v, 0, nullSpace.Rank);
        nullSpace.Multiply(v);
        return [.. v.Zip(units, back)];
    }
}
