using System.Reflection;
using FunctionalCG.Kernels;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;
using MathNet.Numerics.LinearAlgebra.Solvers;

namespace FunctionalCG;

/// <summary>Math.NET's iterator as the criterion of one run. It sees copies of x and r, on the fast path.</summary>
/// <param name="iterator">The criteria.</param>
/// <param name="system">The system that is run.</param>
/// <param name="view">Given a real vector that changes, makes the function that shows it in the iterator's scalar.</param>
internal sealed class IteratorCriterion<TEntry>(
    Iterator<TEntry> iterator, LinearSystem<double> system, Func<DenseVector, Func<Vector<TEntry>>> view)
    where TEntry : struct, IEquatable<TEntry>, IFormattable
{
    // The iterator has no way to be told of an ending that its criteria cannot see, such as a breakdown.
    private static readonly FieldInfo? StatusField =
        typeof(Iterator<TEntry>).GetField("_status", BindingFlags.Instance | BindingFlags.NonPublic);

    private readonly Shown x = new(system.Size), r = new(system.Size), b = new(system.B);
    private Func<Vector<TEntry>>[]? views;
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

    /// <summary>Hands x over, makes the iterator's status say how the run ended, and throws after a breakdown.</summary>
    public void Finish(LinearResult<double> run, Action<Vec<double>> write)
    {
        write(run.X);
        var final = run.Outcome switch
        {
            Outcome.Stopped => status,
            Outcome.Converged => IterationStatus.Converged,
            Outcome.Stagnated => IterationStatus.StoppedWithoutConvergence,
            _ => IterationStatus.Failure,
        };
        if (iterator.Status != final && iterator.Status != IterationStatus.Cancelled) StatusField?.SetValue(iterator, final);
        if (run.Outcome is not (Outcome.Converged or Outcome.Stopped or Outcome.Stagnated))
            throw new NumericalBreakdownException(run.Message);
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

        views ??= [view(x), view(b), view(r)];
        status = iterator.DetermineStatus(state.Iteration, views[0](), views[1](), views[2]());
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
