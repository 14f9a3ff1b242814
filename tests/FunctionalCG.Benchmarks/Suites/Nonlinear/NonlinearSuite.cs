using System.Diagnostics;
using FunctionalCG.TestFunctions;

namespace FunctionalCG.Benchmarks;

/// <summary>
/// The default minimiser beside SciPy's and Math.NET's. With the option <c>counts</c> or <c>speed</c>, it measures only that
/// part; with <c>each</c>, it also prints a line for every problem.
/// </summary>
internal sealed class NonlinearSuite : ISuite
{
    private const double Slack = 1e-8;
    private const int Large = 1_000_000;
    private const double MathNetSeconds = 15;

    public string Name => "nonlinear";

    public void Run(string[] options)
    {
        if (!options.Contains("speed")) PerformancePage.Replace(Name, Counts(options.Contains("each")));
        if (!options.Contains("counts")) PerformancePage.Replace($"{Name} speed", Speed());
    }

    private static string Counts(bool printsEach)
    {
        using var minimizers = new Minimizers();
        string[] names = [.. minimizers.All.Select(minimizer => minimizer.Name)];
        TestFunction[] functions = [.. SmallFunctions.All, .. ExtendedFunctions.All(10_000)];
        Contest[] standard =
            [.. functions.SelectMany(f => new[] { f, f.FromAfar() }).Select(f => Contest.Of(f, minimizers, Slack))];
        Contest[] fits =
            [.. CurveFit.All.SelectMany(fit => fit.Starts.Select(x0 => Contest.Of(fit.From(x0), minimizers, 1e-24)))];
        if (printsEach)
            Console.WriteLine(PerformancePage.Table(["problem", "lowest", .. names], standard.Concat(fits).Select(Row)));

        return $"""
            ## Nonlinear minimisation

            `Bfgs.Minimize` with its defaults, beside peers with a gradient tolerance of 1e-9. All call the same C#
            functions, up to {Minimizers.Budget:N0} times a problem. A run has solved a problem once it has evaluated
            f ≤ f\* + 10⁻⁶|f\*| + 10⁻⁸, where f\* is the lowest value that is published or that any run reached; so a higher
            local minimum does not count. The ratios are our evaluations over the peer's, as geometric means over the problems
            that both solve. Our whole run goes on to working precision, and then spends evaluations to confirm the minimum.

            {functions.Length} Moré-Garbow-Hillstrom functions, each from its standard start and from 10 times it, the
            extended ones at n = 10⁴:

            {Summary(names, standard)}

            {CurveFit.All.Length} badly scaled curve fits on synthetic data, from one or two starts each, with 10⁻²⁴ in
            place of 10⁻⁸:

            {Summary(names, fits)}
            """;
    }

    private static string[] Row(Contest contest)
    {
        return [contest.Problem.Name, $"{contest.Lowest:G6}", .. contest.Values.Select(Cell)];

        string Cell(List<double> run, int k) => contest.SolvedAfter(k) is { } evaluations
            ? $"{evaluations} of {run.Count}"
            : $"{run.Where(double.IsFinite).Min():G3} after {run.Count}";
    }

    private static string Summary(string[] names, Contest[] contests)
    {
        string[] header =
            ["minimiser", $"solved, of {contests.Length}", "solved, but not by us", "evaluations until solved", "whole run"];
        return PerformancePage.Table(header, names.Select(Line));

        string[] Line(string name, int k)
        {
            var solved = contests.Where(c => c.SolvedAfter(k) is not null).ToLookup(c => c.SolvedAfter(0) is not null);
            string Mean(Func<Contest, double> ratio) =>
                k > 0 && solved[true].Any() ? $"{Math.Exp(solved[true].Average(contest => Math.Log(ratio(contest)))):F2}×" : "";
            return
            [
                name,
                $"{solved.Sum(group => group.Count())}",
                k == 0 ? "" : string.Join("; ", solved[false].Select(contest => contest.Problem.Name).DefaultIfEmpty("none")),
                Mean(contest => (double)contest.SolvedAfter(0)! / contest.SolvedAfter(k)!.Value),
                Mean(contest => (double)contest.Values[0].Count / contest.Values[k].Count),
            ];
        }
    }

    private static string Speed()
    {
        var problem = ExtendedFunctions.Rosenbrock(Large);
        var states = Bfgs.Iterate(problem.Objective, Vec.Of(problem.Start));
        double Time(Func<NonlinearResult> run) =>
            Timing.Best(7, () => Timing.Seconds(() => RequireSolved("FunctionalCG", run().Value)));
        var (ours, whole) = (Time(states.Until(Stop.When(progress => progress.Value <= Slack)).Run), Time(states.Run));

        long atStart = 0;
        var result = states.OnProgress(p => atStart = p.Iteration == 0 ? GC.GetTotalAllocatedBytes(true) : atStart).Run();
        double bytesOfAStep = (double)(GC.GetTotalAllocatedBytes(true) - atStart) / result.Iterations;

        var (reached, clock) = (double.PositiveInfinity, Stopwatch.StartNew());
        Minimizers.MathNet(problem.Function, [.. problem.Start], value =>
            (reached = Math.Min(reached, value)) <= Slack || clock.Elapsed.TotalSeconds > MathNetSeconds);
        double mathNet = clock.Elapsed.TotalSeconds;
        double sciPy = Timing.Best(2, () =>
        {
            var answer = Peers.Python("scipy_minimize.py", "rosenbrock", $"{Large}", $"{Slack}").Json();
            RequireSolved("SciPy", answer.GetProperty("value").GetDouble());
            return answer.GetProperty("seconds").GetDouble();
        });

        (string Name, double Seconds)[] times =
        [
            ("FunctionalCG", ours),
            ("FunctionalCG, on to working precision", whole),
            (reached <= Slack ? "Math.NET CG" : $"Math.NET CG, cut off at f = {reached:G2}", mathNet),
            ("SciPy CG", sciPy),
        ];
        var rows = times.Select(time => new[] { time.Name, $"{time.Seconds:F2}", $"{time.Seconds / ours:F1}×" });
        return $"""
            The extended Rosenbrock function at n = 10⁶, until f ≤ 10⁻⁸, on {PerformancePage.Machine}: our best of seven
            runs, SciPy's best of two and one run of Math.NET. SciPy's function is written in NumPy. After state 0, our run
            allocates {bytesOfAStep / 1e3:F0} kB a step; a vector is 8,000 kB.

            {PerformancePage.Table(["minimiser", "seconds", "time over ours"], rows)}
            """;
    }

    private static void RequireSolved(string name, double value)
    {
        if (!(value <= Slack)) throw new BenchmarkException($"{name} ended the extended Rosenbrock function at {value}.");
    }
}
