using System.Numerics;

namespace FunctionalCG;

/// <summary>
/// Goes on from a run that may have broken down on a null vector. Each null vector that turns up is projected out, until the
/// rest of the system can be solved. The residual is then in the null space, so x is a least-squares solution.
/// </summary>
/// <param name="first">The run.</param>
/// <param name="goal">The criterion of convergence.</param>
/// <param name="maxIterations">The limit on the steps of all runs together.</param>
/// <param name="watch">Callbacks for the further runs.</param>
/// <param name="cancellation">Ends them.</param>
internal sealed class SingularSolve<T>(
    LinearResult<T> first, Stop goal, int? maxIterations, Watch<T>? watch, CancellationToken cancellation) where T : INumber<T>
{
    /// <summary>Each costs a run. A floating solid has six, and constants on any number of parts count as one.</summary>
    private const int MostNullVectors = 40;

    /// <summary>
    /// Rounded entries and rounded loads leave less of b than this outside the range. More suggests an indefinite A.
    /// </summary>
    private const double ImbalanceOfRounding = 1e-3;

    /// <summary>
    /// A direction with this share of the largest Rayleigh quotient is null to six digits, and clear of the rounding.
    /// </summary>
    private const double NullQuotient = 1e-13;

    private readonly List<Progress> history = [.. first.History];

    private LinearSystem<T> System => first.State.System;

    public LinearResult<T> Run()
    {
        // Rounding can let a run walk on along the null space, and then it only stagnates.
        bool isAdrift = first.Outcome == Outcome.Stagnated && !IsNearlySolved(first)
            && first.ConditionEstimate * NullQuotient > 1;
        if (!isAdrift && first.Outcome is not (Outcome.Inconsistent or Outcome.NotPositiveDefinite or Outcome.BadPreconditioner))
            return first;

        var (run, constants) = (first, NullVectors.Constants(System.A));
        var space = constants ?? NullSpace<T>.Empty(System.A);
        if (constants is not null || isAdrift) run = Without(space, run);

        int found = 0;
        for (; found < MostNullVectors && NullVectors.Behind(run) is { } vector && space.With(vector) is { } wider; found++)
            run = Without(space = wider, run);

        bool isCutShort = run.Outcome is Outcome.IterationLimit or Outcome.Cancelled;
        if (space.Dimension == 0 || !(run.Converged || isCutShort || IsNearlySolved(run))) return first;
        double imbalance = run.State.System.Origin!.Imbalance;
        bool isIndefinite = first.Outcome != Outcome.Inconsistent && found > 0 && imbalance > ImbalanceOfRounding
            && !NullVectors.AreExact(System.A, space);
        return isIndefinite ? first : Judged(run, isCutShort ? run.Ending : Inconsistent(space, imbalance, found == 0));
    }

    private static bool IsNearlySolved(LinearResult<T> run) =>
        run.Outcome == Outcome.Stagnated && run.RelativeResidual < Math.Sqrt(Scalar<T>.DefaultTolerance);

    // dᵀAd / dᵀMd of each step's direction follows from α and β alone.
    private static Stop AtNullDirection()
    {
        var (iteration, share, largest, isNull) = (-1, 1.0, 0.0, false);
        return Stop.When(progress =>
        {
            if (progress.Iteration == iteration || Scalar<T>.IsExact) return isNull;
            double quotient = progress.Alpha > 0 ? share / progress.Alpha : largest;
            (iteration, largest) = (progress.Iteration, Math.Max(largest, quotient));
            share = progress.Beta > 0 ? share / (share + progress.Beta) : 1;
            return isNull = quotient < NullQuotient * largest;
        });
    }

    private LinearResult<T> Without(NullSpace<T> space, LinearResult<T> before)
    {
        var reduction = new Reduction<T>(System.A, space);
        var system = reduction.Apply(System, reduction.Confine(System.Preconditioner, isOfMatrix: true));
        var run = Watched(From(system, before.Iterations).Until(AtNullDirection()), before.Iterations);

        // Bad scaling, too, gives a small quotient.
        return run.Outcome == Outcome.Stopped && NullVectors.Behind(run) is null
            ? Watched(ConjugateGradient.Iterate(run.State), run.Iterations)
            : run;
    }

    private LinearResult<T> Watched(Iteration<LinearState<T>, LinearResult<T>> states, int stepsTaken)
    {
        states = states.Until(
            goal | Defaults.Limits(System.A.Unknowns, maxIterations - stepsTaken) | Stop.Cancellation(cancellation));
        var run = (watch?.Invoke(states) ?? states).Run();
        history.AddRange(run.History.Skip(1));
        return run;
    }

    // On the system as it was given.
    private LinearResult<T> Judged(LinearResult<T> run, Ending otherwise)
    {
        var check = From(System with { InitialGuess = run.X }, run.Iterations).Until(goal | Stop.After(0)).Run();
        var ending = check.Converged ? check.Ending : otherwise;
        var state = check.State with { Ending = ending.Outcome == Outcome.Inconsistent ? ending : null };
        return new(state, ending, check.ResidualNorm, history);
    }

    private static Iteration<LinearState<T>, LinearResult<T>> From(LinearSystem<T> system, int iteration) =>
        ConjugateGradient.Iterate(ConjugateGradient.Start(system) with { Iteration = iteration });

    private Ending Inconsistent(NullSpace<T> space, double imbalance, bool areConstants)
    {
        string precision = NullVectors.AreExact(System.A, space) ? "" : " to the precision of its entries";
        bool isFloating = areConstants && space.IsOneConstant;
        string what = isFloating ? "its rows add up to zero"
            : areConstants
                ? Invariant($"{space.Dimension:N0} of its connected parts {(space.Dimension == 1 ? "floats" : "float")}")
            : Invariant($"{space.Dimension} null vector{(space.Dimension == 1 ? "" : "s")} turned up");
        string sum = isFloating ? Invariant($", as its entries add up to {Sum(System.B):0.##e+0;-0.##e+0;0}") : "";
        string declare = isFloating
            ? "WithNullSpace(Vec.Ones(n)) (`fcg solve --null-space constant`)"
            : "WithNullSpace (`fcg solve --null-space FILE`)";
        return new(
            Outcome.Inconsistent,
            Invariant($"The matrix is singular{precision}: {what}. The imbalance of b is {imbalance:0.##e+0;;0} ")
                + $"of its norm{sum}, and x is the least-squares solution. "
                + $"Fix enough unknowns, or accept this x by declaring the null space with {declare}.");
    }

    private double Sum(Vec<T> v) => Scalar<T>.ToDouble(System.A.InnerProduct.Dot(v.Items, Vec.Ones<T>(v.Length).Items));
}
