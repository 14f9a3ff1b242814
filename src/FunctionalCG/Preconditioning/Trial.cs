using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>A few steps of CG on a fixed right-hand side, to see what a preconditioner does to a matrix.</summary>
internal sealed class Trial
{
    private const int StepsToTheLargestEigenvalue = 6;

    // The Lanczos matrix of M⁻¹A, which follows from CG's α and β.
    private readonly List<double> diagonal = [], squaredOffDiagonal = [];
    private double lastAlpha = 1, lastBeta;

    public int Steps => diagonal.Count;

    /// <summary>The residual over the first, in M⁻¹'s norm, so that units do not matter.</summary>
    public double Reduction { get; private set; } = 1;

    /// <summary>From below.</summary>
    public double LargestEigenvalue => Probe.LargestEigenvalue(diagonal, squaredOffDiagonal);

    /// <summary>From below, and resolved up to about a hundred thousand.</summary>
    public double ConditionNumber
    {
        get
        {
            double largest = LargestEigenvalue;
            double gap = Probe.LargestEigenvalue(diagonal.ConvertAll(entry => largest - entry), squaredOffDiagonal);
            return largest / Math.Max(largest - gap, 1e-5 * largest);
        }
    }

    /// <summary>The largest eigenvalue of M⁻¹A, from below. NaN if no step could be taken.</summary>
    public static double LargestEigenvalueOf<T>(SparseMat<T> a, Preconditioner<T> m) where T : INumber<T> =>
        Run(a, m, 0, trial => trial.Steps == StepsToTheLargestEigenvalue || trial.Reduction < 1e-4).Trial is { Steps: > 0 } done
            ? done.LargestEigenvalue
            : double.NaN;

    /// <summary>Whether the first step leaves the scalar's range.</summary>
    public static bool Overflows<T>(SparseMat<T> a, Preconditioner<T> m) where T : INumber<T> =>
        !Scalar<T>.IsExact && Run(a, m, 0, _ => true).Outcome == Outcome.NonFinite;

    /// <summary>Takes steps until told that they are enough, or until the method ends.</summary>
    /// <param name="a">A symmetric matrix.</param>
    /// <param name="m">The preconditioner.</param>
    /// <param name="smooth">
    /// The size of a constant in the right-hand side, beside noise of size 1. It finds the low modes sooner.
    /// </param>
    /// <param name="isEnough">Is asked once after each step.</param>
    public static (Trial Trial, Outcome Outcome) Run<T>(
        LinearOperator<T> a, Preconditioner<T> m, double smooth, Func<Trial, bool> isEnough) where T : INumber<T>
    {
        var (trial, isOver) = (new Trial(), false);

        // The same noise on every process would miss the eigenvectors that alternate between them.
        int first = (int)((a as IRowBlock<T>)?.FirstRow ?? 0);

        // Across processes, a run learns a step late that it is over.
        var enough = Stop.When(step => isOver = isOver || (step.Iteration > trial.Steps && isEnough(trial.After(step))));
        var system = LinearSystem.Of(a, RightHandSide(a.KnownDiagonal!, smooth, first)) with { Preconditioner = m };
        return (trial, ConjugateGradient.Iterate(system).Until(enough).Run().Outcome);
    }

    // In the terms of the scaled matrix, so that every eigenvector has its share.
    private static Vec<T> RightHandSide<T>(T[] diagonal, double smooth, int first) where T : INumber<T>
    {
        var b = Buffers.Uninitialized<T>(diagonal.Length);
        Blocks.For(b.Length, [MethodImpl(Simd.Hot)] (start, end) =>
        {
            for (int i = start; i < end; i++)
                b[i] = T.CreateTruncating(
                    (smooth + Probe.Entry(first + i)) * Math.Sqrt(Math.Abs(double.CreateTruncating(diagonal[i]))));
        }, 4);
        return new(b);
    }

    // Each β is the ratio of two successive rᵀM⁻¹r.
    private Trial After(Progress step)
    {
        diagonal.Add(1 / step.Alpha + lastBeta / lastAlpha);
        squaredOffDiagonal.Add(lastBeta / (lastAlpha * lastAlpha));
        (lastAlpha, lastBeta, Reduction) = (step.Alpha, step.Beta, Reduction * Math.Sqrt(step.Beta));
        return this;
    }
}
