using System.Numerics;

namespace FunctionalCG;

/// <summary>Eigenvalues of a symmetric operator by the Lanczos process itself, which unlike CG needs no definiteness.</summary>
internal static class SymmetricSpectrum
{
    /// <summary>
    /// Up to this size every vector is kept and the basis stays orthogonal. Beyond it, copies of a value may appear.
    /// </summary>
    private const int MostRowsKept = 2_000;

    /// <summary>
    /// The Ritz values of at most this many steps, ascending. With a step for each row, they are the eigenvalues.
    /// </summary>
    public static Vec<double> Of<T>(LinearOperator<T> a, int mostSteps) where T : INumber<T>
    {
        if (a.InnerProduct != InnerProduct<T>.Local)
            throw new ArgumentException("The matrix is spread over processes: draw the spectrum of a result.", nameof(a));
        if ((a.Rows != a.Columns ? $"it is {a.Rows} × {a.Columns}" : a.FindAsymmetry()?.ToString()) is { } fault)
            throw new ArgumentException($"A spectrum needs a symmetric matrix, but {fault}.", nameof(a));

        var random = new Random(1);
        Vec<double> Noise() => Vec.Generate(a.Rows, _ => random.NextDouble() - 0.5);
        List<Vec<double>> basis = [];
        var (diagonal, beside) = (new double[Math.Min(a.Rows, mostSteps)], new double[Math.Min(a.Rows, mostSteps) + 1]);
        var next = Noise();
        for (int k = 0; k < diagonal.Length; k++)
        {
            if (a.Rows > MostRowsKept && basis.Count == 2) basis.RemoveAt(0);
            basis.Add(next / next.Norm());
            var product = (a * basis[^1].Map(Scalar<T>.FromDouble)).Map(Scalar<T>.ToDouble);
            product.RequireFinite(a.Rows, "A product of the operator", nameof(a));
            (diagonal[k], next) = (basis[^1].Dot(product), Orthogonal(product, basis));
            beside[k + 1] = next.Norm();

            // The basis spans an invariant subspace, as it does when eigenvalues repeat. The rest needs a new start.
            if (beside[k + 1] <= 1e-14 * product.Norm()) (beside[k + 1], next) = (0, Orthogonal(Noise(), basis));
        }

        double bound = 3 * diagonal.Concat(beside).Max(Math.Abs);
        var (d, e) = (Vec.Of(diagonal) / bound, Vec.Of(beside) / bound);
        return Vec.Generate(diagonal.Length, rank => bound == 0 ? 0 : bound * Bisect(d, e, rank));
    }

    // Twice is enough.
    private static Vec<double> Orthogonal(Vec<double> v, List<Vec<double>> basis) =>
        basis.Concat(basis).Aggregate(v, (rest, q) => rest - q.Dot(rest) * q);

    /// <summary>
    /// An eigenvalue of a tridiagonal matrix of norm at most 1. As many lie below x as T − xI has negative pivots.
    /// </summary>
    private static double Bisect(Vec<double> diagonal, Vec<double> beside, int rank)
    {
        var (low, high) = (-1.0, 1.0);
        for (int halving = 0; halving < 60; halving++)
        {
            var (x, pivot, below) = ((low + high) / 2, 1.0, 0);
            for (int k = 0; k < diagonal.Length; k++)
            {
                pivot = diagonal[k] - x - beside[k] * beside[k] / pivot;
                if (pivot == 0) pivot = double.Epsilon;
                if (pivot < 0) below++;
            }

            (low, high) = below > rank ? (low, x) : (x, high);
        }

        return low;
    }
}
