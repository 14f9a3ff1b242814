using static FunctionalCG.CSharp.Tests.Nonlinear.Examples;

namespace FunctionalCG.CSharp.Tests.Nonlinear;

/// <summary>Classifiers, whose loss has no minimum if it only fades with the margin and the data can be separated.</summary>
public class AsymptoteTests
{
    // Each row is a sample times its label, so that its product with x is the margin.
    private static readonly double[][] Separable =
        [.. Enumerable.Range(1, 10).Select(t => t <= 5 ? [-1, -t] : new double[] { 1, t })];

    private static readonly Dictionary<string, Func<double, (double Value, double Slope)>> Losses = new()
    {
        ["logistic"] = z => (Math.Log(1 + Math.Exp(-z)), -1 / (1 + Math.Exp(z))),
        ["exponential"] = z => (Math.Exp(-z), -Math.Exp(-z)),
        ["squared hinge"] = z => (Math.Pow(Math.Max(1 - z, 0), 2), -2 * Math.Max(1 - z, 0)),
        ["cubed hinge"] = z => (Math.Pow(Math.Max(1 - z, 0), 3), -3 * Math.Pow(Math.Max(1 - z, 0), 2)),
    };

    public static TheoryData<string> FastMethods => [.. Methods.Keys.Where(name => name != "steepest descent")];

    [Theory]
    [MemberData(nameof(FastMethods))]
    public void Separable_data_have_no_minimum_and_the_gradient_is_not_blamed(string method)
    {
        foreach (var loss in new[] { "logistic", "exponential" })
        {
            AssertLevelsOff(Methods[method](Loss(loss, Separable), Vec.Zeros(2)).Run());
            AssertLevelsOff(Methods[method](Loss(loss, Separable), Vec.Of(3.0, -1)).Run());
        }
    }

    [Theory]
    [InlineData(5, 60)]
    [InlineData(40, 200)]
    [InlineData(400, 100)]
    public void The_same_holds_for_many_variables(int size, int samples)
    {
        var random = new Random(size);
        var rows = Enumerable.Range(0, samples).Select(_ => Vec.Generate(size, _ => random.NextDouble() - 0.5));
        double[][] labelled = [.. rows.Select(row => (Math.Sign(row.Sum()) * 1.0 * row).ToArray())];
        AssertLevelsOff(Bfgs.Minimize(Loss("logistic", labelled), Vec.Zeros(size)));
    }

    [Fact]
    public void The_same_holds_without_a_gradient_and_with_ties_on_the_boundary()
    {
        var f = Loss("logistic", Separable);
        AssertLevelsOff(Bfgs.Minimize(Objective.Of(x => f.ValueAt(Vec.Of(x.ToArray()))), Vec.Zeros(2)));
        AssertLevelsOff(Bfgs.Minimize(Loss("logistic", [.. Separable, [1, 5.5], [-1, -5.5]]), Vec.Zeros(2)));
    }

    [Theory]
    [InlineData(1e-2)]
    [InlineData(1e-8)]
    public void A_penalty_makes_a_minimum(double penalty) =>
        AssertConverged(Bfgs.Minimize(Loss("logistic", Separable, penalty), Vec.Zeros(2)));

    [Theory]
    [MemberData(nameof(FastMethods))]
    public void Overlapping_data_have_a_minimum(string method) =>
        AssertConverged(Run(method, Loss("logistic", [.. Separable, [1, 4], [-1, -7]]), 0, 0));

    [Theory]
    [InlineData("squared hinge")]
    [InlineData("cubed hinge")]
    public void A_loss_that_reaches_zero_has_a_minimum(string loss)
    {
        var result = Bfgs.Minimize(Loss(loss, Separable), Vec.Zeros(2));
        AssertConverged(result);
        Assert.InRange(result.Value, 0, 1e-25);
    }

    private static Objective Loss(string name, double[][] rows, double penalty = 0) => Objective.Of((x, gradient) =>
    {
        double sum = 0;
        for (int i = 0; i < x.Length; i++) (sum, gradient[i]) = (sum + penalty * x[i] * x[i], 2 * penalty * x[i]);
        foreach (var row in rows)
        {
            double margin = 0;
            for (int i = 0; i < x.Length; i++) margin += row[i] * x[i];
            var (value, slope) = Losses[name](margin);
            sum += value;
            for (int i = 0; i < x.Length; i++) gradient[i] += slope * row[i];
        }

        return sum;
    });

    private static void AssertLevelsOff(NonlinearResult result)
    {
        Assert.True(result.Outcome == Outcome.Stagnated && result.Message.Contains("levels off"), result.ToString());
        Assert.DoesNotContain("gradient", result.Message);
    }
}
