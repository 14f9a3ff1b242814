using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>The error in the A-norm.</summary>
internal sealed record EnergyMeasure : LinearMeasure
{
    public override Meter<T> Begin<T>(LinearSystem<T> system, Storage<T> storage) => new EnergyMeter<T>(storage);
}

/// <summary>
/// Measures ‖x* − x‖_A / ‖x*‖_A through one run of CG, for <see cref="Stop.EnergyError(double)"/>. Of estimates that
/// fail in different ways, it reports the largest.
/// </summary>
internal sealed class EnergyMeter<T>(Storage<T> storage) : Meter<T> where T : INumber<T>
{
    private readonly AdaptiveDelay delay = new();
    private readonly RadauBound bound = new();
    private int stepsSeen;

    // ‖x*‖²_A is at least (b + r)ᵀx at any x, and each step adds its gain to that.
    private (double Sign, double Log) energyAtStart;
    private double gainedSinceStart;

    public override void StartFrom(LinearState<T> state)
    {
        CatchUp(state);
        (energyAtStart, gainedSinceStart) = (Energy(state, ResidualOf(state)), 0);
    }

    /// <summary>The errors as the recurrence has them.</summary>
    public override Progress Claim(Progress progress, LinearState<T> state)
    {
        CatchUp(state);
        return Fill(progress, state, energyAtStart.Sign * delay.InUnits(energyAtStart.Log) + gainedSinceStart, 0);
    }

    /// <summary>The errors at the state's own x, with room for all that the recurrence has missed of b − Ax.</summary>
    public override Progress Confirm(Progress progress, LinearState<T> state, Vec<T> x, T[] residual)
    {
        if (!ReferenceEquals(x, state.X)) return progress;
        CatchUp(state);
        var (sign, log) = Energy(state, residual);
        var gap = storage.Scratch(2, residual.Length);
        Blas.AddScaled(residual, -T.One, ResidualOf(state), gap);
        return Fill(progress, state, sign * delay.InUnits(log), delay.InUnits(LogOfRho(state.System, gap)));
    }

    private void CatchUp(LinearState<T> state)
    {
        if (state.Coefficients is not { } history || history.Count == stepsSeen) return;
        foreach (var step in history.After(stepsSeen))
        {
            gainedSinceStart += delay.Add(step);
            bound.Add(step);
        }

        stepsSeen = history.Count;
    }

    private Progress Fill(Progress progress, LinearState<T> state, double energy, double rhoOfGap)
    {
        if (progress.ResidualNorm == 0) return progress with { EnergyError = 0, EnergyErrorAtUnitEigenvalue = 0 };
        double rho = delay.InUnits(Math.Log2(Scalar<T>.ToDouble(state.Rho)) + 2 * state.RExponent);
        double seen = Math.Sqrt(rho * bound.Share(Scalar<T>.ToDouble(state.Beta))), missed = Math.Sqrt(rhoOfGap);
        double root = Math.Sqrt(bound.Floor), norm = Math.Sqrt(energy);

        // There is no call to wait for the sum once the bound would do for an eigenvalue that is lost in rounding.
        double bySum = Math.Min(Math.Sqrt(delay.Remaining), seen / root / Math.Sqrt(Scalar<double>.Epsilon));
        double estimate = (Math.Max(bySum, seen / root * bound.Doubt) + missed / root) / norm;

        // A preconditioner can mute a part of b, which may hold most of the energy, so the plain residual must be falling too.
        double byResidual = progress.RelativeResidual * progress.RelativeResidual;
        return progress with
        {
            EnergyError = Math.Max(Math.Max(estimate, byResidual), double.Epsilon),
            EnergyErrorAtUnitEigenvalue = Math.Max((seen + missed) / norm, double.Epsilon),
        };
    }

    private (double Sign, double Log) Energy(LinearState<T> state, T[] residual)
    {
        var (product, sum) = (state.System.A.InnerProduct, storage.Scratch(1, residual.Length));
        Blas.AddScaled(state.System.B.Items, T.One, residual, sum);
        int exponent = Normalize(sum, product);
        double dot = Scalar<T>.ToDouble(product.Dot(sum, state.X.Items));
        return (double.IsFinite(dot) ? Math.Sign(dot) : double.NaN, Math.Log2(Math.Abs(dot)) + exponent);
    }

    // Not state.Residual, which would remember a copy of a buffer that later steps overwrite.
    private T[] ResidualOf(LinearState<T> state)
    {
        var residual = storage.Scratch(1, state.R.Length);
        Scalar<T>.ScaleB(state.R.Items, state.RExponent, residual);
        return residual;
    }

    // log₂ of vᵀM⁻¹v.
    private double LogOfRho(LinearSystem<T> system, T[] v)
    {
        var product = system.A.InnerProduct;
        int exponent = Normalize(v, product);
        var sums = system.Preconditioner?.MultiplyAndMeasure(v, storage.Scratch(1, v.Length)) ?? Blas.SquareAndDot(v, v);
        return Math.Log2(Scalar<T>.ToDouble(product.Total(sums).Second)) + 2 * exponent;
    }

    private static int Normalize(T[] vector, InnerProduct<T> product)
    {
        int exponent = Residuals.ExponentToRemove(vector, product);
        if (exponent != 0) Scalar<T>.ScaleB(vector, -exponent, vector);
        return exponent;
    }
}
