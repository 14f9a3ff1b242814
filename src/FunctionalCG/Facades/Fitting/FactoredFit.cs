using System.Numerics;
using FunctionalCG.Preconditioning;

namespace FunctionalCG;

/// <summary>A least-squares solve with a triangular factor, to working precision.</summary>
internal sealed class FactoredFit<T>(NormalEquations<T> plain, FitSettings settings) where T : INumber<T>
{
    // A sparse factor must be this much the cheaper, since only a dense one is sure of the rank.
    private const double SavingOfASparseFactor = 10;

    private static readonly Ending AtWorkingPrecision = new(
        Outcome.Converged, "x is the solution to working precision: only its own rounding keeps the gradient from zero.");

    private static readonly Ending BeyondPrecision = new(
        Outcome.Stagnated, "The columns are too nearly dependent for this precision: centre them or drop some, or add damping.");

    private static readonly Ending OutOfReach = new(
        Outcome.Stagnated, "The tolerance is beyond the scalar's precision: loosen it, or use a more precise scalar.");

    /// <summary>The result, or null if no factor can be had.</summary>
    /// <param name="taken">The steps that were taken before.</param>
    public LeastSquaresResult<T>? Solve(int taken)
    {
        if (Factor() is not { } equations) return null;
        var (problem, monitor) = (equations.Problem, new StopMonitor(settings.Limits(equations.Problem, taken)));

        // A damped solution is unique, and a factor of lower rank could not take a start's null part out again.
        var start = problem.Damping > 0 && equations.Factor.Rank < problem.A.Columns ? null : problem.InitialGuess;
        var (state, interruption) = new Refinement(equations, Scalar<double>.Epsilon, s =>
        {
            settings.OnProgress(s.Progress);
            return monitor.Check(s.Progress, s);
        }).Run(start, taken);

        var x = state.X as Vec<T> ?? new(Array.ConvertAll(state.X.Items, T.CreateTruncating));
        if (Scalar<T>.FirstNonFinite(x.Items) >= 0) return null;
        if (x is not Vec<double>) state = equations.Restart(state, DoubleProblem.Widen(x), Storage<double>.Fresh);
        settings.OnProgress(state.Progress);

        var accuracy = FitAccuracy.OfFactor(state, Scalar<T>.Epsilon);
        var last = ReferenceEquals(problem, plain.Problem)
            ? (LeastSquaresState<T>)(object)state
            : plain.Start(x, Storage<T>.Fresh) with { Iteration = state.Iteration };
        var ending = Judge(state, accuracy, interruption);
        return new(last, ending, state.Progress, []) { Accuracy = accuracy, Factor = equations.Factor };
    }

    private FactoredEquations? Factor()
    {
        var (costs, cancellation) = (FitCosts.Of(plain.Problem.A), settings.Cancellation);
        if (Scalar<T>.IsExact || !(costs.IsFactorAffordable || plain.Problem.A is SparseMat<T>)) return null;
        try
        {
            if (DoubleProblem.Of(plain, cancellation) is not { } equations) return null;
            var matrix = new ScaledMatrix(equations, Scalar<T>.Epsilon);
            double limit = Math.Min(costs.DenseFactor / SavingOfASparseFactor, FitCosts.Most);
            var factor = costs.IsFactorCheap ? null : SparseQr.Of(matrix, limit, cancellation);
            factor ??= costs.IsFactorAffordable ? DenseQr.Of(matrix, cancellation) : null;
            return factor is null ? null : new(equations, factor);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            return null;
        }
    }

    /// <summary>
    /// A small residual counts only if the error is small too. And where the terms of Ax cancel, no x that the scalar can hold
    /// has a small gradient, so a small error counts if the gradient is what rounding x leaves.
    /// </summary>
    private Ending Judge(LeastSquaresState<double> state, FitAccuracy accuracy, Ending? interruption)
    {
        if (interruption is { Outcome: Outcome.NonFinite }) return interruption;
        double unavoidable = Math.Max(Scalar<T>.Epsilon, interruption is null ? accuracy.OfRounding : 0);
        if (!(accuracy.Unsolved <= Math.Max(settings.Tolerance, unavoidable))) return interruption ?? BeyondPrecision;
        if ((settings.Met(state.Problem, state.Progress) ?? interruption) is { } ending) return ending;
        if (!state.Equations.IsWithinRounding(state.X, state.Progress, Scalar<T>.Epsilon)) return BeyondPrecision;

        // Among many solutions, rounding may have picked one whose terms cancel so far that its residual is not the least.
        double explained = (settings.Tolerance + Scalar<T>.Epsilon * accuracy.Condition) * state.Problem.NormOfB;
        if (((FactoredEquations)state.Equations).Factor.Rank < state.X.Length && Refinement.Energy(state) > explained)
            return BeyondPrecision;
        bool isWithinReach = settings.Tolerance >= Math.Min(Scalar<T>.DefaultTolerance, accuracy.Unsolved + Scalar<T>.Epsilon);
        return isWithinReach ? AtWorkingPrecision : OutOfReach;
    }
}
