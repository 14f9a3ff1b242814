using System.Numerics;
using System.Runtime.CompilerServices;

namespace FunctionalCG;

/// <summary>What a <see cref="PreparedSolver{T}"/> is asked for, apart from its matrix.</summary>
internal sealed record SolverSettings<T> where T : INumber<T>
{
    /// <summary>
    /// For the default criterion. If only <see cref="AbsoluteTolerance"/> is given, that criterion is left out.
    /// </summary>
    public double? Tolerance { get; init; }

    public double? AbsoluteTolerance { get; init; }

    public int? MaxIterations { get; init; }

    /// <summary>A caller's own criterion, in place of the tolerances and limits.</summary>
    public Stop? Stop { get; init; }

    /// <summary>How many right-hand sides will share the set-up.</summary>
    public int Solves { get; init; } = 1;

    /// <summary>A caller's own preconditioner.</summary>
    public LinearOperator<T>? Preconditioner { get; init; }

    /// <summary>
    /// Builds the preconditioner from the matrix without its fixed unknowns. By default, the choice is automatic.
    /// </summary>
    public Func<LinearOperator<T>, CancellationToken, Preconditioner<T>>? Build { get; init; }

    /// <summary>The declared fixed unknowns, each once.</summary>
    public int[] FixedUnknowns { get; init; } = [];

    public IReadOnlyList<Vec<T>> NullSpace { get; init; } = [];

    public double RelativeTolerance => Tolerance ?? Scalar<T>.DefaultTolerance;

    /// <summary>The criterion of convergence, for any number of runs on one matrix.</summary>
    public Stop Goal()
    {
        var relative = Stop.ScaledResidual(new ScaledMeasure(RelativeTolerance, new StrongBox<object?>()));
        return AbsoluteTolerance is not { } absolute ? relative
            : Tolerance is null ? Stop.AbsoluteResidual(absolute)
            : Stop.AbsoluteResidual(absolute) | relative;
    }
}
