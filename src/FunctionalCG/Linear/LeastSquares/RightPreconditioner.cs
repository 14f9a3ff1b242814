namespace FunctionalCG;

/// <summary>
/// A matrix P for which AP, with its damping, has nearly orthonormal columns: R⁻¹, if A = QR. It has as many columns as A has
/// rank, and they span the space in which the solution of least norm lies. CGLS takes z = PPᵀs.
/// </summary>
internal abstract class RightPreconditioner
{
    public abstract int Rank { get; }

    /// <summary>About the condition number of A with columns of norm 1, without its null space.</summary>
    public abstract double Condition { get; }

    /// <summary>What messages call it.</summary>
    public abstract string Description { get; }

    /// <summary>Py.</summary>
    public abstract double[] Multiply(double[] y);

    /// <summary>Pᵀs.</summary>
    public abstract double[] MultiplyTransposed(double[] s);
}
