using System.Numerics;
using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// ILU(0): M = LDU with the pattern of A and unit triangles (Meijerink and van der Vorst, 1977). Where the substitutions are
/// unstable, as convection makes them (Elman, 1986), it moves the diagonal away from zero and factors again.
/// </summary>
internal sealed class IncompleteLU<T> : Preconditioner<T> where T : INumber<T>
{
    // A shift is a share of the row's sum of magnitudes, so at 1 the matrix is diagonally dominant and the factors are stable.
    private const double FirstShift = 1.0 / 64;

    // Good factors stretch no vector by much more than A⁻¹A does, and unstable ones by many orders of magnitude.
    private const double LargestStable = 100;

    private readonly Schedule schedule;
    private readonly Csr<T> lower;
    private readonly Csr<T> upper;
    private readonly T[] weights;
    private readonly double shift;

    // Rows are in the schedule's order. So are the columns at first; in the end they are the matrix's own, as vectors are.
    private IncompleteLU(Csr<T> a, Schedule schedule, double shift) : base(a.Rows, "ilu")
    {
        (this.schedule, this.shift, weights) = (schedule, shift, Buffers.Uninitialized<T>(Rows));
        (lower, upper) = (Triangle<T>.Side(a, schedule, below: true), Triangle<T>.Side(a, schedule, below: false));
        var places = new Pool<int[]>(() => Buffers.Zeroed<int>(Rows));
        schedule.Forward((start, end) =>
        {
            int[] place = places.Take();
            for (int p = start; p < end; p++) Eliminate(p, Diagonal(a, schedule.Order[p]), place);
            places.Return(place);
        });

        foreach (int[] indices in new[] { lower.Indices, upper.Indices })
        {
            Blocks.For(indices.Length, [MethodImpl(Simd.Hot)] (start, end) =>
            {
                for (int k = start; k < end; k++) indices[k] = schedule.Order[indices[k]];
            });
        }
    }

    public override string Description => "ILU(0)" + (shift > 0 ? Invariant($" with a diagonal shifted by {shift:G2}") : "");

    /// <summary>
    /// The factors. Zeros on the diagonal of a nonsymmetric matrix are first moved off it, by reordering the rows.
    /// </summary>
    public static Preconditioner<T> Of(SparseMat<T> a) =>
        Array.Exists(a.KnownDiagonal, T.IsZero) && a.FindAsymmetry() is not null && Matching.RowOfEachColumn(a.Csr) is { } rows
            ? new Reordered(Stable(a.Submatrix(rows, Enumerable.Range(0, a.Rows))), rows)
            : Stable(a);

    private static IncompleteLU<T> Stable(SparseMat<T> a)
    {
        // Threads may share rows only if neither A nor Aᵀ joins them.
        var pattern = SparseSum.Of(a.Csr, T.Zero, a.Csr.Transpose());
        var schedule = new Schedule(a.Rows, pattern.Starts, pattern.Indices);
        for (double shift = 0; ; shift = Math.Max(FirstShift, 2 * shift))
        {
            var factors = new IncompleteLU<T>(a.Csr, schedule, shift);
            if (shift >= 1 || Scalar<T>.IsExact || factors.IsStable(a)) return factors;
        }
    }

    public override LinearOperator<T> Transpose() =>
        throw new InvalidOperationException("ILU(0) offers no transpose: factor the transposed matrix.");

    internal override void Multiply(T[] x, T[] y)
    {
        schedule.Forward((start, end) => Substitution.Forward(lower, schedule.Order, x, y, start, end));
        schedule.Backward((start, end) => Substitution.Backward(upper, schedule.Order, weights, y, start, end));
    }

    // The shifted diagonal entry, and what stands in for a pivot that is lost: that entry, or else the size of the row.
    [MethodImpl(Simd.Hot)]
    private (T Entry, T Substitute) Diagonal(Csr<T> a, int row)
    {
        T entry = a.Find(row, row) is >= 0 and int place ? a.Values[place] : T.Zero, size = T.Zero;
        if (shift == 0 && !T.IsZero(entry)) return (entry, entry);
        foreach (T value in a.Values.AsSpan(a.Starts[row]..a.Starts[row + 1])) size += T.Abs(value);
        entry += T.CopySign(Scalar<T>.FromDouble(shift) * size, entry);
        return (entry, !T.IsZero(entry) ? entry : T.IsZero(size) ? T.One : size);
    }

