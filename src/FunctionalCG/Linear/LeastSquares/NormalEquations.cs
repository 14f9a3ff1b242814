using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>s = Aᵀr − λ²x and its preconditioned form z, in a run's work arrays.</summary>
/// <param name="S">s, the negative gradient.</param>
/// <param name="Z">z.</param>
/// <param name="Gamma">sᵀz.</param>
/// <param name="Square">sᵀs.</param>
/// <param name="WeightedSquare">sᵀs with each entry divided by its column's norm.</param>
internal readonly record struct NormalGradient<T>(T[] S, T[] Z, T Gamma, T Square, T WeightedSquare);

/// <summary>
/// The pieces of (AᵀA + λ²I)x = Aᵀb that CGLS asks for. Its scalars hold fourth powers of A, so A and r are divided by
/// powers of two when they are far from 1. That changes no bit of any iterate.
/// </summary>
internal class NormalEquations<T> where T : INumber<T>
{
    public static readonly Ending NonFinite = new(
        Outcome.NonFinite, "A product with A or Aᵀ is NaN or infinite: check the operator, or scale the problem down.");

    public static readonly Ending LostInRounding = new(
        Outcome.Stagnated, "What is left of Aᵀr is rounding: loosen the tolerance, or call LeastSquares.Solve.")
    { IsSpent = true };

    private static readonly Ending Exact = new(Outcome.Converged, "The gradient Aᵀr is exactly zero.") { IsSpent = true };

    // Below this share of ‖b‖, a residual's direction is too much rounding to be tested to the default tolerance.
    private static readonly double SmallResidual = Scalar<T>.IsExact ? 0 : 45 * Scalar<T>.Epsilon / Scalar<T>.DefaultTolerance;

    // The rounding errors of a long sum, times the norm of the scaled matrix, stay below this many of one.
    private const double ErrorsInAGradient = 200;

    private readonly LinearOperator<T> forward;
    private readonly T ridge;
    private readonly T[] weights;

    public NormalEquations(LeastSquaresProblem<T> problem)
    {
        (Problem, forward) = (problem, problem.Transpose is TallTranspose<T> tall ? tall.Transpose() : problem.A);
        Exponent = ExponentOf(Math.Max(Probes.Magnitude(problem.Transpose), Scalar<T>.ToDouble(problem.Damping)));
        T damping = Scalar<T>.ScaleB(problem.Damping, -Exponent);
        ridge = damping * damping;
        weights = Probes.ColumnSquares(problem.Transpose, Exponent);
        for (int j = 0; j < weights.Length; j++)
            weights[j] = T.IsZero(weights[j] + ridge) || T.IsInfinity(T.One / (weights[j] + ridge))
                ? T.Zero
                : T.One / (weights[j] + ridge);
    }

    protected NormalEquations(NormalEquations<T> other) =>
        (Problem, Exponent, forward, ridge, weights) = (other.Problem, other.Exponent, other.forward, other.ridge, other.weights);

    public LeastSquaresProblem<T> Problem { get; }

    /// <summary>Whether z has the units of x, and not those of s.</summary>
    public virtual bool IsPreconditioned => Problem.ScaleColumns;

    /// <summary>
    /// The norms D of the damped columns of A·2^−<see cref="Exponent"/>. That of a column too small to square is 0.
    /// </summary>
    public double[] ColumnNorms =>
        field ??= Array.ConvertAll(weights, weight => T.IsZero(weight) ? 0 : 1 / Scalar<T>.Sqrt(weight));

    /// <summary>The steps work with A·2^−this.</summary>
    public int Exponent { get; }

    /// <summary>State 0: r = b − Ax₀ and d = z.</summary>
    public LeastSquaresState<T> Start(Storage<T> storage) => Start(Problem.InitialGuess, storage);

