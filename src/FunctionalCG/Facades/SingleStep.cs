using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// With a complete factor CG nearly always ends after one step, half of whose cost is the direction for a second. That
/// direction is put off until somebody asks for the last state. x does not depend on it, and so has the bits of the plain run.
/// </summary>
internal static class SingleStep
{
    /// <summary>Below this size, a substitution costs less than trying.</summary>
    private const int LeastRows = 1_000;

    private static readonly Stop[] AfterSteps = [Stop.After(0), Stop.After(1)];

    /// <summary>The result, or null if the preconditioner is not a complete factor or one step is too few.</summary>
    public static LinearResult<T>? Try<T>(LinearSystem<T> system, Stop stop, Storage<T> storage) where T : INumber<T>
    {
        bool applies = system.Size >= LeastRows && Projected<T>.Core(system.A) is SparseMat<T> or DenseMat<T>
            && Projected<T>.Core(system.Preconditioner) is Preconditioner<T> { Name: "cholesky" };
        if (!applies) return null;

        var once = system with { Preconditioner = new FirstOnly<T>(system.Preconditioner!) };
        var result = Escalation.Iterate(once, storage: storage).Until(stop | AfterSteps[1]).Run();
        if (result.Converged)
        {
            var plain = AfterSteps[result.Iterations];
            return result.Completed(() => ConjugateGradient.Iterate(system).Until(plain).Run().State);
        }

        storage.Reclaim(result, static (_, _) => false);
        return null;
    }

    /// <summary>For one run: the preconditioner at its first use, and the identity after that.</summary>
    private sealed class FirstOnly<T>(LinearOperator<T> inner) : LinearOperator<T>(inner.Rows, inner.Rows) where T : INumber<T>
    {
        private bool isUsed;

        internal override void Multiply(T[] x, T[] y)
        {
            if (isUsed) Blas.Copy(x, y);
            else inner.Multiply(x, y);
            isUsed = true;
        }
    }
}
