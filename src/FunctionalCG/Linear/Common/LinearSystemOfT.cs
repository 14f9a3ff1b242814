using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// The system Ax = b, with its start and its preconditioner. Each part is checked as it is set.
/// </summary>
/// <typeparam name="T"><see cref="double"/>, <see cref="float"/> or <see cref="Rational"/>.</typeparam>
public sealed record LinearSystem<T> where T : INumber<T>
{
    internal LinearSystem(LinearOperator<T> a, Vec<T> b) => (A, B) = (a, b);

    /// <summary>The matrix or operator.</summary>
    public LinearOperator<T> A { get; }

    /// <summary>The right-hand side.</summary>
    public Vec<T> B
    {
        get;
        init => (field, NormOfB) = (value, CheckedNorm(value));
    }

    /// <summary>The start x₀, or null for zero.</summary>
    public Vec<T>? InitialGuess
    {
        get;
        init => field = value?.RequireFinite(Size, "The initial guess x₀", nameof(InitialGuess));
    }

    /// <summary>The symmetric positive definite operator r ↦ M⁻¹r, which approximates A⁻¹, or null for none.</summary>
    public LinearOperator<T>? Preconditioner
    {
        get;
        init
        {
            if (value is not null && (value.Rows != Size || value.Columns != Size))
            {
                string fault = $"The preconditioner is {value.Rows} × {value.Columns}, but the matrix is {Size} × {Size}.";
                throw new ArgumentException(fault, nameof(Preconditioner));
            }

            field = value;
        }
    }

    /// <summary>The number of unknowns.</summary>
    public int Size => A.Rows;

    /// <summary>Whether A was taken without a test of its symmetry.</summary>
    internal bool IsGeneral { get; init; }

    internal double NormOfB { get; private init; }

    /// <summary>The same system with another b, for languages that have no <c>with</c> on C# records.</summary>
    public LinearSystem<T> WithRightHandSide(Vec<T> b) => this with { B = b };

    /// <summary>The same system with another start, for languages that have no <c>with</c> on C# records.</summary>
    public LinearSystem<T> WithInitialGuess(Vec<T>? initialGuess) => this with { InitialGuess = initialGuess };

    /// <summary>The same system with another preconditioner, for languages that have no <c>with</c> on C# records.</summary>
    public LinearSystem<T> WithPreconditioner(LinearOperator<T>? preconditioner) =>
        this with { Preconditioner = preconditioner };

    /// <summary>The operator and the preconditioner, in brief.</summary>
    public override string ToString() =>
        $"Ax = b, where A is {A}" + (Preconditioner is null ? "" : $"; preconditioner: {Preconditioner}");

    /// <summary>A residual's norm over ‖b‖₂. Against a zero b, only a zero residual is small.</summary>
    internal double Relative(double residualNorm) =>
        residualNorm == 0 ? 0 : Math.Max(residualNorm / NormOfB, double.Epsilon);

    /// <summary>r = b − Ax, from the definition.</summary>
    internal void Residual(Vec<T> x, T[] r)
    {
        A.Multiply(x.Items, r);
        Blas.AddScaled(B.Items, -T.One, r, r);
    }

    /// <summary>‖b − Ax‖₂, from the definition. b − Ax is left in scratch array 0.</summary>
    internal double TrueResidualNorm(Vec<T> x, Storage<T> storage)
    {
        var r = storage.Scratch(0, Size);
        Residual(x, r);
        return A.InnerProduct.Norm(r);
    }

    /// <summary>
    /// nextR = r − αq; returns z = M⁻¹·nextR, written to <paramref name="space"/> if needed, with its rᵀr and rᵀz.
    /// </summary>
    internal (T[] Z, T Square, T Rho) UpdateResidual(Vec<T> r, T alpha, T[] q, Vec<T> nextR, T[] space)
    {
        if (Preconditioner is { IsIdentity: false } m)
        {
            var (square, rho) = A.InnerProduct.Total(m.UpdateAndPrecondition(r.Items, alpha, q, nextR.Items, space));
            return (space, square, rho);
        }

        // Both sums are taken, since another process may have a preconditioner for its rows.
        T part = Blas.AddScaledAndSquare(r.Items, -alpha, q, nextR.Items);
        var totals = A.InnerProduct.Total(new(part, part));
        return (nextR.Items, totals.First, totals.Second);
    }

    private double CheckedNorm(Vec<T> b)
    {
        ArgumentNullException.ThrowIfNull(b);
        double norm = A.InnerProduct.Norm(b.RequireFinite(Size, "The right-hand side b", nameof(b)).Items);
        return double.IsFinite(norm) ? norm : throw new ArgumentException("‖b‖ is beyond double's range: scale b.", nameof(b));
    }
}
