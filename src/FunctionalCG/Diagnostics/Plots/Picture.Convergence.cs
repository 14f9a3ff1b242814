using System.Numerics;

namespace FunctionalCG;

public sealed partial class Picture
{
    private static readonly (string Name, Func<Progress, double> Of)[] Yardsticks =
    [
        ("normal residual", p => p.NormalResidual), ("relative residual ‖r‖ / ‖b‖", p => p.RelativeResidual),
        ("residual ‖r‖", p => p.ResidualNorm), ("gradient ‖g‖", p => p.GradientNorm), ("step ‖Δx‖", p => p.XChange),
        ("change |Δf|", p => p.ValueChange), ("value |f|", p => Math.Abs(p.Value)),
    ];

    /// <summary>
    /// The residual, or the gradient, at each step of one or more runs. A run is a method's sequence of states, which is run
    /// here, or a result's <c>History</c>. A sequence without a criterion ends at rounding level, or after 1,000 steps.
    /// </summary>
    /// <exception cref="ArgumentException">A run is empty, or its states have no measure.</exception>
    public static Picture Convergence<TState>(params IEnumerable<TState>[] runs)
    {
        RequireSome(runs, nameof(runs));
        return Convergence([.. runs.Select(run => HistoryOf(null, run))]);
    }

    /// <summary>The same for runs with names, as in <c>Convergence(("plain", first), ("Jacobi", second))</c>.</summary>
    /// <exception cref="ArgumentException">A run is empty, or its states have no measure.</exception>
    public static Picture Convergence<TState>(params (string Name, IEnumerable<TState> States)[] runs)
    {
        RequireSome(runs, nameof(runs));
        return Convergence([.. runs.Select(run => HistoryOf(run.Name, run.States))]);
    }

    /// <summary>
    /// The residuals of finished runs, and the one recomputed from each x. One run of CG is shown against its bound. A run that
    /// kept no history is repeated.
    /// </summary>
    public static Picture Convergence<T>(params LinearResult<T>[] results) where T : INumber<T>
    {
        RequireSome(results, nameof(results));
        var traces = Array.ConvertAll(results, result => HistoryOf(
            result.State, result.History, result.X, () => result.State.Method.Iterate(result.State.System)));
        var ends = Array.ConvertAll(results, result => new Progress
        {
            Iteration = result.Iterations,
            RelativeResidual = result.RelativeResidual,
            ResidualNorm = result.ResidualNorm,
        });
        bool hasBound = results is [{ State.Method.KeepsCoefficients: true } only] && IsDefinite(only);
        return Convergence(traces, ends, hasBound ? Diagnosis.Of(results[0]) : null);
    }

    /// <summary>The gradients of finished minimisations. A run that kept no history is repeated.</summary>
    public static Picture Convergence(params NonlinearResult[] results)
    {
        RequireSome(results, nameof(results));
        return Convergence([.. results.Select(r => HistoryOf(r.State, r.History, r.State.X, r.State.Problem.Iterate))]);
    }

    private static bool IsDefinite<T>(LinearResult<T> result) where T : INumber<T> =>
        result.Outcome is not (Outcome.NotPositiveDefinite or Outcome.BadPreconditioner);

    private static Trace<Progress> HistoryOf<TState>(string? name, IEnumerable<TState> states) =>
        Trace.Of(name, states, (state, progress) => progress ?? state as Progress? ?? throw new ArgumentException(
            $"A {typeof(TState).Name} has no measure: make the sequence with Iteration.Unfold.", nameof(states)));

    // Steps are pure, so a repeat gives the same states, unless the run was restarted or resumed from another.
    private static Trace<Progress> HistoryOf<T, TState, TResult>(
        TState last, IReadOnlyList<Progress> history, Vec<T> x, Func<Iteration<TState, TResult>> iterate)
        where T : INumber<T>
        where TState : IState<T>
    {
        if (history.Count > 0) return HistoryOf(Trace.NameOf(last), history);
        bool isSame = false;
        var trace = Trace.Of(null, iterate().Until(Stop.After(last.Iteration)), (state, progress) =>
        {
            isSame = state.Iteration == last.Iteration && state.X == x;
            return progress!.Value;
        });
        string remark = $"The run of {trace.Name} was repeated, and went another way. WithHistory keeps a run's own steps.";
        return isSame ? trace : trace with { Remark = remark };
    }

