using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;
using FunctionalCG.Preconditioning;

namespace FunctionalCG;

/// <summary>The residual with the rows scaled.</summary>
/// <param name="Tolerance">Above it the plain residual decides alone, so that most steps pay nothing.</param>
/// <param name="Shared">Where runs that are all on one matrix keep its scales.</param>
internal sealed record ScaledMeasure(double Tolerance, StrongBox<object?>? Shared = null) : LinearMeasure
{
    public override Meter<T> Begin<T>(LinearSystem<T> system, Storage<T> storage) => new ScaledMeter<T>(this, system, storage);

    public RowScales<T> ScalesOf<T>(LinearState<T> state) where T : INumber<T>
    {
        var scales = Shared?.Value as RowScales<T>
            ?? RowScales<T>.Of(state.System.A, isDefinite: state.Method is DirectionMethod<T>);
        Shared?.Value = scales;
        return scales;
    }
}

/// <summary>
/// Measures the largest relative residual under three scalings of the rows, for <see cref="Stop.ScaledResidual(double)"/>.
/// D^(−1/2) is the one that the units of the unknowns do not change. D⁻¹ gives the residual the units of x, which undoes
/// a penalty.
/// </summary>
internal sealed class ScaledMeter<T>(ScaledMeasure measure, LinearSystem<T> system, Storage<T> storage) : Meter<T>
    where T : INumber<T>
{
    /// <summary>The rounding of a row of Ax, in units of ε times the sum of its terms' sizes.</summary>
    private const double RoundingOfARow = 4;

    /// <summary>A claim above this is not compared with the rounding, which would cost passes at every step.</summary>
    private const double FarFromRounding = 1e-5;

    private readonly double normOfB = Math.Min(system.NormOfB, system.Origin?.NormOfFreeB ?? double.PositiveInfinity);
    private RowScales<T>? scales;
    private (double BySizes, double ByRoots)? normsOfB;

    public override Progress Claim(Progress progress, LinearState<T> state) =>
        Plain(progress) > Math.Max(measure.Tolerance, Scalar<T>.DefaultTolerance)
            ? With(progress, Plain(progress))
            : With(progress, Largest(Plain(progress), state, state.R.Items, state.RExponent, state.X.Items, isTrue: false));

    public override Progress Confirm(Progress progress, LinearState<T> state, Vec<T> x, T[] residual) =>
        With(progress, Largest(Plain(progress), state, residual, 0, x.Items, isTrue: true));

    private double Plain(Progress progress) =>
        progress.ResidualNorm == 0 ? 0 : Math.Max(progress.RelativeResidual, progress.ResidualNorm / normOfB);

    // Another meter, of another tolerance, may have looked further.
    private Progress With(Progress progress, double relative) => progress.ScaledResidual > relative
        ? progress
        : progress with { ScaledResidual = relative, Merit = double.IsFinite(relative) ? relative * normOfB : progress.Merit };

    private double Largest(double plain, LinearState<T> state, T[] residual, int exponent, T[] x, bool isTrue)
    {
        if (plain == 0 || !double.IsFinite(plain) || (Scalar<T>.IsExact && measure.Tolerance == 0)) return plain;
        scales ??= measure.ScalesOf(state);
        if (scales.Spread == 1 || plain * scales.Spread <= measure.Tolerance) return plain;

        var norms = normsOfB ??= (FreeNorm(system.B.Items, scales.Sizes), FreeNorm(system.B.Items, scales.Roots));
        double largest = Math.Max(plain, Relative(scales.Sizes, norms.BySizes));
        return largest > Math.Max(measure.Tolerance, plain) ? largest : Math.Max(largest, Relative(scales.Roots, norms.ByRoots));

        double Relative(T[] divisors, double ofB)
        {
            double norm = Math.ScaleB(FreeNorm(residual, divisors), exponent), relative = norm / ofB;
            if (relative <= measure.Tolerance || (!isTrue && relative > FarFromRounding)) return relative;
            return relative > 0 && norm > RoundingOfARow * Scalar<T>.Epsilon * FreeNorm(Terms(x, isTrue), divisors)
                ? relative : 0;
        }
    }

    // |A||x|. That costs a product, so a claim makes do with twice the diagonal's term, and so does a function.
    private T[] Terms(T[] x, bool isTrue)
    {
        var (a, terms) = (Projected<T>.Core(system.A), storage.Scratch(2, x.Length));
        var csr = (a as SparseMat<T> ?? (a as IRowBlock<T>)?.LocalBlock)?.Csr;
        if (!isTrue || (csr is null && a is not DenseMat<T>))
        {
            Blas.Multiply(scales!.Sizes, x, terms);
            Blas.Scale(T.One + T.One, terms, terms);
            return terms;
        }

        Blocks.For(x.Length, [MethodImpl(Simd.Hot)] (start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                var row = csr is null ? ((DenseMat<T>)a!).Row(i) : csr.ValuesOf(i);
                T sum = T.Zero;
                for (int k = 0; k < row.Length; k++) sum += T.Abs(row[k] * x[csr is null ? k : csr.Indices[csr.Starts[i] + k]]);
                terms[i] = sum;
            }
        }, csr?.Cost ?? x.Length);
        return terms;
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
