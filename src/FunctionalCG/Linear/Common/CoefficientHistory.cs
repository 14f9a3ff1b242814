namespace FunctionalCG;

/// <summary>The scalars of one step of conjugate gradients.</summary>
/// <param name="Alpha">Its length α.</param>
/// <param name="Beta">The β that formed its direction: zero at the start and after a restart.</param>
/// <param name="Rho">rᵀM⁻¹r before it, over 4^<paramref name="Exponent"/>.</param>
/// <param name="Exponent">The power of two that was taken out of r.</param>
internal readonly record struct Coefficients(double Alpha, double Beta, double Rho, int Exponent)
{
    /// <summary>log₂ of α·rᵀM⁻¹r, which is by how much the step lowered the square of the error's A-norm.</summary>
    public double LogOfGain => Math.Log2(Alpha) + Math.Log2(Rho) + 2 * Exponent;

    /// <summary>Whether the step was one that a positive definite problem can give, within the range of double.</summary>
    public bool IsSound => double.IsNormal(Alpha) && Alpha > 0 && double.IsFinite(Beta);
}

/// <summary>
/// The scalars of all the steps that led to a state, newest first. States share their past, so a step adds one small node,
/// and a resumed run knows all that an unbroken one would.
/// </summary>
internal sealed class CoefficientHistory(CoefficientHistory? earlier, Coefficients last)
{
    private readonly CoefficientHistory? earlier = earlier;
    private readonly Coefficients last = last;

    public int Count { get; } = (earlier?.Count ?? 0) + 1;

    /// <summary>The steps after the first <paramref name="skipped"/>, oldest first.</summary>
    public Coefficients[] After(int skipped)
    {
        var steps = new Coefficients[Count - skipped];
        for (var node = this; node?.Count > skipped; node = node.earlier) steps[node.Count - skipped - 1] = node.last;
        return steps;
    }

    public override bool Equals(object? obj)
    {
        var (one, other) = ((CoefficientHistory?)this, obj as CoefficientHistory);
        while (one != other && one is not null && other is not null && one.last == other.last)
            (one, other) = (one.earlier, other.earlier);
        return one == other;
    }

    public override int GetHashCode() => HashCode.Combine(Count, last);
}
