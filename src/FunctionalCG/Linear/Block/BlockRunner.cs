using System.Numerics;

namespace FunctionalCG;

/// <summary>
/// Drives block CG. The run is judged by the worst column, and the criterion is also asked about each column for its report.
/// </summary>
internal sealed class BlockRunner<T>(BlockSystem<T> system, BlockState<T>? from, Storage<T> storage)
    : ConfirmingRunner<T, BlockState<T>, BlockResult<T>>(storage) where T : INumber<T>
{
    private const Measures Measured = Measures.Residual | Measures.ScaledResidual | Measures.Gradient | Measures.Merit;

    private Column[] columns = [];
    private (BlockState<T> State, Vec<T> X, Vec<T>[] Columns, Progress[] Truths)? lastChecked;

    public static Iteration<BlockState<T>, BlockResult<T>> Sequence(BlockSystem<T> system, BlockState<T>? from) =>
        new("block conjugate gradients", Measured, seen => new BlockRunner<T>(system, from, new(seen)));

    public override StopMonitor Monitor(Stop? stop)
    {
        LinearMeasure[] measures = [.. stop?.ExtraMeasures.OfType<LinearMeasure>().Distinct() ?? []];
        columns = [.. system.Columns.Select(own => new Column(own, new(stop), [.. measures.Select(m => m.Begin(own, Storage))]))];
        return new(stop, system.A.InnerProduct.BeginAgreement($"{columns.Length} columns until {stop}"));
    }

    public override BlockState<T> Start() => Noted(from ?? BlockConjugateGradient.Start(system, Storage));

    public override BlockState<T> Step(BlockState<T> state) => Noted(BlockConjugateGradient.Step(state, Storage));

    public override Progress Measure(BlockState<T> state) => Worst(state, columns.Select((column, j) => column.Claim(state, j)));

    public override BlockResult<T> Conclude(BlockState<T> state, Ending ending, IReadOnlyList<Progress> history)
    {
        var (x, truths) = Check(state, state.Held.X);
        ColumnResult<T>[] reports = [.. columns.Select((column, j) => column.Report(state, x[j], truths[j], ending))];
        return new(reports, state.Iteration, system.Preconditioner, history);
    }

    protected override Ending? EndingOf(BlockState<T> state) => state.Ending;

    protected override Vec<T> XOf(BlockState<T> state) => state.Held.X;

    protected override bool IsFinite(BlockState<T> state) => double.IsFinite(system.A.InnerProduct.MaxAbs(state.Held.X.Items));

    protected override Progress Recompute(BlockState<T> state, Vec<T> x) => Worst(state, Check(state, x).Truths);

    protected override BlockState<T> Restart(BlockState<T> state, Vec<T> x)
    {
        Storage.ReleaseAllBut(x, ReferenceEquals);
        return BlockConjugateGradient.At(system, state.Iteration, x, Check(state, x).Columns, Storage);
    }

    protected override BlockState<T> WithEnding(BlockState<T> state, Ending ending) => state.With(ending);

    // The merit is relative, so that a column of small numbers counts as much as any.
    private static Progress Worst(BlockState<T> state, IEnumerable<Progress> all) => all.Aggregate(
        ProgressOf(state, 0, 0),
        (worst, next) => worst with
        {
            ResidualNorm = Math.Max(worst.ResidualNorm, next.ResidualNorm),
            GradientNorm = Math.Max(worst.GradientNorm, next.GradientNorm),
            RelativeResidual = Math.Max(worst.RelativeResidual, next.RelativeResidual),
            ScaledResidual = Math.Max(worst.ScaledResidual, next.ScaledResidual),
            Merit = Math.Max(worst.Merit, double.IsPositiveInfinity(next.Merit) ? next.ResidualNorm : next.Merit),
        });

    private static Progress ProgressOf(BlockState<T> state, double norm, double relative) => new()
    {
        Iteration = state.Iteration,
        ResidualNorm = norm,
        GradientNorm = norm,
        RelativeResidual = relative,
        ScaledResidual = relative,
        Merit = relative,
    };

    private BlockState<T> Noted(BlockState<T> state)
    {
        for (int j = 0; j < columns.Length; j++) columns[j].Note(state, j);
        return state;
    }

    // The columns of x and their true scalars, which cost a product each and are often asked for twice.
    private (Vec<T>[] Columns, Progress[] Truths) Check(BlockState<T> state, Vec<T> x)
    {
        if (lastChecked is { } last && last.State == state && ReferenceEquals(last.X, x)) return (last.Columns, last.Truths);
        var split = Array.ConvertAll((state.Iterates with { Items = x.Items }).Split(), column => new Vec<T>(column));
        Progress[] truths = [.. columns.Select((column, j) => column.Confirm(state, split[j], Storage))];
        lastChecked = (state, x, split, truths);
        return (split, truths);
    }

    private sealed class Column(LinearSystem<T> system, StopMonitor monitor, Meter<T>[] meters)
    {
        // The recurrence has only the plain residual. The scaled one is taken to stay the multiple of it that was last found.
        private double scaledOverPlain = 1;
        private int? convergedSince;

        public Progress Claim(BlockState<T> state, int index)
        {
            var plain = ProgressOf(state, state.ResidualNorms[index], system.Relative(state.ResidualNorms[index]));
            return plain with { ScaledResidual = plain.RelativeResidual * scaledOverPlain };
        }

        public void Note(BlockState<T> state, int index) =>
            convergedSince = Convergence(Claim(state, index), state) is null ? null : convergedSince ?? state.Iteration;

        public Progress Confirm(BlockState<T> state, Vec<T> x, Storage<T> storage)
        {
            double norm = system.TrueResidualNorm(x, storage);
            var (plain, r) = (ProgressOf(state, norm, system.Relative(norm)), storage.Scratch(0, x.Length));
            var alone = new LinearState<T>(ConjugateGradient.Method<T>(), system, x, new(r));
            double scaled = meters.Aggregate(plain, (truth, meter) => meter.Confirm(truth, alone, x, r)).ScaledResidual;
            if (double.IsFinite(scaled / plain.RelativeResidual)) scaledOverPlain = scaled / plain.RelativeResidual;
            return plain with { ScaledResidual = scaled };
        }

        public ColumnResult<T> Report(BlockState<T> state, Vec<T> x, Progress truth, Ending ending) =>
            Convergence(truth, state) is { } met
                ? new(x, met, convergedSince ?? state.Iteration, truth.ResidualNorm, truth.RelativeResidual)
                : new(x, ending, state.Iteration, truth.ResidualNorm, truth.RelativeResidual);

        private Ending? Convergence(Progress progress, BlockState<T> state) =>
            monitor.Check(progress, state) is { Outcome: Outcome.Converged } met ? met : null;
    }
}
