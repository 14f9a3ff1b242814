using System.Numerics;
using FsCheck.Fluent;

namespace FunctionalCG.CSharp.Tests.Algebra;

public sealed class DoubleOperationTests : OperationTests<double>;

public sealed class FloatOperationTests : OperationTests<float>;

public sealed class RationalOperationTests : OperationTests<Rational>;

/// <summary>Each operation on vectors, matrices and operators, against plain arrays.</summary>
public abstract class OperationTests<T> where T : INumber<T>
{
    [Fact]
    public void Sums_and_differences() => Oracle<T>.ForAll(
        from a in Oracle<T>.Matrix() from b in Oracle<T>.Matrix(a.GetLength(0), a.GetLength(1)) select (a, b),
        pair =>
        {
            var (a, b) = pair;
            var (s, t, d, e) = (SparseMat.Of(a), SparseMat.Of(b), DenseMat.Of(a), DenseMat.Of(b));
            var sum = Oracle<T>.Like(a, (i, j) => a[i, j] + b[i, j]);
            AllAre(sum, s + t, d + e, s + e, d + t, Function(a) + t, LinearOperator.Sum(s, t));
            AllAre(Oracle<T>.Like(a, (i, j) => a[i, j] - b[i, j]), s - t, d - e, s - e, d - t, d - Function(b));
            Assert.Equal(Places(s).Union(Places(t)).Order(), Places(s - t));
            AllAre(a, s + t - t, t + s - t, -(t - (t + s)), s + s - s);
        });

    [Fact]
    public void Multiples_quotients_and_opposites() => Oracle<T>.ForAll(Oracle<T>.Matrix().Zip(Oracle<T>.Divisor), pair =>
    {
        var (a, c) = pair;
        var (s, d, f) = (SparseMat.Of(a), DenseMat.Of(a), Function(a));
        AllAre(Oracle<T>.Like(a, (i, j) => c * a[i, j]), c * s, s * c, c * d, d * c, c * f, f * c);
        AllAre(Oracle<T>.Like(a, (i, j) => a[i, j] / c), s / c, d / c);
        AllAre(Oracle<T>.Like(a, (i, j) => T.One / c * a[i, j]), f / c);
        AllAre(Oracle<T>.Like(a, (i, j) => -a[i, j]), -s, -d, -f);
    });

    [Fact]
    public void Products_and_compositions() => Oracle<T>.ForAll(
        from a in Oracle<T>.Matrix()
        from columns in Oracle<T>.Size
        from b in Oracle<T>.Matrix(a.GetLength(1), columns)
        select (a, b),
        pair =>
        {
            var (a, b) = pair;
            var (s, t, d, e) = (SparseMat.Of(a), SparseMat.Of(b), DenseMat.Of(a), DenseMat.Of(b));
            AllAre(Oracle<T>.Product(a, b), s * t, d * e, s * e, d * t, Function(a) * t, LinearOperator.Product(s, t));
            AllAre(Oracle<T>.Product(d.Transpose().ToArray(), a), s.Transpose() * s);
        });

    [Fact]
    public void Identities_and_diagonal_matrices() => Oracle<T>.ForAll(Oracle<T>.Size.SelectMany(Oracle<T>.Vector), v =>
    {
        int n = v.Length;
        AllAre(Oracle<T>.Table(n, n, (i, j) => i == j ? T.One : T.Zero), SparseMat.Identity<T>(n), DenseMat.Identity<T>(n));
        AllAre(Oracle<T>.Table(n, n, (i, j) => i == j ? v[i] : T.Zero), SparseMat.Diagonal(v), DenseMat.Diagonal(Vec.Of(v)));
    });

    [Fact]
    public void Submatrices() => Oracle<T>.ForAll(
        from a in Oracle<T>.Matrix()
        from rows in Oracle<T>.Indices(a.GetLength(0))
        from columns in Oracle<T>.Indices(a.GetLength(1))
        select (a, rows, columns),
        choice =>
        {
            var (a, rows, columns) = choice;
            var expected = Oracle<T>.Table(rows.Length, columns.Length, (i, j) => a[rows[i], columns[j]]);
            AllAre(expected, SparseMat.Of(a).Submatrix(rows, columns), DenseMat.Of(a).Submatrix(rows, columns));
        });

    [Fact]
    public void Ranges_of_rows_and_columns() => Oracle<T>.ForAll(
        from a in Oracle<T>.Matrix()
        from rows in Oracle<T>.Range(a.GetLength(0))
        from columns in Oracle<T>.Range(a.GetLength(1))
        select (a, rows, columns),
        choice =>
        {
            var (a, rows, columns) = choice;
            var (top, height) = rows.GetOffsetAndLength(a.GetLength(0));
            var (left, width) = columns.GetOffsetAndLength(a.GetLength(1));
            var expected = Oracle<T>.Table(height, width, (i, j) => a[top + i, left + j]);
            AllAre(expected, SparseMat.Of(a).Submatrix(rows, columns), DenseMat.Of(a).Submatrix(rows, columns));
        });

