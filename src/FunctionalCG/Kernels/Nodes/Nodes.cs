using System.Runtime.CompilerServices;

namespace FunctionalCG.Kernels;

/// <summary>How a matrix's unknowns belong to the nodes of a mesh. A node may lack some, where they were prescribed.</summary>
/// <param name="Size">The number of unknowns of a whole node.</param>
/// <param name="Count">The number of nodes.</param>
/// <param name="Rows">For each node and each of its components in turn, the matrix's row, or −1.</param>
internal sealed record Nodes(int Size, int Count, int[] Rows)
{
    /// <summary>Whole nodes whose unknowns are adjacent.</summary>
    public static Nodes Adjacent(int size, int count) => new(size, count, Generate(size * count, size, 1, size));

    /// <summary>Whole nodes whose unknowns are numbered component by component.</summary>
    public static Nodes ByComponent(int size, int count) => new(size, count, Generate(size * count, 1, count, size));

    public bool AreLike(Nodes other) => Size == other.Size && Rows.AsSpan().SequenceEqual(other.Rows);

    /// <summary>Which component each of the matrix's rows is.</summary>
    [MethodImpl(Simd.Hot)]
    public byte[] Components(int rows)
    {
        var component = Buffers.Uninitialized<byte>(rows);
        for (int first = 0; first < Rows.Length; first += Size)
        {
            for (int c = 0; c < Size; c++)
            {
                if (Rows[first + c] is >= 0 and int row) component[row] = (byte)c;
            }
        }

        return component;
    }

    [MethodImpl(Simd.Hot)]
    private static int[] Generate(int length, int perNode, int perComponent, int size)
    {
        var rows = Buffers.Uninitialized<int>(length);
        for (int node = 0, k = 0; k < length; node++)
        {
            for (int c = 0; c < size; c++) rows[k++] = node * perNode + c * perComponent;
        }

        return rows;
    }
}
