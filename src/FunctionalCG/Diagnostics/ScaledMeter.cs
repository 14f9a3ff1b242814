using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>The residual with the rows scaled.</summary>
/// <param name="Tolerance">Above it the plain residual decides alone, so that most steps pay nothing.</param>
/// <param name="Shared">Where runs that are all on one matrix keep its scales.</param>
internal sealed record ScaledMeasure(double Tolerance, StrongBox<object?>? Shared = null) : LinearMeasure
{
    public override Meter<T> Begin<T>(LinearSystem<T> system, Storage<T> storage) => new ScaledMeter<T>(this, system, storage);

    public RowScales<T> ScalesOf<T>(LinearState<T> state) where T : INumber<T>
    {
        var scales = Shared?.Value as RowScales<T> ?? RowScales<T>.Of(state.System.A, isDefinite: state.Method is DirectionMethod<T>);
        Shared?.Value = scales;
        return scales;
    }
}

/// <summary>
/// Measures the largest relative residual under three scalings of the rows, for <see cref="Stop.ScaledResidual(double)"/>.
/// D^(−1/2) is the one that the units of the unknowns do not change. D⁻¹ gives the residual the units of x, which undoes a penalty.
/// </summary>
internal sealed class ScaledMeter<T>(ScaledMeasure measure, LinearSystem<T> system, Storage<T> storage) : Meter<T>
    where T : INumber<T>
{
    /// <summary>The rounding of a row of Ax, in units of ε·aᵢᵢ·xᵢ.</summary>
    private const double RoundingOfARow = 8;

    private readonly double normOfB = Math.Min(system.NormOfB, system.Origin?.NormOfFreeB ?? double.PositiveInfinity);
    private RowScales<T>? scales;
    private (double BySizes, double ByRoots)? normsOfB;

    public override Progress Claim(Progress progress, LinearState<T> state) =>
        Plain(progress) > Math.Max(measure.Tolerance, Scalar<T>.DefaultTolerance)
            ? With(progress, Plain(progress))
            : With(progress, Largest(Plain(progress), state, state.R.Items, state.RExponent, state.X.Items));

    public override Progress Confirm(Progress progress, LinearState<T> state, Vec<T> x, T[] residual) =>
        With(progress, Largest(Plain(progress), state, residual, 0, x.Items));

    private double Plain(Progress progress) =>
        progress.ResidualNorm == 0 ? 0 : Math.Max(progress.RelativeResidual, progress.ResidualNorm / normOfB);

    // Another meter, of another tolerance, may have looked further.
    private Progress With(Progress progress, double relative) => progress.ScaledResidual > relative
        ? progress
        : progress with { ScaledResidual = relative, Merit = double.IsFinite(relative) ? relative * normOfB : progress.Merit };

    private double Largest(double plain, LinearState<T> state, T[] residual, int exponent, T[] x)
    {
        if (plain == 0 || !double.IsFinite(plain) || (Scalar<T>.IsExact && measure.Tolerance == 0)) return plain;
        scales ??= measure.ScalesOf(state);
        if (scales.Spread == 1 || plain * scales.Spread <= measure.Tolerance) return plain;

        var (product, rounding) = (system.A.InnerProduct, RoundingOfARow * Scalar<T>.Epsilon);
        var norms = normsOfB ??= (FreeNorm(system.B.Items, scales.Sizes), FreeNorm(system.B.Items, scales.Roots));
        double bySizes = Math.ScaleB(FreeNorm(residual, scales.Sizes), exponent), largest = plain;
        if (bySizes / norms.BySizes > largest && bySizes > rounding * product.Norm(x)) largest = bySizes / norms.BySizes;
        if (largest > Math.Max(measure.Tolerance, plain)) return largest;

        double byRoots = Math.ScaleB(FreeNorm(residual, scales.Roots), exponent);
        if (!(byRoots / norms.ByRoots > largest)) return largest;
        var scaledX = storage.Scratch(1, x.Length);
        Blas.Multiply(scales.Roots, x, scaledX);
        return byRoots > rounding * product.Norm(scaledX) ? byRoots / norms.ByRoots : largest;
    }

    // ‖v / divisors‖₂ over the free unknowns.
    private double FreeNorm(T[] v, T[] divisors)
    {
        var scaled = storage.Scratch(1, v.Length);
        Entrywise.Divide(v, divisors, scaled);
        system.Origin?.Reduction.Fixed?.Apply(scaled);
        return system.A.InnerProduct.Norm(scaled);
    }
}
