using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// Tells whether new values are still near a multiple of those that aggregates and prolongators were made for. It compares the
/// whole diagonal, and the couplings of a sample of rows.
/// </summary>
internal sealed class Drift
{
    private const int RowsSampled = 1_024;

    // Within this ratio of the largest change to the least, kept prolongators cost a few steps at most.
    private const double Widest = 5;

    private readonly double[] couplings;

    private Drift(double[] diagonal, double[] couplings) => (Diagonal, this.couplings) = (diagonal, couplings);

    public double[] Diagonal { get; }

    /// <summary>The unit of the hierarchy for these values.</summary>
    public double Unit { get; private init; }

    /// <summary>What is compared of a matrix.</summary>
    [MethodImpl(Simd.Hot)]
    public static Drift Of<T>(Csr<T> a, double[] diagonal, double unit = 1) where T : INumber<T>
    {
        // Each row's couplings to its nearer and to its further neighbours, which tells a change of direction.
        var couplings = new double[2 * Math.Min(a.Rows, RowsSampled)];
        for (int s = 0; s < couplings.Length / 2; s++)
        {
            int i = (int)((s + 0.5 + 0.49 * Probe.Entry(s)) * a.Rows / (couplings.Length / 2));
            for (int k = a.Starts[i], first = k, last = a.Starts[i + 1]; k < last; k++)
            {
                bool isOuter = 2 * Math.Min(k - first, last - 1 - k) < (last - first) / 2;
                if (a.Indices[k] != i) couplings[2 * s + (isOuter ? 0 : 1)] += Math.Abs(Real.ToDouble(a.Values[k]));
            }
        }

        return new(diagonal, couplings) { Unit = unit };
    }

    /// <summary>The factor by which the diagonal has grown, or null if the values have drifted too far apart.</summary>
    public double? Growth(Drift later)
    {
        var (low, high) = Ratios(Diagonal, later.Diagonal);
        var (lowest, highest) = Ratios(couplings, later.couplings);
        return Math.Max(high, highest) <= Widest * Math.Min(low, lowest) && high is > 1e-30 and < 1e30 ? high : null;
    }

    private static (double Low, double High) Ratios(double[] before, double[] after) => Blocks.Fold(
        before.Length,
        [MethodImpl(Simd.Hot)] (start, end) =>
        {
            var (low, high) = (double.MaxValue, 0.0);
            for (int i = start; i < end; i++)
            {
                // Zero over zero is NaN, which changes neither.
                double ratio = after[i] / before[i];
                if (ratio < low) low = ratio;
                if (ratio > high) high = ratio;
            }

            return (Low: low, High: high);
        },
        (left, right) => (Math.Min(left.Low, right.Low), Math.Max(left.High, right.High)));
}
