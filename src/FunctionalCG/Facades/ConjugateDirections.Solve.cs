using System.Numerics;

namespace FunctionalCG;

public static partial class ConjugateDirections
{
    /// <summary>Solves Ax = b from zero, along A-conjugate directions.</summary>
    /// <param name="a">The symmetric positive definite matrix or operator.</param>
    /// <param name="b">The right-hand side.</param>
    /// <param name="directions">By default, those that Gram-Schmidt makes of the unit vectors, at a cost of n³.</param>
    /// <param name="tolerance">
    /// The relative residual to reach: by default 1e-8 for double, 1e-4 for float and 0 for Rational.
    /// </param>
    public static LinearResult<T> Solve<T>(
        LinearOperator<T> a, Vec<T> b, IEnumerable<Vec<T>>? directions = null, double? tolerance = null)
        where T : INumber<T>
    {
        var system = LinearSystem.Of(a, b);
        if (directions is null)
        {
            // A direction that proves A indefinite is kept, so that the run ends on it and says so.
            var units = Enumerable.Range(0, b.Length).Select(k => Vec.Generate(b.Length, i => i == k ? T.One : T.Zero));
            directions = GramSchmidt.Iterate(a, units).Select(state => state.Direction).OfType<Vec<T>>();
        }

        return Iterate(system, directions).Until(Stop.ScaledResidual(tolerance ?? Scalar<T>.DefaultTolerance)).Run();
    }
}
