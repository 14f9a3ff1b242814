using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>A fixed preconditioner g ↦ M⁻¹g: the caller's operator, a weight for each variable, or neither.</summary>
internal readonly record struct Metric(LinearOperator<double>? Operator, Vec<double>? Weights)
{
    public static readonly Ending Indefinite = new(
        Outcome.BadPreconditioner, "The preconditioner is not positive definite: gᵀM⁻¹g ≤ 0 for the gradient g. Check its sign.");

    /// <summary>M⁻¹v, which is v itself or is written to <paramref name="space"/>.</summary>
    public double[] Apply(double[] v, double[] space)
    {
        if (Operator is not null) Operator.Multiply(v, space);
        else if (Weights is not null) Blas.Multiply(v, Weights.Items, space);
        else return v;
        return space;
    }

    /// <summary>The direction −<paramref name="factor"/>·M⁻¹g.</summary>
    public SearchDirection SteepestDescent(DirectionRule rule, Point point, Storage<double> storage, double factor = 1)
    {
        var d = storage.Take(point.Size);
        Blas.Scale(-factor, Apply(point.Gradient.Items, d.Items), d.Items);
        var direction = SearchDirection.Along(rule, d, point).WithInitialStep(point);
        bool uphill = !(direction.Slope < 0) && Operator is not null && point.GradientNorm > 1e-150;
        return uphill ? direction with { Fault = Indefinite } : direction;
    }
}
