using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>How good a least-squares x is, and the condition number behind that.</summary>
/// <param name="Unsolved">The relative error of x that more steps could remove.</param>
/// <param name="OfRounding">The relative error that comes from rounding the data.</param>
/// <param name="Condition">The condition number of the matrix that the steps worked with.</param>
internal sealed record FitAccuracy(double Unsolved, double OfRounding, double Condition)
{
    private const int Samples = 3;

    // Independent rounding errors partly cancel over many rows. Entries that repeat, or rows that dominate, limit how far.
    private const double MostCancellation = 8;

    public double Error => Math.Min(1, Unsolved + OfRounding);

    public static FitAccuracy Of<T>(LeastSquaresState<T> state, Progress truth) where T : INumber<T> =>
        state is LeastSquaresState<double> { Equations: FactoredEquations equations } factored
            ? OfFactor(equations.Restart(factored, factored.X, Storage<double>.Fresh), Scalar<double>.Epsilon)
            : OfSteps(state, truth);

    /// <summary>
    /// At a restarted state the direction is the error. To it is added what rounding each entry of A and b can do, which is
    /// δx = A⁺(δb − δA·x) + (AᵀA)⁻¹δAᵀr (Wedin, 1973), sampled with noise of that size.
    /// </summary>
    public static FitAccuracy OfFactor(LeastSquaresState<double> state, double epsilon)
    {
        var equations = (FactoredEquations)state.Equations;
        var (factor, norms, random) = (equations.Factor, equations.ColumnNorms, Probes.NewStream());
        double unsolved = Relative(state.D, state.XExponent), sum = 0;
        double rounding = epsilon / Math.Min(Math.Sqrt(Math.Max(state.Problem.A.Rows, 1)), MostCancellation);
        double ofTerms = Math.ScaleB(equations.ScaledNorm(state.X) + state.Problem.NormOfB, -state.RExponent);
        for (int sample = 0; sample < Samples; sample++)
        {
            var pull = Probes.Noise<double>(norms.Length, random).Items;
            Blas.Multiply(pull, norms, pull);
            var y = Math.ScaleB(state.ResidualNorm, -state.RExponent) * new Vec<double>(factor.MultiplyTransposed(pull));
            y += ofTerms * Probes.Noise<double>(y.Length, random);
            sum += Math.Pow(rounding * Relative(new(factor.Multiply(y.Items)), state.XExponent), 2);
        }

        bool isZero = state.GradientNorm == 0 && state.X.Norm() == 0;
        return new(unsolved, isZero ? 0 : Math.Sqrt(sum / Samples) + epsilon / 2, factor.Condition);

        double Relative(Vec<double> change, int exponent) => Math.Max(
            Ratio(Math.ScaleB(change.Norm(), exponent), state.X.Norm()),
            Ratio(equations.ScaledNorm(change, exponent), equations.ScaledNorm(state.X)));
    }

    /// <summary>
    /// From the Ritz values θ of AᵀA, which α and β hold: the error is at most ‖s‖/θ, and at most ‖r‖/√θ, for the smallest θ.
    /// The steps see only singular values that have a share in the gradient, so both numbers can be too small.
    /// </summary>
    private static FitAccuracy OfSteps<T>(LeastSquaresState<T> state, Progress truth) where T : INumber<T>
    {
        var steps = Array.FindAll(state.Coefficients?.After(0) ?? [], step => step.IsSound);
        var ritz = steps.Length == 0 ? [double.NaN, double.NaN] : Lanczos.Eigenvalues(steps, [0, steps.Length - 1]);
        double condition = Math.Sqrt(ritz[1] / ritz[0]), smallest = Math.Sqrt(ritz[0]);
        if (truth.NormalResidual == 0) return new(0, 0, condition);

        var (equations, isScaled) = (state.Equations, state.Problem.ScaleColumns);
        double gradient = isScaled ? equations.ScaledGradient(truth) : Math.ScaleB(truth.GradientNorm, -equations.Exponent);
        double size = isScaled ? equations.ScaledNorm(state.X) : Math.ScaleB(state.X.Norm(), equations.Exponent);
        double energy = Math.Min(gradient / smallest, T.IsZero(state.Problem.Damping) ? truth.ResidualNorm : double.MaxValue);

        // A column in small units hardly shows in θ, but does in its own entry of the gradient.
        double byColumns = Ratio(equations.ScaledGradient(truth), equations.ScaledNorm(state.X));
        return new(Math.Max(Ratio(energy / smallest, size), byColumns), Scalar<T>.Epsilon * condition, condition);
    }

    private static double Ratio(double part, double whole) => part == 0 ? 0 : part / whole;
}
