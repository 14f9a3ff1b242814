using System.Numerics;
using System.Runtime.CompilerServices;

namespace FunctionalCG.Kernels;

/// <summary>What some rows of a large square matrix say about its pattern.</summary>
/// <param name="IsStencil">Whether their entries lie on a few diagonals.</param>
/// <param name="IsScattered">Whether many of their entries are so far from the diagonal that a product misses the cache.</param>
/// <param name="HasHubs">
/// Whether they are coupled to rows far longer than most, which no order keeps near their neighbours.
/// </param>
internal readonly record struct RowSample(bool IsStencil, bool IsScattered, bool HasHubs)
{
    private const int RowsSampled = 256, EntriesOfOneRow = 128;

    // Twice this many doubles fill a second-level cache.
    private const int Far = 32_768;

    [MethodImpl(Simd.Hot)]
    public static RowSample Of<T>(Csr<T> a) where T : INumber<T>
    {
        var (offsets, entries, far, hubs) = (new HashSet<int>(), 0, 0, 0);
        for (int s = 0; s < RowsSampled; s++)
        {
            int i = (int)((s + 0.618 * s % 1) * a.Rows / RowsSampled);
            foreach (int j in a.Indices.AsSpan(a.Starts[i], Math.Min(a.Starts[i + 1] - a.Starts[i], EntriesOfOneRow)))
            {
                if (offsets.Count <= DiagonalLayout<T>.MostDiagonals) offsets.Add(j - i);
                (entries, far) = (entries + 1, far + (Math.Abs(j - i) > Far ? 1 : 0));
                if (a.Starts[j + 1] - a.Starts[j] > 20 * a.Cost) hubs++;
            }
        }

        bool isStencil = offsets.Count <= DiagonalLayout<T>.MostDiagonals;
        return new(isStencil, !isStencil && far > 0.2 * entries, hubs > 0.01 * entries);
    }
}
