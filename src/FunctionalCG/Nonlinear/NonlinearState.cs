using System.Diagnostics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>One state of a minimisation. It never changes, and it holds all that is needed to go on.</summary>
[DebuggerDisplay("{ToString(),nq}")]
public sealed record NonlinearState : IState<double>, IJudgedState<NonlinearState>, ITableRow
{
    internal NonlinearState(Minimization problem, Point point, SearchDirection direction)
    {
        (Problem, Point, SearchDirection) = (problem, point, direction);
        (Best, Extent, LeastGradientNorm) = (point, point.X, point.GradientNorm);
    }

    /// <summary>The number of steps taken, k.</summary>
    public int Iteration { get; internal init; }

    /// <summary>The iterate xₖ.</summary>
    public Vec<double> X => Point.X;

    /// <summary>f(xₖ).</summary>
    public double Value => Point.Value;

    /// <summary>gₖ = ∇f(xₖ).</summary>
    public Vec<double> Gradient => Point.Gradient;

    /// <summary>‖gₖ‖₂.</summary>
    public double GradientNorm => Point.GradientNorm;

    /// <summary>The direction dₖ of the next step.</summary>
    public Vec<double> Direction => SearchDirection.Vector;

    /// <summary>
    /// The step length that led here: xₖ = xₖ₋₁ + α·dₖ₋₁. Zero at the start and after a search that got nowhere, and NaN
    /// where BFGS left its line to get off a saddle or a plateau.
    /// </summary>
    public double Alpha { get; internal init; }

    /// <summary>The β in dₖ = −M⁻¹gₖ + β·dₖ₋₁. Zero at a restart, and in a method without a β rule.</summary>
    public double Beta => SearchDirection.Beta;

    /// <summary>How often the function has been called, finite differences included.</summary>
    public long Evaluations { get; internal init; }

    /// <summary>Why there is no next state, or null if there is one.</summary>
    public Ending? Ending { get; internal init; }

    internal Minimization Problem { get; }

    internal Point Point { get; init; }

    internal SearchDirection SearchDirection { get; init; }

    /// <summary>The lowest iterate so far. Most searches make that the last one.</summary>
    internal Point Best { get; init; }

    /// <summary>Roughly the largest size that each variable has had, with either sign.</summary>
    internal Vec<double> Extent { get; init; }

    internal double LeastGradientNorm { get; init; }

    /// <summary>The steps since one last brought a lower value or a smaller gradient.</summary>
    internal int IdleSteps { get; init; }

    /// <summary>What the termination test found at the last stall.</summary>
    internal TerminationTest? LastTest { get; init; }

    /// <summary>Whether f has been a parabola along every step so far.</summary>
    internal bool LooksQuadratic { get; init; } = true;

    internal double ValueChange { get; init; } = double.NaN;

    internal double XChange { get; init; } = double.NaN;

    /// <summary>The step, the iterate, the value and the gradient, in brief.</summary>
    public override string ToString() =>
        Invariant($"step {Iteration}: x = {X}, f = {Value:G9}, ‖g‖ = {GradientNorm:G3}")
        + (Ending is null ? "" : $" ({Ending.Outcome})");

    StateVectors<double> IState<double>.HeldVectors => new(X, Direction: (Direction, 0), Gradient: Gradient);

    IIteration<NonlinearState> IJudgedState<NonlinearState>.Resumed() => Minimization.Resume(Problem.Method, this);

    (string, string)[] ITableRow.Cells() =>
        Table.Row(Iteration, Alpha, X, [("f", Value), ("‖g‖", GradientNorm)], Beta, Direction);

    /// <summary>The state that a move leads to, before its termination test.</summary>
    internal NonlinearState After(Move move, SearchDirection direction, Storage<double> storage)
    {
        var next = this with
        {
            Iteration = Iteration + 1,
            Alpha = move.Alpha,
            SearchDirection = direction,
            Extent = int.IsPow2(Iteration + 1) ? Widen(Extent, move.To.X, storage) : Extent,
            LooksQuadratic = LooksQuadratic && move.IsParabolic,

            // A failed search changes little because it failed, which no criterion may take for convergence.
            ValueChange = move.Succeeded ? Math.Abs(move.To.Value - Value) : double.NaN,
            XChange = move.Succeeded ? move.Alpha * SearchDirection.Length : double.NaN,
        };
        return move.Alpha > 0 ? next.At(move.To, storage) : next;
    }

    /// <summary>This state at another point. The points that it no longer holds are released.</summary>
    internal NonlinearState At(Point point, Storage<double> storage)
    {
        var best = point.Value <= Best.Value ? point : Best;
        if (!ReferenceEquals(best, Best)) Best.Release(storage);
        if (!ReferenceEquals(best, Point)) Point.Release(storage);

        bool progressed = point.Value < Best.Value - 4 * Scalar<double>.Epsilon * Math.Abs(Best.Value)
            || point.GradientNorm < 0.9 * LeastGradientNorm;
        return this with
        {
            Point = point,
            Best = best,
            IdleSteps = progressed ? 0 : IdleSteps + 1,
            LeastGradientNorm = progressed ? point.GradientNorm : LeastGradientNorm,
        };
    }

    private static Vec<double> Widen(Vec<double> extent, Vec<double> x, Storage<double> storage)
    {
        var wider = storage.Replace(extent);
        var (old, now, result) = (extent.Items, x.Items, wider.Items);
        Blocks.For(x.Length, [MethodImpl(Simd.Hot)] (start, end) =>
        {
            for (int i = start; i < end; i++) result[i] = double.MaxNative(Math.Abs(old[i]), Math.Abs(now[i]));
        });
        return wider;
    }
}
