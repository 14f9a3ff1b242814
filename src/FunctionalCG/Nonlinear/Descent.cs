namespace FunctionalCG;

/// <summary>The one step of every minimiser: search along the direction, move, and ask the rule for the next one.</summary>
internal static class Descent
{
    public static NonlinearState Start(Minimization problem, Storage<double> storage)
    {
        var f = new Evaluator(problem.Objective, storage);
        var point = f.At(problem.X0);
        var direction = point.IsFinite
            ? problem.Rule.Start(point, f)
            : new(problem.Rule, Vec.Zeros(point.Size), 0, 0) { Fault = TerminationReason.NonFiniteStart(point) };

        return TerminationTest.AtStart(new(problem, point, direction), f) with { Evaluations = f.Count };
    }

    public static NonlinearState Step(NonlinearState s, Storage<double> storage)
    {
        if (s.Ending is not null) return s;
        var f = new Evaluator(s.Problem.Objective, storage, s.Evaluations) { IsCareful = s.LastTest is not null };

        // x ← x + αd
        var move = new Ray(s, f).Search(s.Problem.Search);

        // d ← −g + βd, or whatever the method has in its place
        var direction = move.Alpha > 0 ? s.SearchDirection.Rule.Update(move, f) : s.SearchDirection;

        return TerminationTest.AfterStep(s.After(move, direction, storage), move, f) with { Evaluations = f.Count };
    }
}
