namespace FunctionalCG;

/// <summary>
/// What tells one method from another: how it chooses a direction. A rule is immutable and holds what its method
/// remembers, so each direction comes with the rule for the next.
/// </summary>
internal abstract record DirectionRule
{
    /// <summary>The steps without progress after which the run has stalled.</summary>
    public virtual int MostIdleSteps(int iteration) => 10 + iteration / 8;

    /// <summary>Whether the method takes up a measured Hessian. For the others, that serves only the termination test.</summary>
    public virtual bool IsQuasiNewton => false;

    /// <summary>Whether the curvature is worth measuring now, though the run has not stalled.</summary>
    public virtual bool NeedsHessian => false;

    /// <summary>The columns of Z, one after another, if the method keeps a whole inverse Hessian ZZᵀ.</summary>
    public virtual Vec<double>? InverseFactor => null;

    /// <summary>How many vectors it may come to hold.</summary>
    public virtual int Vectors => 2;

    /// <summary>The direction at the start.</summary>
    public abstract SearchDirection Start(Point point, Evaluator f);

    /// <summary>The direction after a step. The last one's vector is the rule's to reuse or release.</summary>
    public abstract SearchDirection Update(Move move, Evaluator f);

    /// <summary>The direction after the Hessian was measured, in place of <paramref name="last"/>.</summary>
    public virtual SearchDirection Restart(SearchDirection last, Point point, HessianEstimate hessian, Evaluator f)
    {
        f.Storage.Release(last.Vector);
        return Start(point, f);
    }
}
