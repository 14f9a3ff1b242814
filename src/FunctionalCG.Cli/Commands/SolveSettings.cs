using FunctionalCG.Cli.Tables;

namespace FunctionalCG.Cli;

/// <summary>What the user asked of <c>fcg solve</c>.</summary>
internal sealed record SolveSettings(string Matrix, string Precond, Choices Choices, SolutionFile Out)
{
    /// <summary>The choices of <c>--precond</c>.</summary>
    public static OrderedDictionary<string, Func<LinearOperator<double>, Preconditioner<double>>> Preconditioners { get; } = new()
    {
        ["auto"] = a => Preconditioner.Auto(a),
        ["none"] = a => Preconditioner.None(a),
        ["jacobi"] = a => Preconditioner.Jacobi(a),
        ["ssor"] = a => Preconditioner.Ssor(a),
        ["ic"] = a => Preconditioner.IncompleteCholesky(a),
        ["amg"] = a => Preconditioner.Multigrid(a),
        ["cholesky"] = a => Preconditioner.Cholesky(a),
    };

    public string? Rhs { get; init; }

    public string? X0 { get; init; }

    public double? Rtol { get; init; }

    public double? Atol { get; init; }

    public int? MaxIter { get; init; }

    public int? Threads { get; init; }

    public string? History { get; init; }

    public string? Plot { get; init; }

    public bool Json { get; init; }

    public bool Mpi { get; init; }

    /// <summary>
    /// Either tolerance ends the run. The default relative one gives way to an absolute one that is given alone.
    /// </summary>
    public Stop Criterion(long size, CancellationToken cancellation) => (Rtol, Atol) switch
    {
        (_, null) => Defaults.Criterion<double>(size, Rtol, MaxIter, cancellation),
        (null, { } atol) => Stop.AbsoluteResidual(atol) | Defaults.Limits(size, MaxIter) | Stop.Cancellation(cancellation),
        (_, { } atol) => Stop.AbsoluteResidual(atol) | Defaults.Criterion<double>(size, Rtol, MaxIter, cancellation),
    };

    /// <summary>Refuses now what would otherwise fail after the solve. Only the solution may replace the start.</summary>
    public void CheckOutputs()
    {
        OutputFile.Check(Out.Path, Matrix, Rhs);
        OutputFile.Check(History, Matrix, Rhs, X0, Out.Path);
        OutputFile.Check(Plot, Matrix, Rhs, X0, Out.Path, History);
    }
}
