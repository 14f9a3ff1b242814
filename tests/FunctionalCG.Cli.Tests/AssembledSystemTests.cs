using System.Text.RegularExpressions;

namespace FunctionalCG.Cli.Tests;

/// <summary>Systems as people assemble them, and each flag that a message suggests.</summary>
public sealed class AssembledSystemTests : IDisposable
{
    private const string Path3 = "1 -1 0 -1 2 -1 0 -1 1", RoundedLoads = "0.333333 0.333333 -0.666667";

    private readonly Scratch files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public void A_penalty_does_not_hide_the_interior_and_the_error_is_reported()
    {
        var run = Solve("1e20 -1 0 0 0 -1 2 -1 0 0 0 -1 2 -1 0 0 0 -1 2 -1 0 0 0 -1 1e20", "2e21 0 0 0 1e22");
        AssertX(run, 0, 20, 40, 60, 80, 100);
        Assert.InRange(run.Json.GetProperty("errorEstimate").GetDouble(), 0, 1e-7);
        Assert.InRange(run.Json.GetProperty("trustedDigits").GetInt32(), 7, 16);
    }

    [Fact]
    public void Replaced_rows_and_rounded_entries_are_solved()
    {
        AssertX(Solve("1 -1 0 0 0 2 -1 0 0 -1 2 0 0 0 -1 1", "3 0 0 9", "--precond", "ic"), 0, 3, 5, 7, 9);
        var rounded = Solve("4 1 0 1.0000002 3 1 0 1 2", "2 -2 4");
        AssertX(rounded, 0, 1, -2, 3);
        Assert.Contains("asymmetry of 5.8e-8", Message(rounded));
    }

    [Fact]
    public void One_triangle_is_refused_and_the_suggested_flag_solves_it()
    {
        const string Upper = "4 0 0 1 3 0 0 1 2";
        var refused = Solve(Upper, "2 -2 4");
        refused.AssertRefused("triangular");
        AssertX(Solve(Upper, "2 -2 4", Suggested(refused.Error)), 0, 1, -2, 3);
        Solve("4 2 1 3", "1 1", "--symmetric").AssertRefused("both triangles", "(1,2)");
    }

    [Fact]
    public void A_negative_matrix_names_the_flag_that_solves_it()
    {
        const string Negative = "-4 -1 0 -1 -3 -1 0 -1 -2";
        var run = Solve(Negative, "-2 2 -4", "--precond", "ic");
        Assert.Equal((1, "notPositiveDefinite"), (run.Status, run.Json.GetProperty("outcome").GetString()));
        Assert.Contains("whole diagonal is negative", Message(run));
        AssertX(Solve(Negative, "-2 2 -4", Suggested(Message(run))), 0, 1, -2, 3);
    }

    [Fact]
    public void A_floating_system_gives_its_least_squares_x_and_converges_with_the_suggested_null_space()
    {
        var run = Solve(Path3, RoundedLoads);
        AssertX(run, 1, 4.0 / 9, 1.0 / 9, -5.0 / 9);
        Assert.Equal("inconsistent", run.Json.GetProperty("outcome").GetString());
        AssertX(Solve(Path3, RoundedLoads, Suggested(Message(run))), 0, 4.0 / 9, 1.0 / 9, -5.0 / 9);

        const string RoundedPath = ".333333 -.333333 0 -.333333 .999999 -.666667 0 -.666667 .666667";
        AssertX(Solve(RoundedPath, "1 1 -2", "--null-space", files.Array("n.mtx", 3, 2, "2 2 2 -1 -1 -1")), 0, 3, 0, -3);
    }

    [Fact]
    public void A_false_null_space_and_useless_coordinates_are_refused()
    {
        Solve("4 1 1 3", "1 1", "--null-space", "constant").AssertRefused("not in the null space");
        Solve("4 1 1 3", "1 1", "--coordinates", "xyz.csv", "--precond", "ic").AssertRefused("--coordinates is for multigrid");
    }

    [Fact]
    public void Coordinates_go_to_multigrid()
    {
        var points = files.Write("p.csv", "x,y\n0.5,0\n1,0\n");
        var run = Solve("4 1 0 0 1 4 1 0 0 1 4 1 0 0 1 4", "5 6 6 5", "--precond", "amg", "--coordinates", points);
        AssertX(run, 0, 1, 1, 1, 1);
        Assert.Equal("amg", run.Json.GetProperty("preconditioner").GetString());
    }

    private static string Message(Fcg run) => run.Json.GetProperty("message").GetString()!;

    private static string[] Suggested(string message) => Regex.Match(message, "`fcg solve ([^`]*)`").Groups[1].Value.Split(' ');

    private static void AssertX(Fcg run, int status, params double[] expected)
    {
        Assert.True(run.Status == status, run.Output + run.Error);
        Assert.Equal(
            expected, run.Json.GetProperty("x").EnumerateArray().Select(x => x.GetDouble()), (a, b) => Math.Abs(a - b) < 1e-5);
    }

    private Fcg Solve(string columns, string b, params string[] options)
    {
        int size = b.Split(' ').Length;
        var a = files.Array("a.mtx", size, size, columns);
        return Fcg.Run(["solve", a, "--rhs", files.Array("b.mtx", size, 1, b), "--json", .. options]);
    }
}
