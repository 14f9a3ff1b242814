namespace FunctionalCG.Preconditioning;

/// <summary>
/// The predicted work of solving with a preconditioner. The unit is about a nanosecond of two cores, but only ratios matter.
/// The constants were measured on stencils, meshes, solids and graphs, and are good to a factor of about 1.5.
/// </summary>
/// <param name="SetUp">The work before the first step.</param>
/// <param name="Step">The work of one step of CG.</param>
/// <param name="Steps">The steps to the default tolerance.</param>
internal readonly record struct Cost(double SetUp, double Step, double Steps)
{
    /// <summary>Nobody waits for less work than this, so a run that needs no more keeps its plain steps.</summary>
    public const double Negligible = 1e6;

    public double Of(int solves) => SetUp + solves * Steps * Step;

    public static Cost OfJacobi(long rows, long entries, double steps) => new(0, 1_500 + 2.0 * rows + 0.4 * entries, steps);

    /// <summary>Its two triangular solves cannot use SIMD, and it takes about a third of Jacobi's steps.</summary>
    public static Cost OfIncompleteCholesky(long rows, long entries, double stepsOfJacobi) =>
        new(20.0 * entries, 2.5 * OfJacobi(rows, entries, 0).Step, stepsOfJacobi / 3);

    /// <summary>Null for a matrix that does not suit it.</summary>
    public static Cost? OfMultigrid(long rows, long entries, Traits traits)
    {
        if (!traits.Kind.HasNearNullSpace) return null;

        // The set-up of a system of equations has to learn its near null space.
        double step = OfJacobi(rows, entries, 0).Step;
        if (traits.Kind.UnknownsPerNode > 1) return new(1e6 + 45.0 * entries, 2.5 * step, 25);

        // Positive couplings, from stretched or higher elements, make aggregates less apt.
        return new(2e5 + 60.0 * rows + 15.0 * entries, 3 * step, 20 + 100 * traits.Positive);
    }

    /// <summary>The least that a factor can cost, which is known before its analysis.</summary>
    public static Cost OfCholesky(long rows, long entries, int unknownsPerNode) =>
        OfCholesky(rows, entries, unknownsPerNode, 0, 2 * entries);

    /// <summary>The start of CG makes one substitution and its step another, and a product confirms the answer.</summary>
    public static Cost OfCholesky(long rows, long entries, int unknownsPerNode, double flops, long factorEntries)
    {
        double analysis = 3.0 * entries + (300.0 * rows + 70.0 * entries / unknownsPerNode) / unknownsPerNode;
        double step = OfJacobi(rows, entries, 0).Step + 8.0 * rows + 0.7 * factorEntries;
        return new(analysis + 80.0 * rows + 6.0 * factorEntries + flops / FlopsOfOneUnit, step, 2);
    }

    /// <summary>The most flops of a factor that could be had for this work.</summary>
    public static double FlopsWithin(double work) => FlopsOfOneUnit * work;

    private const double FlopsOfOneUnit = 65;
}
