using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>The classical direction, d ← −M⁻¹g + βd. With a restart at every step it is steepest descent.</summary>
internal sealed record ConjugateGradientRule(BetaRule Beta, RestartRule Restarts, Metric Metric) : DirectionRule
{
    private double GradientSquared { get; init; }

    private int StepsSinceRestart { get; init; }

    public override SearchDirection Start(Point point, Evaluator f)
    {
        var direction = Metric.SteepestDescent(this, point, f.Storage);
        return direction with { Rule = this with { GradientSquared = -direction.Slope, StepsSinceRestart = 0 } };
    }

    public override SearchDirection Update(Move move, Evaluator f)
    {
        var (storage, n) = (f.Storage, move.To.Size);
        var (g, last, y) = (move.To.Gradient.Items, move.Direction.Vector, storage.Scratch(1, n));
        Blas.AddScaled(g, -1, move.From.Gradient.Items, y);
        double changeSquared = Blas.Dot(y, Metric.Apply(y, storage.Scratch(2, n)));
        var z = Metric.Apply(g, storage.Scratch(2, n));
        var turn = new Turn
        {
            GradientSquared = Blas.Dot(g, z),
            PreviousGradientSquared = GradientSquared,
            GradientDotChange = Blas.Dot(y, z),
            ChangeSquared = changeSquared,
            DirectionDotGradient = Blas.Dot(last.Items, g),
            DirectionDotChange = Blas.Dot(last.Items, y),
            DirectionNorm = move.Direction.Length,
            Alpha = move.Alpha,
            StepsSinceRestart = StepsSinceRestart + 1,
            Size = n,
        };

        double beta = Restarts.IsDue(turn) || !(turn.GradientSquared > 0) ? 0 : Beta.Beta(turn);
        if (beta != 0 && double.IsFinite(beta))
        {
            var d = storage.Replace(last);
            Blocks.For(n, (start, end) =>
            {
                Simd.Scale(beta, last.Items, d.Items, start, end);
                Simd.AddScaled(d.Items, -1, z, d.Items, start, end);
            });
            var next = this with { GradientSquared = turn.GradientSquared, StepsSinceRestart = turn.StepsSinceRestart };
            var direction = SearchDirection.Along(next, d, move.To) with { Beta = beta };
            if (direction.Descends) return WithLikelyStep(direction, move);
            last = d;
        }

        storage.Release(last);
        return WithLikelyStep(Start(move.To, f), move);
    }

    // Expects as much gain, to first order, as the last step had; but a slope that has collapsed is no reason to leap.
    private static SearchDirection WithLikelyStep(SearchDirection direction, Move move) => direction with
    {
        FirstStep = move.Alpha * Math.Min(move.Direction.Slope / direction.Slope, 10 * move.Direction.Length / direction.Length),
    };
}
