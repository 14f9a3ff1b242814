using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>Newton's direction: ∇²f·d = −g, by Cholesky's factorisation.</summary>
/// <param name="Modifies">Whether a Hessian that is not positive definite has its diagonal raised until it is.</param>
internal sealed record NewtonRule(bool Modifies) : DirectionRule
{
    public static readonly Ending NonFinite = new(
        Outcome.NonFinite, "The Hessian is NaN or infinite at x: check it, or rescale.");

    private static readonly Ending Indefinite = new(
        Outcome.NotPositiveDefinite,
        "The Hessian is singular or indefinite at x, so a full Newton step leads to no minimum: use a search or another start.");

    public override int MostIdleSteps(int iteration) => 5;

    public override SearchDirection Start(Point point, Evaluator f)
    {
        var (n, d) = (point.Size, f.Storage.Take(point.Size));
        var (hessian, factor) = (f.Storage.Scratch(3, n * n), f.Storage.Scratch(4, n * n));
        ReadEntries(f.HessianAt(point), hessian);
        Blas.Scale(-1, point.Gradient.Items, d.Items);

        var fault = double.IsFinite(Blas.MaxAbs(hessian)) ? null : NonFinite;
        var raise = f.Storage.Scratch(5, n);
        Array.Clear(raise);
        for (double shift = 1e-8; fault is null && !TryFactor(hessian, raise, factor); shift *= 10)
        {
            // Where the diagonal is near zero, the gradient sets the raise, so that a variable moves by about its own size.
            for (int i = 0; i < n; i++)
            {
                double least = Math.Max(shift, 1) * Math.Abs(point.Gradient[i]) / Math.Max(Math.Abs(point.X[i]), 1);
                raise[i] = Math.Max(shift * Math.Abs(hessian[i * n + i]), least) is > 0 and var amount ? amount : shift;
            }

            fault = !Modifies ? Indefinite : double.IsFinite(shift) ? null : NonFinite;
        }

        if (fault is null) Solve(factor, d.Items);
        return SearchDirection.Along(this, d, point) with { Fault = fault };
    }

    public override SearchDirection Update(Move move, Evaluator f)
    {
        f.Storage.Release(move.Direction.Vector);
        return Start(move.To, f);
    }

    private static void ReadEntries(LinearOperator<double> hessian, double[] entries)
    {
        int n = hessian.Rows;
        var (axis, row) = (new double[n], new double[n]);
        for (int i = 0; i < n; axis[i++] = 0)
        {
            axis[i] = 1;
            if (hessian is DenseMat<double> dense)
            {
                for (int j = 0; j < n; j++) row[j] = dense[i, j];
            }
            else
            {
                hessian.Multiply(axis, row);
            }

            row.CopyTo(entries, i * n);
        }
    }

    /// <summary>LLᵀ = H + diag(raise).</summary>
    private static bool TryFactor(double[] hessian, double[] raise, double[] l)
    {
        int n = raise.Length;
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < i; j++)
                l[i * n + j] = (hessian[i * n + j] - Simd.Dot<double>(l.AsSpan(i * n, j), l.AsSpan(j * n, j))) / l[j * n + j];

            double diagonal = hessian[i * n + i];
            double pivot = diagonal + raise[i] - Simd.Dot<double>(l.AsSpan(i * n, i), l.AsSpan(i * n, i));

            // A raise that barely succeeds would give a huge step.
            if (!(pivot > Math.Max(n * Scalar<double>.Epsilon * Math.Abs(diagonal), raise[i] / 4))) return false;
            l[i * n + i] = Math.Sqrt(pivot);
        }

        return true;
    }

    private static void Solve(double[] l, double[] v)
    {
        int n = v.Length;
        for (int i = 0; i < n; i++) v[i] = (v[i] - Simd.Dot<double>(l.AsSpan(i * n, i), v)) / l[i * n + i];
        for (int i = n - 1; i >= 0; i--)
        {
            v[i] /= l[i * n + i];
            for (int j = 0; j < i; j++) v[j] -= l[i * n + j] * v[i];
        }
    }
}
