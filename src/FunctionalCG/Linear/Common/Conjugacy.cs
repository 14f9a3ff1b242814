using System.Numerics;

namespace FunctionalCG;

/// <summary>Tests whether vectors are Q-conjugate.</summary>
public static class Conjugacy
{
    /// <summary>The pair of directions that is furthest from conjugate, or null if there are fewer than two.</summary>
    /// <exception cref="ArgumentException">Q is not symmetric, or a direction is not finite or of another length.</exception>
    public static ConjugatePair<T>? WorstPair<T>(LinearOperator<T> q, IEnumerable<Vec<T>> directions) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(q);
        ArgumentNullException.ThrowIfNull(directions);
        q.RequireSymmetric("Q", nameof(q));
        var seen = new List<(Vec<T> D, int Exponent, double Norm)>();
        ConjugatePair<T>? worst = null;
        foreach (var given in directions)
        {
            var direction = ConjugateDirections.Given(given, seen.Count, q.Rows, nameof(directions));
            int exponent = Residuals.ExponentToRemove(direction.Items, q.InnerProduct);
            var d = direction.TimesPowerOfTwo(-exponent);
            var qd = q * d;
            double norm = Scalar<T>.Sqrt(T.Abs(q.InnerProduct.Dot(d.Items, qd.Items)));
            foreach (var (i, earlier) in seen.Index())
            {
                T product = q.InnerProduct.Dot(earlier.D.Items, qd.Items);
                double cosine = T.IsZero(product)
                    ? 0
                    : Math.Max(Math.Abs(Scalar<T>.ToDouble(product)) / earlier.Norm / norm, double.Epsilon);
                if (worst is null || cosine > worst.Cosine || double.IsNaN(cosine))
                    worst = new(i, seen.Count, Scalar<T>.ScaleB(product, earlier.Exponent + exponent), cosine);
            }

            seen.Add((d, exponent, norm));
        }

        return worst;
    }
}

/// <summary>How far two directions are from conjugate.</summary>
/// <typeparam name="T"><see cref="double"/>, <see cref="float"/> or <see cref="Rational"/>.</typeparam>
public sealed record ConjugatePair<T> where T : INumber<T>
{
    internal ConjugatePair(int first, int second, T product, double cosine) =>
        (First, Second, Product, Cosine) = (first, second, product, cosine);

    /// <summary>The index of the earlier direction, from 0.</summary>
    public int First { get; }

    /// <summary>The index of the later one.</summary>
    public int Second { get; }

    /// <summary>dᵢᵀQdⱼ.</summary>
    public T Product { get; }

    /// <summary>|dᵢᵀQdⱼ| over the two Q-norms: 0 if the directions are conjugate, 1 if they are parallel.</summary>
    public double Cosine { get; }

    /// <summary>The indices, the product and the cosine, in brief.</summary>
    public override string ToString() =>
        Invariant($"directions {First} and {Second}: dᵀQd = {Scalar<T>.Brief(Product)}, cosine {Cosine:G3}");
}
