using System.Numerics;

namespace FunctionalCG;

/// <summary>
/// Conjugate gradients for a complex Hermitian positive definite A (Hestenes and Stiefel, 1952): α = rᴴz / dᴴAd and
/// β = (rᴴz)ₖ₊₁ / (rᴴz)ₖ. Both are real, so this is the step of <see cref="ConjugateGradient"/> on the
/// <see cref="EquivalentReal"/> system, iterate for iterate. <see cref="EquivalentReal.ToComplex"/> reads a state's vectors.
/// </summary>
public static partial class HermitianConjugateGradient
{
    /// <summary>State 0.</summary>
    /// <exception cref="ArgumentException">A is not Hermitian, or b has another length or is not finite.</exception>
    public static LinearState<double> Start(ComplexMat a, IEnumerable<Complex> b) =>
        ConjugateGradient.Start(ComplexSystem.Of(a, b));

    /// <summary>The next state. The given one is unchanged, and a state with an ending is its own successor.</summary>
    public static LinearState<double> Step(LinearState<double> state) => ConjugateGradient.Step(state);

    /// <summary>The lazy sequence of states, from state 0.</summary>
    /// <exception cref="ArgumentException">A is not Hermitian, or b has another length or is not finite.</exception>
    public static Iteration<LinearState<double>, LinearResult<double>> Iterate(ComplexMat a, IEnumerable<Complex> b) =>
        ConjugateGradient.Iterate(ComplexSystem.Of(a, b));
}
