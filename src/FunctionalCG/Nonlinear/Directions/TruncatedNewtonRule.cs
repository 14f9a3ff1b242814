using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>Newton's direction, solved roughly by linear CG: to a relative residual of √(‖g‖/‖g₀‖), and ½ at most.</summary>
internal sealed record TruncatedNewtonRule(Metric Metric) : DirectionRule
{
    private double FirstGradientNorm { get; init; }

    public override SearchDirection Start(Point point, Evaluator f)
    {
        var rule = FirstGradientNorm > 0 ? this : this with { FirstGradientNorm = point.GradientNorm };
        if (point.GradientNorm == 0) return Metric.SteepestDescent(rule, point, f.Storage);

        // CG solves for the opposite direction, so that g itself is the right-hand side.
        var system = LinearSystem.Of(f.HessianAt(point), point.Gradient) with { Preconditioner = Preconditioner() };
        double tolerance = Math.Clamp(Math.Sqrt(point.GradientNorm / rule.FirstGradientNorm), 1e-8, 0.5);
        var enough = Stop.RelativeResidual(tolerance) | Stop.After(2 * point.Size + 20);
        var inner = ConjugateGradient.Iterate(system).Until(enough).Run();

        if (inner.Iterations > 0)
        {
            var d = f.Storage.Take(point.Size);
            Blas.Scale(-1, inner.X.Items, d.Items);

            // Along a direction of negative curvature f falls ever faster, so as much of it is added as CG had come.
            if (inner.Outcome == Outcome.NotPositiveDefinite && inner.State.Direction is var bend)
                Blas.AddScaled(d.Items, -inner.X.Norm() / bend.Norm(), bend.Items, d.Items);

            if (SearchDirection.Along(rule, d, point) is { Descends: true } direction) return direction;
            f.Storage.Release(d);
        }

        var downhill = Metric.SteepestDescent(rule, point, f.Storage);
        bool isBroken = inner.Outcome == Outcome.NonFinite && f.Objective.Hessian is not null;
        return isBroken ? downhill with { Fault = NewtonRule.NonFinite } : downhill;
    }

    public override SearchDirection Update(Move move, Evaluator f)
    {
        f.Storage.Release(move.Direction.Vector);
        return Start(move.To, f);
    }

    private LinearOperator<double>? Preconditioner() => Metric.Weights is not { } weights
        ? Metric.Operator
        : LinearOperator.Of<double>(weights.Length, (vector, result) =>
        {
            for (int i = 0; i < vector.Length; i++) result[i] = weights[i] * vector[i];
        });
}
