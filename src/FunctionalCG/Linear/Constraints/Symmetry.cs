using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// Symmetry as assembled matrices have it: up to rounding, and apart from the columns of unknowns that a row with only its
/// diagonal entry fixes.
/// </summary>
internal static class Symmetry
{
    /// <summary>The most that is put down to rounding. Sums in float, and inverses, leave far more than one ulp.</summary>
    private const double Rounding = 1e-4;

    private const string ForNonsymmetric =
        "For a nonsymmetric matrix use BiCGStab.Solve (`fcg solve --method bicgstab`), or least squares (`fcg lstsq`).";

    private const string ForTriangle =
        "It is triangular: if it stands for a symmetric matrix, use SparseMat.FromTriangle (`fcg solve --symmetric`). ";

    private const string ForDistributed =
        "A distributed matrix must be symmetric as it is given: clear the columns of identity rows too, and mirror a triangle "
        + "(`fcg solve --symmetric`). ";

    /// <summary>Throws unless the operator is square, and symmetric in this sense.</summary>
    public static void Require<T>(LinearOperator<T> a, string role, string argument) where T : INumber<T>
    {
        if (a.Rows != a.Columns) a.RequireSymmetric(role, argument);
        if (Fault(a) is { } fault) throw new ArgumentException($"{role} must be symmetric, but {fault}", argument);
    }

    /// <summary>The entries at fault in a square operator and what to do instead, or null if it passes.</summary>
    public static string? Fault<T>(LinearOperator<T> a) where T : INumber<T>
    {
        if (a.FindAsymmetry() is not { } first) return null;
        if (a.InnerProduct != InnerProduct<T>.Local) return $"{first}. {ForDistributed}{ForNonsymmetric}";
        if (Entries(a) is not { } matrix) return $"{first}. {ForNonsymmetric}";

        // Its last row would pass for a fixed unknown, and give another problem's answer.
        if (matrix.IsTriangular()) return $"{first}. {ForTriangle}{ForNonsymmetric}";
        var (size, row, column) = Worst(matrix);
        return size <= (Scalar<T>.IsExact ? 0 : Rounding)
            ? null
            : $"{new Asymmetry<T>(row, column, matrix[row, column], matrix[column, row])}. {ForNonsymmetric}";
    }

    /// <summary>The largest |aᵢⱼ − aⱼᵢ| / √(aᵢᵢaⱼⱼ) among the free unknowns; 0 if it is only a few ulps, or not known.</summary>
    public static double Departure<T>(LinearOperator<T> a) where T : INumber<T> =>
        a.FindAsymmetry() is not null && Entries(a) is { } matrix ? Worst(matrix).Size : 0;

    /// <summary>The symmetric matrix to build a preconditioner from.</summary>
    /// <exception cref="ArgumentException">The operator does not pass.</exception>
    public static LinearOperator<T> ForPreconditioner<T>(LinearOperator<T> a) where T : INumber<T>
    {
        Require(a, "The matrix", nameof(a));
        if (a.FindAsymmetry() is null) return a;
        var free = Elimination<T>.Of(a, [])?.Matrix ?? a;
        T half = T.One / (T.One + T.One);
        return free.FindAsymmetry() is null ? free
            : free is DenseMat<T> dense ? half * dense + half * dense.Transpose()
            : half * (SparseMat<T>)free + half * ((SparseMat<T>)free).Transpose();
    }

    private static SparseMat<T>? Entries<T>(LinearOperator<T> a) where T : INumber<T> =>
        a as SparseMat<T> ?? (a as DenseMat<T>)?.ToSparse();

    private static (double Size, int Row, int Column) Worst<T>(SparseMat<T> a) where T : INumber<T>
    {
        var (csr, diagonal, isFixed) = (a.Csr, a.KnownDiagonal, new bool[a.Rows]);
        foreach (int i in Elimination<T>.DiagonalRows(a)) isFixed[i] = true;
        return Blocks.Fold(a.Rows, Among, (left, right) => right.Size > left.Size ? right : left, 2 * csr.Cost);

        [MethodImpl(Simd.Hot)]
        (double Size, int Row, int Column) Among(int start, int end)
        {
            (double Size, int Row, int Column) worst = default;
            for (int i = start; i < end; i++)
            {
                for (int k = csr.Starts[i]; k < csr.Starts[i + 1]; k++)
                {
                    int j = csr.Indices[k], twin = csr.Find(j, i);
                    T entry = csr.Values[k], mirror = twin < 0 ? T.Zero : csr.Values[twin];
                    if (entry == mirror || isFixed[i] || isFixed[j]) continue;
                    double scale = Math.Max(
                        Scalar<T>.ToDouble(T.Max(T.Abs(entry), T.Abs(mirror))),
                        Scalar<T>.Sqrt(T.Abs(diagonal[i])) * Scalar<T>.Sqrt(T.Abs(diagonal[j])));
                    double size = Scalar<T>.IsExact ? 1 : Scalar<T>.ToDouble(T.Abs(entry - mirror)) / scale;
                    if (size > worst.Size) worst = (size, Math.Min(i, j), Math.Max(i, j));
                }
            }

            return worst;
        }
    }
}
