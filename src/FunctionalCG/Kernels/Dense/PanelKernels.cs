using System.Numerics;
using System.Runtime.Intrinsics;

namespace FunctionalCG.Kernels;

/// <summary>Rows of a dense block: row i begins at <c>Items[Start + i·Stride]</c>.</summary>
internal readonly record struct DenseRows<T>(T[] Items, int Start, int Stride)
{
    public DenseRows<T> From(int row) => this with { Start = Start + row * Stride };
}

/// <summary>
/// The dense arithmetic of a supernodal factorisation and of its substitutions, on one thread. Blocks are stored by rows.
/// A window is <see cref="Lanes"/> adjacent columns. Sizes are trusted, and an array has <see cref="Lanes"/> finite numbers
/// after its last row, since a row's last window may reach past its end.
/// </summary>
internal abstract class PanelKernels<T> where T : INumber<T>
{
    /// <summary>The kernels for the widest registers that this processor runs well.</summary>
    public static PanelKernels<T> Best { get; } =
        typeof(T) != typeof(double) || !Vector.IsHardwareAccelerated ? new PanelKernels<T, T, OneLane<T>>()
        : Vector512.IsHardwareAccelerated ? (PanelKernels<T>)(object)new PanelKernels<double, Vector512<double>, WideLanes>()
        : (PanelKernels<T>)(object)new PanelKernels<double, Vector<double>, NativeLanes>();

    public abstract int Lanes { get; }

    /// <summary>
    /// C += AB, on and below C's diagonal: row i of A goes to row <paramref name="rows"/>[i] of C. Both lists ascend.
    /// </summary>
    /// <param name="a">A, with <paramref name="depth"/> columns.</param>
    /// <param name="depth">The length of the sums.</param>
    /// <param name="b">B, as one "row" for each window, which holds the window's lanes for each k in turn.</param>
    /// <param name="windows">The column of C at which each window begins.</param>
    /// <param name="c">C.</param>
    /// <param name="rows">The rows of C.</param>
    public abstract void AddProduct(
        DenseRows<T> a, int depth, DenseRows<T> b, ReadOnlySpan<int> windows, DenseRows<T> c, ReadOnlySpan<int> rows);

    /// <summary>
    /// Adds column k of C, times row k of B, to <paramref name="count"/> rows of C, in the windows from k's up to a column.
    /// </summary>
    public abstract void AddRankOne(DenseRows<T> c, int count, int k, DenseRows<T> b, int endColumn);

    /// <summary>Writes −scale ∘ row into one lane of a window of B.</summary>
    public abstract void Pack(ReadOnlySpan<T> row, ReadOnlySpan<T> scale, T[] b, int start);

    /// <summary>Writes rows of C, times a scale for each column, one directly after the other.</summary>
    public abstract void CopyScaled(DenseRows<T> c, int count, ReadOnlySpan<T> scale, DenseRows<T> result);

    /// <summary>
    /// One panel of x ← L⁻¹x. The panel is a unit lower triangle, packed without its diagonal, and then whole rows.
    /// </summary>
    /// <param name="l">The panel. Its stride is its width.</param>
    /// <param name="first">Its first column.</param>
    /// <param name="rows">The rows below its triangle.</param>
    /// <param name="x">The vector.</param>
    /// <param name="limit">Rows from here on are subtracted from <paramref name="beyond"/> instead.</param>
    /// <param name="beyond">Another vector.</param>
    /// <param name="work">Room for the width and one window more.</param>
    public abstract void Forward(DenseRows<T> l, int first, ReadOnlySpan<int> rows, T[] x, int limit, T[] beyond, T[] work);

    /// <summary>One panel of x ← L⁻ᵀWx, for a diagonal W.</summary>
    public abstract void Backward(DenseRows<T> l, int first, ReadOnlySpan<int> rows, T[] x, T[] weights, T[] work);
}
