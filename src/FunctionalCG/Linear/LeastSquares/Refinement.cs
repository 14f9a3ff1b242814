namespace FunctionalCG;

/// <summary>
/// Iterative refinement: rounds of preconditioned CGLS, each from the true residual. A round ends when its steps are below the
/// drift of its recurrence, and the last is the one that no longer helps. With a factor, the direction at a restart is the
/// error of x itself.
/// </summary>
/// <param name="equations">The problem and its factor.</param>
/// <param name="aim">The relative error at which to stop, in the norm ‖Dx‖.</param>
/// <param name="limit">Asked about each state that is to be stepped from: why to stop early, or null.</param>
internal sealed class Refinement(FactoredEquations equations, double aim, Func<LeastSquaresState<double>, Ending?> limit)
{
    private const double Fruitful = 0.25;

    private readonly Storage<double> storage = new(seen: false);

    // The rounding of r is spread over all rows, and only its part in the range of A moves x.
    private readonly double roundingOfR = Scalar<double>.Epsilon / 4 * Math.Sqrt(
        Math.Min(1, (double)equations.Factor.Rank / Math.Max(equations.Problem.A.Rows, 1)));

    /// <summary>‖Dd‖ for the state's direction.</summary>
    public static double Correction(LeastSquaresState<double> s) => s.Equations.ScaledNorm(s.D, s.XExponent);

    /// <summary>The last state, whose norms are recomputed from its x, and the limit or the breakdown that came first.</summary>
    public (LeastSquaresState<double> State, Ending? Interruption) Run(Vec<double>? start, int steps)
    {
        var state = equations.Start(start, storage) with { Iteration = steps };
        var (leastCorrection, leastEnergy) = (double.PositiveInfinity, double.PositiveInfinity);
        while (state.Ending is null)
        {
            var (correction, energy) = (Correction(state), Energy(state));
            bool hasGained = correction < Fruitful * leastCorrection || energy < Fruitful * leastEnergy;
            if (!hasGained || correction <= aim * equations.ScaledNorm(state.X) + Noise(state)) break;
            (leastCorrection, leastEnergy) = (Math.Min(leastCorrection, correction), Math.Min(leastEnergy, energy));

            var before = storage.Keep(state.X, null);
            (state, var interruption) = Round(state, drift: Scalar<double>.Epsilon * correction);
            state = equations.Restart(state, state.X, storage);
            if (state.Ending is { Outcome: Outcome.NonFinite } overflow)
                return (equations.Restart(state, before, storage), overflow);
            if (interruption is not null) return (state, interruption);
        }

        return (state, state.Ending?.Outcome == Outcome.NonFinite ? state.Ending : null);
    }

    /// <summary>√(sᵀz), which is about ‖A(x* − x)‖.</summary>
    public static double Energy(LeastSquaresState<double> s) => Math.ScaleB(Math.Sqrt(s.Gamma), s.RExponent);

    /// <summary>How far the rounding of r moves the solution.</summary>
    private double Noise(LeastSquaresState<double> s) =>
        roundingOfR * s.ResidualNorm * equations.Factor.Condition / Math.Sqrt(equations.Factor.Rank);

    private (LeastSquaresState<double>, Ending?) Round(LeastSquaresState<double> state, double drift)
    {
        do
        {
            if (limit(state) is { } interruption) return (state, interruption);
            state = LeastSquares.Step(state, storage);
        }
        while (state.Ending is null
            && Energy(state) > drift + roundingOfR * state.ResidualNorm
            && Correction(state) > aim / 4 * equations.ScaledNorm(state.X));
        return (state, state.Ending?.Outcome == Outcome.NonFinite ? state.Ending : null);
    }
}
