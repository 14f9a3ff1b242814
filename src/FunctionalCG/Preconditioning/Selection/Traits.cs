using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>What a sample of a matrix's rows says about it.</summary>
/// <param name="Kind">What multigrid would make of it.</param>
/// <param name="Positive">The share of the couplings' size that is in positive ones, with the diagonal scaled to 1.</param>
/// <param name="Reach">How far left of the diagonal a row starts, on average.</param>
/// <param name="Width">How many entries a row has left of the diagonal, on average.</param>
internal readonly record struct Traits(MultigridKind Kind, double Positive, double Reach, double Width)
{
    private const int RowsSampled = 1_024;

    /// <summary>Whether it is a diffusion in any units, on which Jacobi is slow if the graph is wide.</summary>
    public bool IsDiffusion => Kind is { UnknownsPerNode: 1, HasNearNullSpace: true };

    /// <summary>Whether the rows of that diffusion add up to zero.</summary>
    public bool IsBalanced => IsDiffusion && !Kind.IsRescaled;

    /// <summary>Whether the matrix is a narrow band with so few holes that incomplete Cholesky is nearly complete.</summary>
    public bool IsFullBand => Width <= 32 && Reach <= 1.05 * Width;

    [MethodImpl(Simd.Hot)]
    public static Traits Of<T>(SparseMat<T> matrix, T[] diagonal) where T : INumber<T>
    {
        var a = matrix.Csr;
        int samples = Math.Clamp(a.Rows / 8, Math.Min(a.Rows, 128), RowsSampled);
        double dense = 10 * Math.Sqrt(a.Rows), positive = 0, coupling = 1e-9, reach = 0, width = 0;
        for (int s = 0; s < samples; s++)
        {
            // The jitter keeps the sample from falling in step with a grid.
            int i = (int)((s + 0.5 + 0.49 * Probe.Entry(s)) * a.Rows / samples), first = a.Starts[i], last = a.Starts[i + 1];

            // A few dense rows, such as constraints, say nothing about the shape of the rest.
            if (last - first >= dense) continue;
            double furthest = 0, centre = double.CreateTruncating(diagonal[i]);
            for (int k = first; k < last; k++)
            {
                int j = a.Indices[k];
                double entry = double.CreateTruncating(a.Values[k]) / centre;
                double scaled = j == i ? 0 : entry * Math.Sqrt(centre / double.CreateTruncating(diagonal[j]));
                (positive, coupling) = (positive + Math.Max(scaled, 0), coupling + Math.Abs(scaled));
                if (j < i && a.Starts[j + 1] - a.Starts[j] < dense) (width, furthest) = (width + 1, Math.Max(furthest, i - j));
            }

            reach += furthest;
        }

        return new(MultigridKind.Of(matrix, diagonal), positive / coupling, reach / samples, width / samples);
    }
}
