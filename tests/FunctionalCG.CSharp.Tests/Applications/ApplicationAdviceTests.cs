using static FunctionalCG.CSharp.Tests.Fitting.Fits;

namespace FunctionalCG.CSharp.Tests.Applications;

/// <summary>Each suggestion that a network's or an economy's message makes is followed, and gives the right answer.</summary>
public sealed class ApplicationAdviceTests
{
    private static readonly Circuit Path = Circuit.Of(3, [(0, 1, 2.0), (1, 2, 4.0)]);

    [Fact]
    public void Currents_flow_once_they_balance_or_have_a_way_out()
    {
        var leaking = Path.WithCurrent(0, 3);
        Assert.Contains("Balance them, or connect the component to a way out", leaking.Solve().Message);
        AssertEachWithin(1e-8, Vec.Of(3.0, 3), leaking.WithCurrent(2, -3).Solve().Currents);
        AssertEachWithin(1e-8, Vec.Of(18.0, 12, 0), leaking.WithVoltage(2, 0).Solve().Voltages);
    }

    [Fact]
    public void A_wire_is_one_node()
    {
        var wired = Assert.ThrowsAny<ArgumentException>(() => Circuit.Of(4, [(0, 1, 2.0), (1, 3, 0.0), (3, 2, 4.0)]));
        Assert.Contains("For a wire, use one node", wired.Message);
        Assert.Equal(6, Path.EffectiveResistance(0, 2).Ohms, 1e-7);
    }

    [Fact]
    public void A_looser_tolerance_or_merged_nodes_get_past_rounding()
    {
        var shorted = Laplacian.FromEdges(4, [(0, 1, 0.7), (1, 3, 1.3e11), (3, 2, 0.3)]);
        var b = Vec.Of(1.0, 0, -1, 0);
        Assert.Contains("loosen the tolerance, or merge nodes", shorted.Solve(b).Message);
        var (looser, merged) = (shorted.Solve(b, 1e-4), Laplacian.FromEdges(3, [(0, 1, 0.7), (1, 2, 0.3)]).Solve(b[..3]));
        Assert.All(new[] { looser, merged }, result => Assert.True(result.Converged, result.Message));
        Assert.Equal(1 / 0.7 + 1 / 0.3, looser.X[0] - looser.X[2], 1e-3);
        Assert.Equal(1 / 0.7 + 1 / 0.3, merged.X[0] - merged.X[2], 1e-7);
    }

    [Fact]
    public void Values_within_range_are_solved()
    {
        var huge = Circuit.Of(2, [(0, 1, 1e200)]).WithVoltage(1, 0);
        Assert.Contains("check the range of the values", huge.WithCurrent(0, 1e200).Solve().Message);
        AssertEachWithin(1e-8, Vec.Of(1e200, 0), huge.WithCurrent(0, 1).Solve().Voltages);
    }

    [Fact]
    public void A_Laplacian_given_as_weights_is_taken_once_it_is_negated()
    {
        var laplacian = Laplacian.FromEdges(3, [(0, 1, 1.0), (1, 2, 1.0)]).Matrix;
        Assert.Contains("negate it", Assert.Throws<ArgumentException>(() => Laplacian.FromAdjacency(laplacian)).Message);
        AssertEachWithin(1e-7, Vec.Of(4.0, 1, -5) / 3, Laplacian.FromAdjacency(-laplacian).Solve(Vec.Of(1.0, 1, -2)).X);
    }

    [Fact]
    public void Flows_are_solved_with_their_outputs()
    {
        double[,] flows = { { 10, 30 }, { 20, 20 } };
        Assert.Contains("give the total outputs as well", LeontiefModel.FromCoefficients(flows).Multipliers().Message);
        AssertEachWithin(
            1e-13, Vec.Of(55.0 / 39, 35.0 / 26), LeontiefModel.FromFlows(flows, Vec.Of(100.0, 200)).Multipliers().Values!);
    }
}
