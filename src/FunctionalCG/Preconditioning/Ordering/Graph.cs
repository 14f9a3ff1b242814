using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>An undirected graph without loops. A vertex's weight is the number of unknowns that it stands for.</summary>
internal sealed class Graph(int size, int[] starts, int[] neighbours, int[] weights)
{
    public int Size => size;

    public int[] Starts => starts;

    public int[] Neighbours => neighbours;

    public int[] Weights => weights;

    /// <summary>The length of all lists of neighbours together, which is twice the number of edges.</summary>
    public int Arcs => starts[size];

    public ReadOnlySpan<int> this[int vertex]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => neighbours.AsSpan(starts[vertex], starts[vertex + 1] - starts[vertex]);
    }

    /// <summary>
    /// The graph on some vertices, numbered as they are listed, and after them on their other neighbours: the halo.
    /// </summary>
    /// <param name="interior">The vertices.</param>
    /// <param name="local">Work space with a zero for each vertex, which is left so. Vertices marked −1 are left out.</param>
    /// <param name="lists">Room for the neighbours, which is replaced if it is too small.</param>
    [MethodImpl(Simd.Hot)]
    public Graph WithHalo(ReadOnlySpan<int> interior, int[] local, ref int[] lists)
    {
        var halo = new List<int>();
        int room = 1, count = 0, inner = interior.Length;
        for (int i = 0; i < inner; i++) (local[interior[i]], room) = (i + 1, room + this[interior[i]].Length);

        if (lists.Length < 2 * room) lists = Buffers.Uninitialized<int>(2 * room);
        var (newStarts, newWeights) = (new int[inner + 1], new int[inner]);
        for (int i = 0; i < inner; newStarts[++i] = count)
        {
            newWeights[i] = weights[interior[i]];
            foreach (int u in this[interior[i]])
            {
                if (local[u] == 0)
                {
                    halo.Add(u);
                    local[u] = inner + halo.Count;
                }

                if (local[u] > 0) lists[count++] = local[u] - 1;
            }
        }

        Array.Resize(ref newStarts, inner + halo.Count + 1);
        Array.Resize(ref newWeights, inner + halo.Count);
        for (int h = 0; h < halo.Count; newStarts[inner + ++h] = count)
        {
            (newWeights[inner + h], local[halo[h]]) = (weights[halo[h]], 0);
            foreach (int u in this[halo[h]])
            {
                if (local[u] > 0 && local[u] <= inner) lists[count++] = local[u] - 1;
            }
        }

        foreach (int v in interior) local[v] = 0;
        return new(newWeights.Length, newStarts, lists, newWeights);
    }
}
