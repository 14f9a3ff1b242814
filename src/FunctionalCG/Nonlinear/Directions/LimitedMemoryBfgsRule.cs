using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// Limited-memory BFGS, for many variables: d = −Hg, where H is the inverse Hessian that the last few steps imply.
/// The two loops of its recursion run on inner products alone, so a step makes three passes over memory.
/// </summary>
/// <param name="Capacity">How many directions it remembers.</param>
/// <param name="Metric">What H is, up to a factor, where the remembered directions say nothing.</param>
internal sealed record LimitedMemoryBfgsRule(int Capacity, Metric Metric) : DirectionRule
{
    /// <summary>Oldest first.</summary>
    private Pair[] Pairs { get; init; } = [];

    /// <summary>The inverse of a measured diagonal Hessian, which stands in for the metric.</summary>
    private Vec<double>? Measured { get; init; }

    private Metric Base => Measured is null ? Metric : new(null, Measured);

    private GradientReduction Reduction { get; init; } = new();

    public override bool IsQuasiNewton => true;

    public override int Vectors => 2 * Capacity + 4;

    public override int MostIdleSteps(int iteration) => 4 + iteration / 8;

    public override bool NeedsHessian => Metric.Operator is null && Reduction.IsSlow;

    /// <summary>Once vectors leave the cache, a longer memory costs more time than its saved steps return.</summary>
    public static int CapacityFor(int size) => Math.Clamp(2_000_000 / Math.Max(size, 1), 3, 12);

    // Of unit length, so that no square of f's units arises.
    public override SearchDirection Start(Point point, Evaluator f) =>
        Base.SteepestDescent(this, point, f.Storage, double.IsNormal(point.GradientNorm) ? 1 / point.GradientNorm : 1);

    public override SearchDirection Update(Move move, Evaluator f)
    {
        var storage = f.Storage;
        var (kept, dropped) = Pairs.Length < Capacity ? (Pairs, []) : (Pairs[1..], Pairs[..1]);
        Release(dropped, storage);

        Pair[] pairs = [.. kept, new(move.Direction.Vector, storage.Take(move.To.Size), [])];
        var (slopes, products, square) = AddPair(move, pairs, storage);
        pairs[^1] = pairs[^1] with { Products = products };

        double factor = products[^1] / square;
        if (!double.IsNormal(square) && Base == default)
            factor = products[^1] / pairs[^1].Change.Norm() / pairs[^1].Change.Norm();
        if (products[^1] > 0 && factor > 0 && double.IsFinite(factor))
        {
            var next = this with { Pairs = pairs, Reduction = Reduction.After(move.To) };
            var direction = next.DirectionAt(move.To, slopes, factor, storage);
            if (direction.Descends) return WithLimitedStep(direction, move);
            storage.Release(direction.Vector);
        }

        // Without positive curvature there is nothing to learn, and the next trial goes as far as this step did.
        Release(pairs, storage);
        var fresh = (this with { Pairs = [] }).Start(move.To, f);
        return fresh with { FirstStep = move.Alpha * move.Direction.Length / fresh.Length };
    }

    public override SearchDirection Restart(SearchDirection last, Point point, HessianEstimate hessian, Evaluator f)
    {
        var storage = f.Storage;

        // Weights can also spoil a problem whose eigenvalues were clustered, so a stall with them is retried without.
        bool drops = hessian.FollowsStall && Measured is not null;
        bool adopts = Metric.Operator is null && (hessian.IsFull || (!drops && hessian.ShowsBadScaling(Base.Weights)));
        if (!adopts) storage.Release(hessian.Curvature);
        if (!adopts && !hessian.FollowsStall) return last;

        storage.Release(last.Vector);
        Release(Pairs, storage);
        if (Measured is not null) storage.Release(Measured);
        if (adopts && hessian.IsFull) return BfgsRule.From(hessian.Curvature, point, f);

        // A step scaled by x would be far too long here, but the last direction has the right length.
        var next = this with { Pairs = [], Measured = adopts ? hessian.Curvature : null };
        if (adopts) return next.Base.SteepestDescent(next, point, storage) with { FirstStep = 1 };
        var direction = next.Start(point, f);
        return last.Descends ? direction with { FirstStep = last.FirstStep * last.Length / direction.Length } : direction;
    }

