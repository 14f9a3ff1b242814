using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// Conjugate gradients set up for one matrix, from <see cref="ConjugateGradient.Prepare"/>. It never changes, any number of
/// threads may solve with it at once, and no solve depends on an earlier one.
/// </summary>
/// <typeparam name="T"><see cref="double"/>, <see cref="float"/> or <see cref="Rational"/>.</typeparam>
public sealed partial class PreparedSolver<T> where T : INumber<T>
{
    // Scratch slots that no method or meter uses.
    private const int CopyOfB = 8, CopyOfX = 9, ReducedB = 10, ReducedX = 11;

    private readonly SetUp<T> setUp;
    private readonly Pool<Storage<T>> storages;
    private readonly Stop goal, criterion;

    internal PreparedSolver(SetUp<T> setUp, Pool<Storage<T>>? storages = null)
    {
        (this.setUp, this.storages) = (setUp, storages ?? new(static () => new(seen: false)));
        goal = Settings.Stop ?? Settings.Goal();
        criterion = Settings.Stop ?? goal | Defaults.Limits(Matrix.Unknowns, Settings.MaxIterations);
    }

    /// <summary>The matrix or operator, as it was given.</summary>
    public LinearOperator<T> Matrix => setUp.Reduction.Given;

    /// <summary>The preconditioner with which each solve starts.</summary>
    public LinearOperator<T> Preconditioner => setUp.Preconditioner;

    private SolverSettings<T> Settings => setUp.Settings;

    /// <summary>Solves Ax = b.</summary>
    /// <param name="b">The right-hand side.</param>
    /// <param name="initialGuess">The start; by default zero. Fixed unknowns keep the values that they have in it.</param>
    /// <param name="cancellationToken">Ends the run as <see cref="Outcome.Cancelled"/>.</param>
    /// <exception cref="ArgumentException">A vector has another length, or is not finite.</exception>
    public LinearResult<T> Solve(Vec<T> b, Vec<T>? initialGuess = null, CancellationToken cancellationToken = default) =>
        Solve(new LinearSystem<T>(Matrix, b) { InitialGuess = initialGuess }, null, cancellationToken);

    /// <summary>
    /// Solves Ax = b in the caller's memory, with the same bits as <see cref="Solve(Vec{T}, Vec{T}, CancellationToken)"/>. After
    /// the first call it allocates no vector.
    /// </summary>
    /// <param name="b">The right-hand side. It may be x itself.</param>
    /// <param name="x">The start, and then the solution or the best usable iterate. Fixed unknowns keep their values.</param>
    /// <param name="cancellationToken">Ends the run as <see cref="Outcome.Cancelled"/>.</param>
    /// <exception cref="ArgumentException">A vector has another length, or is not finite. x is then unchanged.</exception>
    [OverloadResolutionPriority(1)]
    public Outcome SolveInPlace(ReadOnlySpan<T> b, Span<T> x, CancellationToken cancellationToken = default)
    {
        RequireLength(b.Length, "The right-hand side b", nameof(b));
        RequireLength(x.Length, "The vector x", nameof(x));
        var (storage, size) = (storages.Take(), Matrix.Rows);
        var (right, start) = (storage.Scratch(CopyOfB, size), storage.Scratch(CopyOfX, size));
        b.CopyTo(right);
        x.CopyTo(start);

        var system = new LinearSystem<T>(Matrix, new(right)) { InitialGuess = new(start) };
        var reduced = Reduce(system, () => (storage.Scratch(ReducedB, size), storage.Scratch(ReducedX, size)));
        var result = Run(reduced, storage, null, cancellationToken);
        result.X.CopyTo(x);
        storage.Reclaim(result, static (_, _) => false);
        storages.Return(storage);
        return result.Outcome;
    }

    // F#, and C# before version 13, cannot choose between a span and a vector for an array, so arrays have their own overloads.
    /// <inheritdoc cref="SolveInPlace(ReadOnlySpan{T}, Span{T}, CancellationToken)"/>
    public Outcome SolveInPlace(T[] b, T[] x, CancellationToken cancellationToken = default) =>
        SolveInPlace(b, x.AsSpan(), cancellationToken);

