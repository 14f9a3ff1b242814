using System.Reflection;
using FunctionalCG.Kernels;
using MathNet.Numerics.LinearAlgebra.Double;
using MathNet.Numerics.LinearAlgebra.Solvers;

namespace FunctionalCG;

/// <summary>Math.NET's iterator as the criterion of one run. It sees copies of x and r, on the fast path.</summary>
internal sealed class IteratorCriterion(Iterator<double> iterator, LinearSystem<double> system)
{
    // The iterator has no way to be told of an ending that its criteria cannot see, such as a breakdown.
    private static readonly FieldInfo? StatusField =
        typeof(Iterator<double>).GetField("_status", BindingFlags.Instance | BindingFlags.NonPublic);

    private readonly Shown x = new(system.Size), r = new(system.Size), b = new(system.B);
    private LinearState<double>? lastAsked;
    private IterationStatus status;
    private bool distrustsRecurrence;

    public Stop Stop => new("Math.NET's iterator", Measures.None, monitor => (in _, state) =>
    {
        Ask((LinearState<double>)state!);
        return monitor.Tolerance(status == IterationStatus.Converged) ? new(Outcome.Converged, "The iterator's criteria hold.")
            : status == IterationStatus.Continue ? null
            : new(Outcome.Stopped, $"The iterator's status is {status}.");
    });

    public static bool IsBreakdown(Outcome outcome) => outcome is not (Outcome.Converged or Outcome.Stopped or Outcome.Stagnated);

    /// <summary>Makes the iterator's status say how the run ended.</summary>
    public void Report(Outcome outcome)
    {
        var final = outcome switch
        {
            Outcome.Stopped => status,
            Outcome.Converged => IterationStatus.Converged,
            Outcome.Stagnated => IterationStatus.StoppedWithoutConvergence,
            _ => IterationStatus.Failure,
        };
        if (iterator.Status != final && iterator.Status != IterationStatus.Cancelled) StatusField?.SetValue(iterator, final);
    }

    // A run asks twice at one state to confirm an ending. Some of Math.NET's criteria answer only once a step, so after a
    // refusal they are shown the true residual from the first.
    private void Ask(LinearState<double> state)
    {
        bool confirming = ReferenceEquals(state, lastAsked), wasConverged = status == IterationStatus.Converged;
        if (confirming && (distrustsRecurrence || !wasConverged)) return;
        lastAsked = state;

        Blas.Copy(state.X.Items, x.Values);
        if (confirming || distrustsRecurrence) system.Residual(state.X, r.Values);
        else Scalar<double>.ScaleB(state.R.Items, state.RExponent, r.Values);

        status = iterator.DetermineStatus(state.Iteration, x, b, r);
        distrustsRecurrence |= confirming && status == IterationStatus.Continue;
    }

    /// <summary>A vector for criteria to read. Math.NET's own norms would take longer than the step.</summary>
    private sealed class Shown : DenseVector
    {
        private readonly double? fixedNorm;

        public Shown(int length) : base(length)
        {
        }

        public Shown(Vec<double> constant) : base(constant.ToArray()) => fixedNorm = Blas.MaxAbs(Values);

        public override double InfinityNorm() => fixedNorm ?? Blas.MaxAbs(Values);

        public override double L2Norm() => InnerProduct<double>.Local.Norm(Values);
    }
}
