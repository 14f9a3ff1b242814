using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>Damps the error that a coarser level cannot see. Its two halves are each other's transposes.</summary>
internal abstract class Smoother<T>
{
    /// <summary>Smooths from zero. Returns x and b − Ax, in the two arrays given.</summary>
    public abstract (T[] X, T[] Residual) Presmooth(T[] b, T[] one, T[] other);

    /// <summary>Smooths <paramref name="x"/>, and may use b up. Returns the result, in one of the two arrays given.</summary>
    public abstract T[] Postsmooth(T[] b, T[] x, T[] spare);

    /// <summary>The same for multivectors of this width, or null if it takes single vectors only.</summary>
    public virtual Smoother<T>? ForColumns(int width) => null;
}

/// <summary>P and Pᵀ, between one level and the next.</summary>
internal abstract class Transfer<T>
{
    /// <summary>coarse = Pᵀ·fine.</summary>
    public abstract void Restrict(T[] fine, T[] coarse);

    /// <summary>fine ← fine + P·coarse. <paramref name="spare"/> may be overwritten.</summary>
    public abstract void Correct(T[] coarse, T[] fine, T[] spare);

    /// <summary>The same for multivectors of this width, or null if it takes single vectors only.</summary>
    public virtual Transfer<T>? ForColumns(int width) => null;
}

/// <summary>One level. The last has no transfer, and has a direct solver in place of a smoother unless it needs none.</summary>
/// <param name="Length">The length of its vectors.</param>
/// <param name="Smoother">Its smoother.</param>
/// <param name="Transfer">The way to the next level.</param>
/// <param name="Direct">Writes the solution for its first argument to its second.</param>
internal sealed record Level<T>(
    int Length, Smoother<T>? Smoother = null, Transfer<T>? Transfer = null, Action<T[], T[]>? Direct = null);

/// <summary>One level's vectors during one cycle.</summary>
internal sealed class LevelWork<T>(int length)
{
    public T[] B { get; } = Buffers.Uninitialized<T>(length);

    public T[] X { get; } = Buffers.Uninitialized<T>(length);

    public T[] Spare { get; } = Buffers.Uninitialized<T>(length);
}

/// <summary>A symmetric V-cycle. Each thread that runs it at one time has its own work space.</summary>
/// <typeparam name="T">The scalar in which the levels are stored.</typeparam>
internal sealed class Cycle<T>(Level<T>[] levels) where T : INumber<T>
{
    public Level<T>[] Levels => levels;

    public Pool<LevelWork<T>[]> Workspaces { get; } =
        new(() => Array.ConvertAll(levels, level => new LevelWork<T>(level.Length)));

    /// <summary>
    /// Approximates the solution for work[depth].B, which it uses up. The result is an array of the work space.
    /// </summary>
    public T[] Run(LevelWork<T>[] work, int depth = 0)
    {
        var (level, b, x) = (levels[depth], work[depth].B, work[depth].X);
        if (level.Smoother is not { } smoother)
        {
            level.Direct!(b, x);
            return x;
        }

        (x, var residual) = smoother.Presmooth(b, x, work[depth].Spare);
        if (level.Transfer is { } transfer)
        {
            transfer.Restrict(residual, work[depth + 1].B);
            transfer.Correct(Run(work, depth + 1), x, residual);
        }

        return smoother.Postsmooth(b, x, residual);
    }
}
