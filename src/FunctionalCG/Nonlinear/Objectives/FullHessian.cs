using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// Measures the whole Hessian, as the factor Z of its inverse ZZᵀ: it takes differences along n directions, and makes them
/// conjugate by Gram-Schmidt. If that cancels most of one, it starts again from the new set, so ill conditioning costs nothing.
/// </summary>
internal static class FullHessian
{
    private const int MostRounds = 4;
    private const double LeastPivot = 1e-7;
    private const double TrustedPivot = 1e-2;
    private const double UndeterminedShare = 1e-2;

    /// <summary>Z, the decrease that Newton's step promises, and the variables that f leaves undetermined.</summary>
    public static (Vec<double> Factor, double Decrease, int[] Undetermined) Measure(
        DirectionalCurvature sampler, Point point, Vec<double> extent, Vec<double>? known, Storage<double> storage)
    {
        int n = point.Size;
        var sizes = Enumerable.Range(0, n).Select(i => HessianEstimate.SizeOf(point.X[i], extent[i])).ToArray();
        double stride = Math.Sqrt(sampler.Target);

        // A known factor that proves far from conjugate may have lost a direction altogether, which the axes cannot.
        double[][] directions = known is null ? [] : [.. known.Items.Chunk(n)];
        if (known is null || !Array.TrueForAll(directions, IsUsable)
            || Conjugate(directions, Products(sampler, directions, sizes)) < TrustedPivot)
        {
            directions = FromTheAxes(sampler, sizes);
        }

        bool IsUndetermined(int i) => Array.Exists(directions, p => stride * Math.Abs(p[i]) > UndeterminedShare * sizes[i]);
        int[] undetermined = [.. Enumerable.Range(0, n).Where(IsUndetermined)];

        var factor = storage.Take(n * n);
        double gain = 0;
        foreach (var (j, p) in directions.Index())
        {
            // Where f is flat, rounding in the gradient must not send x far away.
            double length = stride * RelativeLength(p, sizes);
            if (length > 1) Blas.Scale(1 / length, p, p);
            gain += Math.Pow(Blas.Dot(p, point.Gradient.Items), 2) / 2;
            p.CopyTo(factor.Items, j * n);
        }

        return (factor, gain, undetermined);
    }

    /// <summary>Conjugate directions made from the axes. A size that proves too small to matter to f is raised.</summary>
    private static double[][] FromTheAxes(DirectionalCurvature sampler, double[] sizes)
    {
        var (n, stride) = (sizes.Length, Math.Sqrt(sampler.Target));
        double[] Axis(int j) => [.. sizes.Select((size, i) => i == j ? 1e-6 * size / stride : 0)];
        var directions = Enumerable.Range(0, n).Select(Axis).ToArray();
        for (int round = 0; round < MostRounds; round++)
        {
            var products = Products(sampler, directions, round == 0 ? null : sizes);
            for (int j = 0; j < n && round == 0; j++) sizes[j] = Math.Max(sizes[j], 1e3 * stride * Math.Abs(directions[j][j]));
            if (Conjugate(directions, products) >= TrustedPivot) break;
            for (int j = 0; j < n; j++) directions[j] = IsUsable(directions[j]) ? directions[j] : Axis(j);
        }

        return directions;
    }

    private static bool IsUsable(double[] direction) => double.IsNormal(Blas.MaxAbs(direction));

    private static double RelativeLength(double[] direction, double[] sizes) =>
        direction.Zip(sizes, (p, size) => Math.Abs(p) / size).Max();

    /// <summary>
    /// Rescales each direction to unit curvature, and returns the products pᵢᵀ∇²f·pⱼ. No sample goes beyond the sizes, if given.
    /// </summary>
    private static double[][] Products(DirectionalCurvature sampler, double[][] p, double[]? sizes)
    {
        int n = p.Length;
        var y = new double[n][];
        for (int j = 0; j < n; j++)
        {
            var sample = sizes is null ? sampler.Along(p[j]) : sampler.Along(p[j], 1 / RelativeLength(p[j], sizes));
            double scale = 1 / Math.Sqrt(Math.Max(sample.Size, sampler.Target / 100));
            Blas.Scale(scale, sampler.Shift, p[j]);
            Blas.Scale(scale, sampler.Change, y[j] = new double[n]);
        }

        return [.. Enumerable.Range(0, n).Select(i => Enumerable.Range(0, n).Select(j => Mean(i, j)).ToArray())];

        double Mean(int i, int j) => (Simd.Dot<double>(p[i], y[j]) + Simd.Dot<double>(p[j], y[i])) / 2;
    }

    /// <summary>
    /// Gram-Schmidt, most curved direction first. Negative curvature counts by its size, so that −ZZᵀg leads downhill.
    /// Returns the least pivot: near 1 if the directions were conjugate already.
    /// </summary>
    private static double Conjugate(double[][] p, double[][] products)
    {
        double least = 1;
        var left = Enumerable.Range(0, p.Length).ToList();
        while (left.Count > 0)
        {
            int k = left.MaxBy(j => products[j][j]);
            left.Remove(k);
            double diagonal = products[k][k], coupling = left.Select(j => Math.Abs(products[k][j])).Append(0).Max();
            double pivot = Math.Max(Math.Max(Math.Abs(diagonal), coupling / 2), LeastPivot);
            least = Math.Min(least, pivot > Math.Abs(diagonal) ? 0 : pivot);

            var (row, shares) = (products[k], Array.ConvertAll(products[k], product => product / Math.CopySign(pivot, diagonal)));
            foreach (int i in left)
            {
                Simd.AddScaled(p[i], -shares[i], p[k], p[i], 0, p.Length);
                foreach (int j in left) products[i][j] += shares[i] * (shares[j] * diagonal - row[j]) - shares[j] * row[i];
            }

            Blas.Scale(1 / Math.Sqrt(pivot), p[k], p[k]);
        }

        return least;
    }
}
