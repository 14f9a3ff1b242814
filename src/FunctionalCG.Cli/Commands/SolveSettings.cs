using FunctionalCG.Cli.Tables;

namespace FunctionalCG.Cli;

/// <summary>What the user asked of <c>fcg solve</c>.</summary>
internal sealed record SolveSettings(string Matrix, string Precond, Choices Choices, SolutionFile Out)
{
    /// <summary>The word of <c>--null-space</c> that stands for a vector of ones.</summary>
    public const string Constant = "constant";

    public const string Cg = "cg", Minres = "minres", BiCGStab = "bicgstab";

    /// <summary>The choices of <c>--method</c>.</summary>
    public static string[] Methods { get; } = [Cg, Minres, BiCGStab];

    /// <summary>The choices of <c>--precond</c>.</summary>
    public static string[] Preconditioners { get; } =
        ["auto", "none", "jacobi", "ssor", "ic", "amg", "block-amg", "cholesky", "ilu"];

    public string Method { get; init; } = Cg;

    public string? Rhs { get; init; }

    public string? X0 { get; init; }

    public string? NullSpace { get; init; }

    public string? Coordinates { get; init; }

    public bool Symmetric { get; init; }

    public bool Negate { get; init; }

    public double? Rtol { get; init; }

    public double? Atol { get; init; }

    public int? MaxIter { get; init; }

    public int? Threads { get; init; }

    public string? History { get; init; }

    public string? Plot { get; init; }

    public bool Json { get; init; }

    public bool Mpi { get; init; }

    /// <summary>Whether the preconditioner is one for symmetric matrices only.</summary>
    public bool NeedsSymmetry => Precond is "ssor" or "ic" or "amg" or "block-amg" or "cholesky" || Coordinates is not null;

    /// <summary>The same as the library takes them.</summary>
    public SolverSettings<double> ForSolver(SolveInput input) => new()
    {
        Tolerance = Rtol,
        AbsoluteTolerance = Atol,
        MaxIterations = MaxIter,
        NullSpace = input.NullSpace,
        Solves = input.Columns.Length,
        Build = Precond == "auto" && input.RigidBody is null ? null : (a, token) => Build(a, input.RigidBody, token),
    };

    /// <summary>Refuses options that do not go together.</summary>
    public void CheckChoices()
    {
        if (Coordinates is not null && Precond is not ("auto" or "amg"))
            throw new InputException($"--coordinates is for multigrid, and --precond {Precond} has no use for it.");
        if (Precond == "ilu" && Method != BiCGStab)
            throw new InputException(
                $"--precond ilu is for --method bicgstab. --method {Method} needs a symmetric one, such as ic.");
    }

    /// <summary>Refuses now what would otherwise fail after the solve. Only the solution may replace the start.</summary>
    public void CheckOutputs()
    {
        string?[] inputs = [Matrix, Rhs, Coordinates, NullSpace == Constant ? null : NullSpace];
        OutputFile.Check(Out.Path, inputs);
        OutputFile.Check(History, [.. inputs, X0, Out.Path]);
        OutputFile.Check(Plot, [.. inputs, X0, Out.Path, History]);
    }

    // No preconditioner fits a negative diagonal, and the plain run ends at once with the advice for it.
    private Preconditioner<double> Build(LinearOperator<double> a, NearNullSpace? rigidBody, CancellationToken cancellation) =>
        (Method == Cg && a is SparseMat<double> matrix && Advice.HasNegativeDiagonal(matrix) ? "none" : Precond) switch
        {
            "none" => Preconditioner.None(a),
            "jacobi" when Method == Minres => Preconditioner.AbsoluteJacobi(a),
            "jacobi" when Method == BiCGStab => Preconditioner.SignedJacobi(a),
            "ilu" => Preconditioner.IncompleteLU(a),
            "jacobi" => Preconditioner.Jacobi(a),
            "ssor" => Preconditioner.Ssor(a),
            "ic" => Preconditioner.IncompleteCholesky(a),
            "cholesky" => Preconditioner.Cholesky(a, cancellation),
            "block-amg" => Preconditioner.BlockMultigrid(a),
            _ => Preconditioner.Multigrid(a, rigidBody, cancellation),
        };
}
