using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// What multigrid makes of a matrix without being given a near null space, as far as a sample of its rows tells.
/// </summary>
/// <param name="UnknownsPerNode">1, or the size of the nodes of a system of equations.</param>
/// <param name="HasNearNullSpace">Whether most rows nearly annul the vectors that the coarse levels would keep.</param>
/// <param name="IsRescaled">Whether those are not constants, and have to be found by relaxation.</param>
internal readonly record struct MultigridKind(int UnknownsPerNode, bool HasNearNullSpace, bool IsRescaled = false)
{
    private const int RowsSampled = 2_048;

    // Where rows add up to more than this share of their diagonal, Jacobi needs under 200 steps.
    private const double NearlyZero = 0.005;

    // Σ|aᵢⱼ| / √(aᵢᵢaⱼⱼ) is 2 for a Laplacian, up to 3 for stretched finite elements, and far more for beams and shells.
    private const double Moderate = 3.1;

    /// <param name="a">A symmetric matrix.</param>
    /// <param name="diagonal">Its diagonal, all positive.</param>
    public static MultigridKind Of<T>(SparseMat<T> a, T[] diagonal) where T : INumber<T> =>
        NodeFinder.Find(a.Csr) is { } nodes ? OfSystem(a.Csr, diagonal, nodes) : OfScalar(a.Csr, diagonal);

    /// <summary>The kind, for one unknown a node.</summary>
    [MethodImpl(Simd.Hot)]
    public static MultigridKind OfScalar<T>(Csr<T> a, T[] diagonal) where T : INumber<T>
    {
        int samples = Math.Min(a.Rows, RowsSampled), balanced = 0, negative = 0, immoderate = 0;
        double scaledSum = 0;
        for (int s = 0; s < samples; s++)
        {
            int i = Sample(s, samples, a.Rows);
            double sum = 0, scaled = 0, size = 0, own = Real.ToDouble(diagonal[i]), root = Math.Sqrt(own);
            for (int k = a.Starts[i]; k < a.Starts[i + 1]; k++)
            {
                double entry = Real.ToDouble(a.Values[k]), unit = entry / root / Math.Sqrt(Real.ToDouble(diagonal[a.Indices[k]]));
                (sum, scaled, size) = (sum + entry / own, scaled + unit, size + Math.Abs(unit));
            }

            if (Math.Abs(sum) <= NearlyZero) balanced++;
            if (sum < -NearlyZero) negative++;
            if (size > Moderate) immoderate++;
            scaledSum += scaled;
        }

        // Mass and ground only add to a row's sum, so many negative sums mean other units. Then the square root of the
        // diagonal is a first guess at the null vector, and its energy shows whether there is one.
        bool isRescaled = negative > 0.1 * samples && scaledSum < 0.5 * samples && immoderate < 0.25 * samples;
        return new(1, isRescaled || balanced - immoderate >= 0.5 * samples, isRescaled);
    }

    /// <summary>The kind, for a system of equations with these nodes.</summary>
    [MethodImpl(Simd.Hot)]
    public static MultigridKind OfSystem<T>(Csr<T> a, T[] diagonal, Nodes nodes) where T : INumber<T>
    {
        var (component, sums) = (nodes.Components(a.Rows), new double[nodes.Size]);
        int samples = Math.Min(a.Rows, RowsSampled), balanced = 0, negative = 0;
        for (int s = 0; s < samples; s++)
        {
            int i = Sample(s, samples, a.Rows);
            Array.Clear(sums);
            for (int k = a.Starts[i]; k < a.Starts[i + 1]; k++) sums[component[a.Indices[k]]] += Real.ToDouble(a.Values[k]);
            double nearlyZero = NearlyZero * Real.ToDouble(diagonal[i]);
            if (Simd.MaxAbs(sums, 0, sums.Length) <= nearlyZero) balanced++;
            if (sums[component[i]] < -nearlyZero) negative++;
        }

        // Next to a support a row can add up to less than zero in any units.
        bool isRescaled = nodes.Size <= 3 && negative > 0.2 * samples && balanced < 0.5 * samples;
        return new(nodes.Size, isRescaled || balanced >= 0.5 * samples, isRescaled);
    }

    // The jitter keeps the sample from falling in step with a grid.
    private static int Sample(int s, int samples, int rows) => (int)((s + 0.5 + 0.49 * Probe.Entry(s)) * rows / samples);
}
