using FunctionalCG.CSharp.Tests.Preconditioning;

namespace FunctionalCG.CSharp.Tests.Facades;

/// <summary>Systems as people assemble them, and checks that use nothing of the solver.</summary>
internal static class Assembled
{
    public static readonly string[] Preconditioners = ["default", "none", "jacobi", "ssor", "ic", "amg", "cholesky", "auto"];

    public static SparseMat<double> T { get; } = Sparse(new double[,] { { 4, 1, 0 }, { 1, 3, 1 }, { 0, 1, 2 } });

    public static SparseMat<double> L { get; } = Sparse(new double[,] { { 1, -1, 0 }, { -1, 2, -1 }, { 0, -1, 1 } });

    public static SparseMat<double> Sparse(double[,] entries) => SparseMat.Of(entries);

    public static LinearOperator<double>? SetUp(string name, LinearOperator<double> a) =>
        name switch { "default" => null, "none" => Preconditioner.None(a), _ => Problems.SetUp(name, a) };

    public static LinearResult<double> Solve(string name, LinearOperator<double> a, Vec<double> b) =>
        ConjugateGradient.Solve(a, b, preconditioner: SetUp(name, a));

    /// <summary>A body with no support, the unknowns on two opposite sides of it, and its null vectors.</summary>
    public static (SparseMat<double> K, int[] Boundary, Vec<double>[] Modes) Body(string kind) => kind switch
    {
        "chain" => Grid(300),
        "grid" => Grid(50, 50),
        "cube" => Grid(13, 13, 13),
        _ => Truss(7),
    };

    /// <summary>The x that has these boundary values and meets the other equations, by a factorisation of those alone.</summary>
    public static Vec<double> Exact(SparseMat<double> k, Vec<double> loads, int[] boundary, Vec<double> values)
    {
        int[] free = [.. Enumerable.Range(0, k.Rows).Except(boundary)];
        var inside = k.Submatrix(free, free);
        var (factor, b) = (Preconditioner.Cholesky(inside), loads.Subvector(free) - k.Submatrix(free, boundary) * values);
        var y = factor * b;
        y += factor * (b - inside * y);
        return Scatter(k.Rows, [.. free, .. boundary], [.. y, .. values]);
    }

    public static Vec<double> Scatter(int size, int[] places, Vec<double> values)
    {
        var entries = new double[size];
        for (int k = 0; k < places.Length; k++) entries[places[k]] = values[k];
        return entries;
    }

    public static Vec<double> WithoutModes(Vec<double> v, params Vec<double>[] modes)
    {
        var basis = GramSchmidt.Conjugate(SparseMat.Identity(v.Length), modes).Directions;
        return basis.Aggregate(v, (rest, mode) => rest - mode.Dot(rest) / mode.Dot(mode) * mode);
    }

    public static void Near(
        Vec<double> expected, LinearResult<double> result, double tolerance, Outcome outcome = Outcome.Converged)
    {
        double error = (result.X - expected).Norm() / expected.Norm();
        Assert.True(result.Outcome == outcome && error <= tolerance, $"The error is {error:G3}. {result}");
    }

    private static (SparseMat<double>, int[], Vec<double>[]) Grid(params int[] sizes)
    {
        int size = sizes.Aggregate(1, (product, side) => product * side), face = size / sizes[0];
        var random = new Random(3);
        var edges = ModelProblem.Grid(sizes).Select(edge => (edge.From, edge.To, 1 + random.NextDouble())).ToList();
        int[] boundary = [.. Enumerable.Range(0, face), .. Enumerable.Range(size - face, face)];
        return (Problems.Graph(size, edges, _ => 0), boundary, [Vec.Ones(size)]);
    }

    // A cube of nodes, each joined by bars to all of its up to 26 neighbours.
    private static (SparseMat<double>, int[], Vec<double>[]) Truss(int side)
    {
        int nodes = side * side * side, size = 3 * nodes, face = 3 * side * side;
        int[] At(int node) => [node % side, node / side % side, node / side / side];
        var entries = new List<(int, int, double)>();
        for (int p = 0; p < nodes; p++)
        {
            for (int q = 0; q < p; q++)
            {
                int[] bar = [.. At(p).Zip(At(q), (a, b) => a - b)];
                if (bar.Any(step => Math.Abs(step) > 1)) continue;
                for (int k = 0; k < 9; k++)
                {
                    var (i, j) = (k / 3, k % 3);
                    double value = bar[i] * bar[j] / Math.Pow(bar.Sum(step => step * step), 1.5);
                    entries.AddRange((3 * p + i, 3 * p + j, value), (3 * q + i, 3 * q + j, value));
                    entries.AddRange((3 * p + i, 3 * q + j, -value), (3 * q + i, 3 * p + j, -value));
                }
            }
        }

        Vec<double> Shift(int axis) => Vec.Generate(size, i => i % 3 == axis ? 1.0 : 0);
        Vec<double> Turn(int axis) =>
            Vec.Generate(size, i => i % 3 == axis ? At(i / 3)[(axis + 1) % 3] : i % 3 == (axis + 1) % 3 ? -At(i / 3)[axis] : 0.0);
        return (
            SparseMat.FromTriplets(size, size, entries),
            [.. Enumerable.Range(0, face), .. Enumerable.Range(size - face, face)],
            [Shift(0), Shift(1), Shift(2), Turn(0), Turn(1), Turn(2)]);
    }
}
