using System.Numerics;
using FunctionalCG.Kernels;
using FunctionalCG.Preconditioning;

namespace FunctionalCG;

/// <summary>
/// The vectors on which a matrix, but for its boundary conditions, does almost nothing, such as the rigid motions of a solid.
/// Smoothing cannot reduce them, so multigrid keeps them on every level. It never changes.
/// </summary>
public abstract class NearNullSpace
{
    // The coarse levels grow with the square of the number of vectors.
    private const int MostVectors = 24;

    private protected NearNullSpace()
    {
    }

    /// <summary>
    /// The translations and rotations of a structure. The matrix has the unknowns of each node together, in the order of the
    /// coordinates: u, v and perhaps θ in the plane; u, v, w and perhaps the three angles in space. Prescribed unknowns may have
    /// been removed from it, and so has the row of coordinates of a node that has none left.
    /// </summary>
    /// <param name="coordinates">A dense or sparse matrix with a row for each node, and two or three columns.</param>
    /// <exception cref="ArgumentException">It has another number of columns, or is not a matrix.</exception>
    public static NearNullSpace RigidBody<T>(LinearOperator<T> coordinates) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(coordinates);
        return new RigidMotions(coordinates.Rows, coordinates.Columns, Entries(coordinates, nameof(coordinates)));
    }

    /// <summary>The same, from an array with a row for each node, and two or three columns.</summary>
    /// <exception cref="ArgumentException">It has another number of columns, or a coordinate is not finite.</exception>
    public static NearNullSpace RigidBody(double[,] coordinates)
    {
        ArgumentNullException.ThrowIfNull(coordinates);
        return new RigidMotions(coordinates.GetLength(0), coordinates.GetLength(1), (i, j) => coordinates[i, j]);
    }

    /// <summary>The same, from the two or three coordinates of each node.</summary>
    /// <exception cref="ArgumentException">
    /// The nodes have other or unequal numbers of coordinates, or one is not finite.
    /// </exception>
    public static NearNullSpace RigidBody(IReadOnlyList<double[]> coordinates)
    {
        ArgumentNullException.ThrowIfNull(coordinates);
        int axes = coordinates.Count == 0 ? 3 : coordinates[0]?.Length ?? 0;
        for (int i = 0; i < coordinates.Count; i++)
        {
            if ((coordinates[i]?.Length ?? 0) is var length && length != axes)
                throw new ArgumentException(
                    $"Node {i + 1} has {length} coordinates, but node 1 has {axes}.", nameof(coordinates));
        }

        return new RigidMotions(coordinates.Count, axes, (i, j) => coordinates[i][j]);
    }

    /// <summary>Vectors of your own, with an entry for each row of the matrix. They need not be independent.</summary>
    /// <exception cref="ArgumentException">
    /// There are none or over 24, their lengths differ, or one is zero or not finite.
    /// </exception>
    public static NearNullSpace Of<T>(params Vec<T>[] vectors) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(vectors);
        RequireFew(vectors.Length, nameof(vectors));
        for (int k = 0; k < vectors.Length; k++)
        {
            ArgumentNullException.ThrowIfNull(vectors[k], nameof(vectors));
            if (vectors[k].Length != vectors[0].Length)
                throw new ArgumentException(
                    $"Vector {k + 1} has {vectors[k].Length} entries, but vector 1 has {vectors[0].Length}.", nameof(vectors));
            vectors[k].RequireFinite(vectors[0].Length, $"Vector {k + 1}", nameof(vectors));
        }

        return new GivenVectors(vectors[0].Length, vectors.Length, (i, k) => Real.ToDouble(vectors[k].Items[i]), nameof(vectors));
    }

    /// <summary>The same, as the columns of a dense or sparse matrix.</summary>
    /// <exception cref="ArgumentException">There are none or over 24, one is zero, or this is not a matrix.</exception>
    public static NearNullSpace OfColumns<T>(LinearOperator<T> columns) where T : INumber<T>
    {
        ArgumentNullException.ThrowIfNull(columns);
        RequireFew(columns.Columns, nameof(columns));
        return new GivenVectors(columns.Rows, columns.Columns, Entries(columns, nameof(columns)), nameof(columns));
    }

    /// <summary>The nodes of a matrix, given those that its pattern shows. Throws if it does not fit this space.</summary>
    internal abstract Nodes NodesOf<T>(Csr<T> a, Nodes? found) where T : INumber<T>;

    /// <summary>The vectors, in the pattern's numbering.</summary>
    internal abstract Modes Modes(BlockPattern pattern);

    /// <summary>The vectors on a process's rows. It was given either for those rows or for all. All processes must ask.</summary>
    internal abstract RowModes Rows(RowShare share);

    /// <summary>The error for a space that does not fit the matrix.</summary>
    private protected static ArgumentException Misfit(string message, string argument = "nearNullSpace") =>
        new(message, argument);

    private static Func<int, int, double> Entries<T>(LinearOperator<T> a, string argument) where T : INumber<T> => a switch
    {
        DenseMat<T> dense => (i, j) => Real.ToDouble(dense[i, j]),
        SparseMat<T> sparse => (i, j) => Real.ToDouble(sparse[i, j]),
        _ => throw new ArgumentException($"The {argument} must be a dense or sparse matrix, whose entries are known.", argument),
    };

    private static void RequireFew(int vectors, string argument)
    {
        if (vectors is < 1 or > MostVectors)
            throw new ArgumentException(
                $"A near null space has from 1 to {MostVectors} vectors, but there are {vectors}.", argument);
    }
}
