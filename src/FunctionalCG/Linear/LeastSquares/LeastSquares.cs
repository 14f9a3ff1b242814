using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// CGLS, the form of conjugate gradients that Hestenes and Stiefel (1952) gave for least squares. It minimises
/// ‖Ax − b‖² + λ²‖x‖² with one product by A and one by Aᵀ a step, and never forms AᵀA:
/// α = sᵀz / (‖Ad‖² + λ²‖d‖²), x ← x + αd, r ← r − αAd, s = Aᵀr − λ²x, β = (sᵀz)ₖ₊₁ / (sᵀz)ₖ, d ← z + βd.
/// Here z is s, or with column scaling s divided by the diagonal of AᵀA + λ²I. <c>Solve</c> takes z = R⁻¹R⁻ᵀs, where A = QR.
/// </summary>
public static partial class LeastSquares
{
    /// <summary>State 0.</summary>
    public static LeastSquaresState<T> Start<T>(LeastSquaresProblem<T> problem) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(problem);
        return new NormalEquations<T>(problem).Start(Storage<T>.Fresh);
    }

    /// <summary>The next state. The given one is unchanged, and a state with an ending is its own successor.</summary>
    public static LeastSquaresState<T> Step<T>(LeastSquaresState<T> state) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(state);
        return Step(state, Storage<T>.Fresh);
    }

    /// <summary>The lazy sequence of states, from state 0.</summary>
    public static Iteration<LeastSquaresState<T>, LeastSquaresResult<T>> Iterate<T>(LeastSquaresProblem<T> problem)
        where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(problem);
        return LeastSquaresRunner<T>.Sequence(storage => new NormalEquations<T>(problem).Start(storage));
    }

    /// <summary>The lazy sequence of states, from a kept state and with its direction intact.</summary>
    public static Iteration<LeastSquaresState<T>, LeastSquaresResult<T>> Iterate<T>(LeastSquaresState<T> state)
        where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(state);
        return LeastSquaresRunner<T>.Sequence(_ => state);
    }

    internal static LeastSquaresState<T> Step<T>(LeastSquaresState<T> s, Storage<T> storage) where T : INumber<T>
    {
        if (s.Ending is not null) return s;

        // q = Ad
        var (q, curvature) = s.Equations.Curvature(s.D, storage);
        if (!T.IsFinite(curvature)) return s with { Ending = NormalEquations<T>.NonFinite };
        if (T.IsZero(curvature)) return s with { Ending = NormalEquations<T>.LostInRounding };

        // x ← x + αd and r ← r − αq
        T alpha = s.Gamma / curvature;
        var (x, r, d) = (storage.Replace(s.X), storage.Replace(s.R), storage.Replace(s.D));
        Blas.AddScaled(s.X.Items, Scalar<T>.ScaleB(alpha, s.XExponent), s.D.Items, x.Items);
        T square = Blas.AddScaledAndSquare(s.R.Items, -alpha, q, r.Items);

        // s = Aᵀr − λ²x, which is orthogonal to the last direction unless rounding has taken over
        var gradient = s.Equations.Gradient(r.Items, s.RExponent, x, storage);
        bool isNoise = T.Abs(Blas.Dot(gradient.S, s.D.Items)) * T.CreateTruncating(2) > s.Gamma;

        // d ← z + βd
        T beta = gradient.Gamma / s.Gamma;
        Blas.AddScaled(gradient.Z, beta, s.D.Items, d.Items);

        var next = s.After(alpha) with { X = x, R = r, D = d, Beta = beta };
        return s.Equations.Check(next, square, gradient, isNoise, storage);
    }
}
