namespace FunctionalCG.Cli.Tests;

public sealed class LeastSquaresTests : TableFiles
{
    private string Line => Files.Array("a.mtx", 3, 2, "1 1 1 0 1 2");

    [Fact]
    public void A_fit_converges_on_the_normal_residual()
    {
        var run = Fcg.Run("lstsq", Line, "--rhs", Save("y / 1,0 / 2,0 / 2,0"), "--out", Files.PathOf("x.mtx"), "--json");
        Assert.Equal((0, "converged"), (run.Status, run.Json.GetProperty("outcome").GetString()));
        Assert.Equal(1 / Math.Sqrt(6) / 3, run.Json.GetProperty("relativeResidual").GetDouble(), 1e-14);
        Assert.Contains("normal residual", run.Json.GetProperty("message").GetString());
        Assert.InRange((MatrixMarket.ReadVector(Files.PathOf("x.mtx")) - Vec.Of(7.0 / 6, 0.5)).Norm(), 0, 1e-14);
    }

    [Fact]
    public void A_line_through_timestamps_has_its_slope_and_says_how_good_it_is()
    {
        var a = Files.Array("a.mtx", 4, 2, "1 1 1 1 1700000000 1700000001 1700000002 1700000003");
        var json = Fcg.Run("lstsq", a, "--rhs", Save("21 / 20 / 21 / 24"), "--json").Json;
        Assert.Equal(
            ("converged", "qr"), (json.GetProperty("outcome").GetString(), json.GetProperty("preconditioner").GetString()));
        Assert.Equal(1, json.GetProperty("x")[1].GetDouble(), 1e-12);
        Assert.InRange(json.GetProperty("errorEstimate").GetDouble(), 1e-8, 1e-5);
        Assert.InRange(json.GetProperty("trustedDigits").GetInt32(), 5, 8);
        Assert.InRange(json.GetProperty("conditionEstimate").GetDouble(), 2e9, 4e9);
    }

    [Fact]
    public void Damping_scaling_and_a_start_are_passed_on()
    {
        string[] options = ["--damping", "1", "--scale-columns", "--x0", Save("5 / 5", name: "x0.txt")];
        var run = Fcg.Run(["lstsq", Line, "--rhs", Save("1 / 2 / 2"), "--out", Files.PathOf("x.mtx"), .. options]);
        Assert.Contains("column scaling", run.Output);
        Assert.InRange((MatrixMarket.ReadVector(Files.PathOf("x.mtx")) - Vec.Of(0.8, 0.6)).Norm(), 0, 1e-13);
    }

    [Fact]
    public void A_run_that_is_cut_short_has_status_1() => Assert.Equal(1, Fcg.Run("lstsq", Line, "--max-iter", "0").Status);
}
