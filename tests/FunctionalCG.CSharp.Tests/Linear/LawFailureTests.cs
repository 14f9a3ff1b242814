using System.Globalization;
using System.Text.RegularExpressions;
using FsCheck;
using FsCheck.Fluent;
using FunctionalCG.Properties;

namespace FunctionalCG.CSharp.Tests.Linear;

/// <summary>What a broken law tells the author of the solver.</summary>
public sealed class LawFailureTests
{
    private static readonly Config Quiet = Config.QuickThrowOnFailure.WithReplay(1, 3);

    [Fact]
    public void An_exception_keeps_its_stack_trace()
    {
        var law = SolverLaws.Termination.For<double>(ThrowingSolver);
        var failure = Assert.Throws<LawException>(() => law.Check(10, seed: 1));
        Assert.Contains(nameof(ThrowingSolver), Assert.IsType<DivideByZeroException>(failure.InnerException).StackTrace);
        Assert.Contains(nameof(ThrowingSolver), failure.Message);
        Assert.Contains(nameof(ThrowingSolver), Assert.ThrowsAny<Exception>(() => law.ToProperty().Check(Quiet)).Message);
    }

    [Fact]
    public void The_iterate_that_broke_the_law_is_shown_in_full()
    {
        var law = SolverLaws.Descent.For<double>(JumpingSolver);
        Assert.Matches(
            @"at step 1, .*\nThe iterate there: x = \(1234\.56789012345\)",
            Assert.Throws<LawException>(() => law.Check(10, seed: 1)).Message);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(-5)]
    public void The_printed_call_replays_the_failure(long seed)
    {
        var law = SolverLaws.Termination.For<double>(JumpingSolver);
        var first = Assert.Throws<LawException>(() => law.Check(10, seed));
        var call = Regex.Match(first.Message, @"law\.Check\(1, (-?\d+)L\)");
        long printed = long.Parse(call.Groups[1].Value, CultureInfo.InvariantCulture);
        var again = Assert.Throws<LawException>(() => law.Check(1, printed));
        Assert.Equal($"{first.Report.Counterexamples[0]}", $"{again.Report.Counterexamples[0]}");
    }

    [Theory]
    [InlineData(2)]
    [InlineData(12)]
    public void A_plain_property_prints_the_entries_of_its_matrix(int rows)
    {
        var property = Prop.ForAll(Matrices.Conditioned<double>(10), a => a.Rows < rows);
        string message = Assert.ThrowsAny<Exception>(() => property.Check(Quiet)).Message;
        string row = $@"\[{string.Join(", ", Enumerable.Repeat(@"[-+.\dEe]+", rows))}\]";
        Assert.Matches($@"\[{string.Join(", ", Enumerable.Repeat(row, rows))}\]", message);
    }

    private static IEnumerable<Vec<double>> ThrowingSolver(LinearSystem<double> system)
    {
        yield return system.InitialGuess!;
        throw new DivideByZeroException();
    }

    private static IEnumerable<Vec<double>> JumpingSolver(LinearSystem<double> system) =>
        [system.InitialGuess!, 1234.56789012345 * Vec.Ones(system.B.Length)];
}
