using System.Collections.Immutable;
using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>Null vectors of a symmetric matrix, and the projection that removes them.</summary>
internal sealed class NullSpace<T> : Projector<T> where T : INumber<T>
{
    /// <summary>A declared vector may miss by this share of a row's terms, so that entries of four digits pass.</summary>
    private const double Slack = 1e-3;

    private readonly InnerProduct<T> product;
    private readonly ImmutableArray<(T[] Vector, T Square)> orthogonal;

    // Constants on disjoint sets of unknowns, which may be too many to hold as vectors. A label of −1 is in no set.
    private readonly int[] labels, sizes;

    /// <summary>The space of the vectors that are constant on each labelled set, and zero elsewhere.</summary>
    public NullSpace(InnerProduct<T> product, int[] labels, int[] sizes) : this(product, labels, sizes, [])
    {
    }

    private NullSpace(InnerProduct<T> product, int[] labels, int[] sizes, ImmutableArray<(T[], T)> orthogonal) =>
        (this.product, this.labels, this.sizes, this.orthogonal) = (product, labels, sizes, orthogonal);

    public int Dimension => sizes.Length + orthogonal.Length;

    public bool IsOneConstant =>
        sizes.Length == 0 && orthogonal is [var (only, _)] && (only.Length == 0 || !only.AsSpan().ContainsAnyExcept(only[0]));

    public static NullSpace<T> Empty(LinearOperator<T> a) => new(a.InnerProduct, [], []);

    /// <summary>The span of a caller's vectors, or null if there are none.</summary>
    /// <exception cref="ArgumentException">The matrix does not take one of them to zero.</exception>
    public static NullSpace<T>? Declared(LinearOperator<T> a, IReadOnlyList<Vec<T>> nullSpace)
    {
        if (nullSpace.Count == 0) return null;
        var space = Empty(a);
        for (int k = 0; k < nullSpace.Count; k++)
        {
            var vector = ConjugateDirections.Given(nullSpace[k], k, a.Rows, nameof(nullSpace));
            if (Miss(a, vector) is > Slack and var miss)
            {
                throw new ArgumentException(
                    Invariant($"Vector {k + 1} (index {k}) is not in the null space: the matrix takes it to {miss:0.#e+0} ")
                        + "times its own terms, not to zero. Declare only what the boundary conditions leave free.",
                    nameof(nullSpace));
            }

            space = space.With(vector) ?? space;
        }

        return space;
    }

    /// <summary>The space with one more vector, or null if it has that already.</summary>
    public NullSpace<T>? With(Vec<T> vector)
    {
        var rest = vector.ToArray();
        if (Residuals.ExponentToRemove(rest, product) is not 0 and int exponent) Scalar<T>.ScaleB(rest, -exponent, rest);
        double before = product.Norm(rest);
        Remove(rest);
        return product.Norm(rest) > Math.Sqrt(Scalar<T>.Epsilon) * before
            ? new(product, labels, sizes, orthogonal.Add((rest, product.Dot(rest, rest))))
            : null;
    }

    /// <summary>The vectors that it holds, and the sum of the constants.</summary>
    public IEnumerable<Vec<T>> Members(int length) => orthogonal.Select(each => new Vec<T>(each.Vector))
        .Concat(sizes.Length == 0 ? [] : [Vec.Generate(length, i => labels[i] < 0 ? T.Zero : T.One)]);

    public override void Apply(T[] v) => RemoveOnce(v);

    /// <summary>
    /// Projects twice, so that what is left is free of the rounding of what went. Returns the norm of what went.
    /// </summary>
    public double Remove(T[] v)
    {
        double norm = RemoveOnce(v);
        RemoveOnce(v);
        return norm;
    }

    private double RemoveOnce(T[] v)
    {
        double norm = sizes.Length > 0 ? RemoveMeans(v) : 0;
        foreach (var (vector, square) in orthogonal)
        {
            T share = product.Dot(vector, v) / square;
            Blas.AddScaled(v, -share, vector, v);
            norm = double.Hypot(norm, Scalar<T>.ToDouble(share) * Scalar<T>.Sqrt(square));
        }

        return norm;
    }

    // The largest |Av|ᵢ / |aᵢᵢ|, over the largest |vᵢ|. Where the entries are not known, neither is this.
    private static double Miss(LinearOperator<T> a, Vec<T> vector)
    {
        if (a.KnownDiagonal is not { } diagonal) return 0;
        var image = a.Apply(vector).Items;
        T largest = a.Magnitude == 0 ? T.One : Scalar<T>.FromDouble(a.Magnitude);
        for (int i = 0; i < image.Length; i++) image[i] /= T.IsZero(diagonal[i]) ? largest : diagonal[i];
        return a.InnerProduct.MaxAbs(image) / a.InnerProduct.MaxAbs(vector.Items);
    }

    [MethodImpl(Simd.Hot)]
    private double RemoveMeans(T[] v)
    {
        var means = new T[sizes.Length];
        Array.Fill(means, T.Zero);
        for (int i = 0; i < v.Length; i++)
        {
            if (labels[i] >= 0) means[labels[i]] += v[i];
        }

        double norm = 0;
        for (int set = 0; set < means.Length; set++)
        {
            means[set] /= T.CreateTruncating(sizes[set]);
            norm = double.Hypot(norm, Scalar<T>.ToDouble(means[set]) * Math.Sqrt(sizes[set]));
        }

        for (int i = 0; i < v.Length; i++)
        {
            if (labels[i] >= 0) v[i] -= means[labels[i]];
        }

        return norm;
    }
}
