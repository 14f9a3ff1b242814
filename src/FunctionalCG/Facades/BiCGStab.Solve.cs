using System.Numerics;

namespace FunctionalCG;

public static partial class BiCGStab
{
    /// <summary>Solves Ax = b for any square A.</summary>
    /// <param name="a">The matrix or operator.</param>
    /// <param name="b">The right-hand side.</param>
    /// <param name="tolerance">As for <see cref="ConjugateGradient"/>.</param>
    /// <param name="maxIterations">The most steps to take. By default, only a run that is going nowhere is cut short.</param>
    /// <param name="preconditioner">By default, <see cref="Preconditioner.IncompleteLU"/>.</param>
    /// <param name="initialGuess">The start; by default zero.</param>
    /// <param name="cancellationToken">Ends the run as <see cref="Outcome.Cancelled"/>.</param>
    /// <exception cref="ArgumentException">A is not square, sizes differ, or a vector is not finite.</exception>
    public static LinearResult<T> Solve<T>(
        LinearOperator<T> a,
        Vec<T> b,
        double? tolerance = null,
        int? maxIterations = null,
        LinearOperator<T>? preconditioner = null,
        Vec<T>? initialGuess = null,
        CancellationToken cancellationToken = default) where T : INumber<T>
    {
        var system = LinearSystem.General(a, b) with { Preconditioner = preconditioner, InitialGuess = initialGuess };
        var stop = Defaults.Criterion<T>(a.Unknowns, tolerance, maxIterations, cancellationToken);
        return Solve(system, maxIterations is null ? stop | Stop.Stagnation(Patience(a.Unknowns)) : stop);
    }

    /// <summary>Solves a system until a criterion holds. If it has no preconditioner, it gets the default one.</summary>
    public static LinearResult<T> Solve<T>(LinearSystem<T> system, Stop stop) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(system);
        ArgumentNullException.ThrowIfNull(stop);
        var m = system.Preconditioner
            ?? (Preconditioner.Readable(system.A) is { } matrix ? Preconditioner.IncompleteLU(matrix) : Preconditioner.None(system.A));
        return Iterate(Defaults.Prepare(system with { Preconditioner = m })).Until(stop).Run();
    }

    // Unlike CG, the method may wander for ever. A healthy run's residual stays up for about as many steps as it takes to cross
    // the mesh.
    internal static int Patience(long size) => (int)(2_000 + Math.Min(2 * size, 20 * Math.Sqrt(size)));
}
