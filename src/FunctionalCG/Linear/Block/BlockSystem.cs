using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>Makes systems with several right-hand sides.</summary>
public static class BlockSystem
{
    /// <summary>The system AX = B, to be started from zero with no preconditioner.</summary>
    /// <exception cref="ArgumentException">
    /// A is not square or not symmetric, or a column has another length or is not finite.
    /// </exception>
    public static BlockSystem<T> Of<T>(LinearOperator<T> a, IEnumerable<Vec<T>> columns) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(a);
        a.RequireSymmetric("The matrix", nameof(a));
        return new(a, null, [.. Checked(columns, a.Rows, "B", nameof(columns)).Select(b => new LinearSystem<T>(a, b))]);
    }

    /// <summary>Throws unless each column is there, is finite, and has this length.</summary>
    internal static Vec<T>[] Checked<T>(IEnumerable<Vec<T>> columns, int length, string role, string argument, int? count = null)
        where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(columns, argument);
        Vec<T>[] all =
        [
            .. columns.Select((column, j) => column?.RequireFinite(length, Invariant($"Column {j + 1} of {role}"), argument)
                ?? throw new ArgumentException(Invariant($"Column {j + 1} of {role} is null."), argument)),
        ];
        return count is null || count == all.Length
            ? all
            : throw new ArgumentException($"There are {all.Length} columns in {role}, but {count} right-hand sides.", argument);
    }
}

/// <summary>The system AX = B, with its start and its preconditioner.</summary>
/// <typeparam name="T"><see cref="double"/>, <see cref="float"/> or <see cref="Rational"/>.</typeparam>
public sealed class BlockSystem<T> where T : INumber<T>
{
    private readonly Pool<T[]> arrays;

    internal BlockSystem(LinearOperator<T> a, LinearOperator<T>? preconditioner, LinearSystem<T>[] columns)
    {
        if ((long)a.Rows * Multivector<T>.WidthFor(columns.Length) > Array.MaxLength)
        {
            throw new ArgumentException(
                $"{columns.Length} columns of {a.Rows} entries do not fit in one block: Solve takes them in groups.",
                nameof(columns));
        }

        (A, Preconditioner, Columns) = (a, preconditioner, columns.AsReadOnly());
        arrays = new(() => Buffers.Uninitialized<T>(a.Rows));
    }

    /// <summary>The matrix or operator.</summary>
    public LinearOperator<T> A { get; }

    /// <summary>The symmetric positive definite operator r ↦ M⁻¹r, or null for none.</summary>
    public LinearOperator<T>? Preconditioner { get; }

    /// <summary>Each column's own system, with its b and its start.</summary>
    public IReadOnlyList<LinearSystem<T>> Columns { get; }

    /// <summary>The same system with another preconditioner.</summary>
    public BlockSystem<T> WithPreconditioner(LinearOperator<T>? preconditioner) =>
        new(A, preconditioner, [.. Columns.Select(column => column.WithPreconditioner(preconditioner))]);

    /// <summary>The same system with a start for each column.</summary>
    public BlockSystem<T> WithInitialGuess(IEnumerable<Vec<T>> columns)
    {
        var starts = BlockSystem.Checked(columns, A.Rows, "the initial guess", nameof(columns), Columns.Count);
        return new(A, Preconditioner, [.. Columns.Zip(starts, (column, start) => column.WithInitialGuess(start))]);
    }

    /// <summary>The operator, the number of columns and the preconditioner, in brief.</summary>
    public override string ToString() =>
        $"AX = B for {Columns.Count} columns, where A is {A}"
        + (Preconditioner is null ? "" : $"; preconditioner: {Preconditioner}");

    /// <summary>y = Ax, with a pass that follows it while the rows are in cache.</summary>
    internal void Multiply(Multivector<T> x, Multivector<T> y, Action<int, int> after) => Apply(A, x, y, after);

    /// <summary>z = M⁻¹w, between a pass that writes w and one that reads z. For Jacobi the three are one.</summary>
    internal void Precondition(Multivector<T> w, Multivector<T> z, Action<int, int> before, Action<int, int> after)
    {
        if (Preconditioner is null or { IsIdentity: true })
        {
            w.ForRows(before + ((start, end) =>
                Array.Copy(w.Items, start * w.Width, z.Items, start * w.Width, (end - start) * w.Width)) + after);
        }
        else if (Preconditioner.Weights is { } weights)
        {
            w.ForRows(before + ((start, end) =>
                MultivectorKernels<T>.Best.Scale(weights, w.Items, z.Items, w.Width, start, end)) + after);
        }
        else
        {
            w.ForRows(before);
            Apply(Preconditioner, w, z, after);
        }
    }

    private void Apply(LinearOperator<T> a, Multivector<T> x, Multivector<T> y, Action<int, int> after)
    {
        if (a.TryMultiplyColumns(x, y, after)) return;
        x.MapColumns(a.Multiply, y, arrays);
        y.ForRows(after);
    }
}
