using System.Numerics;
using FunctionalCG.Preconditioning;

namespace FunctionalCG;

/// <summary>
/// Conjugate gradients that correct the automatic choice. Once a run is slower than was forecast, the rest of it is projected
/// from its recent rate. If a stronger preconditioner would cost less than that, the run restarts under it, from the same x.
/// </summary>
internal static class Escalation
{
    /// <summary>The states of CG. A preconditioner that was not chosen automatically for this matrix is never replaced.</summary>
    /// <param name="system">The system, with its constraints already taken out.</param>
    /// <param name="tolerance">The relative residual that the run is likely to be asked for, by default the scalar's.</param>
    /// <param name="storage">For the one run that will be made, if nobody sees its states.</param>
    /// <param name="cancellation">Gives up a set-up on the way. It is for the criterion to end the run.</param>
    public static Iteration<LinearState<T>, LinearResult<T>> Iterate<T>(
        LinearSystem<T> system, double? tolerance = null, Storage<T>? storage = null, CancellationToken cancellation = default)
        where T : INumber<T>
    {
        var method = ConjugateGradient.Method<T>();
        var forecast = (Projected<T>.Core(system.Preconditioner) as Preconditioner<T>)?.Forecast;

        // The choice for a matrix that is not quite symmetric was made on a symmetric copy.
        bool isForThisMatrix = forecast is not null && (forecast.Candidates.Matrix == Projected<T>.Core(system.A)
            || (system.Origin?.Given ?? system).A.FindAsymmetry() is not null);
        return new(method.Name, method.Measures, seen =>
        {
            var space = seen ? new(seen) : storage ?? new(seen);
            return isForThisMatrix
                ? new EscalatingRunner<T>(system, forecast!, tolerance ?? Scalar<T>.DefaultTolerance, space, cancellation)
                : new LinearRunner<T>(method, system, null, space);
        });
    }

    private sealed class EscalatingRunner<T>(
        LinearSystem<T> system, Forecast<T> forecast, double tolerance, Storage<T> storage, CancellationToken cancellation)
        : LinearRunner<T>(ConjugateGradient.Method<T>(), system, null, storage) where T : INumber<T>
    {
        // A run is reviewed each time that its steps have grown by this factor.
        private const double Growth = 1.5;

        // A move loses the direction, and projections are rough, so it has to promise this much.
        private const double LeastGain = 1.5;

        // CG often stalls and then speeds up, so no projection is believed beyond this multiple of the steps so far.
        private const double LongestProjection = 8;

        // The rate of fewer steps says little.
        private const int FewestSteps = 20;

        private int firstStep, lastReview, nextReview = FirstReview(forecast);
        private double least = double.PositiveInfinity, leastAtReview = double.PositiveInfinity;
        private string moves = "";

        public override LinearState<T> Step(LinearState<T> state)
        {
            var next = base.Step(state);
            int steps = next.Iteration - firstStep;
            least = Math.Min(least, next.RelativeResidual);
            if (steps < nextReview || next.Ending is not null) return next;

            // The first review only starts the measurement.
            double rate = Math.Log(leastAtReview / least) / (steps - lastReview);
            double digits = Math.Log(Math.Max(least / tolerance, 10));
            double remaining = Math.Min(digits / rate, LongestProjection * steps);
            (lastReview, nextReview, leastAtReview) = (steps, (int)Math.Min(Growth * steps, int.MaxValue), least);
            if (Stronger(remaining * forecast.Cost.Step / LeastGain) is not { Forecast: { } promised } stronger) return next;

            moves += Invariant($" The run was too slow with {next.System.Preconditioner}, and moved to a stronger ")
                + Invariant($"preconditioner after step {next.Iteration}.");
            (forecast, firstStep, lastReview, nextReview) = (promised, next.Iteration, 0, FirstReview(promised));
            leastAtReview = least = double.PositiveInfinity;
            return RestartUnder(Projected<T>.WithCore(next.System.Preconditioner, stronger), next);
        }

        public override LinearResult<T> Conclude(LinearState<T> state, Ending ending, IReadOnlyList<Progress> history) =>
            base.Conclude(state, moves.Length == 0 ? ending : ending with { Message = ending.Message + moves }, history);

        // The second review, which is the first that can move, comes at two thirds of the predicted steps.
        private static int FirstReview(Forecast<T> forecast) =>
            (int)Math.Max(FewestSteps, Math.Max(forecast.Cost.Steps, Cost.Negligible / forecast.Cost.Step) / (Growth * Growth));

        private Preconditioner<T>? Stronger(double budget)
        {
            try
            {
                return forecast.Candidates.Within(budget, forecast.Strength, 1, cancellation);
            }
            catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
            {
                return null;
            }
        }
    }
}
