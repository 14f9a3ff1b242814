using static FunctionalCG.CSharp.Tests.Preconditioning.Problems;

namespace FunctionalCG.CSharp.Tests.Preconditioning;

/// <summary>A run under the automatic choice that goes far worse than predicted.</summary>
public class EscalationTests
{
    // A beam of 190 unknowns is small enough to get Jacobi without a look, and takes it thousands of steps.
    private static readonly SparseMat<double> Beam = BeamOf(190);

    private static readonly Vec<double> Load = Beam * Noise(Beam.Rows) + 1e-3 * Noise(Beam.Rows, 2);

    [Fact]
    public void It_moves_to_a_stronger_preconditioner_and_says_so()
    {
        var chosen = Preconditioner.Auto(Beam);
        var result = ConjugateGradient.Solve(Beam, Load, preconditioner: chosen);
        var plain = ConjugateGradient.Solve(Beam, Load, preconditioner: Preconditioner.Jacobi(Beam));
        Assert.Equal(("jacobi", "cholesky"), (chosen.Name, NameOf(result)));
        Assert.True(result.Converged, result.Message);
        Assert.InRange(RelativeResidual(Beam, Load, result.X), 0, 1.05e-8);
        Assert.InRange(result.Iterations, 1, plain.Iterations / 2);
        Assert.Contains("too slow with Jacobi", result.Message, StringComparison.Ordinal);
        Assert.Equal("jacobi", NameOf(plain));
    }

    [Fact]
    public void It_keeps_its_x_and_its_count_of_steps()
    {
        var whole = ConjugateGradient.Solve(Beam, Load);
        int move = int.Parse(whole.Message.Split("after step ")[1].Split('.')[0], null);
        var moved = ConjugateGradient.Solve(Beam, Load, maxIterations: move);
        var plain = ConjugateGradient.Solve(Beam, Load, maxIterations: move, preconditioner: Preconditioner.Jacobi(Beam));
        Assert.Equal((Outcome.IterationLimit, move, "cholesky"), (moved.Outcome, moved.Iterations, NameOf(moved)));
        Assert.Equal(plain.X, moved.X);
        Assert.True(ConjugateGradient.Iterate(moved.State).Until(Stop.RelativeResidual(1e-8) | Stop.After(3)).Run().Converged);
    }

    [Fact]
    public void Earlier_solves_change_no_bit_of_a_later_one()
    {
        var chosen = Preconditioner.Auto(Beam);
        var first = ConjugateGradient.Solve(Beam, Load, preconditioner: chosen);
        var second = ConjugateGradient.Solve(Beam, Load, preconditioner: chosen);
        Assert.Equal((first.Iterations, first.X), (second.Iterations, second.X));
    }

    [Fact]
    public void A_criterion_on_the_error_follows_the_move()
    {
        var exact = ConjugateGradient.Solve(Beam, Load, 1e-12, preconditioner: Preconditioner.Cholesky(Beam)).X;
        var result = ConjugateGradient.Solve(LinearSystem.Of(Beam, Load), Stop.EnergyError(1e-6) | Stop.After(5_000));
        var error = result.X - exact;
        Assert.Equal((Outcome.Converged, "cholesky"), (result.Outcome, NameOf(result)));
        Assert.InRange(error.Dot(Beam * error) / exact.Dot(Beam * exact), 0, 1e-12);
    }

    [Fact]
    public void A_choice_for_another_matrix_is_left_alone() =>
        Assert.Equal("jacobi", NameOf(ConjugateGradient.Solve(Beam, Load, preconditioner: Preconditioner.Auto(BeamOf(190)))));

    private static string? NameOf(LinearResult<double> result) =>
        (result.State.System.Preconditioner as Preconditioner<double>)?.Name;

    // The second difference, weighted by a stiffness that varies along the beam, and differenced again.
    private static SparseMat<double> BeamOf(int size)
    {
        var stiffness = Noise(size, 3);
        var difference = ModelProblem.Poisson(size);
        return difference * Map(difference, (i, _, value) => value * Math.ScaleB(1, (int)(8 * stiffness[i])));
    }
}
