using System.Diagnostics;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace FunctionalCG.Mpi.Tests;

/// <summary>What each rank does under mpirun. A failed assertion ends the job as any exception does.</summary>
internal static class Scenarios
{
    public static int Play(string name, string[] arguments)
    {
        if (name == "join") Join();
        else if (name == "single-thread") JoinWithoutThreads();
        else MpiJob.Run(name == "checks" ? job => Check(job, arguments[0], arguments[1]) : job => Break(job, name));
        return 0;
    }

    // Starting a job costs more than all of its checks, so one job makes them all.
    private static void Check(MpiJob job, string folder, string pattern)
    {
        object[] groups =
        [
            new MatrixChecks(job), new FileChecks(job, folder), new SolveChecks(job), new MethodChecks(job), new StopChecks(job),
            new MultigridChecks(job),
        ];
        foreach (object group in groups.Where(group => Regex.IsMatch(group.GetType().Name, pattern)))
        {
            var checks = group.GetType().GetMethods(BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly);
            foreach (var check in checks.OrderBy(check => check.Name, StringComparer.Ordinal))
                check.CreateDelegate<Action>(group)();
        }

        Console.WriteLine($"passed on {job}");
    }

    private static void Break(MpiJob job, string fault)
    {
        var a = Model.Grid(20, 20).On(job);
        switch (fault, job.Rank)
        {
            case ("throw-everywhere", _): throw new InvalidOperationException("all broke");
            case ("null-on-two", > 0): _ = Environment.GetEnvironmentVariable("not set")!.Length; break;
            case ("leave-early", 1): return;
            case ("fail-in-set-up", _): Preconditioner.Multigrid(Model.Diagonal(1, 2, 3, 4, 5, -6).On(job)); break;
            case ("fix-on-one", _): ConjugateGradient.Prepare(a, fixedUnknowns: job.Rank == 1 ? [0] : []); break;
            case ("norm-on-one", 0): DistributedVec.Norm(a, Vec.Ones(a.Rows)); break;
            case ("norm-on-one", _): _ = a * Vec.Ones(a.Rows); break;
            case ("throw-while-rank-0-is-busy", 0): Thread.Sleep(Timeout.Infinite); break;
            case ("throw-while-rank-0-is-busy", 1): throw new InvalidOperationException("nobody listens");
        }

        var system = LinearSystem.Of(a, Vec.Generate((fault, job.Rank) is ("bad-b", 1) ? 1 : a.Rows, i => 1.0 + i));
        ConjugateGradient.Iterate(system).Until(Stop.After(20)).OnProgress(progress =>
        {
            if ((fault, job.Rank, progress.Iteration) is ("throw-in-a-step", 2, 5)) throw new IOException("the callback broke");
            if ((fault, job.Rank, progress.Iteration) is not ("kill", 1, 5)) return;
            Console.Error.WriteLine("dying in step 5");
            Process.GetCurrentProcess().Kill();
        }).Run();
    }

    private static void JoinWithoutThreads()
    {
        var host = new MpiLibrary(NativeLibrary.Load(Launcher.Detect().Libraries[0]));
        host.Initialize(ThreadLevel.Single);
        Parallelism.Threads = 3;
        MpiJob.Run(_ => Assert.Equal(1, Parallelism.Threads));
        Assert.Equal(3, Parallelism.Threads);

        Exception? refusal = null;
        var other = new Thread(() => refusal = Record.Exception(() => MpiJob.Run(_ => { })));
        other.Start();
        other.Join();
        Assert.Contains("only the thread that started it", Assert.IsType<MpiUnavailableException>(refusal).Message);
        host.Finish();
    }

    // The host starts MPI, gives the library first all ranks and then a part of them, and finishes MPI itself.
    private static unsafe void Join()
    {
        nint library = NativeLibrary.Load(Launcher.Detect().Libraries[0]), half = 0;
        var host = new MpiLibrary(library);
        host.Initialize();
        int rank = host.Rank(host.Abi.World);
        var split = (delegate* unmanaged<nint, int, int, nint*, int>)
            NativeLibrary.GetExport(library, "MPI_Comm_split");
        Assert.Equal(0, split(host.Abi.World, rank % 2, rank, &half));

        DistributedMat<double>? kept = null;
        MpiJob.Run(job => Assert.Equal((rank, 3, 9L), (job.Rank, job.Ranks, (kept = Model.Grid(3, 3).On(job)).GlobalRows)));
        MpiJob.Run(half, job =>
        {
            Assert.Equal((rank / 2, 2 - rank % 2), (job.Rank, job.Ranks));
            var a = Model.Grid(10, 10 + rank % 2).On(job);
            Assert.True(ConjugateGradient.Solve(a, DistributedVec.Generate(a, i => (double)i)).Converged);
        });

        Assert.Contains("has ended", Assert.Throws<InvalidOperationException>(() => kept! * Vec.Ones(kept!.Rows)).Message);
        Assert.False(host.IsFinalized);
        host.Finish();
        Assert.Throws<MpiUnavailableException>(() => MpiJob.Run(_ => { }));
    }
}
