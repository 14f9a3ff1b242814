namespace FunctionalCG.CSharp.Tests.Applications;

/// <summary>Dense tables of many regions that trade little, so that many eigenvalues lie near the largest.</summary>
public sealed class WorldTableTests
{
    private const double Radius = 0.6;

    [Theory]
    [InlineData(300, false)]
    [InlineData(2200, false)]
    [InlineData(2200, true)]
    public void The_radius_and_the_solutions_are_exact(int n, bool withNegatives)
    {
        // Each column is scaled so that wᵀC = 0.6·wᵀ, for weights w of many sizes.
        var random = new Random(n);
        var weights = Vec.Generate(n, i => i % 37 == 5 ? 0 : Math.Exp(4 * random.NextDouble()));
        var c = new double[n, n];
        for (var j = 0; j < n; j++)
        {
            var (sum, trade) = (0.0, 1e-4 * (1 + j / 50 % 7));
            for (var i = 0; i < n; i++)
            {
                var sign = withNegatives && random.Next(500) == 0 ? -0.1 : 1;
                c[i, j] = weights[i] == 0 ? 0 : sign * random.NextDouble() * (i / 50 == j / 50 ? 1 : trade) / weights[i];
                sum += weights[i] * c[i, j];
            }

            for (var i = 0; i < n; i++) c[i, j] *= Radius * weights[j] / sum;
        }

        var model = LeontiefModel.FromCoefficients(c);
        Assert.Equal($"The economy is productive: its spectral radius is {Radius}.", model.Message);

        var (x, m) = (model.Output(weights).Values!, model.Multipliers().Values!);
        Assert.InRange((x - model.Consumption * x - weights).Norm() / weights.Norm(), 0, 1e-13);
        Assert.InRange((m - model.Consumption.Transpose() * m - Vec.Ones(n)).Norm() / m.Norm(), 0, 1e-13);
    }
}
