using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// Takes fixed unknowns out of a system: those that the caller declares, and those whose rows hold only a diagonal entry. Their
/// columns move to the right-hand side, which keeps symmetry. They keep their places, so nothing is renumbered.
/// </summary>
internal sealed class Elimination<T> : Projector<T> where T : INumber<T>
{
    private readonly LinearOperator<T> given;
    private readonly int[] unknowns, diagonalRows;

    // The entries of the free rows in the fixed columns; null where they are not known.
    private readonly List<(int Row, int Column, T Value)>? coupling;

    private Elimination(LinearOperator<T> a, int[] declared, int[] diagonalRows)
    {
        (given, this.diagonalRows, unknowns) = (a, diagonalRows, [.. declared, .. diagonalRows]);
        var matrix = a as SparseMat<T> ?? (a as DenseMat<T>)?.ToSparse();
        coupling = matrix is null ? null : [];
        bool isDone = declared.Length == 0 && matrix!.IsOwnTranspose && unknowns.All(i => a.KnownDiagonal![i] > T.Zero);
        Matrix = isDone ? a : matrix is null ? Around(a)! : Decouple(matrix);
    }

    /// <summary>The matrix in which the fixed unknowns have only a positive diagonal entry.</summary>
    public LinearOperator<T> Matrix { get; }

    public int Count => unknowns.Length;

    /// <summary>The elimination, or null if no unknown is fixed.</summary>
    /// <param name="a">A square operator.</param>
    /// <param name="declared">The caller's fixed unknowns, each once.</param>
    public static Elimination<T>? Of(LinearOperator<T> a, int[] declared)
    {
        if (declared.Length > 0 && a.InnerProduct != InnerProduct<T>.Local)
            throw new NotSupportedException(
                "Unknowns cannot be fixed in a distributed matrix: leave their rows and columns out.");
        int[] found = DiagonalRows(a);

        // A diagonal matrix is a textbook's example, not a set of boundary values.
        return declared.Length == 0 && (found.Length == 0 || found.Length == a.Rows)
            ? null
            : new(a, declared, declared.Length == 0 ? found : [.. found.Except(declared)]);
    }

    /// <summary>The rows whose only entry is on the diagonal, where the entries are known.</summary>
    public static int[] DiagonalRows(LinearOperator<T> a) => a is SparseMat<T> or DenseMat<T>
        ? Blocks.Fold(a.Rows, (start, end) => DiagonalRows(a, start, end), Join, cost: 4)?.ToArray() ?? []
        : [];

    /// <summary>Sets the entries of the fixed unknowns to zero.</summary>
    public override void Apply(T[] v)
    {
        foreach (int i in unknowns) v[i] = T.Zero;
    }

    /// <summary>Completes the fixed values in x, and writes the free rows' right-hand side, with zeros in the others.</summary>
    public void MoveColumns(T[] b, T[] x, T[] reduced)
    {
        foreach (int i in diagonalRows) x[i] = b[i] / given.KnownDiagonal![i];
        if (coupling is null)
        {
            var free = Buffers.CopyOf<T>(x);
            Apply(free);
            Blas.AddScaled(x, -T.One, free, free);
            given.Multiply(free, reduced);
            Blas.AddScaled(b, -T.One, reduced, reduced);
        }
        else
        {
            Blas.Copy(b, reduced);
            foreach (var (row, column, value) in coupling) reduced[row] -= value * x[column];
        }

        Apply(reduced);
    }

    /// <summary>Gives the fixed rows the right-hand sides that x meets to the last bit.</summary>
    public void FillFixedRows(T[] x, T[] reduced)
    {
        if (coupling is null) return;
        var pivots = Matrix.KnownDiagonal!;
        foreach (int i in unknowns) reduced[i] = pivots[i] * x[i];
    }

    /// <summary>Sets the entries of the free unknowns to zero.</summary>
    public void ClearFree(T[] v)
    {
        var values = Array.ConvertAll(unknowns, i => v[i]);
        Blas.Clear(v);
        for (int k = 0; k < values.Length; k++) v[unknowns[k]] = values[k];
    }

    private static List<int>? Join(List<int>? left, List<int>? right)
    {
        if (right is not null) left?.AddRange(right);
        return left ?? right;
    }

    [MethodImpl(Simd.Hot)]
    private static List<int>? DiagonalRows(LinearOperator<T> a, int start, int end)
    {
        var (csr, rows) = ((a as SparseMat<T>)?.Csr, (List<int>?)null);
        for (int i = start; i < end; i++)
        {
            var entries = csr is null ? ((DenseMat<T>)a).Row(i) : csr.ValuesOf(i);
            var (count, place) = (0, 0);
            for (int k = 0; k < entries.Length && count < 2; k++)
            {
                if (!T.IsZero(entries[k])) (count, place) = (count + 1, k);
            }

            if (count == 1 && (csr is null ? place : csr.ColumnsOf(i)[place]) == i) (rows ??= []).Add(i);
        }

        return rows;
    }

    [MethodImpl(Simd.Hot)]
    private SparseMat<T> Decouple(SparseMat<T> a)
    {
        var (isFixed, diagonal, starts) = (new bool[a.Rows], a.KnownDiagonal, new int[a.Rows + 1]);
        foreach (int i in unknowns) isFixed[i] = true;
        int room = a.NonZeros + unknowns.Length, count = 0;
        var (indices, values) = (Buffers.Uninitialized<int>(room), Buffers.Uninitialized<T>(room));
        for (int i = 0; i < a.Rows; starts[++i] = count)
        {
            if (isFixed[i])
            {
                (indices[count], values[count++]) = (i, T.IsZero(diagonal[i]) ? T.One : T.Abs(diagonal[i]));
                continue;
            }

            var columns = a.Csr.ColumnsOf(i);
            var entries = a.Csr.ValuesOf(i);
            for (int k = 0; k < columns.Length; k++)
            {
                if (isFixed[columns[k]]) coupling!.Add((i, columns[k], entries[k]));
                else (indices[count], values[count++]) = (columns[k], entries[k]);
            }
        }

        var matrix = SparseMat<T>.AdoptClean(
            new(a.Rows, a.Rows, starts,
                Buffers.CopyOf<int>(indices.AsSpan(0, count)), Buffers.CopyOf<T>(values.AsSpan(0, count))));
        return a.IsOwnTranspose ? matrix.KnownToBeSymmetric() : matrix;
    }
}
