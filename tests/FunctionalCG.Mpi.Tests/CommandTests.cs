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

    [Fact]
    public void Bad_usage_is_refused_once() =>
        Launch.Fcg(2, "solve", Plate, "--mpi", "--rtol", "x").AssertFailed(2, "--rtol takes");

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
