using System.Diagnostics;
using System.Numerics;

namespace FunctionalCG;

/// <summary>How a run on a complex system ended. Its residuals are recomputed from <see cref="X"/>.</summary>
[DebuggerDisplay("{ToString(),nq}")]
public sealed class ComplexResult
{
    private ComplexResult(LinearResult<double> real) => (Real, X) = (real, EquivalentReal.ToComplex(real.X).AsReadOnly());

    /// <summary>The solution, or the best usable iterate.</summary>
    public IReadOnlyList<Complex> X { get; }

    /// <summary>The result on the equivalent real system, with its state and its estimates.</summary>
    public LinearResult<double> Real { get; }

    /// <summary>How the run ended.</summary>
    public Outcome Outcome => Real.Outcome;

    /// <summary>Whether the criterion holds for b − Ax.</summary>
    public bool Converged => Real.Converged;

    /// <summary>The number of steps.</summary>
    public int Iterations => Real.Iterations;

    /// <summary>‖b − Ax‖₂.</summary>
    public double ResidualNorm => Real.ResidualNorm;

    /// <summary>‖b − Ax‖₂ / ‖b‖₂.</summary>
    public double RelativeResidual => Real.RelativeResidual;

    /// <summary>What happened, and what to try.</summary>
    public string Message => Real.Message;

    /// <summary>The outcome and the message.</summary>
    public override string ToString() => $"{Outcome}: {Message}";

    internal static ComplexResult Of(
        LinearSystem<double> system,
        IEnumerable<Complex>? initialGuess,
        Func<LinearOperator<double>, Vec<double>, Vec<double>?, LinearResult<double>> solve)
    {
        var start = initialGuess is null
            ? null
            : ComplexMat.Checked(initialGuess, system.Size / 2, "The initial guess x₀", nameof(initialGuess));
        return new(solve(system.A, system.B, start));
    }
}
