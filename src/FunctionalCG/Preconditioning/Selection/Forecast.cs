using System.Numerics;

namespace FunctionalCG.Preconditioning;

/// <summary>The automatic choice's preconditioners, from the weakest. A run only ever moves up.</summary>
internal enum Strength
{
    Jacobi,
    IncompleteCholesky,
    Multigrid,
    Cholesky,
}

/// <summary>What the automatic choice expects of a preconditioner, and where to find a stronger one.</summary>
internal sealed record Forecast<T>(Candidates<T> Candidates, Strength Strength, Cost Cost) where T : INumber<T>;
