using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// A symmetric matrix's graph with one vertex for each run of rows that share a pattern, as the unknowns of a node do
/// (Ashcraft, 1995). Vertex v stands for the rows from FirstRows[v] up to FirstRows[v + 1].
/// </summary>
internal sealed record CompressedGraph(Graph Graph, int[] FirstRows)
{
    private const int BlockRowsSampled = 256;

    // On a regular mesh, up to 90 of the 243 entries in a node's blocks cancel and may not be stored. Scalar stencils fill less.
    private const double LeastFillOfBlocks = 0.62;

    /// <param name="a">A square matrix with sorted rows.</param>
    /// <param name="isOwnTranspose">Whether that is known. A pattern that is not symmetric is made so.</param>
    public static CompressedGraph Of<T>(Csr<T> a, bool isOwnTranspose) where T : INumber<T>
    {
        // A stored zero needs no twin for the matrix to be its own transpose.
        bool isKnown = isOwnTranspose && !HasStoredZero(a);
        var (starts, indices) = isKnown || IsSymmetric(a.Rows, a.Starts, a.Indices)
            ? (a.Starts, a.Indices)
            : Union(a, a.Transpose());
        return Of(a.Rows, starts, indices);
    }

    [MethodImpl(Simd.Hot)]
    private static CompressedGraph Of(int n, int[] starts, int[] indices)
    {
        ReadOnlySpan<int> Row(int i) => indices.AsSpan(starts[i], starts[i + 1] - starts[i]);

        int block = BlockSize(n, starts, indices), size = 0, room = 1;
        var (firstRows, vertexOf, repeats) = (new int[n + 1], new int[n], new bool[n]);
        for (int i = 0; i < n; i++)
        {
            repeats[i] = i > 0 && Row(i).Length > 1 && Row(i).Length == Row(i - 1).Length && Row(i)[0] == Row(i - 1)[0]
                && Row(i).SequenceEqual(Row(i - 1));
            if (!repeats[i]) room += Row(i).Length;
            if (!repeats[i] && (block == 1 || i % block == 0)) firstRows[size++] = i;
            vertexOf[i] = size - 1;
        }

        firstRows[size] = n;
        var (newStarts, neighbours, weights, seenBy) =
            (new int[size + 1], Buffers.Uninitialized<int>(room), new int[size], new int[size]);
        for (int v = 0, count = 0; v < size; newStarts[++v] = count)
        {
            (weights[v], seenBy[v]) = (firstRows[v + 1] - firstRows[v], v + 1);
            for (int i = firstRows[v]; i < firstRows[v + 1]; i++)
            {
                if (repeats[i]) continue;
                foreach (int j in Row(i))
                {
                    int u = neighbours[count] = vertexOf[j];
                    count += seenBy[u] != v + 1 ? 1 : 0;
                    seenBy[u] = v + 1;
                }
            }
        }

        return new(new(size, newStarts, neighbours, weights), firstRows);
    }

    // The largest usual number of unknowns at a node for which a sample of the square blocks is nearly full.
    [MethodImpl(Simd.Hot)]
    private static int BlockSize(int n, int[] starts, int[] indices)
    {
        foreach (int block in (ReadOnlySpan<int>)[6, 3, 2])
        {
            if (n % block != 0 || n < BlockRowsSampled * block) continue;
            var seenBy = new int[n / block];
            long entries = 0, blocks = 0;
            for (int s = 0; s < BlockRowsSampled; s++)
            {
                int first = block * (int)((s + 0.5 + 0.49 * Probe.Entry(s)) * (n / block) / BlockRowsSampled);
                foreach (int j in indices.AsSpan(starts[first]..starts[first + block]))
                {
                    (entries, blocks) = (entries + 1, blocks + (seenBy[j / block] != s + 1 ? 1 : 0));
                    seenBy[j / block] = s + 1;
                }
            }

            if (entries >= LeastFillOfBlocks * blocks * block * block) return block;
        }

        return 1;
    }

    private static bool HasStoredZero<T>(Csr<T> a) where T : INumber<T> => Blocks.Fold(
        a.NonZeros,
        [MethodImpl(Simd.Hot)] (start, end) =>
        {
            foreach (T value in a.Values.AsSpan(start..end))
            {
                if (T.IsZero(value)) return true;
            }

            return false;
        },
        (left, right) => left || right);

    // Going down the rows meets the entries of each column in the order in which the row of that number lists them.
    [MethodImpl(Simd.Hot)]
    private static bool IsSymmetric(int n, int[] starts, int[] indices)
    {
        var next = starts[..n];
        for (int i = 0; i < n; i++)
        {
            foreach (int j in indices.AsSpan(starts[i]..starts[i + 1]))
            {
                if (next[j] == starts[j + 1] || indices[next[j]++] != i) return false;
            }
        }

        return true;
    }

    [MethodImpl(Simd.Hot)]
    private static (int[] Starts, int[] Indices) Union<T>(Csr<T> a, Csr<T> b) where T : INumber<T>
    {
        var (starts, indices) = (new int[a.Rows + 1], Buffers.Uninitialized<int>(checked(2 * a.NonZeros)));
        for (int i = 0, count = 0; i < a.Rows; starts[++i] = count)
        {
            for (int p = a.Starts[i], q = b.Starts[i]; p < a.Starts[i + 1] || q < b.Starts[i + 1];)
            {
                int left = p < a.Starts[i + 1] ? a.Indices[p] : int.MaxValue;
                int right = q < b.Starts[i + 1] ? b.Indices[q] : int.MaxValue;
                indices[count++] = Math.Min(left, right);
                (p, q) = (left <= right ? p + 1 : p, right <= left ? q + 1 : q);
            }
        }

        return (starts, indices);
    }
}
