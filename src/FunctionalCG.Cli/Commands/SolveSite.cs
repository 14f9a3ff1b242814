using FunctionalCG.Cli.Tables;

namespace FunctionalCG.Cli;

/// <summary>What <c>fcg solve</c> has read.</summary>
/// <param name="A">The matrix.</param>
/// <param name="NonZeros">Its entries, as the file counts them.</param>
/// <param name="Columns">The right-hand sides.</param>
/// <param name="Starts">A start for each, or none.</param>
internal sealed record SolveInput(LinearOperator<double> A, long NonZeros, Vec<double>[] Columns, Vec<double>[] Starts)
{
    /// <summary>Whether the matrix and the vectors are the equivalent real ones of complex ones.</summary>
    public bool IsComplex { get; init; }

    public Vec<double>[] NullSpace { get; init; } = [];

    public NearNullSpace? RigidBody { get; init; }
}

/// <summary>The parts of <c>fcg solve</c> that depend on where it runs: here, in one process.</summary>
internal class SolveSite
{
    public virtual SolveInput Read(SolveSettings settings, Choices choices)
    {
        var (a, isComplexMatrix) = NumberFile.RealOrComplexMatrix(settings.Matrix, choices);
        var (rows, columns) = isComplexMatrix ? (a.Rows / 2, a.Columns / 2) : (a.Rows, a.Columns);
        var b = settings.Rhs is null ? new([Vec.Ones(rows)]) : NumberFile.RealOrComplexColumns(settings.Rhs, new(rows), choices);
        var x0 = settings.X0 is null ? new([]) : NumberFile.RealOrComplexColumns(settings.X0, new(columns, b.Count), choices);
        var nullSpace = settings.NullSpace switch
        {
            null => new([]),
            SolveSettings.Constant => new([Vec.Ones(rows)]),
            var path => NumberFile.RealOrComplexColumns(path, new(rows), choices),
        };

        var isComplex = isComplexMatrix || b.IsComplex || x0.IsComplex || nullSpace.IsComplex;
        if ((isComplex && settings.Coordinates is not null) || (isComplexMatrix && settings.Symmetric))
            throw new InputException(
                "--coordinates and --symmetric are for real systems. A complex file's banner can say hermitian.");
        if (settings.Symmetric)
            a = SparseMat.FromTriangle(a);
        if (isComplex && !isComplexMatrix)
            a = EquivalentReal.Of(a, SparseMat.FromTriplets<double>(rows, columns, []));

        var right = Array.ConvertAll(b.As(isComplex), column => settings.Negate ? -column : column);
        return new(settings.Negate ? -a : a, a.NonZeros / (isComplex ? 4 : 1), right, x0.As(isComplex))
        {
            IsComplex = isComplex,
            NullSpace = isComplex ? [.. nullSpace.As(isComplex).SelectMany(v => new[] { v, TimesI(v) })] : nullSpace.Columns,
            RigidBody = RigidBody(settings, choices),
        };
    }

    /// <summary>Returns when the set-up is complete.</summary>
    public virtual void AwaitSetup()
    {
    }

    /// <summary>The columns of x, or none in a process that does not report.</summary>
    public virtual Vec<double>[] Whole(IReadOnlyList<Vec<double>> x) => [.. x];

    public virtual void Write(SolutionFile file, IReadOnlyList<Vec<double>> x) => file.Write([.. x]);

    public virtual string Describe(Preconditioner<double> preconditioner) => preconditioner.Description;

    public virtual void Print(SolveReport report, SolveSettings settings) => report.Print(settings.Json, settings.Out);

    protected static NearNullSpace? RigidBody(SolveSettings settings, Choices choices)
    {
        if (settings.Coordinates is null)
            return null;

        var axes = NumberFile.Columns(settings.Coordinates, new(), choices);
        var nodes = axes.Length == 0 ? 0 : axes[0].Length;
        return NearNullSpace.RigidBody(DenseMat.Generate(nodes, axes.Length, (node, axis) => axes[axis][node]));
    }

    private static Vec<double> TimesI(Vec<double> v) => Vec.Generate(v.Length, k => k % 2 == 0 ? -v[k + 1] : v[k - 1]);
}
