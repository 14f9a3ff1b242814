using System.Numerics;
using FunctionalCG.Kernels;
using FunctionalCG.Preconditioning;

namespace FunctionalCG;

/// <summary>All that a <see cref="PreparedSolver{T}"/> works out from its matrix.</summary>
internal sealed class SetUp<T> where T : INumber<T>
{
    // The matrix that the preconditioner was built from, unless the caller built it.
    private readonly LinearOperator<T>? source;

    private SetUp(SolverSettings<T> settings, Reduction<T> reduction, LinearOperator<T> preconditioner, LinearOperator<T>? source)
    {
        (Settings, Reduction, Preconditioner, this.source) = (settings, reduction, preconditioner, source);
        Confined = reduction.Confine(preconditioner, isOfMatrix: source is not null)!;
    }

    public SolverSettings<T> Settings { get; }

    public Reduction<T> Reduction { get; }

    public LinearOperator<T> Preconditioner { get; }

    /// <summary>The preconditioner as runs use it.</summary>
    public LinearOperator<T> Confined { get; }

    /// <summary>The set-up for a matrix that <see cref="Symmetry"/> has passed.</summary>
    public static SetUp<T> Of(LinearOperator<T> a, SolverSettings<T> settings, CancellationToken cancellation) =>
        Of(a, settings, null, cancellation);

    /// <summary>
    /// The same for one solve. If it is cancelled there is no preconditioner, and the run is left to report that.
    /// </summary>
    /// <remarks>All processes of a distributed matrix give up if any is cancelled.</remarks>
    public static SetUp<T> UnlessCancelled(LinearOperator<T> a, SolverSettings<T> settings, CancellationToken cancellation)
    {
        try
        {
            return Of(a, settings, cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested || a is IRowBlock<T>)
        {
            return Of(a, settings with { Preconditioner = new Identity<T>(a.Rows) }, CancellationToken.None);
        }
    }

    /// <summary>Arranges the matrix for the kernels now, which the first product would otherwise do.</summary>
    public SetUp<T> Arranged()
    {
        var matrix = Reduction.Matrix as SparseMat<T> ?? (Reduction.Matrix as IRowBlock<T>)?.LocalBlock;
        _ = matrix?.Blocked ?? (object?)matrix?.Layout;
        return this;
    }

    /// <summary>The same set-up with other tolerances or limits.</summary>
    public SetUp<T> With(SolverSettings<T> settings) => new(settings, Reduction, Preconditioner, source);

    /// <summary>The set-up for another matrix, with what can be kept of this one.</summary>
    public SetUp<T> Renew(LinearOperator<T> a, CancellationToken cancellation)
    {
        var settings = Settings;
        if (settings.Preconditioner is Preconditioner<T> given && a is SparseMat<T> or DenseMat<T> or IRowBlock<T>)
        {
            if (given.Forecast is not null) settings = settings with { Preconditioner = null };
            else if (Builder(given) is { } build) settings = settings with { Preconditioner = null, Build = build };
        }

        return Of(a, settings, this, cancellation);
    }

    private static SetUp<T> Of(LinearOperator<T> a, SolverSettings<T> settings, SetUp<T>? earlier, CancellationToken cancellation)
    {
        foreach (int unknown in settings.FixedUnknowns) Shapes.RequireIndex(unknown, a.Rows, "unknowns", "fixedUnknowns");
        var reduction = new Reduction<T>(a, settings.FixedUnknowns, settings.NullSpace);
        if (earlier?.Reduction.Matrix is SparseMat<T> before && reduction.Matrix is SparseMat<T> now
            && now.Csr.HasPatternOf(before.Csr))
            now.ArrangeLike(before.Blocked);
        if (settings.Preconditioner is { } given)
            return new(settings, reduction, LinearSystem<T>.RequireFit(given, a.Rows, "preconditioner"), null);

        var matrix = Symmetry.ForPreconditioner(reduction.Matrix);
        var preconditioner = earlier?.WithValues(matrix, settings, cancellation)
            ?? settings.Build?.Invoke(matrix, cancellation)
            ?? (matrix is IRowBlock<T> rows ? rows.Choose(cancellation) : Choice.For(matrix, settings.Solves, cancellation));
        return new(settings, reduction, preconditioner, matrix);
    }

    private Preconditioner<T>? WithValues(LinearOperator<T> a, SolverSettings<T> settings, CancellationToken cancellation)
    {
        if (Preconditioner is not Preconditioner<T> earlier || a is not SparseMat<T> matrix) return null;
        var before = (source ?? earlier.Forecast?.Candidates.Matrix) as SparseMat<T>;
        if ((before?.Csr ?? earlier.Pattern) is not { } pattern || !matrix.Csr.HasPatternOf(pattern)) return null;
        return settings.Build is null
            ? Choice.Renew(earlier, matrix, settings.Solves, cancellation)
            : PositiveDiagonal.FirstFault(PositiveDiagonal.Of(matrix)) < 0 ? earlier.WithValues(matrix, cancellation) : null;
    }

    // How to make one of ours again. A subclass from elsewhere may have any name.
    private static Func<LinearOperator<T>, CancellationToken, Preconditioner<T>>? Builder(Preconditioner<T> given) =>
        given.GetType().Assembly != typeof(Preconditioner<T>).Assembly || given.Builder is not null
            ? given.Builder
            : BuilderByName(given.Name);

    private static Func<LinearOperator<T>, CancellationToken, Preconditioner<T>>? BuilderByName(string name) =>
        name switch
        {
            "none" => (a, _) => FunctionalCG.Preconditioner.None(a),
            "jacobi" => (a, _) => FunctionalCG.Preconditioner.Jacobi(a),
            "ic" => (a, _) => FunctionalCG.Preconditioner.IncompleteCholesky(a),
            "amg" => (a, _) => FunctionalCG.Preconditioner.BlockMultigrid(a),
            "cholesky" => FunctionalCG.Preconditioner.Cholesky,
            _ => null,
        };
}
