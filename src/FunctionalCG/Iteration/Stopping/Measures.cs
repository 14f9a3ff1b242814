namespace FunctionalCG;

/// <summary>The parts of <see cref="Progress"/> that a method fills in, or that a criterion reads.</summary>
[Flags]
internal enum Measures
{
    None = 0,
    Residual = 1,
    Gradient = 2,
    Merit = 4,
    Objective = 8,
    NormalResidual = 16,
    Energy = 32,
    ScaledResidual = 64,
}

/// <summary>
/// A measure that costs work, and so is taken only in runs whose criterion asks for it. Each family of methods derives the
/// kind that its runner knows how to take.
/// </summary>
internal abstract record ExtraMeasure;
