using FunctionalCG.Preconditioning;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Solvers;

namespace FunctionalCG;

/// <summary>
/// One of this library's preconditioners for any of Math.NET's solvers, as in
/// <c>new MathNetPreconditioner(Preconditioner.Multigrid)</c>. For Math.NET's own solvers, multigrid works in double, and one
/// that needs symmetry gives way to incomplete LU on a matrix that lacks it.
/// </summary>
public sealed class MathNetPreconditioner : IPreconditioner<double>
{
    private readonly Func<LinearOperator<double>, LinearOperator<double>>? setUp;
    private LinearOperator<double>? current;
    private Lazy<LinearOperator<double>>? linear;

    /// <summary>A preconditioner that is set up for each matrix that a solver initialises it with.</summary>
    /// <param name="setUp">Makes the operator r ↦ M⁻¹r from the matrix.</param>
    public MathNetPreconditioner(Func<LinearOperator<double>, LinearOperator<double>> setUp)
    {
        ArgumentNullException.ThrowIfNull(setUp);
        this.setUp = setUp;
    }

    internal MathNetPreconditioner(LinearOperator<double> ready) => Accept(ready, ready.Rows);

    internal LinearOperator<double> Operator =>
        current ?? throw new InvalidOperationException("The preconditioner has no matrix yet: call Initialize first.");

    /// <summary>Sets the preconditioner up for a matrix.</summary>
    public void Initialize(Matrix<double> matrix)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        Accept(setUp is null ? current : SetUpForAny(matrix.ToOperator()), matrix.RowCount);
    }

    /// <summary>Writes M⁻¹ · <paramref name="rhs"/> to <paramref name="lhs"/>.</summary>
    public void Approximate(Vector<double> rhs, Vector<double> lhs)
    {
        ArgumentNullException.ThrowIfNull(rhs);
        ArgumentNullException.ThrowIfNull(lhs);
        var result = lhs.Entries();
        (linear?.Value ?? Operator).Apply(rhs.Entries(), result);
        if (lhs.AsArray() is null) lhs.SetValues(result);
    }

    /// <summary>Sets it up for a matrix that is already converted.</summary>
    internal LinearOperator<double> Initialize(LinearOperator<double> a) => Accept(setUp is null ? current : setUp(a), a.Rows);

    /// <summary>The same for a method that needs no symmetry, and that applies M⁻¹ only to its directions.</summary>
    internal LinearOperator<double> InitializeForAny(LinearOperator<double> a) =>
        Accept(setUp is null ? current : SetUpForAny(a), a.Rows);

    // Math.NET's solvers are made for nonsymmetric matrices. Ours refuse one by naming its first asymmetry.
    private LinearOperator<double> SetUpForAny(LinearOperator<double> a)
    {
        try
        {
            return setUp!(a);
        }
        catch (ArgumentException refusal) when (a.Rows == a.Columns && a.FindAsymmetry() is { } asymmetry
            && refusal.Message.Contains(asymmetry.ToString(), StringComparison.Ordinal))
        {
            return Preconditioner.IncompleteLU(a);
        }
    }

    private LinearOperator<double> Accept(LinearOperator<double>? m, int size)
    {
        if (m?.Rows != size || m.Columns != size)
        {
            throw new ArgumentException(
                $"The preconditioner is {m?.Rows ?? 0} × {m?.Columns ?? 0}, but the matrix has {size} rows.");
        }

        // TFQMR and GpBiCg apply M⁻¹ to the whole solution, so float's rounding would be the error in x.
        if (m != current) linear = m is Multigrid<double, float> cycle ? new(cycle.InDouble) : null;
        return current = m;
    }
}
