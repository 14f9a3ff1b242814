using MathNet.Numerics.Optimization;

namespace FunctionalCG.MathNetTests;

/// <summary>Math.NET's curve fits, whose value is rᵀr and whose derivatives are those of half of it.</summary>
public class FitTests
{
    private static readonly Vector<double> Times = V.Dense(20, i => i / 4.0);

    public static MatrixTheoryData<double, bool, bool> Cases => new([0, 0.05], [false, true], [false, true]);

    [Theory]
    [MemberData(nameof(Cases))]
    public void Every_minimiser_converges_to_the_fit(double noise, bool withJacobian, bool withWeights)
    {
        var observed = Decay(V.Dense([2.5, 0.7]), Times) + noise * V.Dense(20, i => Math.Sin(7.0 * i));
        var weights = withWeights ? V.Dense(20, i => 1.0 + i % 3) : null;
        var f = (withJacobian
            ? ObjectiveFunction.NonlinearFunction(Decay, Jacobian, Times, observed, weights)
            : ObjectiveFunction.NonlinearFunction(Decay, Times, observed, weights)).ToObjective();
        var model = ObjectiveFunction.NonlinearModel(Decay, Jacobian, Times, observed, weights);
        var (expected, start) = (new LevenbergMarquardtMinimizer().FindMinimum(model, V.Dense(2, 1.0)), Vec.Ones(2));

        NonlinearResult[] results =
            [NonlinearCG.Minimize(f, start), Bfgs.Minimize(f, start), Newton.Minimize(f, start), NewtonCG.Minimize(f, start)];
        Assert.All(results, result =>
        {
            Assert.True(result.Converged, result.Message);
            AssertClose(expected.MinimizingPoint, result.X.ToMathNet(), 1e-6);
            Assert.Equal(expected.ModelInfoAtMinimum.Value, result.Value, 1e-10);
        });
    }

    private static Vector<double> Decay(Vector<double> p, Vector<double> t) => p[0] * (-p[1] * t).PointwiseExp();

    private static Matrix<double> Jacobian(Vector<double> p, Vector<double> t) =>
        M.Dense(t.Count, 2, (i, j) => (j == 0 ? 1 : -p[0] * t[i]) * Math.Exp(-p[1] * t[i]));
}