    /// <inheritdoc cref="SolveInPlace(ReadOnlySpan{T}, Span{T}, CancellationToken)"/>
    public Outcome SolveInPlace(T[] b, Span<T> x, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(b);
        return SolveInPlace(new ReadOnlySpan<T>(b), x, cancellationToken);
    }

    /// <inheritdoc cref="SolveInPlace(ReadOnlySpan{T}, Span{T}, CancellationToken)"/>
    public Outcome SolveInPlace(Vec<T> b, Span<T> x, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(b);
        return SolveInPlace(b.AsSpan(), x, cancellationToken);
    }

    /// <summary>
    /// The solver for another matrix, with the same settings. On the same pattern it keeps all that the pattern decides, such
    /// as the ordering or the aggregates, and on another it starts afresh. One of our preconditioners that was given is built
    /// again from the new matrix, and one of your own is kept.
    /// </summary>
    /// <param name="a">The matrix or operator.</param>
    /// <param name="cancellationToken">Ends the set-up with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">A is not square or not symmetric, or does not fit the settings.</exception>
    public PreparedSolver<T> WithMatrix(LinearOperator<T> a, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(a);
        Symmetry.Require(a, "The matrix", nameof(a));
        return new(setUp.Renew(a, cancellationToken).Arranged(), a.Rows == Matrix.Rows ? storages : null);
    }

    /// <summary>The matrix and the preconditioner, in brief.</summary>
    public override string ToString() => $"Conjugate gradients prepared for {Matrix}; preconditioner: {Preconditioner}";

    /// <summary>Solves a system of this matrix, from its start and with its fixed values.</summary>
    internal LinearResult<T> Solve(LinearSystem<T> system, Watch<T>? watch, CancellationToken cancellation)
    {
        var storage = storages.Take();
        var result = Run(Reduce(system, null), storage, watch, cancellation);
        storage.Reclaim(result, static (result, vector) => result.Holds(vector));
        storages.Return(storage);
        return result;
    }

    private LinearSystem<T> Reduce(LinearSystem<T> system, Func<(T[], T[])>? space)
    {
        // Beside identity rows, stiff ones round by more than the tolerance times b. This leaves three digits for that rounding.
        double mostForce = Settings.Stop is not null || Scalar<T>.IsExact
            ? double.PositiveInfinity
            : Math.Max(1, Settings.RelativeTolerance / (1024 * Scalar<T>.Epsilon));
        var reduced = setUp.Reduction.Apply(system, setUp.Confined, space, mostForce);
        return reduced is { NormOfB: 0, Origin: null } ? reduced with { InitialGuess = null } : reduced;
    }

    private LinearResult<T> Run(LinearSystem<T> system, Storage<T> storage, Watch<T>? watch, CancellationToken cancellation)
    {
        // All processes of a distributed run must have the same criterion, whichever of them can cancel.
        bool watchesToken = Settings.Stop is null && (cancellation.CanBeCanceled || Matrix.InnerProduct != InnerProduct<T>.Local);
        var stop = watchesToken ? criterion | Stop.Cancellation(cancellation) : criterion;
        if (watch is null && Settings.Solves > 1 && SingleStep.Try(system, stop, storage) is { } direct) return direct;

        var states = Escalation.Iterate(system, Settings.Tolerance, storage, cancellation).Until(stop);
        var result = (watch?.Invoke(states) ?? states).Run();
        return result.Converged || Settings.Stop is not null
            ? result
            : new SingularSolve<T>(result, goal, Settings.MaxIterations, watch, cancellation).Run();
    }

    private void RequireLength(int length, string role, string argument)
    {
        if (length != Matrix.Rows)
            throw new ArgumentException($"{role} has {length} entries, but the matrix calls for {Matrix.Rows}.", argument);
    }
}

/// <summary>Adds callbacks or a history to each run of a solve.</summary>
internal delegate Iteration<LinearState<T>, LinearResult<T>> Watch<T>(Iteration<LinearState<T>, LinearResult<T>> states)
    where T : INumber<T>;
