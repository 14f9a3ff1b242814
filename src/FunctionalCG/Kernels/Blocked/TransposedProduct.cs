using System.Numerics;
using System.Runtime.CompilerServices;

namespace FunctionalCG.Kernels;

/// <summary>
/// y = Aᵀx from the rows of A, which spares a copy. Each of some fixed ranges of rows adds into a window of y that is its own,
/// and the windows are then added in order, so no bit depends on the number of threads. In a band they hardly overlap.
/// </summary>
internal sealed class TransposedProduct<T> where T : INumber<T>
{
    private const int MostRanges = 16, BlocksOfOneRange = 8_000;

    private readonly BlockCsr<T> a;
    private readonly (int Low, int End, int Offset)[] windows;
    private readonly Pool<T[]> sums;

    public TransposedProduct(BlockCsr<T> a)
    {
        (this.a, windows) = (a, new (int, int, int)[Math.Clamp(a.Count / BlocksOfOneRange, 1, MostRanges)]);
        int length = 0;
        for (int range = 0; range < windows.Length; range++)
        {
            var columns = a.Indices.AsSpan(a.Starts[Start(range)]..a.Starts[Start(range + 1)]);
            int reach = SlicedLayout.Reach(columns, out int low);
            windows[range] = (low * a.Width, (low + reach + 1) * a.Width, length - low * a.Width);
            length = checked(length + (reach + 1) * a.Width);
        }

        sums = new(() => Buffers.Uninitialized<T>(length));
    }

    public void Multiply(T[] x, T[] y)
    {
        var parts = sums.Take();
        Team.Run(windows.Length, range =>
        {
            var (low, end, offset) = windows[range];
            parts.AsSpan(offset + low, end - low).Clear();
            a.Kernels.AddTransposed(a, x, parts, offset, Start(range), Start(range + 1));
        });
        Blocks.For(a.Columns * a.Width, (start, end) => AddUp(parts, y, start, end), 2);
        sums.Return(parts);
    }

    private int Start(int range) => (int)((long)a.Rows * range / windows.Length);

    [MethodImpl(Simd.Hot)]
    private void AddUp(T[] parts, T[] y, int start, int end)
    {
        y.AsSpan(start..end).Clear();
        foreach (var window in windows)
        {
            for (int i = Math.Max(start, window.Low), last = Math.Min(end, window.End); i < last; i++)
                y[i] += parts[window.Offset + i];
        }
    }
}
