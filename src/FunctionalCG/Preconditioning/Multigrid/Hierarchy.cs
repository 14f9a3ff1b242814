using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>The matrix that a hierarchy is made for, and what all its levels share.</summary>
/// <param name="Matrix">A, which is symmetric.</param>
/// <param name="Diagonal">Its diagonal, all positive.</param>
/// <param name="Unit">A power of two that brings the middle of the diagonal's range near 1.</param>
/// <param name="Cancellation">Throws.</param>
internal sealed record Finest<T>(SparseMat<T> Matrix, double[] Diagonal, double Unit, CancellationToken Cancellation)
    where T : INumber<T>
{
    /// <summary>The share of its terms below which a sum of A's entries is only rounding.</summary>
    public double Rounding { get; } = Math.Max(1e-14, Scalar<T>.Epsilon / 4);
}

/// <summary>A cycle for Â = unit·SAS, whose diagonal is 1, in a numbering of its own.</summary>
/// <typeparam name="TStored">The scalar in which the levels are stored.</typeparam>
internal abstract class Hierarchy<TStored>(Cycle<TStored> cycle, float[] scale, Numbering? numbering)
    where TStored : INumber<TStored>
{
    public Cycle<TStored> Cycle => cycle;

    /// <summary>The diagonal of S, in the cycle's numbering.</summary>
    public float[] Scale => scale;

    /// <summary>The cycle's numbering, unless it is the user's.</summary>
    public Numbering? Numbering => numbering;

    /// <summary>What it coarsens by, as the end of a description.</summary>
    public virtual string Remark => "";

    /// <summary>Whether a cycle leaves the scalar's range. A polynomial smoother cannot make it, but Gauss-Seidel can.</summary>
    public bool Overflows()
    {
        if (cycle.Levels[0].Smoother is not GaussSeidel<TStored>) return false;
        var work = cycle.Workspaces.Take();
        Array.Fill(work[0].B, TStored.One);
        bool overflows = !(Real.ToDouble(Blas.MaxAbs(cycle.Run(work))) < 1e25);
        cycle.Workspaces.Return(work);
        return overflows;
    }

    /// <summary>The hierarchy for similar values on the same pattern, with the same prolongators.</summary>
    public abstract Hierarchy<TStored> WithValues<T>(Finest<T> finest) where T : INumber<T>;
}
