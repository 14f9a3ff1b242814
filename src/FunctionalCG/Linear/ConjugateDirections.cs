using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// The conjugate direction method: α = rᵀd / dᵀAd, x ← x + αd, along each given direction in turn. If the n directions
/// are A-conjugate, the last state is the solution. The system's preconditioner plays no part.
/// </summary>
public static partial class ConjugateDirections
{
    private static readonly Ending NoneLeft = new(
        Outcome.Stagnated,
        "The directions are used up, and a residual is left: check that there are n, and that they are conjugate.")
    { IsSpent = true };

    /// <summary>State 0.</summary>
    /// <exception cref="ArgumentException">
    /// There are more than n directions, or one is zero, not finite or of another length.
    /// </exception>
    public static LinearState<T> Start<T>(LinearSystem<T> system, IEnumerable<Vec<T>> directions) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(system);
        ArgumentNullException.ThrowIfNull(directions);
        int most = (int)Math.Min(system.A.Unknowns, Array.MaxLength);
        Vec<T>[] all = [.. directions.Take(most + 1).Select((d, k) => Given(d, k, system.Size, nameof(directions)))];
        if (all.Length > most)
            throw new ArgumentException($"No more than {most} directions can be conjugate here.", nameof(directions));
        if (Array.FindIndex(all, d => system.A.InnerProduct.Norm(d.Items) == 0) is >= 0 and int zero)
            throw new ArgumentException($"The direction at index {zero} is zero.", nameof(directions));
        var start = Recurrence<T>.Instance.Start(system with { Preconditioner = null });
        return WithNextDirection(start with { Directions = new(all) });
    }

    /// <summary>The next state. The given one is unchanged, and a state with an ending is its own successor.</summary>
    public static LinearState<T> Step<T>(LinearState<T> state) where T : INumber<T> => Recurrence<T>.Instance.Step(state);

    /// <summary>The lazy sequence of states, from state 0. It ends with the directions.</summary>
    public static Iteration<LinearState<T>, LinearResult<T>> Iterate<T>(LinearSystem<T> system, IEnumerable<Vec<T>> directions)
        where T : INumber<T> => Iterate(Start(system, directions));

    /// <summary>The lazy sequence of states, from a kept state.</summary>
    public static Iteration<LinearState<T>, LinearResult<T>> Iterate<T>(LinearState<T> state) where T : INumber<T> =>
        Recurrence<T>.Instance.Iterate(state);

    /// <summary>Checks one of a caller's list of vectors.</summary>
    internal static Vec<T> Given<T>(Vec<T>? vector, int index, int length, string argument) where T : INumber<T> =>
        vector?.RequireFinite(length, $"The vector at index {index}", argument)
        ?? throw new ArgumentException($"The vector at index {index} is null.", argument);

    private static LinearState<T> WithNextDirection<T>(LinearState<T> s) where T : INumber<T>
    {
        if (s.Iteration == s.Directions!.Count) return s with { D = Vec.Zeros<T>(s.System.Size), Ending = s.Ending ?? NoneLeft };
        var direction = s.Directions[s.Iteration];
        int exponent = Residuals.ExponentToRemove(direction.Items, s.System.A.InnerProduct);
        return s with { D = direction.TimesPowerOfTwo(-exponent), DExponent = exponent };
    }

    private sealed class Recurrence<T>() : DirectionMethod<T>("conjugate directions") where T : INumber<T>
    {
        public static readonly Recurrence<T> Instance = new();

        internal override bool CanRestart => false;

        // Only a run that is ending goes back to an earlier x, and it keeps its place among the directions.
        internal override LinearState<T> Restart(LinearState<T> state, Vec<T> x, Workspace<T> work) =>
            base.Restart(state, x, work) with { D = state.D, DExponent = state.DExponent, Ending = state.Ending };

        protected override LinearState<T> Advance(LinearState<T> s, Workspace<T> work)
        {
            // q = Ad
            var q = work.Scratch(0);
            var curvature = Curvature<T>.Along(s, q, work);
            if (curvature.Fault is not null) return s with { Ending = curvature.Fault };

            // r ← r − αq and x ← x + αd
            T alpha = s.System.A.InnerProduct.Dot(s.R.Items, s.D.Items) / curvature.Value;
            var (x, r) = (work.Replace(s.X), work.Replace(s.R));
            var (_, square, _) = s.System.UpdateResidual(s.R, alpha, q, r, q);
            Blas.AddScaled(s.X.Items, s.StepLength(alpha), s.D.Items, x.Items);

            return WithNextDirection(Residuals.Check(s.Next(x, r, s.D, alpha, T.Zero, square, curvature), square, work));
        }
    }
}
