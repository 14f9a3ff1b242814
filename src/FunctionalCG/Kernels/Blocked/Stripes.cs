using System.Runtime.CompilerServices;

namespace FunctionalCG.Kernels;

/// <summary>
/// Cuts the rows of a banded matrix into stripes, and orders the even stripes before the odd ones. Only neighbouring stripes
/// are coupled, and no row to two others, so threads may sweep all stripes of one parity at once and write to the neighbours
/// of their rows. The cuts depend on the pattern alone, so no result depends on the number of threads.
/// </summary>
internal sealed class Stripes
{
    private const int MostStripes = 64;
    private const long WorkOfOneStripe = 30_000;

    private readonly int[] cuts;

    private Stripes(int[] cuts) => this.cuts = cuts;

    public int Count => cuts.Length - 1;

    public (int Start, int End) this[int stripe] => (cuts[stripe], cuts[stripe + 1]);

    /// <summary>The stripes of a pattern, which need not be symmetric.</summary>
    /// <param name="lowest">Each row's first column.</param>
    /// <param name="highest">Each row's last column. It is overwritten.</param>
    /// <param name="work">The number of entries in all rows.</param>
    /// <param name="multiple">How many rows of the matrix each row of the pattern stands for.</param>
    [MethodImpl(Simd.Hot)]
    public static Stripes For(int[] lowest, int[] highest, long work, int multiple = 1)
    {
        int rows = lowest.Length, shortest = (int)(rows / Math.Clamp(work / WorkOfOneStripe, 1, MostStripes)) + 1;
        for (int i = 0; i < rows; i++) highest[lowest[i]] = Math.Max(highest[lowest[i]], i);
        for (int i = 1; i < rows; i++) highest[i] = Math.Max(highest[i], highest[i - 1]);

        // No row before `cut` is coupled to a row from Beyond(cut) on.
        int Beyond(int cut) => cut == 0 ? 0 : Math.Max(cut, highest[cut - 1] + 1);
        var cuts = new List<int> { 0 };
        for (int cut = 0; cut < rows; cuts.Add(cut * multiple))
        {
            bool even = cuts.Count % 2 == 1;
            cut = Math.Min(rows, Math.Max(cut + shortest, even ? Beyond(Beyond(cut)) : Beyond(cut)));
        }

        return new([.. cuts]);
    }

    /// <summary>
    /// Whether <paramref name="column"/> is swept before <paramref name="row"/>, given its <see cref="Origin"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Precedes(int column, int row, int origin) => (uint)(column - origin) < (uint)(row - origin);

    /// <summary>
    /// A row's earlier neighbours lie between this row and itself, if one counts on from the last row to the first.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    public int Origin(int row)
    {
        int stripe = 0;
        for (int step = MostStripes; step > 0; step >>= 1)
        {
            if (stripe + step < cuts.Length && cuts[stripe + step] <= row) stripe += step;
        }

        return cuts[stripe + stripe % 2];
    }

    /// <summary>Calls <paramref name="sweep"/> with the start and end of each even stripe, and then of each odd one.</summary>
    public void Forward(Action<int, int> sweep)
    {
        Run(0, sweep);
        Run(1, sweep);
    }

    /// <summary>Calls <paramref name="sweep"/> with the start and end of each odd stripe, and then of each even one.</summary>
    public void Backward(Action<int, int> sweep)
    {
        Run(1, sweep);
        Run(0, sweep);
    }

    private void Run(int parity, Action<int, int> sweep) =>
        Team.Run((Count + 1 - parity) / 2, k => sweep(cuts[2 * k + parity], cuts[2 * k + parity + 1]));
}
