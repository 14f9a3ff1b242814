namespace FunctionalCG.CSharp.Tests.Algebra;

/// <summary>The algebra as users spell it, and what it says of bad input.</summary>
public sealed class UsageTests
{
    private static readonly SparseMat<double> K = SparseMat.Of(new[,] { { 2.0, -1 }, { -1, 2 } });
    private static readonly SparseMat<double> Wide = SparseMat.Of(new[,] { { 1.0, 2, 3 }, { 4, 5, 6 } });

    [Fact]
    public void A_simulation_reads_like_its_formulas()
    {
        var (m, k, j, dt, n) = (SparseMat.Identity(2), K, Wide.Transpose(), 0.5, 2);
        SparseMat<double> a = m + dt * k, shifted = k - 2.0 * SparseMat.Identity(n), normal = j.Transpose() * j;
        Vec<double> v = [1.0, 2.0];
        double[] array = [1, 2];

        Assert.Equal((Vec.Of(0.5, 1.0), Vec.Of(2.0), 2.0), (v / 2.0, v[1..], v[^1]));
        Assert.Equal(
            (Vec.Of(1, 3.5), Vec.Of(-2, -1), Vec.Of(78, 186)), (a * array, shifted * array.AsSpan(), normal.Apply([1, 2])));
        Assert.Equal(Vec.Zeros(n), ConjugateGradient.Solve(a, new double[n]).X);
        Assert.Equal(0, ConjugateGradient.Solve(a, a * v, initialGuess: array).Iterations);
        Assert.Equal((v, v), (Vec.Of((ReadOnlySpan<int>)[1, 2]), Vec.Of(Enumerable.Range(1, 2))));
        Assert.Equal(new Rational(1, 3), (2 * SparseMat.Identity<Rational>(1) / 6)[0, 0]);
    }

    [Fact]
    public void A_sum_of_operators_is_solved_and_keeps_a_known_diagonal()
    {
        var sum = LinearOperator.Sum(K, SparseMat.Diagonal([2.0, 6.0])) * 2;
        Assert.Equal(Vec.Of(1, 1), Preconditioner.Jacobi(sum) * Vec.Of(8, 16));

        var ridge = LinearOperator.Product(Wide.Transpose(), Wide) + SparseMat.Identity(3);
        Assert.InRange((ConjugateGradient.Solve(ridge, ridge * Vec.Ones(3), 1e-12).X - Vec.Ones(3)).Norm(), 0, 1e-9);
    }

    [Fact]
    public void An_asymmetric_term_is_not_hidden_by_a_symmetric_one()
    {
        var skew = SparseMat.Of(new[,] { { 0.0, 1 }, { 0, 0 } });
        Assert.Same(K, K.Transpose());
        Assert.All([K + skew, skew - K, K * skew, 2 * skew], a => Says(() => LinearSystem.Of(a, Vec.Ones(2)), "symmetric"));
    }

    [Fact]
    public void Shapes_that_do_not_match_are_both_named()
    {
        var (d, wide) = (K.ToDense(), Wide.ToDense());
        Func<object>[] faults =
        [
            () => K + Wide, () => K - Wide, () => Wide * K, () => d + wide, () => d - Wide, () => K + wide, () => wide * d,
            () => Wide * d, () => wide * K, () => LinearOperator.Sum(K, Wide), () => LinearOperator.Product(Wide, K),
        ];
        Assert.All(faults, fault => Says(fault, "2 × 2", "2 × 3"));
        Says(() => Wide * new double[5], "2 × 3", "5 entries");
        Says(() => Vec.Ones(2).PointwiseDivide([1, 2, 3]), "2 and 3");
        Says(() => Vec.Ones(3).CopyTo(new double[2]), "3 entries", "room for 2");
    }

    [Fact]
    public void An_index_out_of_range_is_named()
    {
        Says(() => Wide.Submatrix([0], [1, 3]), "Index 3", "3 columns");
        Says(() => Wide.ToDense().Submatrix([-1], [0]), "Index -1", "2 rows");
        Says(() => Wide.Submatrix(1..5, ..), "1..5", "2 rows");
        Says(() => Wide.Row(2).Length, "Index 2", "2 rows");
        Says(() => Vec.Ones(2)[1..4], "1..4", "2 entries");
        Says(() => SparseMat.FromCoo(2, 2, [0, 1], [0, 7], [1.0, 2.0]), "[1, 7]", "2 × 2");
    }

    [Fact]
    public void A_matrix_never_holds_a_number_that_is_not_finite()
    {
        Says(() => double.NaN * K, "NaN");
        Says(() => K.ToDense() / 0, "divided by 0");
        Says(() => 1e308 * K, "Infinity", "[0, 0]");
        Says(() => 1e200 * K * (1e200 * K), "Infinity", "[0, 0]");
        Says(() => SparseMat.Diagonal([1, double.NaN]), "NaN", "[1, 1]");
    }

    [Fact]
    public void A_builder_names_a_bad_entry_and_adds_nothing_of_its_element()
    {
        var builder = new SparseMatBuilder<double>(3, 3);
        for (int round = 0; round < 2; round++, builder.Clear())
        {
            builder.Add([0, 2], [1, -1, -1, 1]);
            Says(() => builder.Add(1, 3, 1), "[1, 3]", "3 × 3");
            Says(() => builder.Add(1, 2, double.NaN), "NaN", "[1, 2]");
            Says(() => builder.Add([0, 5], K.ToDense()), "[5, 5]", "3 × 3");
            Says(() => builder.Add([0], [1, 2, -4], [1, 2, 3]), "[0, -4]");
            Says(() => builder.Add([0, 2], new[,] { { 1, 1 }, { double.NaN, 1 } }), "NaN at [1, 0]", "[2, 0]");
            Says(() => builder.Add([0, 1, 2], K.ToDense()), "2 × 2", "3 × 3");
            Says(() => builder.Add([0, 1], [1, 2, 3]), "3 entries", "2 × 2");
            Assert.Equal([(0, 0, 1.0), (0, 2, -1.0), (2, 0, -1.0), (2, 2, 1.0)], builder.Build().Triplets());
        }
    }

    private static void Says(Func<object> fault, params string[] parts) => Says(() => { fault(); }, parts);

    private static void Says(Action fault, params string[] parts)
    {
        var refusal = Assert.ThrowsAny<ArgumentException>(fault);
        Assert.All(parts, part => Assert.Contains(part, refusal.Message, StringComparison.Ordinal));
    }
}
