using System.Numerics;

namespace FunctionalCG;

/// <summary>A measure of a run on Ax = b that a criterion brings with it. Equal ones share one meter.</summary>
internal abstract record LinearMeasure : ExtraMeasure
{
    /// <summary>The meter for one run.</summary>
    public abstract Meter<T> Begin<T>(LinearSystem<T> system, Storage<T> storage) where T : INumber<T>;
}

/// <summary>
/// Adds a measure to the scalars of one run, both as the recurrence has it and as it truly is, so that a criterion on it is
/// confirmed like one on the residual. A meter that also sets the merit steers the restarts and the choice of the best x.
/// </summary>
internal abstract class Meter<T> where T : INumber<T>
{
    /// <summary>Notes the state from which the run starts, resumes or restarts.</summary>
    public virtual void StartFrom(LinearState<T> state)
    {
    }

    /// <summary>The scalars with the measure by the recurrence. It may be asked twice about one state.</summary>
    public abstract Progress Claim(Progress progress, LinearState<T> state);

    /// <summary>The scalars with the true measure.</summary>
    /// <param name="progress">The scalars so far.</param>
    /// <param name="state">The current state.</param>
    /// <param name="x">The state's x, or an earlier one that was kept as the best.</param>
    /// <param name="residual">b − Ax, in scratch array 0. Other meters read it too.</param>
    public abstract Progress Confirm(Progress progress, LinearState<T> state, Vec<T> x, T[] residual);
}
