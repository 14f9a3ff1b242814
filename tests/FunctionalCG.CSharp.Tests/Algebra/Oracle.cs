using System.Numerics;
using FsCheck;
using FsCheck.Fluent;

namespace FunctionalCG.CSharp.Tests.Algebra;

/// <summary>
/// Plain arrays and the textbook's loops. The entries are small multiples of ¼, so every scalar computes with them exactly, and
/// any order of summation must give the same answer.
/// </summary>
internal static class Oracle<T> where T : INumber<T>
{
    public static Gen<int> Size { get; } = Gen.Frequency((1, Gen.Choose(0, 1)), (4, Gen.Choose(2, 6)), (2, Gen.Choose(7, 21)));

    public static Gen<T> Number { get; } = Gen.Choose(-12, 12).Select(k => T.CreateChecked(k) / T.CreateChecked(4));

    public static Gen<T> Divisor { get; } = Number.Where(x => !T.IsZero(x));

    public static Gen<T[]> Vector(int length) => Number.ArrayOf(length);

    /// <summary>From empty to full.</summary>
    public static Gen<T[,]> Matrix(int rows, int columns) =>
        from zeros in Gen.Elements(0, 1, 4, 30)
        from entries in Gen.Frequency((1, Number), (zeros, Gen.Constant(T.Zero))).ArrayOf(rows * columns)
        select Table(rows, columns, (i, j) => entries[i * columns + j]);

    public static Gen<T[,]> Matrix() => from rows in Size from columns in Size from a in Matrix(rows, columns) select a;

    /// <summary>In any order, and with repeats.</summary>
    public static Gen<int[]> Indices(int count) =>
        count == 0 ? Gen.Constant<int[]>([]) : Size.SelectMany(length => Gen.Choose(0, count - 1).ArrayOf(length));

    public static Gen<Range> Range(int count) =>
        from start in Gen.Choose(0, count) from end in Gen.Choose(start, count) select start..^(count - end);

    public static T[,] Table(int rows, int columns, Func<int, int, T> entry)
    {
        var table = new T[rows, columns];
        for (int k = 0; k < table.Length; k++) table[k / columns, k % columns] = entry(k / columns, k % columns);
        return table;
    }

    public static T[,] Like(T[,] a, Func<int, int, T> entry) => Table(a.GetLength(0), a.GetLength(1), entry);

    public static T[,] Product(T[,] a, T[,] b) => Table(
        a.GetLength(0),
        b.GetLength(1),
        (i, j) => Enumerable.Range(0, a.GetLength(1)).Aggregate(T.Zero, (sum, k) => sum + a[i, k] * b[k, j]));

    /// <summary>Checks an operator by its products with the unit vectors, and a matrix also by what it stores.</summary>
    public static void Is(T[,] expected, LinearOperator<T> actual)
    {
        var (rows, columns) = (expected.GetLength(0), expected.GetLength(1));
        Assert.Equal((rows, columns), (actual.Rows, actual.Columns));
        var transpose = actual.Transpose();
        for (int j = 0; j < columns; j++) Assert.Equal(Vec.Generate(rows, i => expected[i, j]), actual * Unit(columns, j));
        for (int i = 0; i < rows; i++) Assert.Equal(Vec.Generate(columns, j => expected[i, j]), transpose * Unit(rows, i));
        if (actual is not SparseMat<T> sparse) return;
        var places = sparse.Triplets().Select(entry => (entry.Row, entry.Column)).ToArray();
        Assert.True(places.SequenceEqual(places.Distinct().Order()), "The rows must be sorted, without duplicates.");
    }

    public static void ForAll<TCase>(Gen<TCase> cases, Action<TCase> check) =>
        Prop.ForAll(cases.ToArbitrary(), check)
            .Check(Config.QuickThrowOnFailure.WithMaxTest(60).WithReplay(1, 3).WithQuietOnSuccess(true));

    private static Vec<T> Unit(int length, int index) => Vec.Generate(length, i => i == index ? T.One : T.Zero);
}
