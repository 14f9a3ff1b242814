using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>The complete factorisation as a preconditioner. A matrix of float is factored in double.</summary>
internal static class Cholesky
{
    /// <summary>The most entries that a factor may have here: the stated limit, or what half of the memory holds.</summary>
    public static long EntryLimit { get; } =
        Math.Min(SymbolicFactor.MostEntries, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2 / sizeof(double));

    /// <summary>The factor. If it overflows then A is not positive definite, and Jacobi is left to let CG prove it.</summary>
    public static Preconditioner<T> Of<T>(SymbolicFactor symbolic, SparseMat<T> a, CancellationToken cancellation)
        where T : INumber<T> =>
        typeof(T) == typeof(float)
            ? Cholesky<T, double>.Of(symbolic, a, cancellation)
            : Cholesky<T, T>.Of(symbolic, a, cancellation);
}

/// <summary>M⁻¹ by substitution in a factor whose scalar is <typeparamref name="TFactor"/>.</summary>
internal sealed class Cholesky<T, TFactor> : Preconditioner<T> where T : INumber<T> where TFactor : INumber<TFactor>
{
    private readonly CholeskyFactor<TFactor> factor;

    private Cholesky(CholeskyFactor<TFactor> factor) : base(factor.Symbolic.Size, "cholesky") => this.factor = factor;

    public override string Description =>
        Invariant($"a Cholesky factor of {factor.Symbolic.Entries + Rows:N0} entries")
        + Pivots(factor.NullPivots, "null") + Pivots(factor.NegativePivots, "negative");

    public static Preconditioner<T> Of(SymbolicFactor symbolic, SparseMat<T> a, CancellationToken cancellation)
    {
        // The sizes that pivots are measured by. A matrix whose diagonal is not positive is factored too, for CG to find out.
        var diagonal = PositiveDiagonal.Of(a);
        if (PositiveDiagonal.FirstFault(diagonal) >= 0)
            diagonal = Array.ConvertAll(diagonal, entry => T.IsZero(entry) ? Scalar<T>.FromDouble(a.Magnitude) : T.Abs(entry));

        var csr = new Csr<TFactor>(a.Rows, a.Rows, a.Csr.Starts, a.Csr.Indices, Widen(a.Csr.Values));
        return CholeskyFactor<TFactor>.Of(symbolic, csr, Widen(diagonal), Scalar<T>.Epsilon, null, cancellation) is { } factor
            ? new Cholesky<T, TFactor>(factor)
            : new Jacobi<T>(diagonal);
    }

    internal override void Multiply(T[] x, T[] y) => factor.Solve(x, y);

    internal override Preconditioner<T> WithValues(SparseMat<T> samePattern, CancellationToken cancellation) =>
        Of(factor.Symbolic, samePattern, cancellation);

    private static TFactor[] Widen(T[] values) => values as TFactor[] ?? Array.ConvertAll(values, TFactor.CreateTruncating);

    private static string Pivots(int count, string kind) =>
        count == 0 ? "" : Invariant($" and {count:N0} {kind} pivot{(count == 1 ? "" : "s")}");
}
