using System.Collections.Immutable;
using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// The system Ax = b, with its start, its preconditioner and its constraints. Each part is checked as it is set.
/// </summary>
/// <typeparam name="T"><see cref="double"/>, <see cref="float"/> or <see cref="Rational"/>.</typeparam>
public sealed record LinearSystem<T> where T : INumber<T>
{
    private ImmutableSortedDictionary<int, T> fixedUnknowns = ImmutableSortedDictionary<int, T>.Empty;

    internal LinearSystem(LinearOperator<T> a, Vec<T> b) => (A, B) = (a, b);

    /// <summary>
    /// The plain system that a <see cref="Reduction{T}"/> has made, with the norm that its residuals are relative to.
    /// </summary>
    internal LinearSystem(LinearOperator<T> a, Vec<T> b, Origin<T> origin, double norm) =>
        (A, B, Origin, NormOfB) = (a, b, origin, norm);

    /// <summary>The matrix or operator.</summary>
    public LinearOperator<T> A { get; }

    /// <summary>The right-hand side.</summary>
    public Vec<T> B
    {
        get;
        init => (field, NormOfB, Origin) = (value, CheckedNorm(value), null);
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
        init => field = value is null ? null : RequireFit(value, Size, nameof(Preconditioner));
    }

    /// <summary>
    /// Vectors that A takes to zero, such as the constant for a floating Laplacian. They are projected out of b and x, so x is
    /// the least-squares solution of least norm.
    /// </summary>
    public IReadOnlyList<Vec<T>> NullSpace
    {
        get;
        init => field =
            new ValueList<Vec<T>>([.. value.Select((v, k) => ConjugateDirections.Given(v, k, Size, nameof(NullSpace)))]);
    } = ValueList<Vec<T>>.None;

    /// <summary>The values at which <see cref="Fix(int, T)"/> has fixed unknowns.</summary>
    public IReadOnlyDictionary<int, T> FixedUnknowns => fixedUnknowns;

    /// <summary>The number of unknowns.</summary>
    public int Size => A.Rows;

    /// <summary>Whether A was taken without a test of its symmetry.</summary>
    internal bool IsGeneral { get; init; }

    /// <summary>What residuals are relative to: ‖b‖₂, unless there is an <see cref="Origin"/>.</summary>
    internal double NormOfB { get; private init; }

    /// <summary>Null unless this system was made from one with constraints.</summary>
    internal Origin<T>? Origin { get; private init; }

    /// <summary>
    /// The same system with an unknown, counted from 0, fixed at a value. Its equation is dropped, and what it would take to meet
    /// it is in <see cref="LinearResult{T}.Reactions"/>. Residuals are then those of the other equations.
    /// </summary>
    public LinearSystem<T> Fix(int unknown, T value) => Fix([unknown], [value]);

    /// <summary>
    /// The same system with each of these unknowns fixed at the value beside it. A later value replaces an earlier.
    /// </summary>
    /// <exception cref="ArgumentException">The counts differ, an unknown is out of range, or a value is not finite.</exception>
    public LinearSystem<T> Fix(IEnumerable<int> unknowns, IEnumerable<T> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        var (indices, given) = (Shapes.Indices(unknowns, Size, "unknowns", nameof(unknowns)), values.ToArray());
        if (indices.Length != given.Length)
            throw new ArgumentException(
                $"There are {indices.Length} unknowns to fix, but {given.Length} values.", nameof(values));
        if (Scalar<T>.FirstNonFinite(given) is >= 0 and int bad)
            throw new ArgumentException(Invariant($"The value for unknown {indices[bad]} is {given[bad]}."), nameof(values));
        return this with { fixedUnknowns = fixedUnknowns.SetItems(indices.Zip(given, KeyValuePair.Create)) };
    }

    /// <summary>
    /// The same system with another <see cref="NullSpace"/>, for languages that have no <c>with</c> on C# records.
    /// </summary>
    public LinearSystem<T> WithNullSpace(params Vec<T>[] vectors) => this with { NullSpace = vectors };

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

    /// <summary>Throws unless a preconditioner is for this many unknowns.</summary>
    internal static LinearOperator<T> RequireFit(LinearOperator<T> preconditioner, int size, string argument) =>
        preconditioner.Rows == size && preconditioner.Columns == size
            ? preconditioner
            : throw new ArgumentException(
                $"The preconditioner is {preconditioner.Rows} × {preconditioner.Columns}, but the matrix is {size} × {size}.",
                argument);

    /// <summary>The system that a method runs on: this one, unless it has constraints.</summary>
    internal LinearSystem<T> Reduced(bool needsSymmetry)
    {
        bool hasReplacedRows = needsSymmetry && Origin is null && A.FindAsymmetry() is not null;
        if (fixedUnknowns.IsEmpty && NullSpace.Count == 0 && !hasReplacedRows) return this;
        var reduction = new Reduction<T>(A, [.. fixedUnknowns.Keys], NullSpace);
        return reduction.Apply(this, reduction.Confine(Preconditioner, isOfMatrix: false));
    }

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
