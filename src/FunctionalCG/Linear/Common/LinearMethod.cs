using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// An iterative method for Ax = b: ours, or yours. Override <see cref="Advance"/> with the step, and the method has lazy
/// sequences, criteria, confirmed convergence, restarts, results, histories, tables and buffer reuse. It keeps nothing in
/// itself that changes, so it serves any number of runs and threads.
/// </summary>
/// <typeparam name="T"><see cref="double"/>, <see cref="float"/> or <see cref="Rational"/>.</typeparam>
public abstract class LinearMethod<T> where T : INumber<T>
{
    /// <summary>A method with the name that messages give it.</summary>
    protected LinearMethod(string name)
    {
        Scalar<T>.RequireSupported();
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        Name = name;
    }

    /// <summary>What messages call the method.</summary>
    public string Name { get; }

    /// <summary>Whether the method refuses a system from <see cref="LinearSystem.General"/> that is not symmetric.</summary>
    public virtual bool NeedsSymmetry => false;

    /// <summary>Whether α and β are those of the Lanczos process, so that states keep them for the diagnostics.</summary>
    internal virtual bool KeepsCoefficients => false;

    /// <summary>Whether the method can go on from a new residual.</summary>
    internal virtual bool CanRestart => true;

    internal Measures Measures =>
        Measures.Residual | Measures.ScaledResidual | Measures.Gradient | Measures.Merit
        | (KeepsCoefficients ? Measures.Energy : Measures.None);

    /// <summary>State 0.</summary>
    /// <exception cref="ArgumentException">The method needs a symmetric matrix, and this one is not.</exception>
    public LinearState<T> Start(LinearSystem<T> system) => Start(new Workspace<T>(Require(system), Storage<T>.Fresh));

    /// <summary>The next state. The given one is unchanged, and a state with an ending is its own successor.</summary>
    /// <exception cref="ArgumentException">The state is another method's.</exception>
    public LinearState<T> Step(LinearState<T> state) => Step(state, new(Require(state).System, Storage<T>.Fresh));

    /// <summary>The lazy sequence of states, from state 0.</summary>
    /// <exception cref="ArgumentException">The method needs a symmetric matrix, and this one is not.</exception>
    public Iteration<LinearState<T>, LinearResult<T>> Iterate(LinearSystem<T> system) => Sequence(Require(system), null);

    /// <summary>The lazy sequence of states, from a kept state and with its direction intact.</summary>
    /// <exception cref="ArgumentException">The state is another method's.</exception>
    public Iteration<LinearState<T>, LinearResult<T>> Iterate(LinearState<T> state) => Sequence(Require(state).System, state);

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    internal LinearState<T> Start(Workspace<T> work)
    {
        var (system, x, r) = (work.System, work.Take(), work.Take());
        if (system.InitialGuess is { } guess)
        {
            Blas.Copy(guess.Items, x.Items);
            system.Residual(x, r.Items);
        }
        else
        {
            Blas.Clear(x.Items);
            Blas.Copy(system.B.Items, r.Items);
        }

        return FromResidual(new(this, system, x, r), work);
    }

    internal LinearState<T> Step(LinearState<T> state, Workspace<T> work)
    {
        if (state.Ending is not null) return state;
        var next = Advance(state, work);
        if (next?.Ending is null && next?.Iteration != state.Iteration + 1)
            throw new InvalidOperationException($"The step of {Name} must return what Workspace.Next or Workspace.End gives.");
        work.Storage.ReleaseAllBut(next, static (held, vector) => held.Holds(vector));
        return next;
    }

    /// <summary>The state at <paramref name="x"/> with its true residual, and with no memory of earlier steps.</summary>
    internal virtual LinearState<T> Restart(LinearState<T> state, Vec<T> x, Workspace<T> work)
    {
        work.Storage.ReleaseAllBut(x, ReferenceEquals);
        var r = work.Take();
        state.System.Residual(x, r.Items);
        return FromResidual(state.At(x, r), work);
    }

    /// <summary>Completes a state that has only its x and its true residual, which has just been written.</summary>
    internal virtual LinearState<T> FromResidual(LinearState<T> state, Workspace<T> work)
    {
        var measured = work.Measured(state, work.Norm(state.R));
        if (measured.Ending is not null) return measured;
        var first = Begin(measured, work);
        return first?.Iteration == state.Iteration
            ? first
            : throw new InvalidOperationException($"Begin of {Name} must return its state, or what Workspace.Carry gives.");
    }

    /// <summary>
    /// Sets up the direction, and whatever else the step carries, at state 0 and at each restart. The state has its x and its
    /// true residual r, which is not zero. By default, the direction is M⁻¹r.
    /// </summary>
    /// <returns>What <see cref="Workspace{T}.Carry"/> gives.</returns>
    protected virtual LinearState<T> Begin(LinearState<T> state, Workspace<T> work)
    {
        ArgumentNullException.ThrowIfNull(state);
        ArgumentNullException.ThrowIfNull(work);
        return work.Carry(state, work.Precondition(state.Residual));
    }

    /// <summary>
    /// The step, from a state that has no ending. It must depend on its arguments alone, and keep none of their vectors except
    /// in the state that it returns. It never sees a tolerance.
    /// </summary>
    /// <returns>What <see cref="Workspace{T}.Next"/> gives, or <see cref="Workspace{T}.End"/> after a breakdown.</returns>
    protected abstract LinearState<T> Advance(LinearState<T> state, Workspace<T> work);

    private Iteration<LinearState<T>, LinearResult<T>> Sequence(LinearSystem<T> system, LinearState<T>? from) =>
        new(Name, Measures, seen => new LinearRunner<T>(this, system, from, new(seen)));

    private LinearSystem<T> Require(LinearSystem<T> system)
    {
        ArgumentNullException.ThrowIfNull(system);
        if (NeedsSymmetry && system.IsGeneral) Symmetry.Require(system.A, $"The matrix for {Name}", nameof(system));
        return system.Reduced(NeedsSymmetry);
    }

    private LinearState<T> Require(LinearState<T> state)
    {
        ArgumentNullException.ThrowIfNull(state);
        return state.Method.GetType() == GetType() && state.Method.Name == Name
            ? state
            : throw new ArgumentException(
                $"The state is one of {state.Method}. To go on with {Name}, start from its X.", nameof(state));
    }
}
