using System.Buffers;
using System.Numerics;

namespace FunctionalCG.Kernels;

/// <summary>UᵀV where that is symmetric, added up block by block and then in order, as <see cref="Blocks"/> adds.</summary>
internal sealed class Gram<T>(Multivector<T> u, Multivector<T> v) where T : INumber<T>
{
    private readonly int size = u.Width * u.Width, blocks = Blocks.Count(u.Rows);
    private readonly T[] parts = ArrayPool<T>.Shared.Rent(Blocks.Count(u.Rows) * u.Width * u.Width);

    /// <summary>Adds some rows of one block. Each block's rows must come in order.</summary>
    public void Add(int start, int end)
    {
        if (start == end) return;
        var part = parts.AsSpan(start / Blocks.Size * size, size);
        if (start % Blocks.Size == 0) part.Clear();
        MultivectorKernels<T>.Best.AddGram(u, v, part, start, end);
    }

    /// <summary>The matrix, once all rows have been added.</summary>
    /// <param name="total">Completes two sums that other processes have parts of.</param>
    public T[,] Finish(Func<Sums<T>, Sums<T>> total)
    {
        var sums = new T[size];
        for (int block = 0; block < blocks; block++) Simd.Subtract(sums, -T.One, parts.AsSpan(block * size, size));
        ArrayPool<T>.Shared.Return(parts);

        var gram = new T[u.Count, u.Count];
        for (int i = 0; i < u.Count; i++)
        {
            for (int j = i; j < u.Count; j += 2)
            {
                int next = Math.Min(j + 1, u.Count - 1);
                (gram[i, j], gram[i, next]) = total(new(sums[i * u.Width + j], sums[i * u.Width + next]));
                (gram[j, i], gram[next, i]) = (gram[i, j], gram[i, next]);
            }
        }

        return gram;
    }
}
