using System.Diagnostics;

namespace FunctionalCG;

/// <summary>A criterion at work on one run, with that run's clock.</summary>
internal sealed class StopMonitor(Stop? stop, Agreement? agreement = null)
{
    private readonly long began = Stopwatch.GetTimestamp();
    private Stop.Test? test;
    private int flags;

    /// <summary>The iteration at which the run began or resumed.</summary>
    public int FirstIteration { get; private set; }

    /// <summary>Whether the criterion has a tolerance in it. Known after the first check.</summary>
    public bool HasTolerance { get; private set; }

    /// <summary>Whether the last check found a tolerance that was not met.</summary>
    public bool ToleranceUnmet { get; private set; }

    /// <summary>A criterion that found NaN in place of its measure at the last check, if any did.</summary>
    public string? Unmeasured { get; private set; }

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(began);

    /// <summary>Why the run should end at this state, or null.</summary>
    public Ending? Check(in Progress progress, object? state)
    {
        if (stop is null) return null;
        if (test is null)
        {
            FirstIteration = progress.Iteration;
            test = stop.Begin(this);
        }

        (ToleranceUnmet, Unmeasured, flags) = (false, null, 0);
        return test(progress with { Elapsed = Elapsed }, state);
    }

    /// <summary>How a criterion reports what other processes of the run might see otherwise.</summary>
    public bool Agreed(bool holds) => agreement?.Any(flags++, holds) ?? holds;

    /// <summary>How a convergence criterion reports whether it is met.</summary>
    public bool Tolerance(bool met)
    {
        (HasTolerance, ToleranceUnmet) = (true, ToleranceUnmet || !met);
        return met;
    }

    /// <summary>How a criterion reads a measure, so that one that the method leaves out is noticed.</summary>
    public double Read(double measure, string criterion)
    {
        if (double.IsNaN(measure)) Unmeasured = criterion;
        return measure;
    }
}
