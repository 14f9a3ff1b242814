using System.Numerics;
using System.Runtime.CompilerServices;

namespace FunctionalCG.Kernels;

/// <summary>
/// Finds the nodes of a system of equations from its pattern. The rows of a node have the same columns, unless zeros were
/// dropped, as on a regular grid. Even then they overlap far more than do the rows of two nodes.
/// </summary>
internal static class NodeFinder
{
    private const int LargestNode = 7;
    private const int Windows = 96, RowsOfWindow = 25;

    // Nodes of one size must hold this share of the rows.
    private const double LeastShare = 0.6;

    // Neighbours in a five-point stencil overlap by a quarter.
    private const double LeastOverlap = 0.3;

    // Two rows belong together if their overlap is at least some share of what is usual within a node. These are tried.
    private static ReadOnlySpan<double> Alike => [0.7, 0.5, 0.2];

    /// <summary>The nodes of a square matrix with sorted rows, or null if its unknowns do not come in groups.</summary>
    /// <param name="a">The matrix.</param>
    /// <param name="count">
    /// The number of nodes, if it is known. Then every row is read, even if a sample shows no partial node.
    /// </param>
    public static Nodes? Find<T>(Csr<T> a, int? count = null) where T : INumber<T> =>
        ByPattern(a, count) is { } nodes && !IsScalar(a, nodes) ? nodes : null;

    private static Nodes? ByPattern<T>(Csr<T> a, int? count) where T : INumber<T>
    {
        int n = a.Rows, length = Math.Min(RowsOfWindow, n - 1), windows = Math.Clamp(n / RowsOfWindow, 1, Windows);
        if (length < 3) return null;
        int First(int window) => (int)((long)(n - 1 - length) * window / Math.Max(windows - 1, 1));
        var overlaps = new float[windows * length];
        for (int k = 0; k < overlaps.Length; k++) overlaps[k] = Overlap(a, First(k / length) + k % length, 1);
        var (usual, size, threshold, most) = (UpperQuartile(overlaps), 0, 0.0, LeastShare);
        foreach (double alike in usual < LeastOverlap ? [] : Alike)
        {
            if (CommonestRun(overlaps, length, alike * usual) is var (run, share) && share > most)
                (size, threshold, most) = (run, alike * usual, share);
        }

        if (size == 0) return ByComponent(a);

        // Whole nodes begin at multiples of their size. One window that is out of step shows that some are not whole.
        bool whole = n % size == 0 && count is null;
        for (int window = 0; window < windows && whole; window++)
            whole = IsInStep(overlaps.AsSpan(window * length, length), First(window), size);
        if (whole) return Nodes.Adjacent(size, n / size);

        var bonds = new float[n];
        Blocks.For(n - 1, (start, end) =>
        {
            for (int i = start; i < end; i++) bonds[i + 1] = Overlap(a, i, 1) - (float)threshold;
        }, a.Cost);
        return PartialNodes.Of(a, size, bonds, overlaps.Any(overlap => overlap >= threshold && overlap < 1), count);
    }

    // Elements of high order group the unknowns of a scalar equation too. Its rows add up to zero, but not component by
    // component.
    [MethodImpl(Simd.Hot)]
    private static bool IsScalar<T>(Csr<T> a, Nodes nodes) where T : INumber<T>
    {
        var (component, sums, votes) = (nodes.Components(a.Rows), new double[nodes.Size], 0);
        for (int sample = 0; sample < Windows; sample++)
        {
            int row = (int)((sample + 0.5) * a.Rows / Windows);
            Array.Clear(sums);
            for (int k = a.Starts[row]; k < a.Starts[row + 1]; k++) sums[component[a.Indices[k]]] += Real.ToDouble(a.Values[k]);
            double parts = sums.Sum(Math.Abs), own = a.Find(row, row) is >= 0 and int place ? Real.ToDouble(a.Values[place]) : 0;
            if (parts > 0.01 * own && Math.Abs(sums.Sum()) < 0.01 * parts) votes++;
        }

        return votes > Windows / 2;
    }

    // The share of their columns that a row and a later one have in common.
    [MethodImpl(Simd.Hot)]
    private static float Overlap<T>(Csr<T> a, int row, int distance) where T : INumber<T>
    {
        ReadOnlySpan<int> one = a.Columns(row), other = a.Columns(row + distance);
        if (one.SequenceEqual(other)) return one.IsEmpty ? 0 : 1;
        int common = 0;
        for (int p = 0, q = 0; p < one.Length && q < other.Length;)
        {
            int notAfter = one[p] <= other[q] ? 1 : 0, notBefore = one[p] >= other[q] ? 1 : 0;
            (common, p, q) = (common + (notAfter & notBefore), p + notAfter, q + notBefore);
        }

        return (float)common / (one.Length + other.Length - common);
    }

    private static ReadOnlySpan<int> Columns<T>(this Csr<T> a, int row) where T : INumber<T> =>
        a.Indices.AsSpan(a.Starts[row]..a.Starts[row + 1]);

    private static double UpperQuartile(float[] values)
    {
        float[] sorted = [.. values];
        Array.Sort(sorted);
        return sorted[3 * sorted.Length / 4];
    }

    // The length of the runs of alike rows that hold most rows, and their share of all.
    private static (int Length, double Share) CommonestRun(float[] overlaps, int length, double threshold)
    {
        var rowsIn = new int[length];
        for (int k = 0, before = -1; k < overlaps.Length; k++)
        {
            // A window's first run has no known beginning.
            if (k % length == 0) before = -1;
            if (overlaps[k] >= threshold) continue;
            if (before >= 0) rowsIn[k - before] += k - before;
            before = k;
        }

        int size = Array.IndexOf(rowsIn, rowsIn.Max());
        return size is > 1 and <= LargestNode ? (size, rowsIn[size] / Math.Max(rowsIn.Sum(), 0.5 * overlaps.Length)) : (0, 0);
    }

    private static bool IsInStep(ReadOnlySpan<float> overlaps, int firstRow, int size)
    {
        Span<float> across = stackalloc float[size], count = stackalloc float[size];
        for (int k = 0; k < overlaps.Length; k++)
        {
            across[(firstRow + k + 1) % size] += overlaps[k];
            count[(firstRow + k + 1) % size]++;
        }

        for (int phase = 1; phase < size; phase++)
        {
            if (across[phase] * count[0] < across[0] * count[phase]) return false;
        }

        return true;
    }

    // Some codes number all x components first, then all y, and so on.
    private static Nodes? ByComponent<T>(Csr<T> a) where T : INumber<T>
    {
        foreach (int size in (ReadOnlySpan<int>)[3, 2])
        {
            int count = a.Rows / size, samples = Math.Min(count, Windows), alike = 0;
            for (int k = 0; k < samples && a.Rows % size == 0; k++)
            {
                int row = (int)((k + 0.5) * count / samples);
                if (a.Columns(row).Length < count / 2 && Overlap(a, row, count) >= LeastOverlap) alike++;
            }

            if (alike > 0.75 * samples) return Nodes.ByComponent(size, count);
        }

        return null;
    }
}
