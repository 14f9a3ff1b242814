namespace FunctionalCG.Mpi.Tests;

internal sealed class MatrixChecks(MpiJob job)
{
    public void Products_are_those_of_the_whole_matrix()
    {
        // The wide grid's halo takes several messages.
        Model[] models = [Model.Grid(9, 7), Model.Lopsided(600), Model.Grid(5_000, 3), Model.Diagonal(2), Model.Diagonal()];
        foreach (var model in models) AssertSame(model.Whole(), model.On(job));
    }

    public void Rows_are_balanced_by_nonzeros()
    {
        var model = Model.Lopsided(600);
        var a = model.On(job);
        int[] lengths = [.. Enumerable.Range(0, model.Size).Select(i => model.Row(i).Count())];
        double share = (double)lengths.Sum() / job.Ranks;
        Assert.InRange(lengths.Skip((int)a.FirstRow).Take(a.Rows).Sum(), share - lengths.Max(), share + lengths.Max());
    }

    public void A_program_can_split_the_rows_itself_and_leave_a_rank_without()
    {
        var whole = Model.Lopsided(100).Whole();
        int[] starts = job.Ranks switch
        {
            1 => [0, 100],
            2 => [0, 0, 100],
            _ => [0, 10, 10, .. Enumerable.Range(3, job.Ranks - 3).Select(rank => 10 * rank), 100],
        };
        var (first, rows) = (starts[job.Rank], starts[job.Rank + 1] - starts[job.Rank]);
        var own = whole.Triplets().Where(entry => entry.Row >= first && entry.Row < first + rows).Reverse();
        var a = DistributedMat.FromTriplets(job, first, rows, own.Select(e => ((long)e.Row, (long)e.Column, e.Value)));
        AssertSame(whole, a);
        Assert.True(ConjugateGradient.Solve(a, DistributedVec.Generate(a, i => (double)i)).Converged);
    }

    public void Every_rank_finds_the_same_asymmetry()
    {
        var grid = Model.Grid(6, 5);
        DistributedMat<double> With(long row, long column, double extra) =>
            new Model(grid.Size, i => i == row ? grid.Row(i).Append((column, extra)) : grid.Row(i)).On(job);

        foreach (var (row, column) in ((long, long)[])[(29, 0), (0, 29), (27, 25)])
        {
            var a = With(row, column, 0.5);
            string message = Assert.Throws<ArgumentException>(() => LinearSystem.Of(a, Vec.Ones(a.Rows))).Message;
            Assert.Contains($"entry ({row + 1},{column + 1}) is 0.5", message);
        }

        var rounded = With(29, 0, 1e-15);
        Assert.True(ConjugateGradient.Solve(rounded, Vec.Ones(rounded.Rows)).Converged);
    }

    public void Bad_entries_are_named_by_their_global_place()
    {
        string Refusal(long row, long column, double value) => Assert.Throws<ArgumentException>(
            () => DistributedMat.FromTriplets(job, job.Rank, 1, [(row, column, value)])).Message;

        Assert.Contains($"[{job.Rank}, 0] is NaN", Refusal(job.Rank, 0, double.NaN));
        Assert.Contains($"{1L << 32}] is outside", Refusal(job.Rank, 1L << 32, 1));
        Assert.Contains("is not in the rows", Refusal(job.Rank + 1, 0, 1));
        Assert.Throws<ArgumentException>(() => DistributedMat.FromTriplets<double>(job, job.Rank + 1, 1, []));
    }

    public void Another_thread_is_refused()
    {
        var a = Model.Diagonal(1, 2, 3).On(job);
        Exception? error = null;
        var thread = new Thread(() => error = Record.Exception(() => a * Vec.Ones(a.Rows)));
        thread.Start();
        thread.Join();
        Assert.IsType<InvalidOperationException>(error);
    }

    public static void AssertSame(SparseMat<double> whole, DistributedMat<double> a)
    {
        Assert.Equal((whole.Rows, whole.NonZeros), (a.GlobalRows, a.NonZeros));
        var (x, part) = (Vec.Generate(whole.Rows, i => i % 11 - 5.0), DistributedVec.Generate(a, i => i % 11 - 5.0));
        var (expected, product) = (whole * x, a * part);
        var error = product - DistributedVec.Generate(a, i => expected[(int)i]);
        Assert.InRange(DistributedVec.Norm(a, error), 0, 1e-14 * expected.Norm());
        Assert.Equal(x.Dot(x), DistributedVec.Dot(a, part, part));
        Assert.True(DistributedVec.Gather(a, part) == (a.Communicator.Rank == 0 ? x : null));
    }
}
