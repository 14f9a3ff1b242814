using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// What least squares must know about A: read from a matrix, or learnt from a function's products with fixed noise.
/// </summary>
internal static class Probes
{
    private const int Count = 8;

    /// <summary>
    /// The transpose. A function's must pass the test uᵀ(Av) = (Aᵀu)ᵀv, for a wrong one converges to a wrong answer.
    /// </summary>
    public static LinearOperator<T> RequireTranspose<T>(LinearOperator<T> a) where T : INumber<T>
    {
        if (a is SparseMat<T> sparse && TallTranspose<T>.TryBuild(sparse) is { } tall) return tall;
        if (a is DenseMat<T> dense) return new DenseTranspose<T>(dense);
        LinearOperator<T> transpose;
        try
        {
            transpose = a.Transpose();
        }
        catch (InvalidOperationException error)
        {
            throw new ArgumentException(error.Message, nameof(a), error);
        }

        if (a is SparseMat<T>) return transpose;
        var random = NewStream();
        var (u, v) = (Noise<T>(a.Rows, random), Noise<T>(a.Columns, random));
        var (av, atu) = (a * v, transpose * u);
        double gap = Math.Abs(Scalar<T>.ToDouble(u.Dot(av) - atu.Dot(v)));
        return gap > Math.Pow(Scalar<T>.Epsilon, 0.4) * (av.Norm() + atu.Norm())
            ? throw new ArgumentException(
                "The operator's two functions are not each other's transposes: uᵀ(Av) ≠ (Aᵀu)ᵀv.", nameof(a))
            : transpose;
    }

    /// <summary>About the size of the largest entry.</summary>
    public static double Magnitude<T>(LinearOperator<T> transpose) where T : INumber<T> => transpose.Magnitude > 0
        ? transpose.Magnitude
        : Scalar<T>.ToDouble(Blas.MaxAbs((transpose * Noise<T>(transpose.Columns, NewStream())).Items));

    /// <summary>The squared norm of each column of A·2^−exponent. For a function it is the mean of (Aᵀu)² over noise u.</summary>
    public static T[] ColumnSquares<T>(LinearOperator<T> transpose, int exponent) where T : INumber<T>
    {
        var squares = new T[transpose.Rows];
        if (transpose is TallTranspose<T> tall)
        {
            tall.ColumnSquares(Scalar<T>.ScaleB(T.One, -exponent), squares);
            return squares;
        }

        if (transpose is DenseTranspose<T> dense)
        {
            dense.ColumnSquares(Scalar<T>.ScaleB(T.One, -exponent), squares);
            return squares;
        }

        if (transpose is SparseMat<T> columns)
        {
            var (starts, values) = (columns.RowStarts, new Vec<T>(columns.Values).TimesPowerOfTwo(-exponent).Items);
            Blocks.For(squares.Length, [MethodImpl(Simd.Hot)] (start, end) =>
            {
                for (int j = start; j < end; j++) squares[j] = Simd.Dot(values, values, starts[j], starts[j + 1]);
            }, columns.Csr.Cost);
            return squares;
        }

        Array.Fill(squares, T.Zero);
        var random = NewStream();
        for (int probe = 0; probe < Count; probe++)
        {
            var sample = (transpose * Noise<T>(transpose.Columns, random)).TimesPowerOfTwo(-exponent).Items;
            for (int j = 0; j < squares.Length; j++) squares[j] += sample[j] * sample[j] / T.CreateTruncating(Count);
        }

        return squares;
    }

    // Probes that must be independent share one stream: the streams of neighbouring seeds are correlated.
    public static Random NewStream() => new(0);

    /// <summary>Entries of mean 0 and variance close to 1, with few enough bits to be cheap as fractions.</summary>
    public static Vec<T> Noise<T>(int length, Random random) where T : INumber<T> =>
        Vec.Generate(length, _ => Scalar<T>.FromDouble(random.Next(-1773, 1774) / 1024.0));
}