    /// <summary>State 0 from another start, or from zero.</summary>
    public LeastSquaresState<T> Start(Vec<T>? start, Storage<T> storage)
    {
        var (x, r, d) = (storage.Take(Problem.A.Columns), storage.Take(Problem.A.Rows), storage.Take(Problem.A.Columns));
        if (start is not null) Blas.Copy(start.Items, x.Items);
        else Blas.Clear(x.Items);
        return Begin(new(this, x, r, d), isAtZero: start is null, storage);
    }

    /// <summary>The state at <paramref name="x"/> with its true residual, and with no memory of earlier directions.</summary>
    public LeastSquaresState<T> Restart(LeastSquaresState<T> s, Vec<T> x, Storage<T> storage) =>
        Begin(s with { X = x, R = storage.Replace(s.R), D = storage.Replace(s.D), Beta = T.Zero }, isAtZero: false, storage);

    /// <summary>The state with its norms recomputed from <paramref name="x"/>. Its vectors are left as they are.</summary>
    public LeastSquaresState<T> Recompute(LeastSquaresState<T> s, Vec<T> x, Storage<T> storage)
    {
        var r = storage.Scratch(0, Problem.A.Rows);
        int exponent = Residual(x, isAtZero: false, r);
        return WithNorms(s with { RExponent = exponent }, InnerProduct<T>.Local.Norm(r), Gradient(r, exponent, x, storage));
    }

    /// <summary>q = Ad, and dᵀ(AᵀA + λ²I)d.</summary>
    public (T[] Q, T Value) Curvature(Vec<T> d, Storage<T> storage)
    {
        var q = storage.Scratch(0, Problem.A.Rows);
        forward.Multiply(d.Items, q);
        Rescale(q);
        return (q, Blas.Dot(q, q) + (T.IsZero(ridge) ? T.Zero : ridge * Blas.Dot(d.Items, d.Items)));
    }

    /// <summary>The gradient at x, whose residual is r·2^exponent.</summary>
    public NormalGradient<T> Gradient(T[] r, int exponent, Vec<T> x, Storage<T> storage)
    {
        var (s, weighted, items) = (storage.Scratch(1, x.Length), storage.Scratch(2, x.Length), x.Items);
        MultiplyTransposed(r, s);
        Rescale(s);
        T pull = -Scalar<T>.ScaleB(ridge, Exponent - exponent);
        var (square, weightedSquare) = Blocks.Sum<T>(
            s.Length, (start, end) => Simd.AddScaledAndWeigh(s, pull, items, weights, s, weighted, start, end));
        return Precondition(Problem.ScaleColumns
            ? new(s, weighted, weightedSquare, square, weightedSquare)
            : new(s, s, square, square, weightedSquare));
    }

    /// <summary>‖Dx‖ for x·2^exponent: the size of the terms in Ax, which is the same in any units of the columns.</summary>
    public double ScaledNorm(Vec<T> x, int exponent = 0)
    {
        var (norms, items, scaled) = (ColumnNorms, x.Items, new double[x.Length]);
        for (int j = 0; j < scaled.Length; j++) scaled[j] = norms[j] * Scalar<T>.ToDouble(items[j]);
        return Math.ScaleB(InnerProduct<double>.Local.Norm(scaled), exponent + Exponent);
    }

    /// <summary>‖D⁻¹(Aᵀr − λ²x)‖, from the measures of a state.</summary>
    public double ScaledGradient(Progress progress) =>
        progress.NormalResidual * Math.Max(progress.ResidualNorm, SmallResidual * Problem.NormOfB);

    /// <summary>Whether relative errors of this size in x and r explain a recomputed gradient.</summary>
    public bool IsWithinRounding(Vec<T> x, Progress truth, double epsilon) =>
        ScaledGradient(truth) <= ErrorsInAGradient * epsilon * (ScaledNorm(x) + truth.ResidualNorm);

