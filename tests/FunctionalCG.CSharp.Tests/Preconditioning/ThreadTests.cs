using static FunctionalCG.CSharp.Tests.Preconditioning.Problems;

namespace FunctionalCG.CSharp.Tests.Preconditioning;

// Alone, or other tests would hold the team of threads and these would run on one.
[CollectionDefinition(nameof(ThreadTests), DisableParallelization = true)]
[Collection(nameof(ThreadTests))]
public class ThreadTests
{
    public static MatrixTheoryData<string, string> Cases => new(Strong, ["cube", "rough", "shuffled", "hub"]);

    [Theory]
    [MemberData(nameof(Cases))]
    public void Set_up_and_solve_give_the_same_bits_on_any_number_of_threads(string kind, string problem) =>
        AssertSameBits(kind, () => Named(problem), 12, 1, 2, 5);

    [Theory]
    [InlineData("rollers")]
    [InlineData("truss")]
    [InlineData("plane")]
    [InlineData("frame")]
    public void So_do_those_in_blocks(string name) =>
        AssertSameBits("amg", () => Map(StructureTests.Of(name).A, (_, _, value) => value), 6, 1, 2, 5);

    // One and two threads cut the wavefront differently, and forty are too many for it, so they take whole sweeps.
    [Fact]
    public void Sweeps_that_overlap_give_the_bits_of_whole_sweeps() =>
        AssertSameBits("amg", () => ModelProblem.Poisson(50, 41, 140), 3, 40, 1, 2);

    private static void AssertSameBits(string kind, Func<SparseMat<double>> problem, int steps, params int[] counts)
    {
        int before = Parallelism.Threads;
        Vec<double> On(int threads)
        {
            Parallelism.Threads = threads;
            var a = problem();
            return ConjugateGradient.Solve(a, Noise(a.Rows), maxIterations: steps, preconditioner: SetUp(kind, a)).X;
        }

        try
        {
            var first = On(counts[0]);
            Assert.All(counts[1..], count => Assert.True(first.SequenceEqual(On(count))));
        }
        finally
        {
            Parallelism.Threads = before;
        }
    }

    [Theory]
    [InlineData("ssor")]
    [InlineData("ic")]
    [InlineData("amg")]
    [InlineData("cholesky")]
    public async Task One_preconditioner_serves_many_threads_at_once(string kind)
    {
        var a = Named("cube");
        var m = SetUp(kind, a);
        Vec<double> Solve(int seed) => ConjugateGradient.Solve(a, Noise(a.Rows, seed), maxIterations: 10, preconditioner: m).X;
        var together = await Task.WhenAll(Enumerable.Range(0, 6).Select(seed => Task.Run(() => Solve(seed))));
        Assert.Equal(Enumerable.Range(0, 6).Select(Solve), together);
    }
}
