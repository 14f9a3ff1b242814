using static FunctionalCG.CSharp.Tests.Fitting.Fits;
using static FunctionalCG.Fitting.ExactFit;

namespace FunctionalCG.CSharp.Tests.Applications;

/// <summary>Economies whose sectors each have a unit of their own: C becomes UCU⁻¹, and d and x become Ud and Ux.</summary>
public sealed class UnitsTests
{
    [Theory]
    [InlineData(100, 0.2, 1)]
    [InlineData(100, 0.2, 12)]
    [InlineData(100, 0.33333, 3)]
    [InlineData(2_100, 0.3333, 2)]
    public void An_economy_in_physical_units_is_right_in_each_entry(int n, double share, int spread)
    {
        var units = Vec.Generate(n, i => Math.Pow(10, spread * (7 * i % 11 - 5)));
        var c = SparseMat.FromTriplets(n, n,
            from i in Enumerable.Range(0, n)
            from j in new[] { (i + 1) % n, (i + 7) % n, (i + 31) % n }
            select (i, j, share * units[i] / units[j]));
        var model = LeontiefModel.FromCoefficients(c);

        // Among over 2,048 sectors the radius may be an upper bound.
        Assert.InRange(model.SpectralRadius, 3 * share - 1e-11, n > 2_048 ? 1 : 3 * share + 1e-11);
        AssertEachWithin(1e-10, units / (1 - 3 * share), model.Output(units).Values!);
    }

    [Theory]
    [InlineData(0.6, false)]
    [InlineData(0.6, true)]
    [InlineData(0.999999, false)]
    public void Outputs_multipliers_and_the_radius_are_those_of_exact_elimination(double radius, bool withNegatives)
    {
        for (int seed = 0; seed < 20; seed++)
        {
            var (random, n) = (new Random(seed), 2 + seed % 7);
            var draws = Noise(n, n, random);
            var shares =
                DenseMat.Generate(n, n, (i, j) => i != j && random.Next(2) == 0 ? 0 : draws[i, j] + (withNegatives ? 0.4 : 0.6));
            shares *= radius / LeontiefModel.FromCoefficients(shares.ToArray()).SpectralRadius;
            var units = Vec.Generate(n, _ => Math.Pow(10, random.Next(-15, 16)));
            var c = DenseMat.Generate(n, n, (i, j) => shares[i, j] * units[i] / units[j]);
            var (model, demand) = (LeontiefModel.FromCoefficients(c.ToArray()), Vec.Generate(n, i => i % 3 == 1 ? 0 : units[i]));
            var exact = DenseMat.Generate(n, n, (i, j) => (i == j ? 1 : 0) - (Rational)c[i, j]);

            Assert.Equal(radius, model.SpectralRadius, 1e-10);
            AssertEachWithin(1e-8, Solve(exact, demand), model.Output(demand).Values!);
            AssertEachWithin(1e-8, Solve(exact.Transpose(), Vec.Ones(n)), model.Multipliers().Values!);
        }

        static Vec<double> Solve(DenseMat<Rational> a, Vec<double> b) =>
            Round(Eliminate(a, Vec.Of(b.Select(entry => (Rational)entry))).X);
    }

    [Fact]
    public void The_end_of_a_long_chain_of_suppliers_is_right()
    {
        var chain = SparseMat.FromTriplets(2_000, 2_000, Enumerable.Range(1, 1_999).Select(i => (i, i - 1, 0.875)));
        var output = LeontiefModel.FromCoefficients(chain).Output(Vec.Generate(2_000, i => i == 0 ? 1.0 : 0));
        AssertEachWithin(1e-12, Vec.Generate(2_000, i => Math.Pow(0.875, i)), output.Values!);
    }
}
