using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// Householder QR with the longest remaining column first (Businger and Golub, 1965), which reveals the rank. R and the
/// reflections overwrite the matrix, which is stored by columns.
/// </summary>
internal sealed class PivotedQr
{
    private const int EntriesOfOneTask = 16_384;

    private readonly double[] entries;
    private readonly int length;
    private readonly List<double> taus = [];

    /// <param name="entries">The matrix, which is taken over.</param>
    /// <param name="length">The length of a column.</param>
    /// <param name="count">The number of columns.</param>
    /// <param name="tolerance">What is left counts as zero once no column is longer than this share of the first.</param>
    /// <param name="cancellation">Throws.</param>
    public PivotedQr(double[] entries, int length, int count, double tolerance, CancellationToken cancellation)
    {
        (this.entries, this.length, Order) = (entries, length, [.. Enumerable.Range(0, count)]);
        var squares = Array.ConvertAll(Order, j => Simd.Dot<double>(Column(j), Column(j)));
        double negligible = tolerance * tolerance * squares.DefaultIfEmpty().Max();
        for (int k = 0; k < Math.Min(length, count); k++)
        {
            cancellation.ThrowIfCancellationRequested();
            int longest = k;
            for (int j = k + 1; j < count; j++) longest = squares[Order[j]] > squares[Order[longest]] ? j : longest;
            if (!(squares[Order[longest]] > negligible)) break;
            (Order[k], Order[longest]) = (Order[longest], Order[k]);
            Eliminate(k, squares);
        }
    }

    public int Rank => taus.Count;

    /// <summary>The matrix's column at each place of R.</summary>
    public int[] Order { get; }

    /// <summary>The column of R at a place, down to the diagonal or the rank.</summary>
    public Span<double> ColumnOfR(int place) => Column(place)[..Math.Min(place + 1, Rank)];

    /// <summary>v ← R⁻¹v, for the leading triangle of R.</summary>
    public void Substitute(Span<double> v)
    {
        for (int k = Rank - 1; k >= 0; k--) Spans.AddScaled(v, -(v[k] /= Column(k)[k]), Column(k)[..k]);
    }

    /// <summary>v ← Qv.</summary>
    public void Multiply(Span<double> v)
    {
        for (int k = Rank - 1; k >= 0; k--) Reflect(k, v);
    }

    /// <summary>v ← Qᵀv.</summary>
    public void MultiplyTransposed(Span<double> v)
    {
        for (int k = 0; k < Rank; k++) Reflect(k, v);
    }

    private Span<double> Column(int place) => entries.AsSpan(Order[place] * length, length);

    private void Eliminate(int k, double[] squares)
    {
        var column = Column(k);
        double norm = Math.CopySign(Math.Sqrt(squares[Order[k]]), column[k]), head = column[k] + norm;
        foreach (ref double entry in column[(k + 1)..]) entry /= head;
        column[k] = -norm;
        taus.Add(head / norm);

        // Norms are recomputed while a column is in the cache, since updating them would cancel just where the rank is decided.
        int each = EntriesOfOneTask / length + 1, rest = Order.Length - k - 1;
        Team.Run((rest + each - 1) / each, [MethodImpl(Simd.Hot)] (task) =>
        {
            for (int j = k + 1 + task * each; j <= k + Math.Min(rest, (task + 1) * each); j++)
            {
                var other = Column(j);
                Reflect(k, other);
                squares[Order[j]] = Simd.Dot<double>(other[(k + 1)..], other[(k + 1)..]);
            }
        });
    }

    [MethodImpl(Simd.Hot)]
    private void Reflect(int k, Span<double> v)
    {
        var u = Column(k)[(k + 1)..];
        double change = -taus[k] * (v[k] + Simd.Dot<double>(u, v[(k + 1)..]));
        v[k] += change;
        Spans.AddScaled(v[(k + 1)..], change, u);
    }
}
