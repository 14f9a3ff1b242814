using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>M = diag(A).</summary>
internal sealed class Jacobi<T> : Preconditioner<T> where T : INumber<T>
{
    private readonly T[] weights;

    /// <summary>From a diagonal whose entries are positive.</summary>
    public Jacobi(T[] diagonal) : base(diagonal.Length, "jacobi")
    {
        weights = Buffers.Uninitialized<T>(Rows);
        Blocks.For(Rows, [MethodImpl(Simd.Hot)] (start, end) =>
        {
            for (int i = start; i < end; i++) weights[i] = T.One / diagonal[i];
        });
    }

    public override string Description => "Jacobi";

    internal override T[] Weights => weights;

    internal override void Multiply(T[] x, T[] y) => Blas.Multiply(weights, x, y);

    internal override Preconditioner<T>? WithValues(SparseMat<T> samePattern, CancellationToken cancellation) =>
        PositiveDiagonal.Of(samePattern) is var diagonal && PositiveDiagonal.FirstFault(diagonal) < 0
            ? new Jacobi<T>(diagonal)
            : null;

    internal override Sums<T> UpdateAndPrecondition(T[] r, T alpha, T[] q, T[] nextR, T[] z) =>
        Blocks.Sum<T>(Rows, (start, end) => Simd.AddScaledAndWeigh(r, -alpha, q, weights, nextR, z, start, end));
}
