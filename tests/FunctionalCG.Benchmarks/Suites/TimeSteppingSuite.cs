using System.Diagnostics;
using System.Text.Json;

namespace FunctionalCG.Benchmarks;

/// <summary>Repeated solves: an implicit heat equation, against CHOLMOD and PETSc's best CG.</summary>
internal sealed class TimeSteppingSuite : ISuite
{
    private const int Side = 500, Steps = 50, TrialSteps = 1, Runs = 3;

    private static readonly double[] TimeSteps = [1e-4, 2e-4, 4e-4, 8e-4];

    public string Name => "stepping";

    public void Run(string[] options)
    {
        var (m, k) = (SparseMat.Identity(Side * Side), (Side + 1.0) * (Side + 1) * ModelProblem.Poisson(Side, Side));
        var ours = Enumerable.Range(0, Runs).Select(_ => Simulate(m, k)).MinBy(run => run.Seconds)!;
        var direct = Enumerable.Range(0, Runs).Select(_ => Cholmod()).MinBy(run => run.Seconds)!;
        string best = Petsc(TrialSteps, "jacobi", "icc", "gamg", "hypre")
            .MinBy(run => run.SetUp + run.Solves * Steps / TrialSteps)!.Name;
        Simulation[] all = [ours, direct, Petsc(Steps, best).Single()];
        if (Array.Find(all, run => !(Math.Abs(run.Norm / direct.Norm - 1) < 1e-5)) is { } wrong)
            throw new BenchmarkException($"{wrong.Name} ends at ‖u‖ = {wrong.Norm}, and CHOLMOD at {direct.Norm}.");

        string Ratio(Simulation run) => $"{run.Seconds / ours.Seconds:F1}";
        var times = PerformancePage.Table(
            ["solver", "set-ups, s", "solves, s", "all, s", "times ours"],
            all.Select(run =>
                (string[])[run.Name, $"{run.SetUp:F2}", $"{run.Solves:F2}", $"{run.Seconds:F2}", Ratio(run)]));
        var renewals = PerformancePage.Table(
            ["preconditioner", "`Prepare`, ms", "`WithMatrix`, ms", "share"], Renewal(m, k, 1), Renewal(m, k, Steps));
        PerformancePage.Replace(Name, $"""
            ## Repeated solves

            `bench stepping`, on {PerformancePage.Machine}. {Steps * TimeSteps.Length} steps of implicit Euler for the heat
            equation on a {Side} × {Side} grid, with dt doubled every {Steps} from 1e-4.
            Ours is `Prepare`, `SolveInPlace` and `WithMatrix` with no
            options; it checks each x against the tolerance of 1e-8, and its set-ups include forming M + dt·K. CHOLMOD analyses
            once, factors for each dt and substitutes. PETSc's CG starts from the last u, on all cores, with the quickest of
            Jacobi, ICC, GAMG and hypre in a short trial. Ours and CHOLMOD are the best of {Runs}.

            {times}

            The set-up for a new dt, with the automatic choice for 1 and for {Steps} solves:

            {renewals}
            """);
    }

    private static Simulation Simulate(SparseMat<double> m, SparseMat<double> k)
    {
        var (u, b) = (new double[m.Rows], new double[m.Rows]);
        var source = Vec.Generate(m.Rows, i => i / Side < Side / 3 && i % Side < Side / 2 ? 100.0 : 0).ToArray();
        var (setUp, solves, solver) = (new Stopwatch(), new Stopwatch(), (PreparedSolver<double>?)null);
        foreach (double dt in TimeSteps)
        {
            setUp.Start();
            solver = solver?.WithMatrix(m + dt * k) ?? ConjugateGradient.Prepare(m + dt * k);
            setUp.Stop();
            solves.Start();
            for (int step = 0; step < Steps; step++)
            {
                for (int i = 0; i < b.Length; i++) b[i] = u[i] + dt * source[i];
                if (solver.SolveInPlace(b, u) != Outcome.Converged) throw new BenchmarkException("A step did not converge.");
            }

            solves.Stop();
        }

        return new($"ours, {NameOf(solver!)}", setUp.Elapsed.TotalSeconds, solves.Elapsed.TotalSeconds, Vec.Of(u).Norm());
    }

    private static string[] Renewal(SparseMat<double> m, SparseMat<double> k, int solves)
    {
        var solver = ConjugateGradient.Prepare(m + TimeSteps[1] * k, expectedSolves: solves);
        double Time(Action<SparseMat<double>> setUp) => Timing.Best(Runs + 2, () =>
        {
            var a = m + TimeSteps[2] * k;
            return Timing.Seconds(() => setUp(a));
        });

        var (fresh, renewed) = (Time(a => ConjugateGradient.Prepare(a, expectedSolves: solves)), Time(a => solver.WithMatrix(a)));
        return [NameOf(solver), $"{1e3 * fresh:F0}", $"{1e3 * renewed:F0}", $"{renewed / fresh:F2}"];
    }

    private static string NameOf(PreparedSolver<double> solver) => ((Preconditioner<double>)solver.Preconditioner).Name;

    // The same launchers and variables as for a matrix in a file.
    private static Simulation Cholmod() =>
        Read(Heat(Peers.Cholmod($"{Side}", $"{Steps}", "cholmod")).Json(), "") with { Name = "CHOLMOD" };

    private static IEnumerable<Simulation> Petsc(int steps, params string[] kinds) =>
        Heat(Peers.Petsc(Environment.ProcessorCount, $"{Side}", [$"{steps}", .. kinds.Select(kind => kind.Split(' ')[^1])]))
            .JsonLines().Select(json => Read(json, "PETSc's CG, "));

    private static Command Heat(Command petsc) => petsc with
    {
        Arguments =
            [.. petsc.Arguments.Select(argument => argument.Replace("petsc_cg.py", "petsc_heat.py", StringComparison.Ordinal))],
    };

    private static Simulation Read(JsonElement json, string prefix) => new(
        prefix + json.GetProperty("peer").GetString(),
        json.GetProperty("setUpSeconds").GetDouble(),
        json.GetProperty("solveSeconds").GetDouble(),
        json.GetProperty("norm").GetDouble());

    private sealed record Simulation(string Name, double SetUp, double Solves, double Norm)
    {
        public double Seconds => SetUp + Solves;
    }
}
