using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// The arithmetic of a <see cref="LinearMethod{T}"/>'s step, on all threads, and the way to its next state. No operation changes
/// its arguments. When nobody sees the states, each vector that the next state does not hold is reused after the step, so the
/// loop allocates none. The operators of <see cref="Vec{T}"/> work in a step too, but allocate.
/// </summary>
/// <typeparam name="T"><see cref="double"/>, <see cref="float"/> or <see cref="Rational"/>.</typeparam>
public sealed partial class Workspace<T> where T : INumber<T>
{
    private static readonly Ending NonFinite = new(
        Outcome.NonFinite,
        "The residual is NaN or infinite: the method diverges on this system, or the operator or preconditioner is at fault.");

    internal Workspace(LinearSystem<T> system, Storage<T> storage) => (System, Storage) = (system, storage);

    internal LinearSystem<T> System { get; }

    internal Storage<T> Storage { get; }

    /// <summary>The size of the system that it serves.</summary>
    public override string ToString() => Invariant($"A workspace for {System.Size:N0} unknowns");

    /// <summary>uᵀv, over all processes if the system is distributed.</summary>
    public T Dot(Vec<T> u, Vec<T> v) => System.A.InnerProduct.Dot(Items(u), Items(v));

    /// <summary>‖v‖₂, over all processes if the system is distributed.</summary>
    public double Norm(Vec<T> v) => System.A.InnerProduct.Norm(Items(v));

    /// <summary>Av.</summary>
    public Vec<T> Multiply(Vec<T> v)
    {
        var result = Take();
        System.A.Multiply(Items(v), result.Items);
        return result;
    }

    /// <summary>M⁻¹v, which is v if the system has no preconditioner.</summary>
    public Vec<T> Precondition(Vec<T> v)
    {
        if (System.Preconditioner is not { IsIdentity: false } m) return Checked(v);
        var result = Take();
        m.Multiply(Items(v), result.Items);
        return result;
    }

    /// <summary>a·v.</summary>
    public Vec<T> Scale(T a, Vec<T> v)
    {
        var result = Take();
        Blas.Scale(a, Items(v), result.Items);
        return result;
    }

    /// <summary>u + a·v.</summary>
    public Vec<T> AddScaled(Vec<T> u, T a, Vec<T> v)
    {
        var result = Take();
        Blas.AddScaled(Items(u), a, Items(v), result.Items);
        return result;
    }

    /// <summary>a·u + b·v.</summary>
    public Vec<T> Combine(T a, Vec<T> u, T b, Vec<T> v)
    {
        var result = Scale(a, u);
        Blas.AddScaled(result.Items, b, Items(v), result.Items);
        return result;
    }

    /// <summary>b − Ax, for a method that has no recurrence for it.</summary>
    public Vec<T> Residual(Vec<T> x)
    {
        var result = Take();
        System.Residual(Checked(x), result.Items);
        return result;
    }

    /// <summary>A vector of zeros, and its entries for a loop of your own to fill.</summary>
    public Vec<T> Create(out Span<T> entries)
    {
        var result = Take();
        Blas.Clear(result.Items);
        entries = result.Items;
        return result;
    }

    /// <summary>The state one step later. It has an ending if the residual is zero or not finite.</summary>
    /// <param name="state">The state from which the step began.</param>
    /// <param name="x">The new iterate.</param>
    /// <param name="residual">b − Ax, from a recurrence or from <see cref="Residual"/>. A run never takes it on trust.</param>
    /// <param name="direction">The direction of the next step; by default the old one.</param>
    /// <param name="alpha">The step length, for tables and histories.</param>
    /// <param name="beta">The share of the old direction in the new one, for tables and histories.</param>
    /// <param name="scalars">The new <see cref="LinearState{T}.Scalars"/>; by default the old ones.</param>
    /// <param name="vectors">The new <see cref="LinearState{T}.Vectors"/>; by default the old ones.</param>
    public LinearState<T> Next(
        LinearState<T> state,
        Vec<T> x,
        Vec<T> residual,
        Vec<T>? direction = null,
        T? alpha = default,
        T? beta = default,
        IEnumerable<T>? scalars = null,
        IEnumerable<Vec<T>>? vectors = null)
    {
        var next = Carry(state, direction, scalars, vectors) with
        {
            Iteration = state.Iteration + 1,
            X = Checked(x),
            R = Checked(residual),
            Alpha = alpha ?? T.Zero,
            Beta = beta ?? T.Zero,
        };
        return Measured(next, Norm(residual));
    }

