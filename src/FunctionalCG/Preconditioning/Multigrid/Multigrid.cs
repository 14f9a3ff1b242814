using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>One symmetric V-cycle of aggregation multigrid. The hierarchy is held in float, which halves its bytes.</summary>
internal sealed class Multigrid<T> : Preconditioner<T> where T : INumber<T>
{
    // The most powers of two that the diagonal may span. Scaled vectors span half as many, and have to fit in float.
    private const int WidestSpan = 200;
    private const int ExponentOfResidual = 36;

    private readonly Level[] levels;
    private readonly float[] scale;
    private readonly double unit;
    private readonly double smallestResidual;
    private readonly Pool<LevelWork[]> workspaces;

    private Multigrid(SparseMat<T> a, int lowest, int highest) : base(a.Rows, "amg")
    {
        var (csr, diagonal) = (a.Csr, InDouble(a.KnownDiagonal));
        unit = Math.ScaleB(1, -Math.Max((lowest + highest) >> 1, -1000));
        smallestResidual = Math.ScaleB(1, (highest - lowest) / 2 - 70);
        var matrix = new Csr<double>(Rows, Rows, csr.Starts, csr.Indices, InDouble(csr.Values));
        var finest = new Grid(matrix, diagonal, diagonal, unit, Math.Max(1e-14, Scalar<T>.Epsilon / 4));
        scale = finest.Scale;
        (levels, var work) = Hierarchy.Build(finest, a.IsOwnTranspose);
        workspaces = new(NewWorkspace);
        workspaces.Return(work);
    }

    public override string Description =>
        Invariant($"algebraic multigrid on {levels.Length} level{(levels.Length == 1 ? "" : "s")}");

    /// <summary>The cycle, or incomplete Cholesky if the matrix's entries differ too much in size for float.</summary>
    /// <param name="a">The matrix.</param>
    /// <param name="diagonal">Its diagonal, all positive.</param>
    public static Preconditioner<T> Of(SparseMat<T> a, T[] diagonal)
    {
        var (lowest, highest) = a.Rows == 0 ? (0, 0) : ExponentsOf(diagonal);
        return highest - lowest <= WidestSpan ? new Multigrid<T>(a, lowest, highest) : IncompleteCholesky<T>.Of(a, diagonal);
    }

    internal override void Multiply(T[] x, T[] y) => Apply(x, y, null);

    internal override Sums<T> MultiplyAndMeasure(T[] d, T[] q) => Apply(d, q, null);

    internal override Sums<T> UpdateAndPrecondition(T[] r, T alpha, T[] q, T[] nextR, T[] z) =>
        Apply(nextR, z, (start, end) => Simd.AddScaled(r, -alpha, q, nextR, start, end));

    private static double[] InDouble(T[] values) => values as double[] ?? Array.ConvertAll(values, Scalar<T>.ToDouble);

    private static (int Lowest, int Highest) ExponentsOf(T[] diagonal)
    {
        T smallest = Blocks.Fold(diagonal.Length, [MethodImpl(Simd.Hot)] (start, end) =>
        {
            T least = diagonal[start];
            for (int i = start; i < end; i++) least = diagonal[i] < least ? diagonal[i] : least;
            return least;
        }, T.Min);
        return (Math.ILogB(Scalar<T>.ToDouble(smallest)), Math.ILogB(Scalar<T>.ToDouble(Blas.MaxAbs(diagonal))));
    }

    private LevelWork[] NewWorkspace() => Array.ConvertAll(levels, level => new LevelWork(level.Size));

    // z = unit·S·cycle(S·r), where writeR, if given, first produces each block of r. Returns rᵀr and rᵀz.
    private Sums<T> Apply(T[] r, T[] z, Action<int, int>? writeR)
    {
        var work = workspaces.Take();
        double factor = 1;
        float largest = Narrow(r, factor, work[0].B, writeR);
        if (!(largest > smallestResidual && largest < 1e15))
        {
            // A power of two brings r well within float's range, and changes no bit of the result.
            double size = 0;
            for (int i = 0; i < Rows; i++) size = Math.Max(size, Math.Abs(Scalar<T>.ToDouble(r[i])) * scale[i]);
            if (size > 0 && double.IsFinite(size))
                factor = Math.ScaleB(1, ExponentOfResidual - Math.Max(Math.ILogB(size), -900));
            Narrow(r, factor, work[0].B, null);
        }

        var x = Cycle(0, work);
        var sums = Blocks.Sum<T>(Rows, (start, end) =>
        {
            Precision.Widen(x, scale, unit / factor, z, start, end);
            return new(Simd.Dot(r, r, start, end), Simd.Dot(r, z, start, end));
        });
        workspaces.Return(work);
        return sums;
    }

    private float Narrow(T[] r, double factor, float[] b, Action<int, int>? writeR) => Blocks.Fold(
        Rows,
        (start, end) =>
        {
            writeR?.Invoke(start, end);
            Precision.Narrow(r, scale, factor, b, start, end);
            return Simd.MaxAbs(b, start, end);
        },
        Math.Max);

    // Approximates the solution of this level's system for work[depth].B.
    private float[] Cycle(int depth, LevelWork[] work)
    {
        var (level, b, x, spare) = (levels[depth], work[depth].B, work[depth].X, work[depth].Spare);
        if (level.Smoother is not { } smoother)
        {
            level.Direct!.Solve(b, x, work[depth].Wide);
            return x;
        }

        (x, var residual) = smoother.Start(b, x, spare);
        if (level.Transfer is { } transfer)
        {
            transfer.Restrict(residual, work[depth + 1].B);
            transfer.Correct(Cycle(depth + 1, work), x, residual);
        }

        return smoother.Continue(b, x, residual);
    }
}
