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

    /// <summary>The graph on some of the vertices, numbered as they are listed.</summary>
    /// <param name="vertices">The vertices.</param>
    /// <param name="local">Work space with a zero for each vertex of this graph, which is left so.</param>
    [MethodImpl(Simd.Hot)]
    public Graph Induced(ReadOnlySpan<int> vertices, int[] local)
    {
        int room = 1, count = 0;
        var (newStarts, newWeights) = (new int[vertices.Length + 1], new int[vertices.Length]);
        for (int i = 0; i < vertices.Length; i++)
        {
            int v = vertices[i];
            (local[v], newWeights[i], room) = (i + 1, weights[v], room + starts[v + 1] - starts[v]);
        }

        var newNeighbours = Buffers.Uninitialized<int>(room);
        for (int i = 0; i < vertices.Length; newStarts[++i] = count)
        {
            foreach (int u in this[vertices[i]])
            {
                newNeighbours[count] = local[u] - 1;
                count += local[u] > 0 ? 1 : 0;
            }
        }

        foreach (int v in vertices) local[v] = 0;
        return new(vertices.Length, newStarts, newNeighbours, newWeights);
    }

    /// <summary>The vertices, and after them their other neighbours: the halo.</summary>
    /// <param name="vertices">The vertices.</param>
    /// <param name="marks">Work space with a zero for each vertex of this graph, which is left so.</param>
    [MethodImpl(Simd.Hot)]
    public int[] WithHalo(int[] vertices, int[] marks)
    {
        var all = new List<int>(vertices);
        foreach (int v in vertices) marks[v] = 1;
        foreach (int v in vertices)
        {
            foreach (int u in this[v])
            {
                if (marks[u] != 0) continue;
                marks[u] = 1;
                all.Add(u);
            }
        }

        foreach (int v in all) marks[v] = 0;
        return [.. all];
    }
}
