using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>The strongly connected components of a square matrix's graph, by Tarjan's search.</summary>
internal static class StrongComponents
{
    private const int Finished = int.MaxValue;

    /// <summary>The rows of each component, ascending.</summary>
    [MethodImpl(Simd.Hot)]
    public static List<int[]> Of(CoefficientMatrix matrix)
    {
        // A row's number is 0 until it is seen, and then its place in the list of open rows, from 1.
        var (numbers, open, components) = (new int[matrix.Rows], new List<int>(), new List<int[]>());

        // A stack of its own, since a chain of sectors can be far deeper than the call stack.
        var path = new Stack<(int Row, int Next, int Lowest)>();
        for (int root = 0; root < matrix.Rows; root++)
        {
            if (numbers[root] == 0) Open(root);
            while (path.TryPop(out var top))
            {
                var (row, next, lowest) = top;
                var (columns, values) = matrix.Row(row);
                for (; next < values.Length && (numbers[columns[next]] != 0 || values[next] == 0); next++)
                {
                    if (numbers[columns[next]] < lowest && values[next] != 0) lowest = numbers[columns[next]];
                }

                if (next < values.Length)
                {
                    path.Push((row, next, lowest));
                    Open(columns[next]);
                }
                else if (lowest < numbers[row])
                {
                    numbers[row] = lowest;
                }
                else
                {
                    int[] members = [.. open[(lowest - 1)..].Order()];
                    open.RemoveRange(lowest - 1, members.Length);
                    foreach (int member in members) numbers[member] = Finished;
                    components.Add(members);
                }
            }
        }

        return components;

        void Open(int row)
        {
            open.Add(row);
            path.Push((row, 0, numbers[row] = open.Count));
        }
    }
}
