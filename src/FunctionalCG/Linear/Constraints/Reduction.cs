using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>How the system that a method runs on came from the caller's.</summary>
/// <param name="Given">The caller's system.</param>
/// <param name="Reduction">What was done to it.</param>
/// <param name="NormOfFreeB">The norm of the right-hand side in the free rows.</param>
/// <param name="Imbalance">The share of that right-hand side which was in the null space.</param>
internal sealed record Origin<T>(LinearSystem<T> Given, Reduction<T> Reduction, double NormOfFreeB, double Imbalance)
    where T : INumber<T>;

/// <summary>
/// Turns systems with fixed unknowns or a null space into plain ones, which any method can run on. It holds all that depends on
/// the matrix alone.
/// </summary>
internal sealed class Reduction<T> where T : INumber<T>
{
    private readonly LinearOperator<T> projected;
    private readonly NullSpace<T>? nullSpace;

    /// <summary>For the caller's fixed unknowns, each once, and null vectors.</summary>
    public Reduction(LinearOperator<T> a, int[] declared, IReadOnlyList<Vec<T>> nullVectors)
    {
        (Given, HasDeclared, Fixed) = (a, declared.Length > 0, Elimination<T>.Of(a, declared));
        nullSpace = NullSpace<T>.Declared(Matrix, nullVectors);
        projected = nullSpace?.Around(Matrix) ?? Matrix;
    }

    /// <summary>For a null space that a run has found.</summary>
    public Reduction(LinearOperator<T> a, NullSpace<T> found) => (Given, nullSpace, projected) = (a, found, found.Around(a)!);

    public LinearOperator<T> Given { get; }

    public Elimination<T>? Fixed { get; }

    /// <summary>The matrix without its fixed unknowns, from which a preconditioner is built.</summary>
    public LinearOperator<T> Matrix => Fixed?.Matrix ?? Given;

    public bool HasNullSpace => nullSpace is not null;

    private bool HasDeclared { get; }

    /// <summary>A preconditioner that keeps the iterates where they belong.</summary>
    /// <param name="preconditioner">The preconditioner.</param>
    /// <param name="isOfMatrix">Whether it was built from <see cref="Matrix"/>, and so leaves the fixed unknowns alone.</param>
    public LinearOperator<T>? Confine(LinearOperator<T>? preconditioner, bool isOfMatrix)
    {
        if (!isOfMatrix && Matrix != Given) preconditioner = Fixed!.Around(preconditioner);
        return nullSpace is null ? preconditioner : nullSpace.Around(preconditioner);
    }

    /// <summary>The plain system. A declared unknown to which the system gives no value keeps the one in its start.</summary>
    /// <param name="system">A system of the given matrix.</param>
    /// <param name="confined">What <see cref="Confine"/> gave.</param>
    /// <param name="space">Two vectors to overwrite, if new ones are not wanted.</param>
    /// <param name="mostForce">
    /// Where only diagonal rows are eliminated, residuals stay relative to b as given, unless the free rows' right-hand side is
    /// more than this many times b.
    /// </param>
    public LinearSystem<T> Apply(
        LinearSystem<T> system, LinearOperator<T>? confined, Func<(T[] B, T[] X)>? space = null,
        double mostForce = double.PositiveInfinity)
    {
        if (Fixed is null && nullSpace is null) return system with { Preconditioner = confined };
        var (b, x) = space?.Invoke() ?? (Buffers.Uninitialized<T>(system.Size), Buffers.Uninitialized<T>(system.Size));
        if (system.InitialGuess is { } guess) Blas.Copy(guess.Items, x);
        else Blas.Clear(x);
        foreach (var (unknown, value) in system.FixedUnknowns) x[unknown] = value;

        if (Fixed is null) Blas.Copy(system.B.Items, b);
        else Fixed.MoveColumns(system.B.Items, x, b);
        double imbalance = nullSpace is null ? 0 : Balance(nullSpace, b, x), free = Given.InnerProduct.Norm(b);
        if (free == 0 && Fixed is null) Blas.Clear(x);
        if (free == 0) Fixed?.ClearFree(x);
        Fixed?.FillFixedRows(x, b);

        bool staysAsGiven = !HasDeclared && nullSpace is null && !(free > mostForce * system.NormOfB);
        return new(projected, new(b), new(system, this, free, imbalance), staysAsGiven ? system.NormOfB : free)
        {
            InitialGuess = Fixed is null && system.InitialGuess is null ? null : new(x),
            Preconditioner = confined,
            IsGeneral = system.IsGeneral,
        };
    }

    // Returns the share of b that it removes.
    private double Balance(NullSpace<T> space, T[] b, T[] x)
    {
        double before = Given.InnerProduct.Norm(b), removed = space.Remove(b);
        if (Given.InnerProduct.Norm(b) <= 4 * Scalar<T>.Epsilon * before) Blas.Clear(b);
        space.Apply(x);
        return removed == 0 ? 0 : removed / before;
    }
}
