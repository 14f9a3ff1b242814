namespace FunctionalCG.Cli.Tests;

public sealed class SolveRefusalTests : IDisposable
{
    private readonly Scratch files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("", "fcg --help")]
    [InlineData("solve", "fcg solve --help")]
    [InlineData("solve --jsno samples/plate.mtx", "--jsno")]
    [InlineData("solve absent.mtx", "absent.mtx does not exist")]
    [InlineData("solve samples", "a folder")]
    [InlineData("solve LICENSE", "LICENSE, line 1")]
    [InlineData("solve samples/plate.mtx --precond magic", "one of auto, none, jacobi, ssor, ic, ")]
    [InlineData("solve samples/plate.mtx --precond", "--precond")]
    [InlineData("solve samples/plate.mtx --rtol 1,5", "'1,5'")]
    [InlineData("solve samples/plate.mtx --rtol", "--rtol")]
    [InlineData("solve samples/plate.mtx --atol NaN", "'NaN'")]
    [InlineData("solve samples/plate.mtx --max-iter -1", "'-1'")]
    [InlineData("solve samples/plate.mtx --threads 0", "from 1")]
    [InlineData("solve samples/plate.mtx --out absent/x.mtx", "its folder does not exist")]
    public void Bad_usage_is_named(string commandLine, string cause) =>
        Fcg.Run(commandLine.Split(' ', StringSplitOptions.RemoveEmptyEntries)).AssertRefused(cause);

    [Fact]
    public void A_matrix_that_is_not_symmetric_is_sent_to_lstsq()
    {
        Fcg.Run("solve", files.Array("a.mtx", 2, 2, "2 0 3 2")).AssertRefused("(1,2)", "(2,1)", "fcg lstsq");
        Fcg.Run("solve", files.Array("a.mtx", 2, 1, "1 2")).AssertRefused("2 × 1", "fcg lstsq");
    }

    [Fact]
    public void A_vector_of_the_wrong_length_gets_both_sizes() =>
        Fcg.Run("solve", "samples/plate.mtx", "--rhs", files.Array("b.mtx", 3, 1, "1 2 3")).AssertRefused("b.mtx", " 3", "144");

    [Fact]
    public void Jacobi_names_the_row_of_a_zero_diagonal() =>
        Fcg.Run("solve", files.Array("a.mtx", 2, 2, "2 1 1 0"), "--precond", "jacobi").AssertRefused("row 2");

    [Fact]
    public void An_output_never_replaces_the_matrix()
    {
        var a = files.Array("a.mtx", 1, 1, "4");
        Fcg.Run("solve", a, "--out", a).AssertRefused("would replace");
        Assert.Equal(4, MatrixMarket.Read(a)[0, 0]);
    }
}
