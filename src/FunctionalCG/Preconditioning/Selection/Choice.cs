using System.Numerics;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// <see cref="Preconditioner.Auto"/>: Jacobi, unless a stronger preconditioner is predicted to cost less in all. Only counts
/// and sums decide, never a clock or the number of threads, so the choice is the same on every run.
/// </summary>
internal static class Choice
{
    /// <summary>Textbook systems keep their plain steps without a look.</summary>
    public const int EntriesWorthALook = 2_000;

    // Jacobi's trial is judged after this many steps, and again each time that they double.
    private const int FewestTrialSteps = 6, MostTrialSteps = 96;

    // Jacobi takes at least about this many steps for each hop of the graph's radius. A solid's shear makes it the slower.
    private const double StepsOfOneHop = 4, StepsOfOneHopInSolid = 14;

    // CG speeds up as it goes, and takes about this share of the steps that the condition number allows.
    private const double ShareOfTheBound = 0.5;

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
        if (a is SparseMat<T> && candidates.Traits is { IsFullBand: true, Width: > 0 }) return candidates.IncompleteCholesky(0);

        Preconditioner<T>? stronger = null;
        bool IsBeaten(double steps)
        {
            cancellation.ThrowIfCancellationRequested();
            stronger = candidates.Within(candidates.CostOfJacobi(steps).Of(solves), Strength.Jacobi, solves, cancellation);
            return stronger is not null;
        }

        // A wide mesh needs no trial.
        double least = a is SparseMat<T> matrix ? LeastSteps(matrix, candidates.Traits) : 0;
        if (IsBeaten(least)) return stronger!;
        bool isBalanced = a is SparseMat<T> && candidates.Traits.IsBalanced;
        var (steps, isHard) = TryJacobi(a, candidates.Jacobi(0), isBalanced, IsBeaten);
        return stronger ?? (isHard ? candidates.IncompleteCholesky(steps) : candidates.Jacobi(Math.Max(least, steps)));
    }

    /// <summary>An earlier choice for new values on the same pattern, or a fresh one if nothing of it can be kept.</summary>
    public static Preconditioner<T> Renew<T>(
        Preconditioner<T> earlier, SparseMat<T> a, int solves, CancellationToken cancellation)
        where T : INumber<T>
    {
        var diagonal = PositiveDiagonal.Of(a);
        if (PositiveDiagonal.FirstFault(diagonal) >= 0 || earlier.WithValues(a, cancellation) is not { } renewed)
            return For(a, solves, cancellation);
        if (earlier.Forecast is { } forecast) renewed.Forecast = forecast with { Candidates = new(a, diagonal) };
        return renewed;
    }

    /// <summary>About the fewest steps that Jacobi takes, or 0 if no near null space has to cross the graph.</summary>
    public static double LeastSteps<T>(SparseMat<T> a, Traits traits) where T : INumber<T> => traits.Kind.HasNearNullSpace
        ? (traits.IsDiffusion ? StepsOfOneHop : StepsOfOneHopInSolid) * GraphShape.Radius(a.Rows, a.Csr.Starts, a.Csr.Indices)
        : 0;

    /// <summary>
    /// Jacobi's steps as a trial predicts them, and whether it never settled. It can only show that at least so many are needed.
    /// On a hard matrix that bound grows some ten times as fast as the trial, which so costs a small share of the final choice.
    /// </summary>
    /// <param name="a">The matrix.</param>
    /// <param name="jacobi">Its diagonal preconditioner.</param>
    /// <param name="isBalanced">
    /// Whether it is a diffusion. A narrow one has the constant for its only low mode, which costs little.
    /// </param>
    /// <param name="isBeaten">Ends the trial, once something else costs less than this many steps.</param>
    public static (double Steps, bool IsHard) TryJacobi<T>(
        LinearOperator<T> a, Preconditioner<T> jacobi, bool isBalanced, Func<double, bool> isBeaten) where T : INumber<T>
    {
        var (steps, next) = (0.0, FewestTrialSteps);
        var (_, outcome) = Trial.Run(a, jacobi, isBalanced ? 0 : 1, trial =>
        {
            bool isSolved = trial.Reduction < Math.Sqrt(Scalar<T>.DefaultTolerance);
            if (trial.Steps < next && !isSolved) return false;
            (steps, next) = (PredictedSteps<T>(trial), 2 * next);
            return isBeaten(steps) || isSolved || steps < 2 * next || trial.Steps == MostTrialSteps;
        });

        // A singular matrix ends the trial early where it is easy. A run on an indefinite one will soon end the same way.
        return (steps, outcome == Outcome.Stopped && steps >= 4 * MostTrialSteps);
    }

    // The lesser of the bound from the condition number, and of what the rate so far would give.
    private static double PredictedSteps<T>(Trial trial) where T : INumber<T>
    {
        double digits = -Math.Log(Scalar<T>.DefaultTolerance);
        double bound = ShareOfTheBound * Math.Sqrt(trial.ConditionNumber) * digits / 2;
        return trial.Reduction < 1 ? Math.Min(bound, trial.Steps * digits / -Math.Log(trial.Reduction)) : bound;
    }
}
