using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>Looks at one state of a run.</summary>
public delegate void StateObserver<T>(StateView<T> view) where T : INumber<T>;

/// <summary>A state of one of our methods, whose vectors have entries of type <typeparamref name="T"/>.</summary>
/// <typeparam name="T"><see cref="double"/>, <see cref="float"/> or <see cref="Rational"/>.</typeparam>
public interface IState<T> where T : INumber<T>
{
    /// <summary>The number of steps taken, k.</summary>
    int Iteration { get; }

    /// <summary>The iterate xₖ.</summary>
    Vec<T> X { get; }

    /// <summary>Why there is no next state, or null if there is one.</summary>
    Ending? Ending { get; }

    internal StateVectors<T> HeldVectors { get; }
}

/// <summary>
/// One state of a run, seen in the run's own buffers. Neither it nor its spans can outlive the observer's call, so nothing is
/// copied. A vector that the method does not have is empty.
/// </summary>
/// <typeparam name="T"><see cref="double"/>, <see cref="float"/> or <see cref="Rational"/>.</typeparam>
public readonly ref struct StateView<T> where T : INumber<T>
{
    private readonly Source source;

    private StateView(Source source) => this.source = source;

    /// <summary>The state's scalars.</summary>
    public Progress Progress => source.Progress;

    /// <summary>The number of steps taken, k.</summary>
    public int Iteration => source.Progress.Iteration;

    /// <summary>The iterate xₖ.</summary>
    public ReadOnlySpan<T> X => source.Vectors.X.Items;

    /// <summary>The residual rₖ of a linear system or of least squares, from the recurrence.</summary>
    public ReadOnlySpan<T> Residual => source.Residual.Of(source.Vectors.Residual);

    /// <summary>The direction dₖ of the next step.</summary>
    public ReadOnlySpan<T> Direction => source.Direction.Of(source.Vectors.Direction);

    /// <summary>∇f(xₖ), in a minimisation.</summary>
    public ReadOnlySpan<T> Gradient => source.Vectors.Gradient?.Items;

    /// <summary>One of the further vectors that the method carries from step to step.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The method carries no such vector.</exception>
    public ReadOnlySpan<T> Vector(int index) => source.Vectors.Further?.ElementAtOrDefault(index)?.Items
        ?? throw new ArgumentOutOfRangeException(nameof(index), index, "The method carries no such vector.");

    /// <summary>The same sequence, which shows each state to an observer.</summary>
    internal static Iteration<TState, TResult> Observe<TState, TResult>(
        Iteration<TState, TResult> states, StateObserver<T> observer, Func<TState, StateVectors<T>> vectors)
    {
        ArgumentNullException.ThrowIfNull(states);
        ArgumentNullException.ThrowIfNull(observer);
        return states.OnState(() =>
        {
            var source = new Source();
            return (state, progress) =>
            {
                (source.Vectors, source.Progress) = (vectors(state), progress);
                (source.Residual.IsCurrent, source.Direction.IsCurrent) = (false, false);
                observer(new(source));
            };
        });
    }

    private sealed class Source
    {
        public StateVectors<T> Vectors { get; set; }

        public Progress Progress { get; set; }

        public ScaledCopy Residual { get; } = new();

        public ScaledCopy Direction { get; } = new();
    }

    // A method may hold a vector divided by a power of two. That is undone once a state, and only if the observer asks.
    private sealed class ScaledCopy
    {
        private T[] copy = [];

        public bool IsCurrent { get; set; }

        public T[]? Of((Vec<T>? Vector, int Exponent) held)
        {
            if (held is not ({ } vector, not 0)) return held.Vector?.Items;
            if (copy.Length != vector.Length) copy = Buffers.Uninitialized<T>(vector.Length);
            if (!IsCurrent) Scalar<T>.ScaleB(vector.Items, held.Exponent, copy);
            IsCurrent = true;
            return copy;
        }
    }
}

/// <summary>A state's vectors as it holds them: the residual and the direction are these vectors times 2^Exponent.</summary>
internal readonly record struct StateVectors<T>(
    Vec<T> X,
    (Vec<T>? Vector, int Exponent) Residual = default,
    (Vec<T>? Vector, int Exponent) Direction = default,
    Vec<T>? Gradient = null,
    IReadOnlyList<Vec<T>>? Further = null) where T : INumber<T>;
