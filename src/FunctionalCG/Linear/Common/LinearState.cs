using System.Diagnostics;
using System.Numerics;

namespace FunctionalCG;

/// <summary>One state of a method for Ax = b. It never changes, and it holds all that is needed to go on.</summary>
/// <typeparam name="T"><see cref="double"/>, <see cref="float"/> or <see cref="Rational"/>.</typeparam>
[DebuggerDisplay("{ToString(),nq}")]
public sealed record LinearState<T> : IState<T>, IJudgedState<LinearState<T>>, ITableRow where T : INumber<T>
{
    internal LinearState(LinearMethod<T> method, LinearSystem<T> system, Vec<T> x, Vec<T> r) =>
        (Method, System, X, R, D) = (method, system, x, r, r);

    /// <summary>The number of steps taken, k.</summary>
    public int Iteration { get; internal init; }

    /// <summary>The iterate xₖ.</summary>
    public Vec<T> X { get; internal init; }

    /// <summary>The residual rₖ, from the recurrence. It is b − Axₖ, the negative gradient, up to rounding.</summary>
    public Vec<T> Residual => R.TimesPowerOfTwo(RExponent);

    /// <summary>The direction dₖ of the next step. After <see cref="Outcome.NotPositiveDefinite"/> it has dᵀAd ≤ 0.</summary>
    public Vec<T> Direction => D.TimesPowerOfTwo(DExponent);

    /// <summary>The step length that led here: xₖ = xₖ₋₁ + α·dₖ₋₁. Zero at the start.</summary>
    public T Alpha { get; internal init; } = T.Zero;

    /// <summary>How much of the last direction is in this one: dₖ = M⁻¹rₖ + β·dₖ₋₁. Zero at the start.</summary>
    public T Beta { get; internal init; } = T.Zero;

    /// <summary>‖rₖ‖₂.</summary>
    public double ResidualNorm { get; internal init; }

    /// <summary>‖rₖ‖₂ / ‖b‖₂.</summary>
    public double RelativeResidual => System.Relative(ResidualNorm);

    /// <summary>The system being solved.</summary>
    public LinearSystem<T> System { get; }

    /// <summary>
    /// Why there is no next state, or null if there is one. A step that breaks down returns its own state with this set.
    /// </summary>
    public Ending? Ending { get; internal init; }

    /// <summary>The further numbers that the method carries from step to step, in an order of its own.</summary>
    public IReadOnlyList<T> Scalars { get; internal init; } = ValueList<T>.None;

    /// <summary>The further vectors that the method carries from step to step, in an order of its own.</summary>
    public IReadOnlyList<Vec<T>> Vectors { get; internal init; } = ValueList<Vec<T>>.None;

    internal LinearMethod<T> Method { get; }

    // The steps work on R and D, which differ from the residual and the direction by exact powers of two. The exponents
    // are zero unless rᵀr would leave the scalar's range.
    internal Vec<T> R { get; init; }

    internal Vec<T> D { get; init; }

    internal int RExponent { get; init; }

    internal int DExponent { get; init; }

    /// <summary>RᵀM⁻¹R.</summary>
    internal T Rho { get; init; } = T.Zero;

    /// <summary>The largest dᵀAd / dᵀd so far: a lower bound on ‖A‖.</summary>
    internal double NormEstimate { get; init; }

    /// <summary>The given directions, in the conjugate direction method.</summary>
    internal ValueList<Vec<T>>? Directions { get; init; }

    /// <summary>The scalars of the steps so far, in conjugate gradients.</summary>
    internal CoefficientHistory? Coefficients { get; private init; }

    StateVectors<T> IState<T>.HeldVectors => new(X, (R, RExponent), (D, DExponent), Further: Vectors);

    /// <summary>The step, the iterate and the residual, in brief.</summary>
    public override string ToString() =>
        Invariant($"step {Iteration}: x = {X}, ‖r‖ = {ResidualNorm:G3}") + (Ending is null ? "" : $" ({Ending.Outcome})");

    bool ITableRow.IsUnwieldy => Table.IsLong(Alpha);

    (string, string)[] ITableRow.Cells() => Table.Row(Iteration, Alpha, X, [("‖r‖", ResidualNorm)], Beta, Direction);

    IIteration<LinearState<T>> IJudgedState<LinearState<T>>.Resumed() => Method.Iterate(this);

    /// <summary>Whether this very vector is one of the state's.</summary>
    internal bool Holds(Vec<T> vector)
    {
        bool holds = ReferenceEquals(vector, X) || ReferenceEquals(vector, R) || ReferenceEquals(vector, D);
        for (int i = 0; i < Vectors.Count && !holds; i++) holds = ReferenceEquals(vector, Vectors[i]);
        return holds;
    }

    /// <summary>The state of the same step at another x, with its residual and nothing else for the next step.</summary>
    internal LinearState<T> At(Vec<T> x, Vec<T> r) => new(Method, System, x, r)
    {
        Iteration = Iteration,
        Alpha = Alpha,
        NormEstimate = NormEstimate,
        Directions = Directions,
        Coefficients = Coefficients,
    };

    /// <summary>This state's x in the system with another preconditioner, without the coefficients of the old one.</summary>
    internal LinearState<T> Under(LinearOperator<T> preconditioner) =>
        new(Method, System.WithPreconditioner(preconditioner), X, R)
        {
            Iteration = Iteration,
            Alpha = Alpha,
            NormEstimate = NormEstimate,
        };

    /// <summary>The state after a step that took α·AD from R.</summary>
    internal LinearState<T> Next(Vec<T> x, Vec<T> r, Vec<T> d, T alpha, T beta, T rho, Curvature<T> curvature) => this with
    {
        Iteration = Iteration + 1,
        X = x,
        R = r,
        D = d,
        Alpha = Scalar<T>.ScaleB(alpha, RExponent - DExponent),
        Beta = beta,
        Rho = rho,
        NormEstimate = curvature.NormEstimate,
        Coefficients = Method.KeepsCoefficients
            ? new(Coefficients, new(Scalar<T>.ToDouble(alpha), Scalar<T>.ToDouble(Beta), Scalar<T>.ToDouble(Rho), RExponent))
            : null,
    };

    /// <summary>The multiple of D to add to x, when α·AD is taken from R.</summary>
    internal T StepLength(T alpha) => Scalar<T>.ScaleB(alpha, RExponent);
}
