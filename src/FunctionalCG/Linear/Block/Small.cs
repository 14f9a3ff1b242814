using System.Numerics;

namespace FunctionalCG;

/// <summary>The arithmetic of a block method's coefficients: matrices with a row or a column for each right-hand side.</summary>
internal static class Small
{
    public static T[,] Of<T>(int rows, int columns, Func<int, int, T> entry)
    {
        var result = new T[rows, columns];
        for (int i = 0; i < rows; i++)
        {
            for (int j = 0; j < columns; j++) result[i, j] = entry(i, j);
        }

        return result;
    }

    public static T[,] Identity<T>(int size) where T : INumber<T> => Of(size, size, (i, j) => i == j ? T.One : T.Zero);

    public static T[,] Transpose<T>(this T[,] a) => Of(a.GetLength(1), a.GetLength(0), (i, j) => a[j, i]);

    public static T[,] Times<T>(this T[,] a, T[,] b) where T : INumber<T> => Of(a.GetLength(0), b.GetLength(1), (i, j) =>
    {
        T sum = T.Zero;
        for (int k = 0; k < b.GetLength(0); k++) sum += a[i, k] * b[k, j];
        return sum;
    });

    public static bool IsFinite<T>(this T[,] a) where T : INumber<T> => a.Cast<T>().All(T.IsFinite);

    /// <summary>factor·a, row by row, with zeros that fill each row up to a multivector's width.</summary>
    public static T[] Padded<T>(this T[,] a, int width, T factor) where T : INumber<T>
    {
        var result = new T[a.GetLength(0) * width];
        for (int i = 0; i < a.GetLength(0); i++)
        {
            for (int j = 0; j < a.GetLength(1); j++) result[i * width + j] = factor * a[i, j];
        }

        return result;
    }
}

/// <summary>
/// G = LDLᵀ for a Gram matrix. A pivot that is at most a given share of its diagonal entry is weak: its vector nearly depends on
/// the earlier ones, and is not used to eliminate the later ones.
/// </summary>
internal sealed class GramFactor<T> where T : INumber<T>
{
    private readonly int size;

    public GramFactor(T[,] gram, double weakShare)
    {
        size = gram.GetLength(0);
        (Lower, Pivots, IsWeak) = (Small.Identity<T>(size), new T[size], new bool[size]);
        var rest = (T[,])gram.Clone();
        for (int j = 0; j < size; j++)
        {
            Pivots[j] = rest[j, j];
            IsWeak[j] = !(Pivots[j] > Scalar<T>.FromDouble(weakShare) * T.Abs(gram[j, j]));
            for (int i = j + 1; i < size && !IsWeak[j]; i++)
            {
                Lower[i, j] = rest[i, j] / Pivots[j];
                for (int k = j + 1; k <= i; k++) rest[i, k] -= Lower[i, j] * rest[k, j];
            }
        }
    }

    public T[,] Lower { get; }

    public T[] Pivots { get; }

    public bool[] IsWeak { get; }

    public bool IsSound => !IsWeak.Contains(true);

    /// <summary>L⁻¹b.</summary>
    public T[,] Forward(T[,] b)
    {
        var x = (T[,])b.Clone();
        for (int j = 0; j < b.GetLength(1); j++)
        {
            for (int i = 0; i < size; i++)
            {
                for (int k = 0; k < i; k++) x[i, j] -= Lower[i, k] * x[k, j];
            }
        }

        return x;
    }

    /// <summary>G⁻¹b, if no pivot is weak.</summary>
    public T[,] Solve(T[,] b)
    {
        var x = Forward(b);
        for (int j = 0; j < b.GetLength(1); j++)
        {
            for (int i = size - 1; i >= 0; i--)
            {
                x[i, j] /= Pivots[i];
                for (int k = i + 1; k < size; k++) x[i, j] -= Lower[k, i] * x[k, j];
            }
        }

        return x;
    }
}
