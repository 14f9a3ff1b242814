namespace FunctionalCG;

public sealed partial class Picture
{
    private const int PathHeight = 380;

    /// <summary>Both axes have one scale, so that angles are true, unless that leaves the path this much too small.</summary>
    private const int MostWastedRoom = 10;

    /// <summary>A point farther out is left out, since differences of such coordinates could overflow.</summary>
    private const double FarthestPoint = 1e300;

    /// <summary>
    /// The iterates of one or more runs on a problem of two variables, over the contours of what the first run minimises. A
    /// sequence without a criterion ends at rounding level, or after 1,000 steps.
    /// </summary>
    /// <exception cref="ArgumentException">A run is empty, or its problem has more or fewer than two variables.</exception>
    public static Picture Path<TState>(params IEnumerable<TState>[] runs)
    {
        RequireSome(runs, nameof(runs));
        return PathOf(null, runs.Select(run => ((string?)null, run)));
    }

    /// <summary>The same for runs with names.</summary>
    /// <exception cref="ArgumentException">A run is empty, or its problem has more or fewer than two variables.</exception>
    public static Picture Path<TState>(params (string Name, IEnumerable<TState> States)[] runs)
    {
        RequireSome(runs, nameof(runs));
        return PathOf(null, runs.Select(run => ((string?)run.Name, run.States)));
    }

    /// <summary>The same over the contours of a function of x₁ and x₂. A state may also be just a vector.</summary>
    /// <exception cref="ArgumentException">A run is empty, or its problem has more or fewer than two variables.</exception>
    public static Picture Path<TState>(
        Func<double, double, double> function, params (string Name, IEnumerable<TState> States)[] runs)
    {
        ArgumentNullException.ThrowIfNull(function);
        RequireSome(runs, nameof(runs));
        return PathOf(function, runs.Select(run => ((string?)run.Name, run.States)));
    }

    private static Picture PathOf<TState>(
        Func<double, double, double>? function, IEnumerable<(string? Name, IEnumerable<TState> States)> runs)
    {
        var traces = runs.Select(run => Trace.Of(run.Name, run.States, (state, progress) =>
        {
            var (x, y) = StateInPlane.PointOf(state);
            function ??= StateInPlane.FunctionOf(state);
            return (Step: progress?.Iteration, X: x, Y: y);
        })).ToArray();
        var lines = Array.ConvertAll(
            traces,
            trace => trace.Items.Select(p => (p.X, p.Y)).TakeWhile(p => Math.Abs(p.X) + Math.Abs(p.Y) < FarthestPoint).ToArray());
        if (Array.FindIndex(lines, line => line.Length == 0) is >= 0 and int empty)
            throw new ArgumentException($"There is no finite point in {traces[empty].Name}.", nameof(runs));

        var all = lines.SelectMany(line => line).ToArray();
        var across = Axis.Around("x₁", all.Min(p => p.X), all.Max(p => p.X));
        var up = Axis.Around("x₂", all.Min(p => p.Y), all.Max(p => p.Y));
        double stretch = (across.End - across.Start) / Chart.FullWidth / ((up.End - up.Start) / PathHeight);
        bool isToScale = stretch is < MostWastedRoom and > 1.0 / MostWastedRoom;
        if (isToScale) (across, up) = (Widened(across, Math.Max(1, 1 / stretch)), Widened(up, Math.Max(1, stretch)));

        int StepOf(int run, int k) => traces[run].Items[k].Step ?? k;
        string Label(int run, int steps) => Invariant($"{traces[run].Name}: {steps:N0} step{(steps == 1 ? "" : "s")}");
        var figure = new Figure().Legend(lines.Select((line, k) => (Label(k, StepOf(k, line.Length - 1)), Figure.PenOf(k))));
        var chart = new Chart(figure, across, up, Chart.FullWidth, PathHeight, hasGrid: false);
        foreach (var curve in function is null ? [] : Contours.Of(function, across, up)) chart.Line(curve, new("#c5ccd3"), 1);

        // The first run is drawn last, on top.
        for (int k = lines.Length - 1; k >= 0; k--)
        {
            var (line, run) = (lines[k], k);
            chart.Line(line, Figure.PenOf(k));
            string Tip(int i) => Invariant($"{traces[run].Name}, step {StepOf(run, i)}: ({line[i].X:G6}, {line[i].Y:G6})");
            chart.Dots(line, Figure.PenOf(k), Tip);
        }

        string scales = isToScale ? "" : "The axes have different scales, so angles are not true.";
        return new("the iterates' path", figure.Note(Sentences([.. traces.Select(trace => trace.Remark), scales])));
    }

    private static Axis Widened(Axis axis, double factor)
    {
        double more = (axis.End - axis.Start) * (factor - 1) / 2;
        return axis with { Start = axis.Start - more, End = axis.End + more };
    }
}