    // A few directions can overrate a step badly, and send one variable over a ridge. So the first trial moves none by more
    // than half the largest, unless the last step went as far.
    private static SearchDirection WithLimitedStep(SearchDirection direction, Move move)
    {
        double reach = Blas.MaxAbs(direction.Vector.Items), last = move.Alpha * move.Direction.MaxNorm;
        double step = reach <= last ? 1 : Math.Min(1, Math.Max(last, Blas.MaxAbs(move.To.X.Items) / 2) / reach);
        return direction with { FirstStep = step > 0 ? step : 1, MaxNorm = reach };
    }

    private static void Release(Pair[] pairs, Storage<double> storage)
    {
        foreach (var pair in pairs)
        {
            storage.Release(pair.Direction);
            storage.Release(pair.Change);
        }
    }

    /// <summary>Fills in the newest y, and returns each dᵢᵀg, each dᵢᵀy, and yᵀM⁻¹y.</summary>
    private (double[] Slopes, double[] Products, double Square) AddPair(Move move, Pair[] pairs, Storage<double> storage)
    {
        int m = pairs.Length;
        var (g, previous, y) = (move.To.Gradient.Items, move.From.Gradient.Items, pairs[^1].Change.Items);
        var d = Array.ConvertAll(pairs, pair => pair.Direction.Items);
        var sums = ManySums.Of(g.Length, 2 * m + 1, (start, end, parts) =>
        {
            Simd.AddScaled(g, -1, previous, y, start, end);
            Simd.Scale(1 / move.Alpha, y, y, start, end);
            parts[2 * m] = Simd.Dot(y, y, start, end);
            for (int i = 0; i < m; i++) (parts[i], parts[m + i]) = (Simd.Dot(d[i], g, start, end), Simd.Dot(d[i], y, start, end));
        });
        return (sums[..m], sums[m..^1], Base == default ? sums[^1] : Blas.Dot(y, Base.Apply(y, storage.Scratch(1, y.Length))));
    }

    /// <summary>q = g − Σaᵢyᵢ, r = −γM⁻¹q, and then the direction r + Σcᵢdᵢ.</summary>
    private SearchDirection DirectionAt(Point point, double[] slopes, double factor, Storage<double> storage)
    {
        var (m, n, vector) = (Pairs.Length, point.Size, storage.Take(point.Size));
        var (g, r) = (point.Gradient.Items, vector.Items);
        var (d, y) = (Array.ConvertAll(Pairs, pair => pair.Direction.Items), Array.ConvertAll(Pairs, pair => pair.Change.Items));

        var a = slopes;
        for (int i = m - 1; i >= 0; i--)
        {
            for (int j = i + 1; j < m; j++) a[i] -= a[j] * Product(i, j);
            a[i] /= Product(i, i);
        }

        if (Metric.Operator is { } preconditioner)
        {
            var q = storage.Scratch(1, n);
            Blocks.For(n, (start, end) => Reduce(q, start, end), m);
            preconditioner.Multiply(q, r);
        }

        var weights = Base.Weights?.Items;
        var c = ManySums.Of(n, m, (start, end, parts) =>
        {
            if (Metric.Operator is null) Reduce(r, start, end);
            if (weights is not null) Simd.Multiply(r, weights, r, start, end);
            Simd.Scale(-factor, r, r, start, end);
            for (int i = 0; i < m; i++) parts[i] = Simd.Dot(y[i], r, start, end);
        });
        for (int i = 0; i < m; i++)
        {
            for (int j = 0; j < i; j++) c[i] += c[j] * Product(j, i);
            c[i] = -a[i] - c[i] / Product(i, i);
        }

        var sums = Blocks.Sum<double>(n, Combine, m);
        return SearchDirection.Along(this, vector, sums);

        void Reduce(double[] q, int start, int end)
        {
            for (int i = m - 1; i >= 0; i--) Simd.AddScaled(i == m - 1 ? g : q, -a[i], y[i], q, start, end);
        }

        Sums<double> Combine(int start, int end)
        {
            for (int i = 0; i < m; i++) Simd.AddScaled(r, c[i], d[i], r, start, end);
            return new(Simd.Dot(r, r, start, end), Simd.Dot(r, g, start, end));
        }
    }

    /// <summary>dᵢᵀyⱼ, for i ≤ j.</summary>
    private double Product(int i, int j) => Pairs[j].Products[^(j - i + 1)];

    /// <param name="Direction">d.</param>
    /// <param name="Change">y, the change in the gradient for a unit step along d.</param>
    /// <param name="Products">dᵢᵀy for the pairs that were held when this one came, and last for this one.</param>
    private sealed record Pair(Vec<double> Direction, Vec<double> Change, double[] Products);
}
