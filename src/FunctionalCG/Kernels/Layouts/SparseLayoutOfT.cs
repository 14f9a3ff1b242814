using System.Numerics;

namespace FunctionalCG.Kernels;

/// <summary>
/// A sparse matrix arranged for fast products. Every layout adds up a row from left to right, so for finite input all
/// give the same values.
/// </summary>
internal abstract class SparseLayout<T>(int rows, int nonZeros) where T : INumber<T>
{
    public int Rows => rows;

    /// <summary>The mean length of a row, as <see cref="Blocks"/> wants it.</summary>
    public int Cost { get; } = nonZeros / Math.Max(rows, 1) + 1;

    /// <summary>The memory that a product reads from the matrix.</summary>
    public abstract long Bytes { get; }

    /// <summary>Writes rows [start, end) of y = Ax, for a block as <see cref="Blocks"/> cuts them.</summary>
    public abstract void Multiply(T[] x, T[] y, int start, int end);

    /// <summary>y = Ax.</summary>
    public void Multiply(T[] x, T[] y) => Blocks.For(rows, (start, end) => Multiply(x, y, start, end), Cost);

    /// <summary>Writes a block's rows of y = Ax, or adds them to y, for multivectors of this width.</summary>
    public abstract void MultiplyColumns(T[] x, T[] y, int width, bool add, int start, int end);
}
