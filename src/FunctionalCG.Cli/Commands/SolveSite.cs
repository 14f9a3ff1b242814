using FunctionalCG.Cli.Tables;

namespace FunctionalCG.Cli;

/// <summary>What <c>fcg solve</c> has read.</summary>
internal sealed record SolveInput(LinearOperator<double> A, long NonZeros, Vec<double> B, Vec<double>? X0)
{
    public Vec<double>[] NullSpace { get; init; } = [];

    public NearNullSpace? RigidBody { get; init; }
}

/// <summary>The parts of <c>fcg solve</c> that depend on where it runs: here, in one process.</summary>
internal class SolveSite
{
    public virtual SolveInput Read(SolveSettings settings, Choices choices)
    {
        var a = NumberFile.Matrix(settings.Matrix, isSquare: true, choices);
        if (settings.Symmetric)
            a = SparseMat.FromTriangle(a);

        var b = settings.Rhs is null ? Vec.Ones(a.Rows) : NumberFile.Vector(settings.Rhs, a.Rows, choices);
        var x0 = settings.X0 is null ? null : NumberFile.Vector(settings.X0, a.Columns, choices);
        return new(settings.Negate ? -a : a, a.NonZeros, settings.Negate ? -b : b, x0)
        {
            NullSpace = settings.NullSpace switch
            {
                null => [],
                SolveSettings.Constant => [Vec.Ones(a.Rows)],
                var path => NumberFile.Columns(path, new(a.Rows), choices),
            },
            RigidBody = settings.Coordinates is null ? null : RigidBody(NumberFile.Columns(settings.Coordinates, new(), choices)),
        };
    }

    /// <summary>Returns when the set-up is complete.</summary>
    public virtual void AwaitSetup()
    {
    }

    /// <summary>The columns of x, or none in a process that does not report.</summary>
    public virtual Vec<double>[] Whole(LinearResult<double> result) => [result.X];

    public virtual void Write(SolutionFile file, LinearResult<double> result) => file.Write(result.X);

    public virtual void Print(SolveReport report, SolveSettings settings) => report.Print(settings.Json, settings.Out);

    private static NearNullSpace RigidBody(Vec<double>[] axes) =>
        NearNullSpace.RigidBody(DenseMat.Generate(axes.Length == 0 ? 0 : axes[0].Length, axes.Length, (node, axis) => axes[axis][node]));
}
