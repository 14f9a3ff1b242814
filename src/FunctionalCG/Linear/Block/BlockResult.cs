using System.Diagnostics;
using System.Numerics;

namespace FunctionalCG;

/// <summary>
/// How a run on AX = B ended, as a whole and for each column. Its residuals are recomputed from <see cref="X"/>.
/// </summary>
/// <typeparam name="T"><see cref="double"/>, <see cref="float"/> or <see cref="Rational"/>.</typeparam>
[DebuggerDisplay("{ToString(),nq}")]
public sealed class BlockResult<T> where T : INumber<T>
{
    internal BlockResult(
        ColumnResult<T>[] columns, int iterations, LinearOperator<T>? preconditioner, IReadOnlyList<Progress> history) =>
        (Columns, X, Iterations, Preconditioner, History) =
            (columns.AsReadOnly(), [.. columns.Select(column => column.X)], iterations, preconditioner, history);

    /// <summary>The report on each column, in the order of B.</summary>
    public IReadOnlyList<ColumnResult<T>> Columns { get; }

    /// <summary>Each column's solution, or its best usable iterate.</summary>
    public IReadOnlyList<Vec<T>> X { get; }

    /// <summary>The outcome of the first column that did not converge, if there is one.</summary>
    public Outcome Outcome => Columns.FirstOrDefault(column => !column.Converged)?.Outcome ?? Outcome.Converged;

    /// <summary>Whether the criterion holds for every column's b − Ax.</summary>
    public bool Converged => Outcome == Outcome.Converged;

    /// <summary>The most steps that any column has taken part in.</summary>
    public int Iterations { get; }

    /// <summary>The largest ‖b − Ax‖₂ / ‖b‖₂ of any column.</summary>
    public double RelativeResidual => Columns.Select(column => column.RelativeResidual).Aggregate(0.0, Math.Max);

    /// <summary>The preconditioner that was used, or null.</summary>
    public LinearOperator<T>? Preconditioner { get; }

    /// <summary>Each state's worst scalars, if <see cref="Iteration{TState, TResult}.WithHistory"/> asked for them.</summary>
    public IReadOnlyList<Progress> History { get; }

    /// <summary>What happened, and what to try.</summary>
    public string Message
    {
        get
        {
            int[] failed = [.. Enumerable.Range(0, Columns.Count).Where(j => !Columns[j].Converged)];
            return Invariant($"{Columns.Count - failed.Length} of {Columns.Count} columns converged in {Iterations} ")
                + Invariant(
                    $"step{(Iterations == 1 ? "" : "s")}, at a relative residual of {RelativeResidual:0.##e+0;;0} at most")
                + (Preconditioner is null or { IsIdentity: true } ? "." : $", using {Preconditioner}.")
                + (failed is [int first, ..] ? Invariant($" Column {first + 1}: {Columns[first].Message}") : "");
        }
    }

    /// <summary>The outcome and the message.</summary>
    public override string ToString() => $"{Outcome}: {Message}";
}

/// <summary>How a run on AX = B ended for one column.</summary>
/// <typeparam name="T"><see cref="double"/>, <see cref="float"/> or <see cref="Rational"/>.</typeparam>
[DebuggerDisplay("{ToString(),nq}")]
public sealed class ColumnResult<T> where T : INumber<T>
{
    internal ColumnResult(Vec<T> x, Ending ending, int iterations, double residualNorm, double relativeResidual) =>
        (X, Outcome, Message, Iterations, ResidualNorm, RelativeResidual) =
            (x, ending.Outcome, ending.Message, iterations, residualNorm, relativeResidual);

    /// <summary>The solution, or the best usable iterate.</summary>
    public Vec<T> X { get; }

    /// <summary>How the run ended for this column.</summary>
    public Outcome Outcome { get; }

    /// <summary>Whether the criterion holds for b − Ax.</summary>
    public bool Converged => Outcome == Outcome.Converged;

    /// <summary>The steps that it needed. It has shared in any later ones too.</summary>
    public int Iterations { get; }

    /// <summary>‖b − Ax‖₂.</summary>
    public double ResidualNorm { get; }

    /// <summary>‖b − Ax‖₂ / ‖b‖₂.</summary>
    public double RelativeResidual { get; }

    /// <summary>What happened, and what to try.</summary>
    public string Message { get; }

    /// <summary>The outcome, the iterate in brief, and the message.</summary>
    public override string ToString() => $"{Outcome}: x = {X}. {Message}";
}
