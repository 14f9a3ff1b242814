using static FunctionalCG.CSharp.Tests.Fitting.Fits;
using static FunctionalCG.Fitting.ExactFit;

namespace FunctionalCG.CSharp.Tests.Fitting;

/// <summary>Each suggestion that a least-squares message makes is followed, and gives the right answer.</summary>
public sealed class FitAdviceTests
{
    private static readonly LeastSquaresProblem<double> Line = Of(3, 2, (k, j) => j == 0 ? 1 : k, k => Math.Min(k + 1, 2));
    private static readonly Vec<double> OfLine = Vec.Of(7.0 / 6, 0.5);

    [Fact]
    public void Centring_dropping_or_damping_mends_nearly_dependent_columns()
    {
        var poor = Timestamps(origin: 1.7e12);
        Assert.Contains("centre them or drop some, or add damping", LeastSquares.Solve(poor).Message);

        var centred = Of(8, 2, (k, j) => j == 0 ? 1 : (k - 3.5) / 8, k => poor.B[k]);
        var dropped = LeastSquaresProblem.Of(((DenseMat<double>)poor.A).Submatrix(.., 1..), poor.B);
        foreach (var mended in new[] { centred, dropped })
            Assert.InRange(AssertSolves(mended, Exact(mended), 1e-12).TrustedDigits, 10, 16);

        // Damping leaves an intercept near zero, which the rounding of the data moves in the seventh digit of x.
        var damped = poor with { Damping = 1e3 };
        Assert.DoesNotContain("nearly dependent", AssertSolves(damped, Exact(damped), 1e-8).Message);
    }

    [Fact]
    public void Centring_restores_a_rank_that_rounding_took()
    {
        Assert.Contains("If they should be independent, centre them", LeastSquares.Solve(Years(degree: 8)).Message);
        var centred = Years(degree: 8, origin: -15);
        Assert.DoesNotContain("rank", AssertSolves(centred, Exact(centred), 1e-12).Message);
    }

    [Fact]
    public void A_looser_tolerance_or_a_more_precise_scalar_is_met()
    {
        var a = DenseMat.Generate(3, 2, (k, j) => j == 0 ? 1f : k);
        Assert.Contains("loosen it, or use a more precise scalar", LeastSquares.Solve(a, Vec.Of(1f, 2, 2), 1e-12).Message);
        var (looser, inDouble) = (LeastSquares.Solve(a, Vec.Of(1f, 2, 2), 1e-5), LeastSquares.Solve(Line, 1e-12));
        Assert.True(
            looser.Converged && inDouble.Converged && Error(looser.X, OfLine) < 1e-7 && Error(inDouble.X, OfLine) < 1e-15);
    }

    [Fact]
    public void Solve_finishes_what_plain_steps_lose_in_rounding()
    {
        var far = Line with { InitialGuess = Vec.Of(1e20, 3e19) };
        Assert.Contains("call LeastSquares.Solve", LeastSquares.Iterate(far).Run().Message);
        AssertSolves(far, OfLine, 1e-15);
    }

    [Fact]
    public void A_problem_that_overflows_is_solved_when_scaled_down()
    {
        var huge = LeastSquaresProblem.Of(1e-200 * (DenseMat<double>)Line.A, 1e200 * Line.B);
        Assert.Contains("scale the problem down", LeastSquares.Solve(huge).Message);
        AssertSolves(huge with { B = Line.B }, 1e200 * OfLine, 1e-15);
    }

    [Fact]
    public void A_run_that_was_cut_short_or_cancelled_resumes()
    {
        var cancelled = LeastSquares.Solve(Line, cancellationToken: new(canceled: true));
        foreach (var cut in new[] { LeastSquares.Solve(Line, maxIterations: 0), cancelled })
        {
            Assert.Contains("resume from the last state", cut.Message);
            Assert.InRange(Error(LeastSquares.Iterate(cut.State).Until(Stop.NormalResidual(1e-12)).Run().X, OfLine), 0, 1e-12);
        }
    }

    [Fact]
    public void Scaling_frees_plain_steps_from_the_columns_units()
    {
        // As a function of this size it can have no factor.
        var lines = LargeFitTests.Lines(4_200, origin: 0).Problem;
        var units = Vec.Generate(lines.A.Columns, j => Math.ScaleB(1, j % 2 * (j / 2 % 4) * 20));
        var a = AsFunction((SparseMat<double>)lines.A * SparseMat.Diagonal(units));
        var (problem, exact) = (LeastSquaresProblem.Of(a, lines.B + Vec.Ones(a.Rows)), units.Map(unit => 1 / unit));
        Assert.Contains("scale the columns", LeastSquares.Solve(problem).Message);
        AssertEachWithin(1e-10, exact, AssertSolves(problem with { ScaleColumns = true }, exact, 1e-10).X);
    }

    [Fact]
    public void A_tighter_tolerance_finds_what_a_costly_run_had_not_seen()
    {
        var (problem, x) = LargeFitTests.Scattered(900_000, 6_000, change: Math.ScaleB(1, -16));
        Assert.Contains("tighten the tolerance", LeastSquares.Solve(problem).Message);
        var tighter = LeastSquares.Solve(problem, tolerance: 1e-12);
        Assert.True(tighter.Converged && Error(tighter.X, x) < 1e-6, tighter.Message);
    }
}
