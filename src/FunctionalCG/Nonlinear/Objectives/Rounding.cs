using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>What rounding hides: the changes in x and in f that mean nothing. All of it scales with their units.</summary>
internal static class Rounding
{
    /// <summary>How many ever wider spacings <see cref="Measure"/> knows.</summary>
    public const int Levels = 3;

    private const double Epsilon = 1.0 / (1L << 52);

    /// <summary>The noise that a search allows for before any has been measured.</summary>
    public static double Assumed(double value) => 1e-12 * Math.Abs(value);

    /// <summary>Whether a step of <paramref name="t"/>·d changes only the last bits of x.</summary>
    public static bool Hides(double[] x, double t, double[] d, double[] extent)
    {
        for (int i = 0; i < x.Length; i++)
        {
            if (!(Math.Abs(t * d[i]) <= Resolution(x[i], extent[i]))) return false;
        }

        return true;
    }

    /// <summary>
    /// The noise in f near a point. At level 0 it is what the last bits of x do to f. A function that rounds more coarsely
    /// shows that only at the wider spacings of the other levels, as what a parabola does not explain.
    /// </summary>
    public static double Measure(Evaluator f, Point point, Vec<double> extent, int level)
    {
        var (shifted, unused) = (f.Storage.Take(point.Size), f.Storage.Take(point.Size));
        var (x, sizes, trial) = (point.X.Items, extent.Items, shifted.Items);
        double spacing = level == 1 ? 1e-11 : 1e-7;
        var changes = new double[level == 0 ? 4 : 7];
        for (int k = 1; k < changes.Length; k++)
        {
            Blocks.For(x.Length, [MethodImpl(Simd.Hot)] (start, end) =>
            {
                for (int i = start; i < end; i++)
                {
                    trial[i] = x[i] + (level == 0
                        ? Jitter(i, k) * Resolution(x[i], sizes[i])
                        : Jitter(i, 0) * k * spacing * Math.Max(Math.Abs(x[i]), Math.Min(Math.Abs(sizes[i]), 1)));
                }
            });
            changes[k] = f.Value(trial, unused.Items) - point.Value;
        }

        f.Storage.Release(shifted);
        f.Storage.Release(unused);
        for (int order = 0; level > 0 && order < 4; order++) changes = [.. changes.Skip(1).Zip(changes, (a, b) => (a - b) / 1.5)];
        return changes.Where(double.IsFinite).Select(Math.Abs).Append(Epsilon * Math.Abs(point.Value)).Max();
    }

    /// <summary>A fixed pseudo-random number between ½ and 1 in size, of either sign.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Jitter(int index, int draw)
    {
        ulong bits = ((ulong)index << 16 | (uint)draw) * 0x9E3779B97F4A7C15 + 0x632BE59BD9B4E019;
        bits = (bits ^ bits >> 32) * 0xD6E8FEB86659FD93;
        bits = (bits ^ bits >> 32) * 0xD6E8FEB86659FD93;
        return BitConverter.UInt64BitsToDouble(bits & 0x800FFFFFFFFFFFFF | 0x3FE0000000000000);
    }

    // A variable on its way to zero has no last bits, so it has arrived when it is nothing beside what it has been. The cap
    // at 1 can only make that stricter: it keeps a wild start from hiding a small answer.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Resolution(double x, double extent)
    {
        double nothing = Epsilon * Math.Min(Math.Abs(extent), 1);
        return Math.Abs(x) <= nothing ? 2 * nothing : 2 * Epsilon * Math.Abs(x);
    }
}
