using System.Text.Json;

namespace FunctionalCG.Benchmarks;

/// <summary>One timed solve of Ax = b to a relative residual of 1e-8, set-up included.</summary>
/// <param name="Setting">Who solved it, and how.</param>
/// <param name="Seconds">The time taken.</param>
/// <param name="Iterations">The steps taken.</param>
/// <param name="Residual">‖b − Ax‖ / ‖b‖, recomputed from x.</param>
internal sealed record Solved(string Setting, double Seconds, int Iterations, double Residual)
{
    public const double Tolerance = 1e-8;

    /// <summary>Peers stop on their recurrence, so they are allowed to miss the tolerance by a little.</summary>
    public bool IsAnswer => Residual <= 2 * Tolerance;

    public double MillisecondsAStep => 1e3 * Seconds / Iterations;

    /// <summary>From the line that a peer's driver prints.</summary>
    public static Solved From(string setting, JsonElement report) => new(
        setting,
        report.GetProperty("seconds").GetDouble(),
        report.GetProperty("iterations").GetInt32(),
        report.GetProperty("relativeResidual").GetDouble());

    /// <summary>Our solve, on a copy of the matrix that has yet to check its symmetry and choose its layout.</summary>
    /// <param name="source">The matrix.</param>
    /// <param name="setUp">Makes the preconditioner. Without it, <c>Solve</c> has no options.</param>
    /// <param name="b">By default, all ones.</param>
    /// <param name="patience">The seconds after which the solve is cancelled.</param>
    public static Solved ByUs(
        SparseMat<double> source,
        Func<SparseMat<double>, CancellationToken, Preconditioner<double>>? setUp = null,
        Vec<double>? b = null,
        double patience = 600)
    {
        var a = SparseMat<double>.Adopt(source.Rows, source.Rows, source.RowStarts, source.ColumnIndices, source.Values);
        var (rhs, x, steps, name) = (b ?? Vec.Ones(a.Rows), Vec.Zeros(a.Rows), 0, "");
        using var timer = new CancellationTokenSource();
        double seconds = Timing.Seconds(() =>
        {
            timer.CancelAfter(TimeSpan.FromSeconds(patience));
            try
            {
                var result = ConjugateGradient.Solve(
                    a, rhs, preconditioner: setUp?.Invoke(a, timer.Token), cancellationToken: timer.Token);
                (x, steps) = (result.X, result.Iterations);
                name = (result.State.System.Preconditioner as Preconditioner<double>)?.Name ?? "";
            }
            catch (Exception refusal) when (refusal is OperationCanceledException or ArgumentException && setUp is not null)
            {
                // A set-up that is too slow or too large leaves x at zero, which is no answer.
            }
        });
        return new(name, seconds, steps, ResidualOf(source, x, rhs));
    }

    /// <summary>The quickest of our explicit settings that comes within a residual, or null if none does in time.</summary>
    public static Solved? ByOurBestSetting(SparseMat<double> a, Vec<double>? b, double residual, double patience, int runs)
    {
        Func<SparseMat<double>, CancellationToken, Preconditioner<double>>[] settings =
        [
            (m, _) => Preconditioner.Jacobi(m), (m, _) => Preconditioner.Ssor(m), (m, _) => Preconditioner.IncompleteCholesky(m),
            (m, _) => Preconditioner.Multigrid(m), Preconditioner.Cholesky,
        ];
        return settings.Where(setting => ByUs(a, setting, b, patience).Residual <= residual)
            .Select(setting => Fastest(runs, () => ByUs(a, setting, b)))
            .MinBy(run => run.Seconds);
    }

    public static Solved Fastest(int runs, Func<Solved> solve) =>
        Enumerable.Range(0, runs).Select(_ => solve()).MinBy(run => run.Seconds)!;

    /// <summary>The relative residual by a plain loop, which shares nothing with the kernels.</summary>
    public static double ResidualOf(SparseMat<double> a, IReadOnlyList<double> x, Vec<double>? b = null)
    {
        b ??= Vec.Ones(a.Rows);
        var product = new double[a.Rows];
        foreach (var (row, column, value) in a.Triplets()) product[row] += value * x[column];
        return Math.Sqrt(product.Zip(b, (left, right) => (left - right) * (left - right)).Sum() / b.Sum(entry => entry * entry));
    }

    /// <summary>This, if it reached the tolerance.</summary>
    public Solved Checked() =>
        IsAnswer ? this : throw new BenchmarkException($"{Setting} left a true residual of {Residual:0.0e+0}.");
}
