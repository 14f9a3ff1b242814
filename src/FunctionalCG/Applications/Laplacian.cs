using System.Runtime.CompilerServices;
using FunctionalCG.Kernels;

namespace FunctionalCG;

/// <summary>
/// The Laplacian L of a weighted undirected graph: (Lx)ᵢ = Σⱼ wᵢⱼ(xᵢ − xⱼ). It is singular, with one null vector for each
/// connected component. Nodes count from 0, and components are numbered in the order of their first nodes.
/// </summary>
public sealed class Laplacian
{
    private NodalSystem? floating;

    private Laplacian(SparseMat<double> matrix) => (Matrix, Parts) = (matrix, new(matrix));

    /// <summary>L itself.</summary>
    public SparseMat<double> Matrix { get; }

    /// <summary>The number of nodes.</summary>
    public int Nodes => Matrix.Rows;

    /// <summary>The number of connected components. A node without edges is one.</summary>
    public int Components => Parts.Count;

    internal Components Parts { get; }

    /// <summary>The system with no node held, whose preconditioner is set up once.</summary>
    internal NodalSystem Floating => floating ??= new(this, new bool[Nodes]);

    /// <summary>The Laplacian of these edges. Parallel edges add up; loops and edges of weight 0 change nothing.</summary>
    /// <exception cref="ArgumentException">A node is out of range, or a weight is negative or not finite.</exception>
    [MethodImpl(Simd.Hot)]
    public static Laplacian FromEdges(int nodes, IEnumerable<(int From, int To, double Weight)> edges)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(nodes);
        ArgumentNullException.ThrowIfNull(edges);
        (int From, int To, double Weight)[] all = edges as (int, int, double)[] ?? [.. edges];
        var entries = Buffers.Uninitialized<(int, int, double)>(checked(2 * all.Length + nodes));
        var (degrees, count) = (new double[nodes], 0);
        for (int k = 0; k < all.Length; k++)
        {
            var (from, to, weight) = all[k];
            if ((uint)from >= (uint)nodes || (uint)to >= (uint)nodes)
                throw Fault(k, Invariant($"joins nodes {from} and {to}, but there are {nodes} nodes, counted from 0"));
            if (!(weight >= 0 && double.IsFinite(weight)))
                throw Fault(k, Invariant($"has weight {weight}, which must be finite, and 0 or more"));
            if (from == to || weight == 0) continue;

            (entries[count++], entries[count++]) = ((from, to, -weight), (to, from, -weight));
            degrees[from] += weight;
            degrees[to] += weight;
        }

        for (int node = 0; node < nodes; node++) entries[count++] = (node, node, degrees[node]);
        return new(SparseMat.FromTriplets(nodes, nodes, count == entries.Length ? entries : entries[..count]));

        ArgumentException Fault(int k, string cause) => new($"The edge at index {k} {cause}.", nameof(edges));
    }

    /// <summary>The Laplacian of a symmetric matrix of weights, whose diagonal is ignored.</summary>
    /// <exception cref="ArgumentException">The matrix is not symmetric, or a weight is negative.</exception>
    public static Laplacian FromAdjacency(SparseMat<double> adjacency)
    {
        ArgumentNullException.ThrowIfNull(adjacency);
        string? fault = adjacency.Rows != adjacency.Columns
            ? $"it is {adjacency.Rows} × {adjacency.Columns}"
            : adjacency.FindAsymmetry()?.ToString();
        if (fault is not null)
            throw new ArgumentException($"An adjacency matrix must be symmetric, but {fault}.", nameof(adjacency));

        var edges = adjacency.Triplets().Where(entry => entry.Row > entry.Column).ToArray();
        if (Array.Find(edges, edge => edge.Value < 0) is (int row, int column, < 0 and double weight))
        {
            string cause = Invariant($"Entry ({row + 1},{column + 1}) is {weight}, but a weight cannot be negative.");
            throw new ArgumentException($"{cause} Is this a Laplacian already? Then negate it.", nameof(adjacency));
        }

        return FromEdges(adjacency.Rows, edges);
    }

    /// <summary>The component that holds a node.</summary>
    public int ComponentOf(int node) => Parts.Of[RequireNode(node)];

    /// <summary>A component's null vector: 1 on its nodes and 0 elsewhere.</summary>
    public Vec<double> NullVector(int component)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(component);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(component, Components);
        return Vec.Generate(Nodes, node => Parts.Of[node] == component ? 1.0 : 0.0);
    }

    /// <summary>
    /// Solves Lx = b for the x that sums to zero on each component. If b does not sum to zero on one, the outcome is
    /// <see cref="Outcome.Inconsistent"/>, the message names the component, and x is the least-squares solution.
    /// </summary>
    /// <param name="b">What flows in at each node.</param>
    /// <param name="tolerance">The relative residual to reach.</param>
    /// <param name="cancellationToken">Ends the run as <see cref="Outcome.Cancelled"/>.</param>
    /// <exception cref="ArgumentException">b has another length or is not finite.</exception>
    public LinearResult<double> Solve(Vec<double> b, double tolerance = 1e-8, CancellationToken cancellationToken = default)
    {
        var system = LinearSystem.Of(Matrix, b);
        _ = Stop.RelativeResidual(tolerance);

        // The margin is for the rounding in b's balance and in centring x.
        var run = Floating.Solve(b.ToArray(), 0.8 * tolerance, cancellationToken);
        double[] x = run.X.ToArray();
        Floating.Centre(x);

        var state =
            ConjugateGradient.Start(system with { Preconditioner = run.State.System.Preconditioner, InitialGuess = new(x) });
        var ending = Floating.Imbalance(b.Items, tolerance)
            ?? NodalSystem.Judge(state.RelativeResidual, tolerance, run.Outcome, "relative residual");
        return new(state with { Iteration = run.Iterations }, ending, state.ResidualNorm, []);
    }

    /// <summary>The numbers of nodes and components.</summary>
    public override string ToString() =>
        Invariant($"Laplacian of {Nodes:N0} nodes in {Components:N0} component{(Components == 1 ? "" : "s")}");

    internal int RequireNode(int node, [CallerArgumentExpression(nameof(node))] string argument = "") => (uint)node < (uint)Nodes
        ? node
        : throw new ArgumentOutOfRangeException(argument, node, $"There are {Nodes} nodes, counted from 0.");
}
