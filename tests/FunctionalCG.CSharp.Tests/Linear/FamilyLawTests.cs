using FunctionalCG.Properties;

namespace FunctionalCG.CSharp.Tests.Linear;

/// <summary>Each law of CG's relatives catches a wrong solver. The catalogue shows that ours obey them.</summary>
public sealed class FamilyLawTests
{
    private static readonly Dictionary<string, (Law Law, string Claim)> Wrong = new()
    {
        ["MINRES that forgets its Krylov space"] =
            (FamilyLaws.LeastResidual(system => Restarted(Minres.Method<Rational>(), system)), "lowers rᵀM⁻¹r"),
        ["MINRES without its preconditioner"] =
            (FamilyLaws.LeastResidual(system => X(Minres.Iterate(system.WithPreconditioner(null)))), "Krylov space"),
        ["BiCGStab with a new shadow at each step"] =
            (FamilyLaws.TerminationBarringBreakdown(system => Restarted(BiCGStab.Method<Rational>(), system)), "after n steps"),
        ["plain CG under a varying preconditioner"] =
            (FamilyLaws.FlexibleDescent(system => X(ConjugateGradient.Iterate(system))), "conjugate to the last"),
        ["flexible CG that overshoots"] = (FamilyLaws.FlexibleDescent(system =>
            X(FlexibleConjugateGradient.Iterate(system)).Select(
                x => system.InitialGuess! + (Rational)2 * (x - system.InitialGuess!))),
            "the error falls"),
        ["CG on each column apart"] = (FamilyLaws.BlockConjugacy(system => Enumerable.Range(0, 7).Select(k =>
            (IReadOnlyList<Vec<Rational>>)[.. system.Columns.Select(column =>
                X(ConjugateGradient.Iterate(column)).Take(k + 1).Last())])),
            "conjugate to all"),
        ["block steepest descent"] = (FamilyLaws.NoWorseThanAlone(BlockSteepestDescent), "CG alone"),
        ["a preconditioner that tells real parts from imaginary ones"] =
            (FamilyLaws.HermitianConjugacy(system => X(ConjugateGradient.Iterate(
            system.WithPreconditioner(Preconditioner.Jacobi(Vec.Generate(system.Size, i => (Rational)(1 + i % 2))))))), ""),
    };

    public static TheoryData<string> Faults => [.. Wrong.Keys];

    public static TheoryData<string> Methods => ["MINRES", "BiCGStab", "flexible conjugate gradients"];

    [Theory]
    [MemberData(nameof(Faults))]
    public void A_wrong_solver_is_caught(string fault)
    {
        var found = Wrong[fault].Law.Verify(100, 1).Counterexamples[0].Claim.What;
        Assert.Contains(Wrong[fault].Claim, found, StringComparison.Ordinal);
        Assert.DoesNotContain("throws", found, StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_residual_is_true_and_there_is_one_step(string name)
    {
        var method = Named<double>(name);
        MethodLaws.Residual<Rational>(_ => Named<Rational>(name)).Check(10, 1);
        MethodLaws.Residual<double>(_ => method).Check(100, 1);
        MethodLaws.OneStep<double>(_ => method).Check(100, 1);
        MethodLaws.OneStep<float>(_ => Named<float>(name)).Check(100, 1);
    }

    private static LinearMethod<T> Named<T>(string name) where T : System.Numerics.INumber<T> =>
        new[] { Minres.Method<T>(), BiCGStab.Method<T>(), FlexibleConjugateGradient.Method<T>() }.Single(m => m.Name == name);

    private static IEnumerable<Vec<Rational>> X(IEnumerable<LinearState<Rational>> states) => states.Select(state => state.X);

    private static IEnumerable<Vec<Rational>> Restarted(LinearMethod<Rational> method, LinearSystem<Rational> system)
    {
        for (var x = system.InitialGuess!; ; x = method.Step(method.Start(system.WithInitialGuess(x))).X) yield return x;
    }

    private static IEnumerable<IReadOnlyList<Vec<Rational>>> BlockSteepestDescent(BlockSystem<Rational> system)
    {
        var x = BlockConjugateGradient.Start(system).X;
        for (int k = 0; k < 3; k++, x = BlockConjugateGradient.Step(BlockConjugateGradient.Start(system.WithInitialGuess(x))).X)
            yield return x;
    }
}
