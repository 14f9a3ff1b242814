namespace FunctionalCG.Preconditioning;

/// <summary>
/// Refines null vectors against A itself. Where the columns' units differ, the rounding in one entry of a null vector can
/// outweigh the true value of another, and the solution of least norm would then be that of another matrix.
/// </summary>
internal sealed class NullVectorRefiner(Refinement refinement)
{
    // A few vectors are always refined, and more while their products read no more than this many entries.
    private const long Few = 4, MostEntries = 1 << 24, Overhead = 1 << 10;

    /// <summary>The refiner for this many vectors, or null if they cost too much.</summary>
    /// <param name="matrix">The problem.</param>
    /// <param name="independent">The factor of the independent columns, which leaves the other unknowns as they are.</param>
    /// <param name="isDamped">Whether that factor includes the damping.</param>
    /// <param name="count">The number of vectors.</param>
    /// <param name="cancellation">Throws.</param>
    public static NullVectorRefiner? IfAffordable(
        ScaledMatrix matrix, RightPreconditioner independent, bool isDamped, int count, CancellationToken cancellation)
    {
        if (count == 0 || (count > Few && count * (matrix.A.Entries + Overhead) > MostEntries)) return null;
        var homogeneous = matrix.Equations.Problem with { B = new(new double[matrix.A.Rows]), InitialGuess = null };
        var equations = new NormalEquations<double>(isDamped ? homogeneous : homogeneous with { Damping = 0 });
        if (equations.Exponent != matrix.Equations.Exponent) return null;
        return new(new Refinement(new(equations, independent), aim: Math.Pow(Scalar<double>.Epsilon, 2), _ =>
        {
            cancellation.ThrowIfCancellationRequested();
            return null;
        }));
    }

    public double[] Refine(double[] vector) => refinement.Run(new(vector), steps: 0).State.X.Items;
}
