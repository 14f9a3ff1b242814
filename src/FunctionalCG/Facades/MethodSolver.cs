using System.Numerics;
using FunctionalCG.Preconditioning;

namespace FunctionalCG;

/// <summary>The one-call solver of a method other than conjugate gradients, set up for one matrix.</summary>
internal sealed class MethodSolver<T> where T : INumber<T>
{
    private readonly LinearMethod<T> method;
    private readonly SolverSettings<T> settings;
    private readonly Stop criterion;

    /// <summary>If the set-up is cancelled there is no preconditioner, and the run is left to report that.</summary>
    public MethodSolver(LinearMethod<T> method, LinearOperator<T> a, SolverSettings<T> settings, CancellationToken cancellation)
    {
        (this.method, this.settings) = (method, settings);
        criterion = settings.Stop ?? settings.Goal() | Limits(a.Unknowns);
        try
        {
            Preconditioner = settings.Preconditioner ?? settings.Build?.Invoke(a, cancellation) ?? Default(a, cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested || a is IRowBlock<T>)
        {
            Preconditioner = new Identity<T>(a.Rows);
        }
    }

    public LinearOperator<T> Preconditioner { get; }

    public static LinearResult<T> Solve(
        LinearMethod<T> method, LinearSystem<T> system, SolverSettings<T> settings, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(system);
        return new MethodSolver<T>(method, system.A, settings with { Preconditioner = system.Preconditioner }, cancellation)
            .Solve(system, null, cancellation);
    }

    public LinearResult<T> Solve(LinearSystem<T> system, Watch<T>? watch, CancellationToken cancellation)
    {
        var result = Run(Preconditioner);

        // A factor of a singular matrix gives the residual a norm in which the least-squares x means nothing.
        bool isOurFactor =
            settings is { Preconditioner: null, Build: null } && Preconditioner is Preconditioner<T> { Name: "cholesky" };
        return isOurFactor && method == Minres.Method<T>() && result.Outcome is Outcome.Inconsistent or Outcome.Stagnated
            && !(result.RelativeResidual < Math.Sqrt(Scalar<T>.DefaultTolerance))
            ? Run(FunctionalCG.Preconditioner.AbsoluteJacobi(system.A))
            : result;

        LinearResult<T> Run(LinearOperator<T> m)
        {
            var prepared = Defaults.Prepare(system with { Preconditioner = m });
            var states = method.Iterate(prepared).Until(settings.Stop ?? criterion | Stop.Cancellation(cancellation));
            return NoWorseThanTheStart((watch?.Invoke(states) ?? states).Run(), prepared);
        }
    }

    // On a singular matrix the recurrence can favour a huge x whose true residual is larger than b.
    private LinearResult<T> NoWorseThanTheStart(LinearResult<T> result, LinearSystem<T> system)
    {
        if (result.Outcome is not (Outcome.Stagnated or Outcome.Inconsistent) || result.RelativeResidual <= 1) return result;
        var start = method.Start(system) with { Iteration = result.Iterations, Ending = result.Ending };
        return start.ResidualNorm < result.ResidualNorm ? new(start, result.Ending, start.ResidualNorm, result.History) : result;
    }

    private Preconditioner<T> Default(LinearOperator<T> a, CancellationToken cancellation)
    {
        if (!method.NeedsSymmetry)
            return FunctionalCG.Preconditioner.Readable(a) is { } matrix ? IncompleteLU<T>.Of(matrix) : new Identity<T>(a.Rows);
        return method is DirectionMethod<T>
            ? FunctionalCG.Preconditioner.Auto(a)
            : IndefiniteChoice.For(Symmetry.ForPreconditioner(a), cancellation);
    }

    // Unlike the others, BiCGStab may wander for ever. A healthy run's residual stays up for about as many steps as it takes to
    // cross the mesh.
    private Stop Limits(long size) => method.NeedsSymmetry || settings.MaxIterations is not null
        ? Defaults.Limits(size, settings.MaxIterations)
        : Defaults.Limits(size, null) | Stop.Stagnation((int)(2_000 + Math.Min(2 * size, 20 * Math.Sqrt(size))));
}
