namespace FunctionalCG.Preconditioning;

/// <summary>
/// The predicted work of solving with a preconditioner. The unit is about a nanosecond of two cores, but only ratios matter.
/// The constants were measured on stencils, meshes, solids and graphs, and are good to a factor of about 2.
/// </summary>
/// <param name="SetUp">The work before the first step.</param>
/// <param name="Step">The work of one step of CG.</param>
/// <param name="Steps">The steps to the default tolerance.</param>
internal readonly record struct Cost(double SetUp, double Step, double Steps)
{
    /// <summary>Nobody waits for less work than this, so a run that needs no more keeps its plain steps.</summary>
    public const double Negligible = 1e6;

    private const double FlopsOfOneUnit = 65;

    // A graph with fewer entries a row is mostly chains and trees, as roads and power lines are. Its aggregates are poor.
    private const double EntriesOfNetwork = 4.2;

    public double Of(int solves) => SetUp + solves * Steps * Step;

    /// <summary>A matrix in blocks has fewer indices, and its product reads one triangle.</summary>
    public static Cost OfJacobi(long rows, long entries, double steps, bool hasBlocks = false) =>
        new(0, 1_500 + 1.5 * rows + (hasBlocks ? 0.15 : 0.25) * entries, steps);

    /// <summary>Its two triangular solves cannot use SIMD, and it takes about a third of Jacobi's steps.</summary>
    public static Cost OfIncompleteCholesky(long rows, long entries, double stepsOfJacobi) =>
        new(20.0 * entries, 3 * OfJacobi(rows, entries, 0).Step, stepsOfJacobi / 3);

    /// <summary>Null for a matrix that does not suit it.</summary>
    public static Cost? OfMultigrid(long rows, long entries, Traits traits)
    {
        if (!traits.Kind.HasNearNullSpace) return null;

        // The set-up of a system of equations has to learn its near null space.
        if (traits.Kind.UnknownsPerNode > 1) return new(1e6 + 600.0 * rows + 22.0 * entries, 25.0 * rows + 0.35 * entries, 25);

        // Positive couplings, from stretched elements or a higher order, make aggregates less apt.
        double steps = (entries < EntriesOfNetwork * rows ? 32 : 16) + 250 * traits.Positive;
        return new(2e5 + 150.0 * rows + 15.0 * entries, 1e4 + 14.0 * rows + entries, steps);
    }

    /// <summary>The work of ordering a matrix and laying out its factor.</summary>
    public static double OfAnalysis(long rows, long entries, int unknownsPerNode) =>
        5.0 * entries + (300.0 * rows + 70.0 * entries / unknownsPerNode) / unknownsPerNode;

    /// <summary>The rest of a factor's work. The start of CG makes one substitution, and its one step another.</summary>
    public static Cost OfCholesky(long rows, long entries, double flops, long factorEntries) => new(
        80.0 * rows + 6.0 * factorEntries + flops / FlopsOfOneUnit,
        OfJacobi(rows, entries, 0).Step + 8.0 * rows + 0.7 * factorEntries,
        2);

    /// <summary>The most flops of a factor that could be had for this work.</summary>
    public static double FlopsWithin(double work) => FlopsOfOneUnit * work;
}
