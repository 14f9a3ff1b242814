namespace FunctionalCG.Cli;

/// <summary>The solver that <c>--method</c> names, set up for what <c>fcg solve</c> has read.</summary>
internal sealed class CommandSolver
{
    private readonly LinearSystem<double>[] systems;
    private readonly PreparedSolver<double>? conjugateGradient;
    private readonly MethodSolver<double>? relative;
    private readonly bool keepsHistory;

    public CommandSolver(SolveSettings settings, SolveInput input, CancellationToken cancellation)
    {
        RequireFit(settings, input);
        var wanted = settings.ForSolver(input);
        keepsHistory = settings is not { History: null, Plot: null };
        systems =
        [
            .. input.Columns.Select((b, j) => new LinearSystem<double>(input.A, b)
            {
                InitialGuess = input.Starts.Length == 0 ? null : input.Starts[j],
                NullSpace = settings.Method == SolveSettings.Cg ? [] : input.NullSpace,
            }),
        ];
        if (settings.Method == SolveSettings.Cg)
            conjugateGradient = new(SetUp<double>.UnlessCancelled(input.A, wanted, cancellation).Arranged());
        else
            relative = new(
                settings.Method == SolveSettings.Minres ? Minres.Method<double>() : BiCGStab.Method<double>(),
                input.A, wanted, cancellation);
    }

    /// <summary>The report on the columns, and the whole result too if there is only one.</summary>
    public (LinearResult<double>? Single, BlockResult<double> Columns) Solve(
        Action<Progress> show, CancellationToken cancellation)
    {
        if (systems.Length > 1 && conjugateGradient is not null)
            return (null, conjugateGradient.Solve(systems, show, cancellation));

        Watch<double> watch = states => keepsHistory ? states.OnProgress(show).WithHistory() : states.OnProgress(show);
        var (reports, last) = (new List<ColumnResult<double>>(), default(LinearResult<double>)!);
        foreach (var system in systems)
        {
            last = conjugateGradient?.Solve(system, watch, cancellation) ?? relative!.Solve(system, watch, cancellation);
            reports.Add(Columns.ReportOf(last));
        }

        // A slow run may have moved to a stronger preconditioner.
        return (
            systems.Length == 1 ? last : null,
            Columns.Together([.. reports], Projected<double>.Core(last.State.System.Preconditioner)!));
    }

    private static void RequireFit(SolveSettings settings, SolveInput input)
    {
        var (a, pair, count) = (input.A, input.IsComplex ? 2 : 1, input.Columns.Length);
        if (a.Rows != a.Columns)
        {
            throw new InputException($"The matrix is {a.Rows / pair} × {a.Columns / pair}, and `fcg solve` needs a square one."
                + (input.IsComplex ? "" : " `fcg lstsq` takes any matrix."));
        }

        if (count == 0)
            throw new InputException($"{settings.Rhs} has no columns.");
        if (count > 1 && settings is not { History: null, Plot: null })
            throw new InputException($"--history and --plot follow one right-hand side, and {settings.Rhs} has {count}.");
        settings.Out.RequireRoom(count);

        if (settings is { Method: SolveSettings.BiCGStab, NeedsSymmetry: false })
            return;
        if ((input.IsComplex ? ComplexSystem.Fault(new((SparseMat<double>)a)) : Symmetry.Fault(a)) is not { } fault)
            return;
        throw new InputException(settings.Method == SolveSettings.BiCGStab
            ? $"The matrix is not symmetric, as --precond {settings.Precond} and --coordinates need: use ilu, jacobi or none."
            : $"The matrix is not {(input.IsComplex ? "Hermitian" : "symmetric")}: {fault}");
    }
}
