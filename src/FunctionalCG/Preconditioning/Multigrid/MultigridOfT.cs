using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>One cycle of a hierarchy, in the user's numbering, scalar and units.</summary>
/// <typeparam name="T">The system's scalar.</typeparam>
/// <typeparam name="TStored">That of the levels. Float halves their bytes.</typeparam>
internal sealed class Multigrid<T, TStored> : Preconditioner<T> where T : INumber<T> where TStored : INumber<TStored>
{
    private const int ExponentOfResidual = 36;

    private readonly SparseMat<T> matrix;
    private readonly Hierarchy<TStored> hierarchy;
    private readonly NearNullSpace? space;
    private readonly Drift origin;
    private readonly BlockLayout<T>? layout;
    private readonly float[] scaleOfRows;
    private readonly double unit;
    private readonly int span;
    private ColumnCycle<TStored>? columns;

    /// <param name="finest">The matrix.</param>
    /// <param name="hierarchy">Its levels.</param>
    /// <param name="space">The user's near null space.</param>
    /// <param name="origin">The values that the prolongators were made for.</param>
    /// <param name="span">How many powers of two the diagonal spans.</param>
    public Multigrid(Finest<T> finest, Hierarchy<TStored> hierarchy, NearNullSpace? space, Drift origin, int span)
        : base(finest.Matrix.Rows, "amg")
    {
        (this.hierarchy, this.space, this.origin, this.span) = (hierarchy, space, origin, span);
        (matrix, layout, unit, scaleOfRows) = (finest.Matrix, finest.Matrix.Blocked, finest.Unit, hierarchy.Scale);
        Builder = space is null ? null : BuilderWith(space, Rows);
        if (hierarchy.Numbering is not { } numbering) return;
        scaleOfRows = Buffers.Uninitialized<float>(Rows);
        Blocks.For(Rows, (start, end) => numbering.Export(hierarchy.Scale, scaleOfRows, start, end), 2);
    }

    public override string Description =>
        Invariant($"algebraic multigrid on {Depth} level{(Depth == 1 ? "" : "s")}{hierarchy.Remark}");

    private int Depth => hierarchy.Cycle.Levels.Length;

    /// <summary>The cycle set up again with levels of double, for methods that need it linear to double's rounding.</summary>
    internal Preconditioner<T> InDouble() => Multigrid.Of(matrix, PositiveDiagonal.Of(matrix), space, inDouble: true);

    internal override void Multiply(T[] x, T[] y) => Apply(x, y, null);

    internal override Sums<T> MultiplyAndMeasure(T[] d, T[] q) => Apply(d, q, null);

    internal override Sums<T> UpdateAndPrecondition(T[] r, T alpha, T[] q, T[] nextR, T[] z) =>
        Apply(nextR, z, (start, end) => Simd.AddScaled(r, -alpha, q, nextR, start, end));

    internal override bool TryMultiplyColumns(Multivector<T> x, Multivector<T> y, Action<int, int> after) =>
        (columns ??= new(hierarchy)).TryApply(x, y, scaleOfRows, unit, after);

    internal override Preconditioner<T>? WithValues(SparseMat<T> samePattern, CancellationToken cancellation)
    {
        var diagonal = PositiveDiagonal.Of(samePattern);
        if (PositiveDiagonal.FirstFault(diagonal) >= 0) return null;
        samePattern.ArrangeLike(layout);
        var values = Drift.Of(samePattern.Csr, Real.InDouble(diagonal));
        if (origin.Growth(values) is not { } growth) return Multigrid.Of<T, TStored>(samePattern, diagonal, space, cancellation);

        var finest = new Finest<T>(samePattern, values.Diagonal, Math.ScaleB(origin.Unit, -Math.ILogB(growth)), cancellation);
        var renewed = hierarchy.WithValues(finest);
        return renewed.Overflows() ? null : new Multigrid<T, TStored>(finest, renewed, space, origin, span);
    }

    // Static, so that the builder does not keep an old hierarchy alive. The space cannot fit a matrix of another size.
    private static Func<LinearOperator<T>, CancellationToken, Preconditioner<T>> BuilderWith(NearNullSpace space, int rows) =>
        (a, cancellation) => Preconditioner.Multigrid(a, a.Rows == rows ? space : null, cancellation);

    // z = unit·S·cycle(S·r), where writeR, if given, first produces each block of r. Returns rᵀr and rᵀz.
    private Sums<T> Apply(T[] r, T[] z, Action<int, int>? writeR)
    {
        var (cycle, numbering) = (hierarchy.Cycle, hierarchy.Numbering);
        var work = cycle.Workspaces.Take();
        double factor = 1, largest = Import(r, factor, work[0].B, writeR);
        if (!(largest > Math.ScaleB(1, span / 2 - 70) && largest < 1e15))
        {
            // A power of two brings r well within float's range, and changes no bit of the result.
            double size = 0;
            for (int i = 0; i < Rows; i++) size = Math.Max(size, Math.Abs(Real.ToDouble(r[i])) * scaleOfRows[i]);
            if (size > 0 && double.IsFinite(size))
                factor = Math.ScaleB(1, ExponentOfResidual - Math.Max(Math.ILogB(size), -900));
            Import(r, factor, work[0].B, null);
        }

        var x = cycle.Run(work);
        var sums = Blocks.Sum<T>(Rows, (start, end) =>
        {
            if (numbering is null) Precision.Convert(x, scaleOfRows, unit / factor, z, start, end);
            else numbering.Export(x, scaleOfRows, unit / factor, z, start, end);
            return new(Simd.Dot(r, r, start, end), Simd.Dot(r, z, start, end));
        });
        cycle.Workspaces.Return(work);
        return sums;
    }

    // b = factor·S·r. Returns its largest entry.
    private double Import(T[] r, double factor, TStored[] b, Action<int, int>? writeR)
    {
        var numbering = hierarchy.Numbering;
        if (numbering is not null && writeR is not null) Blocks.For(Rows, writeR);
        return Real.ToDouble(Blocks.Fold(
            b.Length,
            (start, end) =>
            {
                if (numbering is null) writeR?.Invoke(start, end);
                if (numbering is null) Precision.Convert(r, hierarchy.Scale, factor, b, start, end);
                else numbering.Import(r, hierarchy.Scale, factor, b, start, end);
                return Simd.MaxAbs(b, start, end);
            },
            TStored.Max));
    }
}
