using FunctionalCG.Kernels;

namespace FunctionalCG;

// Several operations in one pass over memory, for the engine's own steps. A body works on the entries [start, end), which
// stay in cache, and returns its part of two sums.
public sealed partial class Workspace<T>
{
    /// <summary>The totals of a pass over the system's unknowns.</summary>
    internal Sums<T> Sum(Func<int, int, Sums<T>> body) => System.A.InnerProduct.Total(Blocks.Sum(System.Size, body));

    /// <summary>Writes <paramref name="product"/> = Av, and gives the totals of a pass that follows it.</summary>
    internal Sums<T> MultiplyAndSum(Vec<T> v, Vec<T> product, Func<int, int, Sums<T>> body) =>
        System.A.InnerProduct.Total(System.A.MultiplyAndSum(v.Items, product.Items, body));

    /// <summary>
    /// Writes <paramref name="v"/> = u − αq, and gives z = M⁻¹v with vᵀv and vᵀz. Without a preconditioner z is v, and otherwise
    /// it takes the place of <paramref name="replaced"/>, or a new one.
    /// </summary>
    internal (Vec<T> Z, T Square, T Rho) SubtractAndPrecondition(Vec<T> u, T alpha, Vec<T> q, Vec<T> v, Vec<T>? replaced = null)
    {
        var z = System.Preconditioner is not { IsIdentity: false } ? v : replaced is null ? Take() : Replace(replaced);
        var (_, square, rho) = System.UpdateResidual(u, alpha, q.Items, v, z.Items);
        return (z, square, rho);
    }

    /// <summary>A state whose residual has just been written, with that held near 1 so that its square is in range.</summary>
    internal LinearState<T> Normalized(LinearState<T> state)
    {
        int exponent = Residuals.ExponentToRemove(state.R.Items, System.A.InnerProduct);
        if (exponent != 0) Scalar<T>.ScaleB(state.R.Items, -exponent, state.R.Items);
        return state with { RExponent = exponent, DExponent = exponent };
    }

    /// <summary>The state one step later, given RᵀR.</summary>
    internal LinearState<T> Stepped(LinearState<T> state, T square) =>
        Measured(state with { Iteration = state.Iteration + 1 }, Math.ScaleB(Scalar<T>.Sqrt(square), state.RExponent));
}
