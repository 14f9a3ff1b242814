namespace FunctionalCG.Mpi.Tests;

/// <summary>Only the last rank has a reason to stop. Every rank must end at the same step, with the same outcome.</summary>
internal sealed class StopChecks(MpiJob job)
{
    private readonly DistributedMat<double> a = Model.Grid(30, 30).On(job);
    private readonly bool isLast = job.Rank == job.Ranks - 1;

    private Vec<double> B => DistributedVec.Generate(a, i => Math.Cos(i));

    private Iteration<LinearState<double>, LinearResult<double>> States => ConjugateGradient.Iterate(LinearSystem.Of(a, B));

    public void One_token_cancels_all()
    {
        using var source = new CancellationTokenSource();
        var run = States.Until(Stop.Cancellation(source.Token)).OnProgress(progress =>
        {
            if (isLast && progress.Iteration == 4) source.Cancel();
        });
        AssertEnds(Outcome.Cancelled, 6, run.Run());
        AssertEnds(Outcome.Cancelled, 0, ConjugateGradient.Solve(a, B, cancellationToken: isLast ? source.Token : default));
    }

    public void One_clock_stops_all()
    {
        var limit = Stop.Elapsed(isLast ? TimeSpan.Zero : TimeSpan.FromHours(1));
        AssertEnds(Outcome.TimeLimit, 0, States.Until(limit).Run());
        AssertEnds(Outcome.IterationLimit, 3, States.Until(limit & Stop.After(3)).Run());
    }

    public void One_predicate_stops_all_a_step_later()
    {
        AssertEnds(Outcome.Stopped, 4, States.Until(Stop.When(progress => isLast && progress.Iteration == 3)).Run());
        AssertEnds(Outcome.Stopped, 4, States.Until(Stop.WhenState<LinearState<double>>(s => isLast && s.Iteration == 3)).Run());
    }

    public void Interleaved_runs_keep_their_own_votes()
    {
        using var early = States.Until(Stop.When(progress => isLast && progress.Iteration == 1)).GetEnumerator();
        int reached = -1;
        var late = States.Until(Stop.When(_ => false) | Stop.After(8))
            .OnProgress(_ => reached = early.MoveNext() ? early.Current.Iteration : reached);
        AssertEnds(Outcome.IterationLimit, 8, late.Run());
        Assert.Equal(2, reached);
    }

    public void Ranks_that_ask_for_different_runs_are_all_refused()
    {
        if (job.Ranks == 1) return;
        Assert.Throws<ArgumentException>(() => ConjugateGradient.Solve(a, B, tolerance: isLast ? 1e-3 : 1e-8));
        Assert.Throws<ArgumentException>(() => ConjugateGradient.Solve(a, B, initialGuess: isLast ? B : null));
        Assert.Throws<ArgumentException>(() => Model.Grid(3, isLast ? 3 : 4).On(job));
    }

    private static void AssertEnds(Outcome outcome, int steps, LinearResult<double> result) =>
        Assert.Equal((outcome, steps), (result.Outcome, result.Iterations));
}
