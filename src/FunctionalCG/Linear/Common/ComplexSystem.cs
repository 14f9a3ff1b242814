using System.Numerics;

namespace FunctionalCG;

/// <summary>Makes the <see cref="EquivalentReal"/> system of a complex one, on which any method runs.</summary>
public static class ComplexSystem
{
    /// <summary>The system Ax = b for a Hermitian A.</summary>
    /// <exception cref="ArgumentException">A is not Hermitian, or b has another length or is not finite.</exception>
    public static LinearSystem<double> Of(ComplexMat a, IEnumerable<Complex> b)
    {
        var system = General(a, b);
        return Fault(a) is { } fault
            ? throw new ArgumentException($"The matrix must be Hermitian, but {fault}", nameof(a))
            : system with { IsGeneral = false };
    }

    /// <summary>The system Ax = b for any square A.</summary>
    /// <exception cref="ArgumentException">A is not square, or b has another length or is not finite.</exception>
    public static LinearSystem<double> General(ComplexMat a, IEnumerable<Complex> b)
    {
        ArgumentNullException.ThrowIfNull(a);
        return a.Rows == a.Columns
            ? LinearSystem.General(a.Real, ComplexMat.Checked(b, a.Rows, "The right-hand side b", nameof(b)))
            : throw new ArgumentException($"The matrix must be square, but it is {a.Rows} × {a.Columns}.", nameof(a));
    }

    /// <summary>The entries at fault in a square matrix and what to do instead, or null if it is Hermitian to rounding.</summary>
    internal static string? Fault(ComplexMat a)
    {
        if (Symmetry.Fault(a.Real) is null) return null;
        var (i, j, entry) = a.Triplets().MaxBy(e => Complex.Abs(e.Value - Complex.Conjugate(a[e.Column, e.Row])));
        string where = i == j
            ? Invariant($"entry ({i + 1},{i + 1}) on the diagonal is {ComplexMat.Text(entry)}, which is not real")
            : Invariant(
                $"entry ({i + 1},{j + 1}) is {ComplexMat.Text(entry)} and entry ({j + 1},{i + 1}) is {ComplexMat.Text(a[j, i])}");
        bool isSymmetric = a.Triplets().All(e => Complex.Abs(e.Value - a[e.Column, e.Row]) <= 1e-10 * Complex.Abs(e.Value));
        return $"{where}. {(isSymmetric ? "It is complex symmetric (A = Aᵀ), but not Hermitian (A = Aᴴ). " : "")}"
            + "For such a matrix use BiCGStab.Solve (`fcg solve --method bicgstab`).";
    }
}