    // Subtracts earlier rows of DU from row p, and drops what falls outside its pattern. place[j] is 1 + where column j is
    // stored.
    [MethodImpl(Simd.Hot)]
    private void Eliminate(int p, (T Entry, T Substitute) diagonal, int[] place)
    {
        var (l, u, pivot) = (lower.Values, upper.Values, diagonal.Entry);
        int first = lower.Starts[p], last = lower.Starts[p + 1], firstAbove = upper.Starts[p], lastAbove = upper.Starts[p + 1];
        for (int k = first; k < last; k++) place[lower.Indices[k]] = k + 1;
        for (int k = firstAbove; k < lastAbove; k++) place[upper.Indices[k]] = k + 1;
        for (int k = first; k < last; k++)
        {
            int j = lower.Indices[k];
            T entry = l[k];
            l[k] = entry * weights[j];

            // Searching a long row for this row's few entries keeps a dense row from costing n² in all.
            if (upper.Starts[j + 1] - upper.Starts[j] > 16 * (last - k + lastAbove - firstAbove))
            {
                for (int m = k + 1; m < last; m++) l[m] -= entry * Above(j, lower.Indices[m]);
                for (int m = firstAbove; m < lastAbove; m++) u[m] -= entry * Above(j, upper.Indices[m]);
                pivot -= entry * Above(j, p);
                continue;
            }

            for (int m = upper.Starts[j]; m < upper.Starts[j + 1]; m++)
            {
                int column = upper.Indices[m];
                if (column == p) pivot -= entry * u[m];
                else if (place[column] > 0) (column < p ? l : u)[place[column] - 1] -= entry * u[m];
            }
        }

        bool isLost = T.Abs(pivot) <= LostInRounding * T.Abs(diagonal.Entry);
        weights[p] = T.One / (isLost ? diagonal.Substitute : pivot);
        for (int k = first; k < last; k++) place[lower.Indices[k]] = 0;
        for (int k = firstAbove; k < lastAbove; k++) (place[upper.Indices[k]], u[k]) = (0, u[k] * weights[p]);
    }

    private static T LostInRounding { get; } = Scalar<T>.FromDouble(Math.Pow(Scalar<T>.Epsilon, 0.75));

    private T Above(int row, int column) => upper.Find(row, column) is >= 0 and int place ? upper.Values[place] : T.Zero;

    // M⁻¹A ignores the units of the equations. Those of the unknowns are not known, so each of three guesses may acquit it.
    private bool IsStable(SparseMat<T> a)
    {
        var (x, y, diagonal) = (Buffers.Uninitialized<T>(Rows), Buffers.Uninitialized<T>(Rows), a.KnownDiagonal);
        Func<T, double>[] units = [_ => 1, entry => Scalar<T>.Sqrt(T.Abs(entry)), entry => Scalar<T>.ToDouble(T.Abs(entry))];
        return Array.Exists(units, unit =>
        {
            T Unit(int i) => T.IsZero(diagonal[i]) ? T.One : Scalar<T>.FromDouble(unit(diagonal[i]));
            Blocks.For(Rows, [MethodImpl(Simd.Hot)] (start, end) =>
            {
                for (int i = start; i < end; i++) x[i] = T.CreateTruncating(Probe.Entry(i)) / Unit(i);
            });
            a.Multiply(x, y);
            Multiply(y, x);
            Blocks.For(Rows, [MethodImpl(Simd.Hot)] (start, end) =>
            {
                for (int i = start; i < end; i++) x[i] *= Unit(i);
            });
            return Scalar<T>.ToDouble(Blas.MaxAbs(x)) <= LargestStable;
        });
    }

    private sealed class Reordered(IncompleteLU<T> factors, int[] rows) : Preconditioner<T>(factors.Rows, factors.Name)
    {
        public override string Description => $"{factors.Description}, on reordered rows";

        public override LinearOperator<T> Transpose() => factors.Transpose();

        // The substitutions can work in place.
        internal override void Multiply(T[] x, T[] y)
        {
            Blocks.For(Rows, [MethodImpl(Simd.Hot)] (start, end) =>
            {
                for (int i = start; i < end; i++) y[i] = x[rows[i]];
            });
            factors.Multiply(y, y);
        }
    }
}
