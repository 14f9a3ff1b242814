using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>The size of each row of an operator, all positive.</summary>
internal sealed class RowScales<T> where T : INumber<T>
{
    /// <summary>One product can cancel in a row by chance, and this many hardly ever do.</summary>
    private const int Probes = 3;

    /// <summary>Probed sizes are rough, so they count only where they differ by more than this.</summary>
    private const double LeastProbedSpread = 1e4;

    private T[]? roots;

    private RowScales(T[] sizes, InnerProduct<T> product, bool areRough)
    {
        double largest = product.MaxAbs(sizes);
        T least = Least(sizes);
        if (least <= T.Zero)
        {
            T ofEmptyRow = largest == 0 ? T.One : Scalar<T>.FromDouble(largest);
            least = Least(sizes = Array.ConvertAll(sizes, size => T.IsZero(size) ? ofEmptyRow : T.Abs(size)));
        }

        double spread = largest * product.Largest(sizes.Length == 0 ? 0 : 1 / Scalar<T>.ToDouble(least));
        (Sizes, Spread) = (sizes, spread > (areRough ? LeastProbedSpread : 1) ? spread : 1);
    }

    public T[] Sizes { get; }

    public T[] Roots => roots ??= Sizes.Length == 0 ? Sizes : RootsOf(Sizes);

    /// <summary>The largest size over the least, which bounds what scaling can do to a relative residual.</summary>
    public double Spread { get; }

    /// <summary>The diagonal of a definite matrix, the largest entries of any other, and an estimate for a function.</summary>
    public static RowScales<T> Of(LinearOperator<T> a, bool isDefinite)
    {
        var sizes = isDefinite ? a.KnownDiagonal : Projected<T>.Core(a) switch
        {
            SparseMat<T> sparse => Vec.Generate(a.Rows, i => Largest(sparse.Csr.ValuesOf(i))).Items,
            DenseMat<T> dense => Vec.Generate(a.Rows, i => Largest(dense.Row(i))).Items,
            _ => null,
        };
        return new(sizes ?? Probed(a), a.InnerProduct, areRough: sizes is null);
    }

    [MethodImpl(Simd.Hot)]
    private static T Largest(ReadOnlySpan<T> entries)
    {
        T largest = T.Zero;
        foreach (var entry in entries) largest = T.Max(largest, T.Abs(entry));
        return largest;
    }

    private static T Least(T[] sizes) =>
        sizes.Length == 0 ? T.One : Blocks.Fold(sizes.Length, (start, end) => Least(sizes, start, end), T.Min);

    [MethodImpl(Simd.Hot)]
    private static T Least(T[] sizes, int start, int end)
    {
        T least = sizes[start];
        for (int i = start; i < end; i++)
        {
            if (sizes[i] < least) least = sizes[i];
        }

        return least;
    }

    private static T[] RootsOf(T[] sizes)
    {
        var roots = Buffers.Uninitialized<T>(sizes.Length);
        Blocks.For(sizes.Length, [MethodImpl(Simd.Hot)] (start, end) =>
        {
            for (int i = start; i < end; i++) roots[i] = Scalar<T>.FromDouble(Scalar<T>.Sqrt(sizes[i]));
        });
        return roots;
    }

    // The largest |Av|ᵢ over a few fixed vectors of random entries.
    [MethodImpl(Simd.Hot)]
    private static T[] Probed(LinearOperator<T> a)
    {
        var (sizes, v, image) = (Vec.Zeros<T>(a.Rows).Items, new T[a.Rows], new T[a.Rows]);
        ulong seed = 1;
        for (int probe = 0; probe < Probes; probe++)
        {
            for (int i = 0; i < v.Length; i++)
            {
                seed = seed * 6364136223846793005 + 1442695040888963407;
                double uniform = (long)seed / (double)long.MaxValue;
                v[i] = Scalar<T>.FromDouble(uniform + Math.CopySign(0.5, uniform));
            }

            a.Multiply(v, image);
            for (int i = 0; i < v.Length; i++) sizes[i] = T.Max(sizes[i], T.Abs(image[i]));
        }

        return sizes;
    }
}