    /// <summary>
    /// Finishes a state whose vectors have just been written, given RᵀR: its norms, and whether it is the last.
    /// </summary>
    public LeastSquaresState<T> Check(
        LeastSquaresState<T> s, T square, NormalGradient<T> gradient, bool isNoise, Storage<T> storage)
    {
        s = WithNorms(s, Scalar<T>.Sqrt(square), gradient);
        if (!T.IsFinite(square) || !T.IsFinite(gradient.Square + gradient.WeightedSquare)) return s with { Ending = NonFinite };
        if (T.IsZero(gradient.Gamma))
            return s with { Ending = Recompute(s, s.X, storage).NormalResidual == 0 ? Exact : LostInRounding };

        // Steps along rounding errors would carry x off into the null space of A.
        return s with { Ending = isNoise || IsRounding(gradient, square) ? LostInRounding : null };
    }

    /// <summary>r = b − Ax.</summary>
    protected virtual void WriteResidual(T[] x, T[] r)
    {
        forward.Multiply(x, r);
        Blas.AddScaled(Problem.B.Items, -T.One, r, r);
    }

    /// <summary>s = Aᵀr.</summary>
    protected virtual void MultiplyTransposed(T[] r, T[] s) => Problem.Transpose.Multiply(r, s);

    protected virtual NormalGradient<T> Precondition(NormalGradient<T> gradient) => gradient;

    /// <summary>Whether the gradient is no more than the error of computing it, given RᵀR.</summary>
    protected virtual bool IsRounding(NormalGradient<T> gradient, T square) =>
        Scalar<T>.Sqrt(gradient.WeightedSquare) < Scalar<T>.Epsilon * Scalar<T>.Sqrt(square);

    private static int ExponentOf(double size) =>
        !Scalar<T>.IsExact && size > 0 && double.IsFinite(size) && Math.Abs(Math.ILogB(size)) > Scalar<T>.SafeExponent / 8
            ? Math.ILogB(size)
            : 0;

    private LeastSquaresState<T> Begin(LeastSquaresState<T> s, bool isAtZero, Storage<T> storage)
    {
        int exponent = Residual(s.X, isAtZero, s.R.Items);
        var gradient = Gradient(s.R.Items, exponent, s.X, storage);
        Blas.Copy(gradient.Z, s.D.Items);
        return Check(s with { RExponent = exponent }, Blas.Dot(s.R.Items, s.R.Items), gradient, isNoise: false, storage);
    }

    /// <summary>Writes r = (b − Ax)·2^−e, from the definition, and returns e.</summary>
    private int Residual(Vec<T> x, bool isAtZero, T[] r)
    {
        if (isAtZero) Blas.Copy(Problem.B.Items, r);
        else WriteResidual(x.Items, r);

        T largest = T.Max(Blas.MaxAbs(r), T.IsZero(ridge) ? T.Zero : Problem.Damping * Blas.MaxAbs(x.Items));
        int exponent = ExponentOf(Math.Max(Scalar<T>.ToDouble(largest), Problem.NormOfB / Math.Sqrt(r.Length)));
        if (exponent != 0) Scalar<T>.ScaleB(r, -exponent, r);
        return exponent;
    }

    private void Rescale(T[] product)
    {
        if (Exponent != 0) Scalar<T>.ScaleB(product, -Exponent, product);
    }

    private LeastSquaresState<T> WithNorms(LeastSquaresState<T> s, double normOfR, NormalGradient<T> gradient)
    {
        double weighted = Scalar<T>.Sqrt(gradient.WeightedSquare), normOfB = Math.ScaleB(Problem.NormOfB, -s.RExponent);
        return s with
        {
            Gamma = gradient.Gamma,
            ResidualNorm = Math.ScaleB(normOfR, s.RExponent),
            RelativeResidual = normOfR == 0 ? 0 : normOfR / normOfB,
            GradientNorm = Math.ScaleB(Scalar<T>.Sqrt(gradient.Square), s.RExponent + Exponent),
            NormalResidual = weighted == 0 ? 0 : weighted / Math.Max(normOfR, SmallResidual * normOfB),
        };
    }
}
