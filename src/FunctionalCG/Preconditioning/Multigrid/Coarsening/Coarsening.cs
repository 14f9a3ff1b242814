using System.Numerics;

namespace FunctionalCG.Preconditioning;

/// <summary>
/// A prolongator P for one unknown a node. It serves any matrix whose values are near those that it was made for.
/// </summary>
internal abstract class Coarsening
{
    /// <summary>The level PᵀAP.</summary>
    public abstract Grid Coarsen(Grid grid, CancellationToken cancellation);

    /// <summary>P between the two scaled levels, S⁻¹PS′.</summary>
    public abstract Transfer<T> Transfer<T>(Grid fine, Grid coarse) where T : INumber<T>;
}
