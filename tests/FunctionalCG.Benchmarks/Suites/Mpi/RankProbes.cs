using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using FunctionalCG.Mpi;

namespace FunctionalCG.Benchmarks;

/// <summary>The time of a halo exchange of so many values each way, from packing them to their product.</summary>
internal sealed record HaloTime(int Values, double Seconds);

/// <summary>What messages cost two ranks on one transport.</summary>
internal sealed record Latencies(double AllReduce, HaloTime[] Halos);

/// <summary>The time of a part of a solve, and its exchanges with neighbours and operations of all ranks.</summary>
internal sealed record Phase(double Seconds, double Exchanges, double Global);

/// <summary>A multigrid solve on two ranks, each with a cube of this side.</summary>
internal sealed record Profile(int Side, int Levels, int Steps, Phase SetUp, Phase Step);

/// <summary>The measurements that are made inside a job. The suite starts its own program under mpirun for them.</summary>
internal static class RankProbes
{
    public const string Option = "--on-rank";

    private const int Batches = 5;

    public static Latencies Latencies(Command launcher) => Launch<Latencies>(launcher, "latencies");

    public static Profile Profile(Command launcher) => Launch<Profile>(launcher, "profile");

    /// <summary>
    /// The quickest of some solves. The files are the matrix, and for a solid its right-hand side and coordinates.
    /// </summary>
    public static Solved Solve(Command launcher, int runs, string[] files) => Launch<Solved>(launcher, [$"{runs}", .. files]);

    public static void Play(string[] arguments) => MpiJob.Run(job =>
    {
        Parallelism.Threads = 1;
        object result = arguments switch
        {
            ["latencies"] => Latencies(job),
            ["profile"] => Enumerable.Range(0, 2).Select(_ => Profile(job)).MinBy(run => run.SetUp.Seconds)!,
            _ => Solved.Fastest(int.Parse(arguments[0], CultureInfo.InvariantCulture), () => Solve(job, arguments[1..])),
        };
        if (job.Rank == 0) Console.WriteLine($"\n{JsonSerializer.Serialize(new { result })}");
    });

    private static T Launch<T>(Command launcher, params string[] arguments) =>
        new Command("dotnet", [typeof(RankProbes).Assembly.Location, "mpi", Option, .. arguments])
            .Under(launcher).Json().GetProperty("result").Deserialize<T>()!;

    // The matrix is read afresh, so that each solve pays for its layout.
    private static Solved Solve(MpiJob job, string[] files)
    {
        var a = DistributedMat.Read(job, files[0]);
        var b = files.Length > 1 ? DistributedVec.Read(a, files[1]) : Vec.Ones(a.Rows);
        var points = files.Length > 1 ? MatrixMarket.Read(files[2]).ToDense() : null;
        var (result, phase) = Measure(job, () => ConjugateGradient.Solve(
            a, b, preconditioner: points is null ? null : Preconditioner.Multigrid(a, NearNullSpace.RigidBody(points))));
        var residual = DistributedVec.Norm(a, b - a * result.X) / DistributedVec.Norm(a, b);
        return new("Our solve on two ranks", phase.Seconds, result.Iterations, residual);
    }

    private static Profile Profile(MpiJob job)
    {
        const int Side = 100;
        var a = Diffusion(job, Side, Side, job.Ranks * Side);
        var (m, setUp) = Measure(job, () => (DistributedMultigrid<double>)Preconditioner.Multigrid(a));
        var (result, run) = Measure(job, () => ConjugateGradient.Solve(a, Vec.Ones(a.Rows), preconditioner: m));
        var steps = result.Converged ? result.Iterations : throw new BenchmarkException(result.Message);
        return new(Side, m.Depth, steps, setUp, new(run.Seconds / steps, run.Exchanges / steps, run.Global / steps));
    }

    private static (T Result, Phase Phase) Measure<T>(MpiJob job, Func<T> work)
    {
        job.Communicator.Barrier();
        var (before, start) = (job.Communicator.Operations, Stopwatch.GetTimestamp());
        var result = work();
        var after = job.Communicator.Operations;
        job.Communicator.Barrier();
        var seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        return (result, new(seconds, after.Exchanges - before.Exchanges, after.Global - before.Global));
    }

    private static Latencies Latencies(MpiJob job) => new(
        Each(job, 2_000, () => job.Communicator.Sum([0.0, 0.0])),
        Array.ConvertAll([10, 100, 1_000, 10_000, 100_000], values => TimeHalo(job, values)));

    private static HaloTime TimeHalo(MpiJob job, int values)
    {
        long across = (1 - job.Rank) * values;
        var entries = Enumerable.Range(0, values).Select(i => (i, across + i, 1.0));
        var halo = new Halo<double>(job.Communicator, new(job.Rank, [values, values]), [.. entries]);
        var (x, y) = (new double[values], new double[values]);
        return new(values, Each(job, 2 + 1_000_000 / (values + 1_000), () =>
        {
            halo.Begin(x);
            halo.Finish(x, y);
        }));
    }

    // Seven points with uneven conductivities, and zero beyond the walls.
    private static DistributedMat<double> Diffusion(MpiJob job, int width, int depth, int height)
    {
        (int Stride, int Length)[] axes = [(1, width), (width, depth), (width * depth, height)];
        int rows = width * depth * height / job.Ranks, first = job.Rank * rows;
        return DistributedMat.FromTriplets(job, first, rows, Entries());

        IEnumerable<(long, long, double)> Entries()
        {
            for (var i = first; i < first + rows; i++)
            {
                var diagonal = 0.0;
                foreach (var (stride, length) in axes)
                {
                    var place = i / stride % length;
                    var (below, above) = (Conductivity(2 * i - stride), Conductivity(2 * i + stride));
                    if (place > 0) yield return (i, i - stride, -below);
                    if (place < length - 1) yield return (i, i + stride, -above);
                    diagonal += below + above;
                }

                yield return (i, i, diagonal);
            }
        }

        static double Conductivity(int face) => 1 + unchecked((uint)face * 2654435761u) / 1e9;
    }

    // The seconds of one call, in the best batch.
    private static double Each(MpiJob job, int calls, Action call) => Timing.Best(Batches, () =>
    {
        job.Communicator.Barrier();
        var start = Stopwatch.GetTimestamp();
        for (var k = 0; k < calls; k++) call();
        return Stopwatch.GetElapsedTime(start).TotalSeconds / calls;
    });
}
