using System.Numerics;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// <see cref="Preconditioner.Auto"/>: Jacobi, unless a stronger preconditioner is predicted to cost less in all. Only counts
/// and sums decide, never a clock or the number of threads, so the choice is the same on every run.
/// </summary>
internal static class Choice
{
    // Textbook systems keep their plain steps without a look.
    private const int EntriesWorthALook = 2_000;

    // Jacobi's trial is judged after this many steps, and again each time that they double.
    private const int FewestTrialSteps = 6, MostTrialSteps = 96;

    // On a diffusion, Jacobi takes about this many steps for each hop of the graph's radius.
    private const double StepsOfOneHop = 3;

    // CG speeds up as it goes, and takes about this share of the steps that the condition number allows.
    private const double ShareOfTheBound = 0.6;

    /// <summary>The choice for a symmetric operator.</summary>
    /// <param name="a">The operator.</param>
    /// <param name="solves">How many right-hand sides will share the set-up.</param>
    /// <param name="cancellation">Throws.</param>
    public static Preconditioner<T> For<T>(LinearOperator<T> a, int solves = 1, CancellationToken cancellation = default)
        where T : INumber<T>
    {
        var diagonal = a is SparseMat<T> sparse ? PositiveDiagonal.Of(sparse) : a.KnownDiagonal;

        // Without a positive diagonal the matrix is not positive definite, which plain CG will prove.
        if (diagonal is null || PositiveDiagonal.FirstFault(diagonal) >= 0) return new Identity<T>(a.Rows);
        if (Scalar<T>.IsExact || a is not (SparseMat<T> or DenseMat<T>)) return new Jacobi<T>(diagonal);

        var candidates = new Candidates<T>(a, diagonal);
        if (candidates.Entries < EntriesWorthALook) return candidates.Jacobi(a.Rows);
        if (a is not SparseMat<T> matrix) return AfterTrial(a, candidates, 1, solves, cancellation);
        if (candidates.Traits is { IsFullBand: true, Width: > 0 }) return candidates.IncompleteCholesky(0);
        if (!candidates.Traits.IsBalanced) return AfterTrial(a, candidates, 1, solves, cancellation);

        // A wide diffusion needs no trial. In a narrow one the constant may be the only low mode, which CG is soon rid of.
        double leastSteps = StepsOfOneHop * GraphRadius.Estimate(a.Rows, matrix.Csr.Starts, matrix.Csr.Indices);
        return candidates.Within(candidates.CostOfJacobi(leastSteps).Of(solves), Strength.Jacobi, solves, cancellation)
            ?? AfterTrial(a, candidates, 0, solves, cancellation);
    }

    /// <summary>An earlier choice for new values on the same pattern, or a fresh one if nothing of it can be kept.</summary>
    public static Preconditioner<T> Renew<T>(Preconditioner<T> earlier, SparseMat<T> a, int solves, CancellationToken cancellation)
        where T : INumber<T>
    {
        var diagonal = PositiveDiagonal.Of(a);
        if (PositiveDiagonal.FirstFault(diagonal) >= 0 || earlier.WithValues(a, cancellation) is not { } renewed)
            return For(a, solves, cancellation);
        if (earlier.Forecast is { } forecast) renewed.Forecast = forecast with { Candidates = new(a, diagonal) };
        return renewed;
    }

    // The trial can only show that Jacobi needs at least so many steps. On a hard matrix that bound keeps growing, some twenty
    // times as fast as the trial, which therefore costs a small share of whatever is chosen in the end.
    private static Preconditioner<T> AfterTrial<T>(
        LinearOperator<T> a, Candidates<T> candidates, double smooth, int solves, CancellationToken cancellation)
        where T : INumber<T>
    {
        Preconditioner<T>? stronger = null;
        var (steps, next) = (0.0, FewestTrialSteps);
        var (_, outcome) = Trial.Run(a, candidates.Jacobi(0), smooth, trial =>
        {
            cancellation.ThrowIfCancellationRequested();
            bool isSolved = trial.Reduction < Math.Sqrt(Scalar<T>.DefaultTolerance);
            if (trial.Steps < next && !isSolved) return false;

            steps = PredictedSteps<T>(trial);
            stronger = candidates.Within(candidates.CostOfJacobi(steps).Of(solves), Strength.Jacobi, solves, cancellation);
            next *= 2;
            return stronger is not null || isSolved || steps < 2 * next || trial.Steps == MostTrialSteps;
        });

        // A singular matrix ends the trial early where it is easy. A run on an indefinite one will soon end the same way.
        if (stronger is not null || outcome != Outcome.Stopped || steps < 4 * MostTrialSteps) return stronger ?? candidates.Jacobi(steps);
        return candidates.IncompleteCholesky(steps);
    }

    // The lesser of the bound from the condition number, and of what the rate so far would give.
    private static double PredictedSteps<T>(Trial trial) where T : INumber<T>
    {
        double digits = -Math.Log(Scalar<T>.DefaultTolerance), bound = ShareOfTheBound * Math.Sqrt(trial.ConditionNumber) * digits / 2;
        return trial.Reduction < 1 ? Math.Min(bound, trial.Steps * digits / -Math.Log(trial.Reduction)) : bound;
    }
}
