using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>A smaller graph of the same shape, made by contracting heavy edges.</summary>
/// <param name="Graph">The coarse graph.</param>
/// <param name="EdgeWeights">For each of its arcs, how many of the finest graph's it stands for. Null if all are 1.</param>
/// <param name="CoarseOf">The coarse vertex of each fine one.</param>
internal sealed record GraphCoarsening(Graph Graph, int[]? EdgeWeights, int[] CoarseOf)
{
    // Groups of four need half the levels that a matching does, and give separators that are as good.
    private const int GroupSize = 4;

    // A graph that shrinks by less is mostly a star, or has few edges.
    private const double LeastShrinking = 0.8;

    /// <summary>
    /// Ever coarser graphs, down to about this many vertices. The first is the graph itself, with no map to it.
    /// </summary>
    public static List<GraphCoarsening> Levels(Graph graph, int coarsest, CancellationToken cancellation)
    {
        List<GraphCoarsening> levels = [new(graph, null, [])];
        int heaviest = (int)(4L * graph.Weights.Sum() / coarsest);
        for (var fine = levels[0]; fine.Graph.Size > coarsest; levels.Add(fine))
        {
            cancellation.ThrowIfCancellationRequested();
            int n = fine.Graph.Size;
            var (coarseOf, members, firstMembers) = (new int[n], new int[n], new int[n + 1]);
            int size = Group(fine.Graph, fine.EdgeWeights, heaviest, coarseOf, members, firstMembers);
            if (size > LeastShrinking * n) break;
            fine = Contract(fine.Graph, fine.EdgeWeights, size, coarseOf, members, firstMembers);
        }

        return levels;
    }

    // A group grows by the free vertex that is most heavily tied to it, which keeps it compact.
    [MethodImpl(Simd.Hot)]
    private static int Group(Graph fine, int[]? edgeWeights, int heaviest, int[] coarseOf, int[] members, int[] firstMembers)
    {
        var (starts, neighbours, weights) = (fine.Starts, fine.Neighbours, fine.Weights);
        var (ties, candidates) = (new int[fine.Size], new int[fine.Size + 1]);
        int size = 0, placed = 0;
        Array.Fill(coarseOf, -1);
        for (int seed = 0; seed < fine.Size; seed++)
        {
            if (coarseOf[seed] >= 0) continue;
            int count = 0, weight = 0;
            for (int v = seed, taken = 1; v >= 0; taken++)
            {
                (coarseOf[v], members[placed++], weight, ties[v]) = (size, v, weight + weights[v], 0);
                if (taken == GroupSize) break;
                for (int k = starts[v], end = starts[v + 1]; k < end; k++)
                {
                    int u = neighbours[k];
                    if (coarseOf[u] >= 0) continue;
                    candidates[count] = u;
                    count += ties[u] == 0 ? 1 : 0;
                    ties[u] += edgeWeights is null ? 1 : edgeWeights[k];
                }

                v = -1;
                for (int c = 0, best = 0; c < count; c++)
                {
                    int u = candidates[c];
                    if (ties[u] > best && weight + weights[u] <= heaviest) (v, best) = (u, ties[u]);
                }
            }

            foreach (int u in candidates.AsSpan(0, count)) ties[u] = 0;
            firstMembers[++size] = placed;
        }

        return size;
    }

    [MethodImpl(Simd.Hot)]
    private static GraphCoarsening Contract(
        Graph fine, int[]? edgeWeights, int size, int[] coarseOf, int[] members, int[] firstMembers)
    {
        var (starts, neighbours) = (fine.Starts, fine.Neighbours);
        var (newStarts, weights, ties) = (new int[size + 1], new int[size], new int[size]);
        var (newNeighbours, newEdgeWeights) = (Buffers.Uninitialized<int>(fine.Arcs + 1), Buffers.Uninitialized<int>(fine.Arcs));
        for (int c = 0, count = 0; c < size; newStarts[++c] = count)
        {
            ties[c] = 1;
            foreach (int v in members.AsSpan(firstMembers[c]..firstMembers[c + 1]))
            {
                weights[c] += fine.Weights[v];
                for (int k = starts[v], end = starts[v + 1]; k < end; k++)
                {
                    int u = newNeighbours[count] = coarseOf[neighbours[k]];
                    count += ties[u] == 0 ? 1 : 0;
                    ties[u] += edgeWeights is null ? 1 : edgeWeights[k];
                }
            }

            ties[c] = 0;
            for (int k = newStarts[c]; k < count; k++) (newEdgeWeights[k], ties[newNeighbours[k]]) = (ties[newNeighbours[k]], 0);
        }

        return new(new(size, newStarts, newNeighbours, weights), newEdgeWeights, coarseOf);
    }
}
