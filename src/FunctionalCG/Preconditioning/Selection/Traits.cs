using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>What a sample of a matrix's rows says about it.</summary>
/// <param name="Balanced">The share of entries in rows that add up to nearly zero.</param>
/// <param name="Positive">The share of the couplings' size that is in positive ones, with the diagonal scaled to 1.</param>
/// <param name="Coupling">The size of a row's couplings on that scale: at most 1 for a Laplacian, and over 2 for a plate.</param>
/// <param name="Reach">How far left of the diagonal a row starts, on average.</param>
/// <param name="Width">How many entries a row has left of the diagonal, on average.</param>
internal readonly record struct Traits(double Balanced, double Positive, double Coupling, double Reach, double Width)
{
    private const int RowsSampled = 2_048;

    // Where rows add up to more than this share of their diagonal, Jacobi needs under 200 steps.
    private const double NearlyZero = 0.005;

    // Stretched or quadratic elements for diffusion stay below this coupling, and equations of fourth order do not.
    private const double MostCouplingOfDiffusion = 2.1;

    // With no more positive couplings than this, some positive vector is smooth, whatever the units.
    private const double FewPositive = 0.05;

    /// <summary>Whether the rows add up to zero as those of a diffusion do, so that Jacobi is slow on a wide graph.</summary>
    public bool IsBalanced => Balanced >= 0.5 && Coupling <= MostCouplingOfDiffusion;

    /// <summary>Whether one smooth vector stands for the low modes, as scalar multigrid assumes.</summary>
    public bool IsDiffusion => IsBalanced || Positive <= FewPositive;

    /// <summary>Whether the matrix is a narrow band with so few holes that incomplete Cholesky is nearly complete.</summary>
    public bool IsFullBand => Width <= 32 && Reach <= 1.05 * Width;

    [MethodImpl(Simd.Hot)]
    public static Traits Of<T>(Csr<T> a, T[] diagonal) where T : INumber<T>
    {
        int samples = Math.Clamp(a.Rows / 8, Math.Min(a.Rows, 128), RowsSampled);
        double dense = 10 * Math.Sqrt(a.Rows), entries = 1, balanced = 0, positive = 0, coupling = 1e-9, reach = 0, width = 0;
        for (int s = 0; s < samples; s++)
        {
            // The jitter keeps the sample from falling in step with a grid.
            int i = (int)((s + 0.5 + 0.49 * Probe.Entry(s)) * a.Rows / samples), first = a.Starts[i], last = a.Starts[i + 1];

            // A few dense rows, such as constraints, say nothing about the shape of the rest.
            if (last - first >= dense) continue;
            double sum = 0, furthest = 0, centre = double.CreateTruncating(diagonal[i]);
            for (int k = first; k < last; k++)
            {
                int j = a.Indices[k];
                double entry = double.CreateTruncating(a.Values[k]) / centre;
                double scaled = j == i ? 0 : entry * Math.Sqrt(centre / double.CreateTruncating(diagonal[j]));
                (sum, positive, coupling) = (sum + entry, positive + Math.Max(scaled, 0), coupling + Math.Abs(scaled));
                if (j < i && a.Starts[j + 1] - a.Starts[j] < dense) (width, furthest) = (width + 1, Math.Max(furthest, i - j));
            }

            (entries, balanced, reach) = (entries + last - first, balanced + (Math.Abs(sum) <= NearlyZero ? last - first : 0), reach + furthest);
        }

        return new(balanced / entries, positive / coupling, coupling / samples, reach / samples, width / samples);
    }
}