    /// <summary>The same state with what its next step needs. What is left out stays as it is.</summary>
    /// <param name="state">The state.</param>
    /// <param name="direction">The direction of the next step.</param>
    /// <param name="scalars">Its <see cref="LinearState{T}.Scalars"/>.</param>
    /// <param name="vectors">Its <see cref="LinearState{T}.Vectors"/>.</param>
    public LinearState<T> Carry(
        LinearState<T> state, Vec<T>? direction = null, IEnumerable<T>? scalars = null, IEnumerable<Vec<T>>? vectors = null)
    {
        ArgumentNullException.ThrowIfNull(state);
        return state with
        {
            D = direction is null ? state.D : Checked(direction),
            Scalars = scalars is null ? state.Scalars : new ValueList<T>([.. scalars]),
            Vectors = vectors is null ? state.Vectors : new ValueList<Vec<T>>([.. vectors.Select(v => Checked(v))]),
        };
    }

    /// <summary>
    /// The state at the same x and step, begun anew from its true residual: a way out of a breakdown. Return it at once, since
    /// the step's other vectors are reused. Give it a state from <see cref="Next"/>, so that the step is counted.
    /// </summary>
    public LinearState<T> Restart(LinearState<T> state)
    {
        ArgumentNullException.ThrowIfNull(state);
        return state.Method.Restart(state, state.X, this);
    }

    /// <summary>The same state as the last of its sequence, because the method has broken down.</summary>
    /// <param name="state">The state.</param>
    /// <param name="outcome">The kind of breakdown. Only a criterion can find that a run has converged.</param>
    /// <param name="message">What happened and what to try.</param>
    public LinearState<T> End(LinearState<T> state, Outcome outcome, string message)
    {
        ArgumentNullException.ThrowIfNull(state);
        ArgumentException.ThrowIfNullOrWhiteSpace(message);
        return outcome == Outcome.Converged
            ? throw new ArgumentException("A step cannot declare convergence: that is for a Stop to find.", nameof(outcome))
            : state with { Ending = new(outcome, message) };
    }

    /// <summary>A vector of the system's size to fill, with arbitrary contents.</summary>
    internal Vec<T> Take() => Storage.Take(System.Size);

    /// <summary>The vector to fill with the successor of <paramref name="old"/>, which it may overwrite.</summary>
    internal Vec<T> Replace(Vec<T> old) => Storage.Replace(old);

    /// <summary>A work array of the system's size. The runner's checks between steps overwrite it.</summary>
    internal T[] Scratch(int slot) => Storage.Scratch(slot, System.Size);

    /// <summary>The state with the norm of its residual, and with an ending if that is zero or not finite.</summary>
    internal LinearState<T> Measured(LinearState<T> state, double residualNorm) => state with
    {
        ResidualNorm = residualNorm,
        Ending = residualNorm == 0 ? Residuals.OnVanishing(state, Storage)
            : Scalar<T>.IsExact || double.IsFinite(residualNorm) ? state.Ending
            : NonFinite,
    };

    private T[] Items(Vec<T> vector) => Checked(vector).Items;

    private Vec<T> Checked(Vec<T> vector)
    {
        ArgumentNullException.ThrowIfNull(vector);
        return vector.Length == System.Size
            ? vector
            : throw new ArgumentException(
                $"The vector has {vector.Length} entries, but the system has {System.Size} unknowns.", nameof(vector));
    }
}
