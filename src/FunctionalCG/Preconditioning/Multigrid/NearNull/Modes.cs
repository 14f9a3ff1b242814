using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>The vectors that a level's coarse space must hold, as the columns of a dense matrix B.</summary>
/// <param name="Values">B's rows, one for each row of each block, and then a zero.</param>
/// <param name="Count">The number of columns, a multiple of the blocks' size. Some may be zero.</param>
internal sealed record Modes(double[] Values, int Count)
{
    /// <summary>Writes B's row for one component of the node with this internal number. The row starts as zeros.</summary>
    public delegate void Row(int node, int component, Span<double> row);

    /// <summary>The finest level's modes. Components that a node lacks stay zero.</summary>
    public static Modes Generate(BlockPattern pattern, int vectors, Row write)
    {
        var (nodes, size) = (pattern.Nodes, pattern.BlockSize);
        int count = (vectors + size - 1) / size * size, rowsOfNode = pattern.BlocksPerNode * size;
        var values = Buffers.Zeroed<double>(checked(nodes.Count * rowsOfNode * count + 1));
        Blocks.For(nodes.Count, [MethodImpl(Simd.Hot)] (start, end) =>
        {
            for (int node = start; node < end; node++)
            {
                for (int c = 0, first = pattern.NodeAt(node) * nodes.Size; c < nodes.Size; c++)
                {
                    if (nodes.Rows[first + c] >= 0) write(node, c, values.AsSpan((node * rowsOfNode + c) * count, vectors));
                }
            }
        }, rowsOfNode * count);
        return new(values, count);
    }

    /// <summary>
    /// The translations and rotations. In the plane a node has u, v and perhaps θ; in space u, v, w and perhaps three angles.
    /// </summary>
    /// <param name="pattern">The nodes.</param>
    /// <param name="axes">2 or 3.</param>
    /// <param name="coordinate">A coordinate of the node with an internal number.</param>
    public static Modes RigidBody(BlockPattern pattern, int axes, Func<int, int, double> coordinate) =>
        Generate(pattern, axes == 2 ? 3 : 6, (node, c, row) => RigidRow(axes, coordinate, node, c, row));

    /// <summary>The row of those modes for one component of a node.</summary>
    [MethodImpl(Simd.Hot)]
    public static void RigidRow(int axes, Func<int, int, double> coordinate, int node, int c, Span<double> row)
    {
        row[c] = 1;
        if (c >= axes) return;
        if (axes == 2)
        {
            row[2] = c == 0 ? -coordinate(node, 1) : coordinate(node, 0);
            return;
        }

        // Component c of ω × x.
        int next = (c + 1) % 3, last = (c + 2) % 3;
        (row[3 + next], row[3 + last]) = (coordinate(node, last), -coordinate(node, next));
    }
}
