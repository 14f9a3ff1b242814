namespace FunctionalCG;

/// <summary>
/// What the scalars of MINRES show of M⁻¹A, without a product: its norm, whether it maps a direction to zero, and which x was
/// nearest to a least-squares solution. On a singular system the later ones grow without bound. Lengths are in M's norm.
/// </summary>
/// <param name="Norm">The largest entry of the Lanczos matrix so far. Zero while it is unknown.</param>
internal readonly record struct ConditionEstimate(double Norm)
{
    /// <summary>A singular value within this many rounding errors of zero is zero.</summary>
    private const double RoundingErrors = 16;

    /// <summary>Keeping an x costs a copy, so one is kept only each time that ‖Ar‖/‖r‖ has fallen by this factor.</summary>
    private const double GainWorthACopy = 2;

    /// <summary>Whether the new direction has ‖Ad‖ ≈ ε‖A‖‖d‖.</summary>
    public bool IsSingular { get; init; }

    /// <summary>Whether the x from which the step began is the one to keep.</summary>
    public bool IsNearestToLeastSquares { get; init; }

    private double LeastStretch { get; init; } = double.PositiveInfinity;

    // The lengths of the last two directions, and the angle between them.
    private (double Length, double OldLength, double Cosine, double Sine) Directions { get; init; }

    /// <param name="alpha">The new diagonal entry of the Lanczos matrix.</param>
    /// <param name="beta">The entry below it.</param>
    /// <param name="gamma">The diagonal entry after the earlier rotations.</param>
    /// <param name="cosine">That of the last rotation.</param>
    /// <param name="d">
    /// The new direction: a vector of this length, at right angles to the last two, less δ and ε times those.
    /// </param>
    /// <param name="rounding">The scalar's precision.</param>
    public ConditionEstimate After(
        double alpha, double beta, double gamma, double cosine, (double New, double Delta, double Epsilon) d, double rounding)
    {
        double norm = Math.Max(Norm, Math.Max(Math.Abs(alpha), beta)), stretch = double.Hypot(gamma, cosine * beta);
        double old = d.Epsilon * Directions.OldLength, along = -d.Delta * Directions.Length - old * Directions.Cosine;
        double across = double.Hypot(d.New, old * Directions.Sine), length = double.Hypot(along, across);
        bool isNearest = stretch < LeastStretch / GainWorthACopy;
        return new(norm)
        {
            IsSingular = double.Hypot(gamma, beta) * (d.New / length) <= RoundingErrors * rounding * norm,
            IsNearestToLeastSquares = isNearest,
            LeastStretch = isNearest ? stretch : LeastStretch,
            Directions = (length, Directions.Length, along / length, across / length),
        };
    }
}
