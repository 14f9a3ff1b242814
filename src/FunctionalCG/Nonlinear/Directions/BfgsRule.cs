using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// BFGS in product form, for few variables: d = −ZZᵀg, where ZZᵀ approximates the inverse Hessian. The columns of Z are
/// conjugate and of unit curvature as far as the steps have shown. Unlike ZZᵀ itself, Z cannot lose definiteness to rounding,
/// however badly the variables are scaled.
/// </summary>
/// <param name="Scale">Each variable's typical size, if the caller gave it. Z starts as the axes, of these lengths.</param>
internal sealed record BfgsRule(Vec<double>? Scale = null) : DirectionRule
{
    /// <summary>With more variables, a whole Z must first prove worth its cost.</summary>
    public const int MostVariablesAtTheStart = 24;

    /// <summary>The columns of Z, one after another.</summary>
    private Vec<double> Factor { get; init; } = Vec.Zeros(0);

    /// <summary>Whether the columns' lengths come from any measurement.</summary>
    private bool IsCalibrated { get; init; }

    private int Age { get; init; }

    public override bool IsQuasiNewton => true;

    public override Vec<double> InverseFactor => Factor;

    public override int MostIdleSteps(int iteration) => 2;

    public override bool NeedsHessian => Age >= 30 + 3 * Math.Sqrt(Factor.Length);

    public static SearchDirection From(Vec<double> factor, Point point, Evaluator f) =>
        new BfgsRule { Factor = factor, IsCalibrated = true }.DirectionAt(point, f.Storage.Take(point.Size));

    public override SearchDirection Start(Point point, Evaluator f)
    {
        // The first trial changes no variable by more than a share of its size, whatever the units of f.
        var (n, sizes) = (point.Size, Scale?.Items ?? TypicalSizes.Of(point, f));
        double steepest = sizes.Select((size, i) => Math.Abs(size * point.Gradient[i])).Append(0).Max();
        double length = steepest > 0 ? Math.Sqrt(TypicalSizes.FirstShare) / Math.Sqrt(steepest) : 1;
        var factor = f.Storage.Take(n * n);
        for (int k = 0; k < n * n; k++) factor.Items[k] = k % (n + 1) == 0 ? length * sizes[k / n] : 0;
        return new BfgsRule { Factor = factor }.DirectionAt(point, f.Storage.Take(n));
    }

    public override SearchDirection Update(Move move, Evaluator f)
    {
        int n = move.To.Size;
        var (d, y) = (move.Direction.Vector.Items, f.Storage.Scratch(1, n));
        Blas.AddScaled(move.To.Gradient.Items, -1, move.From.Gradient.Items, y);
        double dy = Blas.Dot(d, y);
        var slopes = Coordinates(move.From.Gradient.Items, f.Storage.Scratch(2, n));
        var changes = Coordinates(y, f.Storage.Scratch(3, n));
        double ratio = move.Alpha * dy / Blas.Dot(changes, changes);
        if (!(dy > 0 && double.IsNormal(ratio))) return DirectionAt(move.To, f.Storage.Replace(move.Direction.Vector));

        // The update soon shortens a direction that is too long, but is slow to stretch one: so all are stretched together.
        double stretch = Math.Sqrt(IsCalibrated ? Math.Clamp(ratio, 1, 100) : ratio);
        double weight = Math.Sqrt(move.Alpha / dy) / Math.Sqrt(Blas.Dot(slopes, slopes));
        var factor = f.Storage.Replace(Factor);
        var (old, z) = (Factor.Items, factor.Items);
        for (int j = 0; j < n; j++)
        {
            double share = stretch * changes[j] / dy + weight * slopes[j];
            for (int i = 0; i < n; i++) z[j * n + i] = stretch * old[j * n + i] - share * d[i];
        }

        var next = new BfgsRule { Factor = factor, IsCalibrated = true, Age = Age + 1 };
        return next.DirectionAt(move.To, f.Storage.Replace(move.Direction.Vector));
    }

    public override SearchDirection Restart(SearchDirection last, Point point, HessianEstimate hessian, Evaluator f)
    {
        f.Storage.Release(last.Vector);
        f.Storage.Release(Factor);
        return From(hessian.Curvature, point, f);
    }

    private SearchDirection DirectionAt(Point point, Vec<double> vector)
    {
        var (n, z, d) = (point.Size, Factor.Items, vector.Items);
        Array.Clear(d);
        for (int j = 0; j < n; j++)
        {
            double slope = Simd.Dot<double>(z.AsSpan(j * n, n), point.Gradient.Items);
            for (int i = 0; i < n; i++) d[i] -= slope * z[j * n + i];
        }

        return SearchDirection.Along(this, vector, point);
    }

    /// <summary>Zᵀv.</summary>
    private double[] Coordinates(double[] v, double[] result)
    {
        for (int j = 0; j < v.Length; j++) result[j] = Simd.Dot<double>(Factor.Items.AsSpan(j * v.Length, v.Length), v);
        return result;
    }
}
