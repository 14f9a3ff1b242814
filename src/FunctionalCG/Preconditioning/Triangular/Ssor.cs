using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>Symmetric successive over-relaxation: for A = L + D + Lᵀ, M = (D/ω + L)(D/ω)⁻¹(D/ω + L)ᵀ / (2 − ω).</summary>
internal static class Ssor
{
    public static Preconditioner<T> Of<T>(Triangle<T> a, double relaxation) where T : INumber<T>
    {
        var (below, omega) = (a.Below, Scalar<T>.FromDouble(relaxation));
        var (entries, weights) = (Buffers.Uninitialized<T>(below.NonZeros), Buffers.Uninitialized<T>(below.Rows));
        Blocks.For(below.Rows, [MethodImpl(Simd.Hot)] (start, end) =>
        {
            for (int i = start; i < end; i++) weights[i] = (T.One + T.One - omega) * omega / a.Diagonal[i];
            for (int k = below.Starts[start], last = below.Starts[end]; k < last; k++)
                entries[k] = omega * below.Values[k] / a.Diagonal[below.Indices[k]];
        }, below.Cost);
        return new Factors<T>("ssor", Invariant($"SSOR with ω = {relaxation:G4}"), a, entries, weights)
        { Builder = BuilderWith<T>(relaxation) };
    }

    // On its own, so that the builder does not keep these factors alive.
    private static Func<LinearOperator<T>, CancellationToken, Preconditioner<T>> BuilderWith<T>(double relaxation)
        where T : INumber<T> => (a, _) => Preconditioner.Ssor(a, relaxation);
}
