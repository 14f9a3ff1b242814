using System.Diagnostics;
using System.Numerics;

namespace FunctionalCG;

/// <summary>One state of CGLS. It never changes, and it holds all that is needed to go on.</summary>
/// <typeparam name="T"><see cref="double"/>, <see cref="float"/> or <see cref="Rational"/>.</typeparam>
[DebuggerDisplay("{ToString(),nq}")]
public sealed record LeastSquaresState<T> : IState<T>, IJudgedState<LeastSquaresState<T>>, ITableRow where T : INumber<T>
{
    internal LeastSquaresState(NormalEquations<T> equations, Vec<T> x, Vec<T> r, Vec<T> d) =>
        (Equations, X, R, D) = (equations, x, r, d);

    /// <summary>The number of steps taken, k.</summary>
    public int Iteration { get; internal init; }

    /// <summary>The iterate xₖ.</summary>
    public Vec<T> X { get; internal init; }

    /// <summary>The residual rₖ, from the recurrence. It is b − Axₖ up to rounding.</summary>
    public Vec<T> Residual => R.TimesPowerOfTwo(RExponent);

    /// <summary>The direction dₖ of the next step.</summary>
    public Vec<T> Direction => D.TimesPowerOfTwo(DExponent);

    /// <summary>The step length that led here: xₖ = xₖ₋₁ + α·dₖ₋₁. Zero at the start.</summary>
    public T Alpha => Scalar<T>.ScaleB(ScaledAlpha, XExponent - DExponent);

    /// <summary>How much of the last direction is in this one. Zero at the start.</summary>
    public T Beta { get; internal init; } = T.Zero;

    /// <summary>‖rₖ‖₂.</summary>
    public double ResidualNorm { get; internal init; }

    /// <summary>‖rₖ‖₂ / ‖b‖₂.</summary>
    public double RelativeResidual { get; internal init; }

    /// <summary>‖Aᵀrₖ − λ²xₖ‖₂, which is zero at a solution.</summary>
    public double GradientNorm { get; internal init; }

    /// <summary>The gradient's size free of units, as <see cref="Stop.NormalResidual"/> defines it.</summary>
    public double NormalResidual { get; internal init; }

    /// <summary>The problem being solved.</summary>
    public LeastSquaresProblem<T> Problem => Equations.Problem;

    /// <summary>Why there is no next state, or null if there is one.</summary>
    public Ending? Ending { get; internal init; }

    internal NormalEquations<T> Equations { get; }

    // The steps work on R and D, which differ from the residual and the direction by exact powers of two.
    internal Vec<T> R { get; init; }

    internal Vec<T> D { get; init; }

    internal int RExponent { get; init; }

    /// <summary>x moves by ScaledAlpha·D·2^this.</summary>
    internal int XExponent => RExponent - Equations.Exponent;

    internal T ScaledAlpha { get; init; } = T.Zero;

    /// <summary>sᵀz, in the units of R and D.</summary>
    internal T Gamma { get; init; } = T.Zero;

    /// <summary>The α and β of all steps so far, which tell the condition number.</summary>
    internal CoefficientHistory? Coefficients { get; init; }

    /// <summary>The state's scalars.</summary>
    internal Progress Progress => new()
    {
        Iteration = Iteration,
        ResidualNorm = ResidualNorm,
        RelativeResidual = RelativeResidual,
        GradientNorm = GradientNorm,
        NormalResidual = NormalResidual,
        Merit = Merit,
        Alpha = Scalar<T>.ToDouble(Alpha),
        Beta = Scalar<T>.ToDouble(Beta),
    };

    // Whichever measure is nearer to zero: a small r solves the problem too, unless it is damped. Neither has a scale if b = 0.
    private double Merit => Problem.NormOfB == 0 ? GradientNorm
        : T.IsZero(Problem.Damping) ? Math.Min(RelativeResidual, NormalResidual)
        : NormalResidual;

    private int DExponent => Equations.IsPreconditioned ? XExponent : RExponent + Equations.Exponent;

    /// <summary>The step, the iterate and the two residuals, in brief.</summary>
    public override string ToString() =>
        Invariant($"step {Iteration}: x = {X}, ‖r‖ = {ResidualNorm:G3}, ‖Aᵀr‖ = {GradientNorm:G3}")
        + (Ending is null ? "" : $" ({Ending.Outcome})");

    /// <summary>Whether two states hold the same step of the same problem.</summary>
    public bool Equals(LeastSquaresState<T>? other) => other is not null
        && (Problem, Iteration, X, R, D, Ending)
        .Equals((other.Problem, other.Iteration, other.X, other.R, other.D, other.Ending));

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Iteration, X);

    /// <summary>The state with a step of this scaled length counted and recorded.</summary>
    internal LeastSquaresState<T> After(T alpha) => this with
    {
        Iteration = Iteration + 1,
        ScaledAlpha = alpha,
        Coefficients = new(
            Coefficients, new(Scalar<T>.ToDouble(alpha), Scalar<T>.ToDouble(Beta), Scalar<T>.ToDouble(Gamma), RExponent)),
    };

    StateVectors<T> IState<T>.HeldVectors => new(X, (R, RExponent), (D, DExponent));

    IIteration<LeastSquaresState<T>> IJudgedState<LeastSquaresState<T>>.Resumed() => LeastSquares.Iterate(this);

    bool ITableRow.IsUnwieldy => Table.IsLong(Alpha);

    (string, string)[] ITableRow.Cells() =>
        Table.Row(Iteration, Alpha, X, [("‖r‖", ResidualNorm), ("‖Aᵀr‖", GradientNorm)], Beta, Direction);
}
