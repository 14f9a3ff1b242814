using System.Numerics;
using System.Runtime.InteropServices;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// Complex vectors and matrices as real ones of twice the size (Day and Heroux, 2001). An entry a + ib of a vector becomes a and
/// then b, and one of a matrix becomes the block [a −b; b a]. Products carry over, uᵀv is the real part of uᴴv, and a Hermitian
/// matrix becomes a symmetric one with the same eigenvalues.
/// </summary>
public static class EquivalentReal
{
    /// <summary>The real vector of a complex one.</summary>
    public static Vec<double> Of(IEnumerable<Complex> vector)
    {
        ArgumentNullException.ThrowIfNull(vector);
        return Vec.Of<double>(MemoryMarshal.Cast<Complex, double>((vector as Complex[] ?? [.. vector]).AsSpan()));
    }

    /// <summary>The real vector of real + i·imaginary, for any scalar.</summary>
    /// <exception cref="ArgumentException">The lengths differ.</exception>
    public static Vec<T> Of<T>(Vec<T> real, Vec<T> imaginary) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(real);
        ArgumentNullException.ThrowIfNull(imaginary);
        return real.Length == imaginary.Length
            ? Vec.Generate(2 * real.Length, i => (i % 2 == 0 ? real : imaginary)[i / 2])
            : throw new ArgumentException(
                $"The real part has {real.Length} entries, but the imaginary part has {imaginary.Length}.", nameof(imaginary));
    }

    /// <summary>The real matrix of real + i·imaginary, for any scalar.</summary>
    /// <exception cref="ArgumentException">The shapes differ, or the result would have too many entries for an array.</exception>
    public static SparseMat<T> Of<T>(SparseMat<T> real, SparseMat<T> imaginary) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(real);
        ArgumentNullException.ThrowIfNull(imaginary);
        if ((real.Rows, real.Columns) != (imaginary.Rows, imaginary.Columns))
        {
            throw new ArgumentException(
                $"The real part is {real.Rows} × {real.Columns}, "
                    + $"but the imaginary part is {imaginary.Rows} × {imaginary.Columns}.",
                nameof(imaginary));
        }

        // Whole blocks, zeros included, let the kernels and the orderings treat each pair of rows as one.
        Csr<T> a = SparseSum.Of(real.Csr, T.Zero, imaginary.Csr), b = SparseSum.Of(imaginary.Csr, T.Zero, real.Csr);
        if (4L * a.NonZeros > Array.MaxLength)
            throw new ArgumentException(
                Invariant($"A complex matrix may have {Array.MaxLength / 4:N0} entries at most."), nameof(real));
        var (starts, indices, values) =
            (new int[2 * a.Rows + 1], Buffers.Uninitialized<int>(4 * a.NonZeros), Buffers.Uninitialized<T>(4 * a.NonZeros));
        Blocks.For(a.Rows, (start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                int upper = 4 * a.Starts[i], lower = upper + 2 * (a.Starts[i + 1] - a.Starts[i]);
                (starts[2 * i + 1], starts[2 * i + 2]) = (lower, 4 * a.Starts[i + 1]);
                for (int k = a.Starts[i]; k < a.Starts[i + 1]; k++, upper += 2, lower += 2)
                {
                    indices[upper] = indices[lower] = 2 * a.Indices[k];
                    indices[upper + 1] = indices[lower + 1] = 2 * a.Indices[k] + 1;
                    values[upper] = values[lower + 1] = a.Values[k];
                    (values[upper + 1], values[lower]) = (T.Zero - b.Values[k], b.Values[k]);
                }
            }
        }, 4 * a.Cost);
        return SparseMat<T>.AdoptClean(new(2 * a.Rows, 2 * a.Columns, starts, indices, values));
    }

    /// <summary>The real operator of a complex linear function, for a matrix or a preconditioner that has no entries.</summary>
    /// <param name="size">The number of complex unknowns.</param>
    /// <param name="apply">Gives the product with a vector.</param>
    public static LinearOperator<double> Of(int size, Func<Complex[], Complex[]> apply)
    {
        ArgumentNullException.ThrowIfNull(apply);
        return LinearOperator.Of<double>(checked(2 * size), v => Of(apply(ToComplex(v))));
    }

    /// <summary>The complex vector that a real one stands for, such as a state's X.</summary>
    /// <exception cref="ArgumentException">Its length is odd.</exception>
    public static Complex[] ToComplex(Vec<double> vector)
    {
        ArgumentNullException.ThrowIfNull(vector);
        return vector.Length % 2 == 0
            ? MemoryMarshal.Cast<double, Complex>(vector.Items.AsSpan()).ToArray()
            : throw new ArgumentException($"A vector of {vector.Length} entries is not made of pairs.", nameof(vector));
    }
}