    private static Picture Convergence(Trace<Progress>[] traces, Progress[]? ends = null, Diagnosis? bound = null)
    {
        if (Array.Find(traces, trace => trace.Items.Count == 0) is { } empty)
            throw new ArgumentException($"There is no state in {empty.Name}. A result has a history only after WithHistory.");
        var (yardstick, measure) = Yardsticks.FirstOrDefault(y => traces.All(trace => trace.Items.Any(p => IsShown(y.Of(p)))));
        (yardstick, measure) = measure is null ? Yardsticks[2] : (yardstick, measure);

        // The state of a breakdown repeats the step before it.
        var lines = Array.ConvertAll(traces, trace => trace.Items.DistinctBy(p => p.Iteration)
            .Select(p => (X: (double)p.Iteration, Y: measure(p))).Where(p => p.Y == 0 || IsShown(p.Y)).ToArray());
        var crosses = Array.ConvertAll(ends ?? [], end => (X: (double)end.Iteration, Y: measure(end)));
        (double X, double Y)[] limit = bound is { Steps: > 0 } && lines[0] is [{ X: 0 } first, .., var last]
            ? BoundLine(first.Y * bound.ResidualBound(0), bound.ErrorBound(1) / 2, last.X)
            : [];

        var all = lines.SelectMany(line => line).Concat(crosses).Concat(limit.Take(1)).ToArray();
        double[] sizes = [.. all.Select(p => p.Y).Where(IsShown).DefaultIfEmpty(1)];
        var up = Axis.Decades(yardstick, sizes.Min(), sizes.Max());
        if (all.Any(p => p.Y == 0)) up = up with { Start = up.Start - 1, StartsAtZero = true };
        var across = new Axis("step", 0, Math.Max(1, all.Select(p => p.X).DefaultIfEmpty().Max()), IsWhole: true);

        var legend = traces.Select((trace, k) => (trace.Name, Figure.PenOf(k))).ToList();
        var dashed = new Pen(Figure.PenOf(1).Colour, "7 3");
        if (limit.Length > 0) legend.Add(("bound", dashed));
        var figure = new Figure().Legend(legend);
        var chart = new Chart(figure, across, up, Chart.FullWidth, 340, hasGrid: true);
        if (limit.Length > 0) chart.Line(limit.Where(p => up.Share(p.Y) >= 0), dashed);
        for (int k = 0; k < lines.Length; k++)
        {
            var (line, name) = (lines[k], traces[k].Name);
            chart.Line(Envelope(line), Figure.PenOf(k));
            chart.Dots(line, Figure.PenOf(k), i => Invariant($"{name}, step {line[i].X}: {line[i].Y:G5}"));
        }

        foreach (var (x, y) in crosses.Where(p => !double.IsNaN(p.Y)))
            chart.Mark(x, y, "m-5,-5 l10,10 m0,-10 l-10,10", Figure.Ink, Invariant($"recomputed: {y:G5}"));
        return new("convergence", figure.Note(Sentences(
        [
            .. traces.Select(trace => trace.Remark),
            crosses.Length > 0 ? "A line is the recurrence's residual, and a cross is recomputed from the returned x." : "",
            limit.Length > 0 ? AboutTheBound(bound!.ConditionNumber) : "",
        ])));
    }

    private static bool IsShown(double size) => size > 0 && double.IsFinite(size);

    private static string Sentences(IEnumerable<string> sentences) =>
        string.Join(' ', sentences.Where(s => s.Length > 0).Distinct());

    private static string AboutTheBound(double conditionNumber) =>
        Invariant($"The bound is 2√κ((√κ−1)/(√κ+1))ᵏ times the first residual, for κ = {conditionNumber:G4}. ")
        + "With a preconditioner M it holds in the norm √(rᵀM⁻¹r), so the line can lie above it.";

    // It is straight, and has many points only so that it can end at the frame.
    private static (double, double)[] BoundLine(double start, double factor, double steps) => IsShown(start) && factor > 0
        ? [.. Enumerable.Range(0, 101).Select(k => (steps * k / 100, start * Math.Pow(factor, steps * k / 100)))]
        : [];

    /// <summary>The lowest and the highest point in each column of pixels, which look the same as all of them.</summary>
    private static IEnumerable<(double X, double Y)> Envelope((double X, double Y)[] line) =>
        line.Chunk(line.Length / Chart.FullWidth + 1)
            .SelectMany(chunk => new[] { chunk.MinBy(p => p.Y), chunk.MaxBy(p => p.Y) }.Order())
            .Concat(line.TakeLast(1))
            .Distinct();
}