    [Fact]
    public void Rows_columns_and_arrays() => Oracle<T>.ForAll(Oracle<T>.Matrix(), a =>
    {
        var dense = DenseMat.Of(a);
        var sparse = SparseMat.Of(dense.Transpose().ToArray()).Transpose();
        for (int i = 0; i < dense.Rows; i++)
        {
            int[] stored = [.. Enumerable.Range(0, dense.Columns).Where(j => !T.IsZero(a[i, j]))];
            Assert.Equal(stored, sparse.Row(i).ColumnIndices.ToArray());
            Assert.Equal(stored.Select(j => a[i, j]), sparse.Row(i).Values.ToArray());
            Assert.Equal(Enumerable.Range(0, dense.Columns).Select(j => a[i, j]), dense.Row(i).ToArray());
        }

        for (int j = 0; j < dense.Columns; j++) Assert.Equal(Vec.Generate(dense.Rows, i => a[i, j]), dense.Column(j));
        Assert.Equal(a.Cast<T>(), dense.AsSpan().ToArray());
        var (starts, indices, values) = sparse.AsCsr();
        AllAre(a, SparseMat.FromCsr(dense.Rows, dense.Columns, [.. starts], [.. indices], values.ToArray()), sparse.ToDense());
    });

    [Fact]
    public void Stored_zeros_are_dropped_on_request() => Oracle<T>.ForAll(
        from a in Oracle<T>.Matrix() from b in Oracle<T>.Matrix(a.GetLength(0), a.GetLength(1)) select (a, b),
        pair => Assert.Equal(
            SparseMat.Of(pair.a).Triplets(), (SparseMat.Of(pair.a) + T.Zero * SparseMat.Of(pair.b)).WithoutZeros().Triplets()));

    [Fact]
    public void Vectors_entry_by_entry() => Oracle<T>.ForAll(
        from n in Oracle<T>.Size
        from x in Oracle<T>.Vector(n)
        from y in Oracle<T>.Divisor.ArrayOf(n)
        from c in Oracle<T>.Divisor
        select (x, y, c),
        given =>
        {
            var (x, y, c) = given;
            Vec<T> v = [.. x];
            Assert.Equal(x.Select(p => p / c), v / c);
            Assert.Equal(x.Zip(y, (p, q) => p + q), v + y);
            Assert.Equal(x.Zip(y, (p, q) => p - q), v - y);
            Assert.Equal(x.Zip(y, (p, q) => p * q), v.PointwiseMultiply(y));
            Assert.Equal(x.Zip(y, (p, q) => p / q), v.PointwiseDivide(y));
            Assert.Equal(x.Zip(y, T.Max), v.Map(y, T.Max));
            Assert.Equal(x.Select(double.CreateChecked), v.Map(double.CreateChecked));
        });

    [Fact]
    public void Parts_and_copies_of_vectors() => Oracle<T>.ForAll(
        from n in Oracle<T>.Size
        from x in Oracle<T>.Vector(n)
        from range in Oracle<T>.Range(n)
        from indices in Oracle<T>.Indices(n)
        select (x, range, indices),
        given =>
        {
            var (x, range, indices) = given;
            var source = x.ToArray();
            Vec<T> v = source;
            Array.Fill(source, T.CreateChecked(99));
            Assert.Equal(x[range], v[range].ToArray());
            Assert.Equal(indices.Select(i => x[i]), v.Subvector(indices));
            v.CopyTo(source);
            Assert.Equal(x, source);
        });

    [Fact]
    public void A_builder_sums_elements_whatever_it_has_built_before() => Oracle<T>.ForAll(
        from n in Oracle<T>.Size
        from rounds in (from rows in Oracle<T>.Indices(n)
                        from columns in Oracle<T>.Indices(n)
                        from block in Oracle<T>.Matrix(rows.Length, columns.Length)
                        from element in Oracle<T>.Matrix(rows.Length, rows.Length)
                        from clears in Gen.Elements(true, false)
                        select (rows, columns, block, element, clears)).ArrayOf(3)
        select (n, rounds),
        given =>
        {
            var (builder, sum) = (new SparseMatBuilder<T>(given.n, given.n), new T[given.n, given.n]);
            List<(T[,] Expected, SparseMat<T> Built)> history = [];
            foreach (var (rows, columns, block, element, clears) in given.rounds.Concat(given.rounds))
            {
                if (clears) builder.Clear();
                sum = Oracle<T>.Like(sum, (i, j) => clears ? T.Zero : sum[i, j]);
                builder.Add(rows, element);
                builder.Add(rows, columns, DenseMat.Of(block));
                for (int i = 0; i < rows.Length; i++)
                {
                    builder.Add(rows[i], rows[0], T.One);
                    sum[rows[i], rows[0]] += T.One;
                    for (int j = 0; j < rows.Length; j++) sum[rows[i], rows[j]] += element[i, j];
                    for (int j = 0; j < columns.Length; j++) sum[rows[i], columns[j]] += block[i, j];
                }

                history.Add((sum, builder.Build()));
            }

            foreach (var (expected, built) in history) Oracle<T>.Is(expected, built);
        });

    private static LinearOperator<T> Function(T[,] a) =>
        LinearOperator.Of<T>(a.GetLength(0), a.GetLength(1), DenseMat.Of(a).Apply, DenseMat.Of(a).Transpose().Apply);

    private static IEnumerable<(int, int)> Places(SparseMat<T> a) => a.Triplets().Select(entry => (entry.Row, entry.Column));

    private static void AllAre(T[,] expected, params LinearOperator<T>[] results)
    {
        foreach (var result in results) Oracle<T>.Is(expected, result);
    }
}
