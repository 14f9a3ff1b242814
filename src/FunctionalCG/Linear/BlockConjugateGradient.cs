using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// Block conjugate gradients of O'Leary (1980), for a symmetric positive definite A and several right-hand sides. A step reads
/// the matrix once, and each column searches along the directions of all. As in Dubrulle (2001), it works on an independent basis
/// W of the residuals R = WC, so zero, repeated and dependent columns do no harm. With Z = M⁻¹W and ρ = WᵀZ:
/// α = (DᵀAD)⁻¹ρ, X ← X + DαC, W − ADα = W′S for a new basis W′, C ← SC, β = ρ⁻¹Sᵀρ′, D ← Z′ + Dβ.
/// </summary>
public static partial class BlockConjugateGradient
{
    private static readonly Ending NotPositiveDefinite = new(
        Outcome.NotPositiveDefinite,
        "The matrix is singular or not positive definite, since DᵀAD is not: solve a column on its own to learn which.");

    /// <summary>State 0.</summary>
    public static BlockState<T> Start<T>(BlockSystem<T> system) where T : INumber<T> =>
        Start(system ?? throw new ArgumentNullException(nameof(system)), Storage<T>.Fresh);

    /// <summary>The next state. The given one is unchanged, and a state with an ending is its own successor.</summary>
    public static BlockState<T> Step<T>(BlockState<T> state) where T : INumber<T> =>
        Step(state ?? throw new ArgumentNullException(nameof(state)), Storage<T>.Fresh);

    /// <summary>The lazy sequence of states, from state 0. A criterion sees the worst column's numbers.</summary>
    public static Iteration<BlockState<T>, BlockResult<T>> Iterate<T>(BlockSystem<T> system) where T : INumber<T> =>
        BlockRunner<T>.Sequence(system ?? throw new ArgumentNullException(nameof(system)), null);

    /// <summary>The lazy sequence of states, from a kept state and with its directions intact.</summary>
    public static Iteration<BlockState<T>, BlockResult<T>> Iterate<T>(BlockState<T> state) where T : INumber<T> =>
        BlockRunner<T>.Sequence((state ?? throw new ArgumentNullException(nameof(state))).System, state);

    internal static BlockState<T> Step<T>(BlockState<T> s, Storage<T> storage) where T : INumber<T>
    {
        if (s.Ending is not null) return s;
        var (system, held, d) = (s.System, s.Held, s.Search);

        // Q = AD
        var space = storage.Take(d.Items.Length);
        var q = d with { Items = space.Items };
        var sums = new Gram<T>(d, q);
        system.Multiply(d, q, after: sums.Add);
        var gram = sums.Finish(system.A.InnerProduct.Total);
        if (!gram.IsFinite()) return s.With(Residuals.NonFinite);
        var curvature = new GramFactor<T>(gram, 4 * Scalar<T>.Epsilon);
        if (!curvature.IsSound) return s.With(NotPositiveDefinite);

        // W ← W − Qα in a new basis, and Z = M⁻¹W, which takes the place of Q
        var alpha = curvature.Solve(held.Rho);
        var replaced = storage.Replace(held.W);
        var (w, minusAlpha) = (d with { Items = replaced.Items }, alpha.Padded(d.Width, -T.One));
        var basis = ResidualBasis<T>.Of(w, q, (start, end) => w.SetToSum(s.Basis, q, minusAlpha, start, end), system);

        // X ← X + DαC and D ← Z + Dβ
        var beta = new GramFactor<T>(held.Rho, 0).Solve(basis.Change.Transpose().Times(basis.Rho)).Padded(d.Width, T.One);
        var iterates = storage.Replace(held.X);
        var (x, lengths) =
            (s.Iterates with { Items = iterates.Items }, alpha.Times(held.Coordinates).Padded(s.Iterates.Width, T.One));
        d.ForRows((start, end) =>
        {
            x.SetToSum(s.Iterates, d, lengths, start, end);
            basis.Z.SetToSum(basis.Z, d, beta, start, end);
        });

        storage.Release(held.D);
        return StateOf(system, s.Iteration + 1, iterates, basis, held.Coordinates, replaced, space);
    }

    internal static BlockState<T> Start<T>(BlockSystem<T> system, Storage<T> storage) where T : INumber<T>
    {
        var starts = system.Columns.Select(column => column.InitialGuess).ToArray();
        var x = storage.Take(system.A.Rows * Multivector<T>.WidthFor(starts.Length));
        var zero = Vec.Zeros<T>(system.A.Rows);
        new Multivector<T>(x.Items, Multivector<T>.WidthFor(starts.Length), starts.Length)
            .MergeFrom(starts.All(start => start is null) ? [] : [.. starts.Select(start => (start ?? zero).Items)]);
        return At(system, 0, x, starts, storage);
    }

    /// <summary>The state at X, whose columns are given too, with its true residuals and no memory of earlier steps.</summary>
    internal static BlockState<T> At<T>(BlockSystem<T> system, int iteration, Vec<T> x, Vec<T>?[] columns, Storage<T> storage)
        where T : INumber<T>
    {
        // Each residual enters the basis divided by a power of two, so that its square is in range.
        var r = system.Columns.Zip(columns, (column, start) => start is null ? column.B : column.B - system.A * start).ToArray();
        int[] exponents = [.. r.Select(residual => Residuals.ExponentToRemove(residual.Items, system.A.InnerProduct))];
        var sizes = Small.Of(r.Length, r.Length, (i, j) => i == j ? Scalar<T>.ScaleB(T.One, exponents[j]) : T.Zero);

        Vec<T> one = storage.Take(x.Length), other = storage.Take(x.Length);
        var w = new Multivector<T>(one.Items, Multivector<T>.WidthFor(r.Length), r.Length);
        w.MergeFrom([.. r.Zip(exponents, (residual, exponent) => residual.TimesPowerOfTwo(-exponent).Items)]);
        return StateOf(
            system, iteration, x, ResidualBasis<T>.Of(w, w with { Items = other.Items }, null, system), sizes, one, other);
    }

    // The basis and the directions are in the two vectors, in either order.
    private static BlockState<T> StateOf<T>(
        BlockSystem<T> system, int iteration, Vec<T> x, ResidualBasis<T> basis, T[,] coordinates, Vec<T> one, Vec<T> other)
        where T : INumber<T>
    {
        var (w, d) = basis.W.Items == one.Items ? (one, other) : (other, one);
        return new(
            system,
            iteration,
            new(x, w, d, basis.W.Width, basis.Change.Times(coordinates), basis.Squares, basis.Rho),
            basis.Fault);
    }
}
