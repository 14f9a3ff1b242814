using FunctionalCG.Properties;

namespace FunctionalCG.CSharp.Tests.Iteration;

/// <summary>The laws hold for right methods, ours and a user's, and catch wrong ones.</summary>
public sealed class MethodLawTests
{
    [Fact]
    public void Right_methods_obey()
    {
        LinearMethod<double>[] methods =
        [
            ConjugateGradient.Method<double>(), SteepestDescent.Method<double>(),
            new OwnConjugateGradient<double>(), new Chebyshev(0.1, 8),
        ];
        foreach (var method in methods)
        {
            MethodLaws.Residual<double>(_ => method).Check(50, seed: 1);
            MethodLaws.OneStep<double>(_ => method).Check(50, seed: 1);
        }

        MethodLaws.Residual<Rational>(_ => new OwnConjugateGradient<Rational>()).Check(20, seed: 1);
        foreach (var law in SolverLaws.OfConjugateGradient)
            MethodLaws.Obeys<Rational>(law, _ => new OwnConjugateGradient<Rational>()).Check(10, seed: 1);
    }

    [Fact]
    public void A_wrong_recurrence_a_step_with_a_memory_and_a_method_that_is_not_CG_are_caught()
    {
        var wrongSign = new Stepping((s, work) =>
            work.Next(s, work.AddScaled(s.X, 0.1, s.Residual), work.AddScaled(s.Residual, 0.1, work.Multiply(s.Residual))));
        Assert.Throws<LawException>(() => MethodLaws.Residual<double>(_ => wrongSign).Check(20, seed: 1));

        int calls = 0;
        var counting = new Stepping((s, work) => work.Next(s, work.AddScaled(s.X, ++calls, s.Residual), s.Residual));
        Assert.Throws<LawException>(() => MethodLaws.OneStep<double>(_ => counting).Check(20, seed: 1));

        var termination = MethodLaws.Obeys<double>(SolverLaws.Termination, _ => new Chebyshev(0.1, 8));
        Assert.Throws<LawException>(() => termination.Check(20, seed: 1));
    }
}
