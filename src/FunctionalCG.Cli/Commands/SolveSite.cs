using FunctionalCG.Cli.Tables;

namespace FunctionalCG.Cli;

/// <summary>
/// What <c>fcg solve</c> has read. <paramref name="Block"/> is the part of A in this process's own rows and columns.
/// </summary>
internal sealed record SolveInput(
    LinearOperator<double> A, SparseMat<double> Block, long NonZeros, Vec<double> B, Vec<double>? X0);

/// <summary>The parts of <c>fcg solve</c> that depend on where it runs: here, in one process.</summary>
internal class SolveSite
{
    public virtual SolveInput Read(SolveSettings settings, Choices choices)
    {
        var a = NumberFile.Matrix(settings.Matrix, isSquare: true, choices);
        var b = settings.Rhs is null ? Vec.Ones(a.Rows) : NumberFile.Vector(settings.Rhs, a.Rows, choices);
        return new(a, a, a.NonZeros, b, settings.X0 is null ? null : NumberFile.Vector(settings.X0, a.Columns, choices));
    }

    /// <summary>Returns when the set-up is complete.</summary>
    public virtual void AwaitSetup()
    {
    }

    /// <summary>The columns of x, or none in a process that does not report.</summary>
    public virtual Vec<double>[] Whole(LinearResult<double> result) => [result.X];

    public virtual void Write(SolutionFile file, LinearResult<double> result) => file.Write(result.X);

    public virtual void Print(SolveReport report, SolveSettings settings) => report.Print(settings.Json, settings.Out);
}
