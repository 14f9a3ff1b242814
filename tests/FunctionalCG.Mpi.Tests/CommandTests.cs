using System.Text.Json;

namespace FunctionalCG.Mpi.Tests;

/// <summary><c>fcg solve --mpi</c>.</summary>
[Collection("mpirun")]
public sealed class CommandTests : IDisposable
{
    private static readonly string Plate = Path.Combine(Repository.Root, "samples", "plate.mtx");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void It_prints_one_report_and_writes_one_solution(int ranks)
    {
        var a = MatrixMarket.Read(Plate);
        var b = Vec.Generate(a.Rows, i => 1.0 + i % 7);
        var alone = ConjugateGradient.Solve(a, b, preconditioner: Preconditioner.Jacobi(a));
        var (rhs, x, history) = (scratch.PathOf("b"), scratch.PathOf("x.mtx"), scratch.PathOf("h.csv"));
        if (ranks == 2) MatrixMarket.Write(rhs, b);
        else File.WriteAllLines(rhs, b.Select(entry => $"{entry}"));

        string[] options = ["--precond", "jacobi", "--rhs", rhs, "--out", x, "--history", history, "--json"];
        var report = JsonElement.Parse(Launch.Fcg(ranks, ["solve", Plate, "--mpi", .. options]).AssertSucceeded().Output);

        int steps = report.GetProperty("iterations").GetInt32();
        Assert.InRange(steps, 0.98 * alone.Iterations, 1.02 * alone.Iterations);
        Assert.Equal((a.Rows, a.NonZeros), (report.GetProperty("rows").GetInt32(), report.GetProperty("nonzeros").GetInt32()));
        Assert.InRange((b - a * MatrixMarket.ReadVector(x)).Norm() / b.Norm(), 0, 1e-8);
        Assert.Equal(steps + 2, File.ReadAllLines(history).Length);
    }

    [Theory]
    [InlineData("%%MatrixMarket matrix coordinate real symmetric\n2 2 4\n1 1 4\n2 1 1\n1 2 1\n2 2 3\n")]
    [InlineData("4,1\n1,3\n")]
    public void Both_triangles_and_tables_are_read_and_a_short_x_is_shown(string matrix)
    {
        var launch = Launch.Fcg(2, "solve", scratch.Write("a", matrix), "--mpi", "--json").AssertSucceeded();
        var x = JsonElement.Parse(launch.Output).GetProperty("x").EnumerateArray();
        Assert.Equal([2, 3], x.Select(entry => Math.Round(11 * entry.GetDouble(), 9)));
    }

    [Fact]
    public void A_run_that_does_not_converge_reports_and_exits_with_1()
    {
        var launch = Launch.Fcg(2, "solve", Plate, "--mpi", "--max-iter", "1", "--precond", "ic");
        Assert.Equal(1, launch.Status);
        Assert.Matches(@"^matrix (.|\n)*block Jacobi(.|\n)*IterationLimit(.|\n)*ranks +2", launch.Output);
    }

    [Theory]
    [InlineData("2 2 2\n1 1 1\n2 2 x", "line 4")]
    [InlineData("2 2 3\n1 1 1\n2 2 1\n2 1 5", @"not symmetric: entry \(2,1\) is 5")]
    [InlineData("2 2 2\n1 1 1\n2 2 -1", "on rank 1: .*positive diagonal, but row 2 has")]
    public void A_bad_matrix_is_refused_once(string body, string message)
    {
        string path = scratch.Write("a.mtx", $"%%MatrixMarket matrix coordinate real general\n{body}\n");
        Launch.Fcg(2, "solve", path, "--mpi", "--precond", "jacobi").AssertFailed(2, $"fcg: .*{message}");
    }

    [Theory]
    [InlineData("--rtol", "x", "--rtol takes")]
    [InlineData("--precond", "ilu", "--precond ilu is for")]
    public void Bad_usage_is_refused_once(string option, string value, string message) =>
        Launch.Fcg(2, "solve", Plate, "--mpi", option, value).AssertFailed(2, message);

    [Theory]
    [InlineData("amg", "preconditioner +distributed algebraic multigrid")]
    [InlineData("block-amg", "preconditioner +block Jacobi; on rank 0, .*multigrid")]
    public void Multigrid_spans_the_ranks_unless_blocks_are_asked_for(string precond, string line)
    {
        string report = Launch.Fcg(2, "solve", Plate, "--mpi", "--precond", precond).AssertSucceeded().Output;
        Assert.Matches(line, report);
        Assert.DoesNotContain("is bound to", report);
    }

