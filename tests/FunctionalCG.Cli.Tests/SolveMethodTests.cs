using System.Numerics;

namespace FunctionalCG.Cli.Tests;

public sealed class SolveMethodTests : IDisposable
{
    private const string Hermitian = "coordinate complex hermitian\n2 2 3\n1 1 2 0\n2 1 0 1\n2 2 2 0\n";

    private readonly Scratch files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("1 2 2 1", 1, "minres", -1, 2)]
    [InlineData("2 1 3 2", 2, "bicgstab", 6, -3)]
    public void A_matrix_that_does_not_suit_CG_is_sent_to_the_method_that_solves_it(
        string entries, int status, string method, double first, double second)
    {
        string[] solve = ["solve", files.Array("a.mtx", 2, 2, entries), "--rhs", files.Array("b.mtx", 2, 1, "3 0")];
        var refused = Fcg.Run(solve);
        Assert.Equal(status, refused.Status);
        Assert.Contains($"--method {method}", refused.Output + refused.Error);
        var x = Fcg.Run([.. solve, "--method", method, "--precond", "jacobi", "--json"]).Json.GetProperty("x");
        Assert.Equal((first, second), (Math.Round(x[0].GetDouble(), 7), Math.Round(x[1].GetDouble(), 7)));
    }

    [Theory]
    [InlineData("cg")]
    [InlineData("bicgstab")]
    public void Several_columns_give_as_many(string method)
    {
        var (a, b) = (files.Array("a.mtx", 2, 2, "4 1 1 3"), files.Write("b.csv", "wind,none,snow\n5,0,3\n4,0,-2\n"));
        var run = Fcg.Run("solve", a, "--rhs", b, "--method", method, "--out", files.PathOf("x.mtx"), "--json");
        Assert.Equal((0, 3), (run.Status, run.Json.GetProperty("columns").GetArrayLength()));
        Assert.Equal(
            [1, 0, 1, 1, 0, -1], MatrixMarket.Read(files.PathOf("x.mtx")).ToArray().Cast<double>().Select(x => Math.Round(x, 7)));
    }

    [Fact]
    public void A_Hermitian_file_needs_no_flag()
    {
        var b = Complex("b.mtx", "array complex general\n2 1\n3 0\n0 3\n");
        Assert.Equal(0, Fcg.Run("solve", Complex("a.mtx", Hermitian), "--rhs", b, "--out", files.PathOf("x.mtx")).Status);
        Complex[] x = MatrixMarket.ReadComplexVector(files.PathOf("x.mtx"));
        Assert.InRange((x[0] - 1).Magnitude + (x[1] - new Complex(0, 1)).Magnitude, 0, 1e-8);
        var table = Fcg.Run("solve", files.Array("real.mtx", 2, 2, "2 0 0 1"), "--rhs", b, "--format", "csv").Output;
        Assert.Equal("x real,x imaginary\r\n1.5,0\r\n0,3\r\n", table);
    }

    [Fact]
    public void What_does_not_fit_is_refused_by_name()
    {
        var symmetric = Complex("s.mtx", Hermitian.Replace("hermitian", "symmetric"));
        Fcg.Run("solve", symmetric).AssertRefused("complex symmetric", "not Hermitian", "--method bicgstab");
        Assert.Equal(0, Fcg.Run("solve", symmetric, "--method", "bicgstab").Status);
        Fcg.Run("solve", symmetric, "--method", "bicgstab", "--precond", "ic").AssertRefused("use ilu");
        Fcg.Run("solve", "samples/plate.mtx", "--precond", "ilu").AssertRefused("--method bicgstab");
        Fcg.Run(
            "solve", "samples/plate.mtx", "--rhs", files.Array("b.mtx", 2, 2, "1 2 3 4")).AssertRefused("b.mtx", "2 rows", "144");
    }

    private string Complex(string name, string text) => files.Write(name, "%%MatrixMarket matrix " + text);
}
