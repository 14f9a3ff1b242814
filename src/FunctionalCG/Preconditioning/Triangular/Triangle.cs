using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// A symmetric matrix in the order of a <see cref="Preconditioning.Schedule"/>: its diagonal, and what lies below.
/// </summary>
internal sealed class Triangle<T> where T : INumber<T>
{
    /// <param name="a">The matrix.</param>
    /// <param name="diagonal">Its diagonal, all positive.</param>
    public Triangle(Csr<T> a, T[] diagonal)
    {
        Schedule = new(a.Rows, a.Starts, a.Indices);
        (Diagonal, Below) = (Buffers.Uninitialized<T>(a.Rows), Side(a, Schedule, below: true));
        Blocks.For(a.Rows, [MethodImpl(Simd.Hot)] (start, end) =>
        {
            for (int p = start; p < end; p++) Diagonal[p] = diagonal[Schedule.Order[p]];
        });
    }

    public Schedule Schedule { get; }

    public T[] Diagonal { get; }

    /// <summary>The entries below the diagonal, with sorted rows.</summary>
    public Csr<T> Below { get; }

    /// <summary>
    /// The entries on one side of the diagonal of any square matrix, in a schedule's order and with sorted rows.
    /// </summary>
    public static Csr<T> Side(Csr<T> a, Schedule schedule, bool below)
    {
        var (order, position, starts) = (schedule.Order, schedule.Position, Buffers.Zeroed<int>(a.Rows + 1));
        int sign = below ? 1 : -1;
        Blocks.For(a.Rows, [MethodImpl(Simd.Hot)] (start, end) =>
        {
            for (int p = start; p < end; p++)
            {
                int count = 0;
                foreach (int j in a.Indices.AsSpan(a.Starts[order[p]]..a.Starts[order[p] + 1]))
                    count += sign * (p - position[j]) > 0 ? 1 : 0;
                starts[p + 1] = count;
            }
        }, a.Cost);

        Csr.Accumulate(starts);
        var side =
            new Csr<T>(a.Rows, a.Rows, starts, Buffers.Uninitialized<int>(starts[^1]), Buffers.Uninitialized<T>(starts[^1]));
        Blocks.For(a.Rows, (start, end) => Fill(a, schedule, sign, side, start, end), a.Cost);
        return side;
    }

    [MethodImpl(Simd.Hot)]
    private static void Fill(Csr<T> a, Schedule schedule, int sign, Csr<T> side, int start, int end)
    {
        var (order, position, indices, values) = (schedule.Order, schedule.Position, side.Indices, side.Values);
        for (int p = start; p < end; p++)
        {
            int first = side.Starts[p], next = first;
            bool sorted = true;
            for (int k = a.Starts[order[p]], last = a.Starts[order[p] + 1]; k < last; k++)
            {
                int column = position[a.Indices[k]];
                if (sign * (p - column) <= 0) continue;
                sorted &= next == first || indices[next - 1] < column;
                (indices[next], values[next++]) = (column, a.Values[k]);
            }

            if (!sorted) Array.Sort(indices, values, first, next - first);
        }
    }
}
