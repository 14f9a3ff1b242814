using System.Numerics;
using FunctionalCG.Preconditioning;

namespace FunctionalCG.Mpi;

/// <summary>
/// <see cref="Preconditioner.Auto"/> across ranks. Each chooses for its own block. A step waits for the slowest rank, and the
/// weakest preconditioner sets the number of steps, so a rank that would settle for Jacobi takes the strongest choice of any.
/// </summary>
internal static class CollectiveChoice
{
    // "none" prevails, since it means that the diagonal is not positive, which plain CG is left to report.
    private static readonly string[] ByPrecedence = ["jacobi", "ssor", "ic", "amg", "none"];

    public static Preconditioner<T> For<T>(DistributedMat<T> a) where T : unmanaged, INumber<T>
    {
        var own = Choice.For(a.LocalBlock);
        return (own.Name, ByPrecedence[a.Communicator.Max(Array.IndexOf(ByPrecedence, own.Name))]) switch
        {
            (_, "none") => Preconditioner.None(a),
            ("jacobi", "ssor") => Preconditioner.Ssor(a),
            ("jacobi", "ic") => Preconditioner.IncompleteCholesky(a),
            ("jacobi", "amg") => Preconditioner.Multigrid(a),
            _ => own,
        };
    }
}