    [Theory]
    [InlineData("3 3 5\n1 1 -4\n2 1 1\n2 2 -3\n3 2 1\n3 3 -2", "--symmetric --negate --rhs TWO --x0 TWO")]
    [InlineData("3 3 5\n1 1 4\n1 2 1\n2 2 -3\n2 3 1\n3 3 2", "--symmetric --method minres")]
    [InlineData("3 3 5\n1 1 4\n1 3 1\n2 2 3\n3 2 1\n3 3 2", "--method bicgstab --rhs TWO")]
    [InlineData("3 3 5\n1 1 1\n2 1 -1\n2 2 2\n3 2 -1\n3 3 1", "--symmetric --null-space ONES --rhs TWO")]
    [InlineData("4 4 6\n1 1 4\n2 2 4\n3 1 -1\n4 2 -1\n3 3 2\n4 4 2", "--symmetric --coordinates XY")]
    public void The_flags_give_the_x_of_one_process(string body, string flags)
    {
        string path = scratch.Write("a.mtx", $"%%MatrixMarket matrix coordinate real general\n{body}\n");
        string[] solve = ["solve", path, .. flags.Split(' ').Select(word => word switch
        {
            "TWO" => scratch.Write("b.mtx", "%%MatrixMarket matrix array real general\n3 2\n1\n2\n3\n4\n0\n6\n"),
            "ONES" => scratch.Write("ones.csv", "1\n1\n1\n"),
            "XY" => scratch.Write("xy.mtx", "%%MatrixMarket matrix array real general\n2 2\n0\n1\n0\n2\n"),
            _ => word,
        })];
        var (alone, shared) = (scratch.PathOf("alone.mtx"), scratch.PathOf("shared.mtx"));
        Launch.Alone(Launch.FcgLine([.. solve, "--out", alone])).AssertSucceeded();
        Launch.Fcg(2, [.. solve, "--mpi", "--out", shared]).AssertSucceeded();
        Assert.All((MatrixMarket.Read(alone) - MatrixMarket.Read(shared)).Triplets(), entry =>
            Assert.Equal(0, entry.Value, 1e-7));
    }

    [Fact]
    public void A_complex_file_is_refused_once()
    {
        string path = scratch.Write("a.mtx", "%%MatrixMarket matrix coordinate complex hermitian\n1 1 1\n1 1 2 0\n");
        Launch.Fcg(2, "solve", path, "--mpi").AssertFailed(2, "complex numbers are not supported.*in one process");
    }

    [Fact]
    public void The_report_says_that_a_rank_is_bound()
    {
        Assert.SkipWhen(Affinity.OfMachine.Cores < 2, "One core is all that there is.");
        var launch = Launch.Under(1, Transport.SharedMemory, Launch.FcgLine("solve", Plate, "--mpi"), binding: "hwthread");
        Assert.Matches("bound to 1 of the machine's .*--bind-to none", launch.AssertSucceeded().Output);
    }

    [Theory]
    [InlineData("SLURM_NTASKS=4", "4 tasks .SLURM_NTASKS=4.*MPI sees one.*srun")]
    [InlineData("SLURM_NTASKS=4 SLURM_STEP_NUM_TASKS=3", "3 tasks .SLURM_STEP_NUM_TASKS=3")]
    [InlineData("PMI_SIZE=2 PMI_RANK=0", "2 tasks .PMI_SIZE=2")]
    [InlineData("PMI_SIZE=2 PMI_RANK=0 FCG_MPI_LIBRARY=absent.so", "apt-get install openmpi-bin")]
    public void Tasks_that_MPI_does_not_join_are_stopped(string variables, string message)
    {
        Launch.SkipWithout("mpirun.openmpi");
        Launch.Alone(["env", .. variables.Split(' '), .. Launch.FcgLine("solve", Plate, "--mpi")]).AssertFailed(2, message);
    }

    [Fact]
    public void One_rank_may_run_in_a_larger_allocation() =>
        Launch.Under(
            1, Transport.SharedMemory, ["env", "SLURM_NTASKS=4", .. Launch.FcgLine("solve", Plate, "--mpi")]).AssertSucceeded();

    [Fact]
    public void Without_the_library_only_mpi_is_affected()
    {
        string[] withoutMpi = ["env", $"FCG_MPI_LIBRARY={scratch.PathOf("libmpi.so")}", .. Launch.FcgLine("solve", Plate)];
        Launch.Alone(withoutMpi).AssertSucceeded();
        Launch.Alone([.. withoutMpi, "--mpi"]).AssertFailed(2, "apt-get install openmpi-bin libopenmpi-dev");
    }

    [Fact]
    public void A_rank_without_the_library_ends_the_job()
    {
        string[] solve = Launch.FcgLine("solve", Plate, "--mpi");
        string[] lacking = ["env", $"FCG_MPI_LIBRARY={scratch.PathOf("libmpi.so")}", .. solve];
        var launch = Launch.Under(1, Transport.Mpich, [.. lacking, ":", "-n", "1", .. solve]);
        Assert.NotEqual(0, launch.Status);
        Assert.Contains("apt-get install mpich", launch.Error);
    }

    [Fact]
    public void Another_MPIs_library_never_runs_as_separate_jobs()
    {
        Launch.SkipWithout("mpirun.mpich");
        string[] command = ["env", "FCG_MPI_LIBRARY=libmpich.so.12", .. Launch.FcgLine("solve", Plate, "--mpi")];
        var launch = Launch.Under(2, Transport.SharedMemory, command);
        Assert.Equal((2, ""), (launch.Status, launch.Output));
        Assert.Contains("belongs to another MPI", launch.Error);
    }
}
