using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>Adjacent rows of a triangular factor that share their columns.</summary>
/// <param name="Columns">The columns, as the matrix numbers them. Row i has its diagonal in the ith.</param>
/// <param name="Rows">Each row's entries, from its diagonal on.</param>
internal readonly record struct Front(int[] Columns, double[][] Rows)
{
    /// <summary>The first rows of a triangle.</summary>
    public static Front Of(RowwiseQr triangle, int[] columns, int rows) =>
        new(columns, [.. Enumerable.Range(0, rows).Select(i => triangle.Row(i).ToArray())]);
}

/// <summary>
/// P = D⁻¹R⁻¹, where AD⁻¹ = QR. A dense factor is one front, and a sparse one is many, in the order of elimination.
/// </summary>
internal sealed class TriangularFactor : RightPreconditioner
{
    // The estimates need only be right within a factor of two or so.
    private const int PowerSteps = 6;

    private readonly Front[] fronts;
    private readonly double[] norms;
    private readonly int widest;

    /// <param name="fronts">R.</param>
    /// <param name="norms">D.</param>
    /// <param name="description">What messages call it.</param>
    public TriangularFactor(Front[] fronts, double[] norms, string description)
    {
        (this.fronts, this.norms, Description) = (fronts, norms, description);
        widest = fronts.Select(front => front.Columns.Length).DefaultIfEmpty().Max();
        SmallestSingularValue = 1 / Math.Sqrt(LargestEigenvalue(v => Substitute(SubstituteTransposed(v))));
        Condition = Math.Sqrt(LargestEigenvalue(MultiplyByNormalMatrix)) / SmallestSingularValue;
    }

    public override int Rank => norms.Length;

    /// <summary>An estimate for R, from above. It is 0 or NaN if R is singular.</summary>
    public double SmallestSingularValue { get; }

    public override double Condition { get; }

    public override string Description { get; }

    public static TriangularFactor Of(RowwiseQr triangle, double[] norms, string description) =>
        new([Front.Of(triangle, [.. Enumerable.Range(0, norms.Length)], norms.Length)], norms, description);

    public override double[] Multiply(double[] y) => Divide(Substitute((double[])y.Clone()));

    public override double[] MultiplyTransposed(double[] s) => SubstituteTransposed(Divide(s[..norms.Length]));

    private double[] Divide(double[] v)
    {
        for (int j = 0; j < v.Length; j++) v[j] = norms[j] == 0 ? 0 : v[j] / norms[j];
        return v;
    }

    /// <summary>v ← R⁻¹v.</summary>
    [MethodImpl(Simd.Hot)]
    private double[] Substitute(double[] v)
    {
        var local = new double[widest];
        for (int f = fronts.Length - 1; f >= 0; f--)
        {
            var (columns, rows) = fronts[f];
            for (int k = rows.Length; k < columns.Length; k++) local[k] = v[columns[k]];
            for (int i = rows.Length - 1; i >= 0; i--)
                v[columns[i]] = local[i] =
                    (v[columns[i]] - Simd.Dot<double>(rows[i].AsSpan(1), local.AsSpan(i + 1))) / rows[i][0];
        }

        return v;
    }

    /// <summary>v ← R⁻ᵀv.</summary>
    [MethodImpl(Simd.Hot)]
    private double[] SubstituteTransposed(double[] v)
    {
        var local = new double[widest];
        foreach (var (columns, rows) in fronts)
        {
            for (int k = 0; k < columns.Length; k++) local[k] = v[columns[k]];
            for (int i = 0; i < rows.Length; i++)
                Spans.AddScaled(local.AsSpan(i + 1), -(local[i] /= rows[i][0]), rows[i].AsSpan(1));
            for (int k = 0; k < columns.Length; k++) v[columns[k]] = local[k];
        }

        return v;
    }

    /// <summary>RᵀRv.</summary>
    [MethodImpl(Simd.Hot)]
    private double[] MultiplyByNormalMatrix(double[] v)
    {
        var (product, local, sums) = (new double[Rank], new double[widest], new double[widest]);
        foreach (var (columns, rows) in fronts)
        {
            for (int k = 0; k < columns.Length; k++) (local[k], sums[k]) = (v[columns[k]], 0);
            for (int i = 0; i < rows.Length; i++)
                Spans.AddScaled(sums.AsSpan(i), Simd.Dot<double>(rows[i], local.AsSpan(i)), rows[i]);
            for (int k = 0; k < columns.Length; k++) product[columns[k]] += sums[k];
        }

        return product;
    }

    private double LargestEigenvalue(Func<double[], double[]> multiply)
    {
        var (v, norm) = (Probes.Noise<double>(Rank, Probes.NewStream()).Items, 1.0);
        for (int step = 0; step < PowerSteps && Rank > 0; step++)
        {
            v = multiply(v);
            Blas.Scale(1 / (norm = InnerProduct<double>.Local.Norm(v)), v, v);
        }

        return norm;
    }
}
