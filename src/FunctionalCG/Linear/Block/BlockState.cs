using System.Diagnostics;
using System.Numerics;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// One state of <see cref="BlockConjugateGradient"/>. It never changes, and it holds all that is needed to go on. Its lists of
/// vectors are copied out each time that they are read.
/// </summary>
/// <typeparam name="T"><see cref="double"/>, <see cref="float"/> or <see cref="Rational"/>.</typeparam>
[DebuggerDisplay("{ToString(),nq}")]
public sealed class BlockState<T> : IJudgedState<BlockState<T>>, ITableRow where T : INumber<T>
{
    internal BlockState(BlockSystem<T> system, int iteration, Parts held, Ending? ending = null)
    {
        (System, Iteration, Held) = (system, iteration, held);
        ResidualNorms = [.. Enumerable.Range(0, system.Columns.Count).Select(ResidualNorm)];
        Ending = ending ?? (ResidualNorms.Any(norm => norm != 0) ? null
            : Scalar<T>.IsExact || iteration == 0 ? FunctionalCG.Residuals.Zero
            : FunctionalCG.Residuals.Vanished);
    }

    /// <summary>The system being solved.</summary>
    public BlockSystem<T> System { get; }

    /// <summary>The number of steps taken, k.</summary>
    public int Iteration { get; }

    /// <summary>Each column's iterate.</summary>
    public IReadOnlyList<Vec<T>> X => Vectors(Iterates);

    /// <summary>Each column's residual, from the recurrence.</summary>
    public IReadOnlyList<Vec<T>> Residuals
    {
        get
        {
            var r = Iterates with { Items = Buffers.Uninitialized<T>(Held.X.Length) };
            var coordinates = Held.Coordinates.Padded(r.Width, T.One);
            r.ForRows((start, end) => r.SetToSum(null, Basis, coordinates, start, end));
            return Vectors(r);
        }
    }

    /// <summary>The directions of the next step, which all columns share. There are as many as the residuals have rank.</summary>
    public IReadOnlyList<Vec<T>> Directions => Vectors(Search);

    /// <summary>‖r‖₂ of each column.</summary>
    public IReadOnlyList<double> ResidualNorms { get; }

    /// <summary>The largest ‖r‖₂ / ‖b‖₂ of any column.</summary>
    public double RelativeResidual =>
        System.Columns.Zip(ResidualNorms, (column, norm) => column.Relative(norm)).Aggregate(0.0, Math.Max);

    /// <summary>Why there is no next state, or null if there is one.</summary>
    public Ending? Ending { get; }

    internal Parts Held { get; }

    internal Multivector<T> Iterates => new(Held.X.Items, Multivector<T>.WidthFor(System.Columns.Count), System.Columns.Count);

    internal Multivector<T> Basis => new(Held.W.Items, Held.Width, Held.Rho.GetLength(0));

    internal Multivector<T> Search => Basis with { Items = Held.D.Items };

    /// <summary>The step and the residual, in brief.</summary>
    public override string ToString() =>
        Invariant($"step {Iteration}: {System.Columns.Count} columns of rank {Basis.Count}, ‖r‖/‖b‖ ≤ {RelativeResidual:G3}")
        + (Ending is null ? "" : $" ({Ending.Outcome})");

    bool ITableRow.IsUnwieldy => Held.Rho.Cast<T>().Any(Table.IsLong);

    (string, string)[] ITableRow.Cells() =>
    [
        ("k", Invariant($"{Iteration}")),
        .. X.SelectMany((x, j) => new[] { ($"x{j + 1}", x.ToString()), ($"‖r{j + 1}‖", Scalar<double>.Brief(ResidualNorms[j])) }),
        ("rank", Invariant($"{Basis.Count}")),
    ];

    IIteration<BlockState<T>> IJudgedState<BlockState<T>>.Resumed() => BlockConjugateGradient.Iterate(this);

    internal BlockState<T> With(Ending ending) => new(System, Iteration, Held, ending);

    private static Vec<T>[] Vectors(Multivector<T> block) => Array.ConvertAll(block.Split(), column => new Vec<T>(column));

    // ‖Wc‖² = cᵀ(WᵀW)c, with c brought near 1 first.
    private double ResidualNorm(int column)
    {
        T[] c = [.. Enumerable.Range(0, Basis.Count).Select(i => Held.Coordinates[i, column])];
        T largest = c.Select(T.Abs).Aggregate(T.Zero, T.Max), square = T.Zero;
        if (T.IsZero(largest)) return 0;
        if (Scalar<T>.IsExact) largest = T.One;
        for (int i = 0; i < c.Length; i++)
        {
            for (int j = 0; j < c.Length; j++) square += c[i] / largest * Held.Squares[i, j] * (c[j] / largest);
        }

        return Scalar<T>.ToDouble(largest) * Scalar<T>.Sqrt(T.Abs(square));
    }

    /// <summary>The iterates X, a basis W with R = W·Coordinates, the directions D, their width, WᵀW and WᵀM⁻¹W.</summary>
    internal sealed record Parts(Vec<T> X, Vec<T> W, Vec<T> D, int Width, T[,] Coordinates, T[,] Squares, T[,] Rho);
}
