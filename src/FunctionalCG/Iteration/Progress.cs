namespace FunctionalCG;

/// <summary>
/// The scalars of one state: what criteria, callbacks and histories see. It holds no vector, so looking at it keeps a run
/// on the fast path. A number that the method does not have is NaN.
/// <see cref="FunctionalCG.Iteration.Unfold"/> takes one of yours.
/// </summary>
public readonly record struct Progress
{
    /// <summary>Progress in which nothing is known.</summary>
    public Progress()
    {
    }

    /// <summary>The number of steps that led to the state.</summary>
    public int Iteration { get; internal init; }

    /// <summary>The time since the run began.</summary>
    public TimeSpan Elapsed { get; internal init; }

    /// <summary>‖b − Ax‖₂, as the method's recurrence has it.</summary>
    public double ResidualNorm { get; init; } = double.NaN;

    /// <summary><see cref="ResidualNorm"/> over ‖b‖₂.</summary>
    public double RelativeResidual { get; init; } = double.NaN;

    /// <summary>The norm of the gradient of the function that the method minimises.</summary>
    public double GradientNorm { get; init; } = double.NaN;

    /// <summary>f(x), in a minimisation.</summary>
    public double Value { get; init; } = double.NaN;

    /// <summary>By how much the last step changed f, without its sign.</summary>
    public double ValueChange { get; init; } = double.NaN;

    /// <summary>‖Δx‖₂ of the last step of a minimisation.</summary>
    public double XChange { get; init; } = double.NaN;

    /// <summary>How often a minimisation has called its function since state 0 began.</summary>
    public long Evaluations { get; init; }

    /// <summary>In least squares, the size of Aᵀr free of units, as <see cref="Stop.NormalResidual"/> defines it.</summary>
    public double NormalResidual { get; init; } = double.NaN;

    /// <summary>The step length α that led to the state.</summary>
    public double Alpha { get; init; } = double.NaN;

    /// <summary>The β that formed the state's direction.</summary>
    public double Beta { get; init; } = double.NaN;

    /// <summary>The number that falls while the method gets somewhere, and which <see cref="Stop.Stagnation"/> watches.</summary>
    internal double Merit { get; init; } = double.NaN;

    /// <summary>What <see cref="Stop.ScaledResidual(double)"/> reads, if the criterion has it.</summary>
    internal double ScaledResidual { get; init; } = double.NaN;

    /// <summary>The estimate of ‖x* − x‖_A / ‖x*‖_A, if the criterion reads it.</summary>
    internal double EnergyError { get; init; } = double.NaN;

    /// <summary>The bound on it if the smallest eigenvalue were 1. It goes as one over that eigenvalue's root.</summary>
    internal double EnergyErrorAtUnitEigenvalue { get; init; } = double.NaN;

    /// <summary>The step, and the numbers that the method has.</summary>
    public override string ToString()
    {
        (string Name, double Value)[] numbers = double.IsNaN(Value)
            ? [("‖r‖", ResidualNorm), ("‖r‖/‖b‖", RelativeResidual), ("α", Alpha), ("β", Beta)]
            : [("f", Value), ("‖g‖", GradientNorm), ("α", Alpha), ("β", Beta)];
        return Invariant($"step {Iteration}: ") + string.Join(", ", numbers.Select(n => Invariant($"{n.Name} = {n.Value:G6}")));
    }

    /// <summary>Each number that is not NaN, with its name.</summary>
    internal string KnownNumbers()
    {
        (string Name, double Value)[] numbers =
        [
            ("f", Value), ("‖r‖", ResidualNorm), ("‖r‖/‖b‖", RelativeResidual), ("‖g‖", GradientNorm), ("‖Aᵀr‖", NormalResidual),
            ("|Δf|", ValueChange), ("‖Δx‖", XChange), ("α", Alpha), ("β", Beta),
        ];
        return string.Join(", ", numbers.Where(n => !double.IsNaN(n.Value)).Select(n => Invariant($"{n.Name} = {n.Value:G6}")));
    }
}
