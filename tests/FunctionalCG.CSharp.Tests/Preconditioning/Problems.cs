using System.Numerics;

namespace FunctionalCG.CSharp.Tests.Preconditioning;

/// <summary>Matrices of the kinds that trouble preconditioners, and ways to solve with each preconditioner by name.</summary>
internal static class Problems
{
    public static readonly string[] Strong = ["ssor", "ic", "amg", "cholesky", "auto"];

    public static Preconditioner<T> SetUp<T>(string name, LinearOperator<T> a) where T : INumber<T> => name switch
    {
        "jacobi" => Preconditioner.Jacobi(a),
        "ssor" => Preconditioner.Ssor(a),
        "ic" => Preconditioner.IncompleteCholesky(a),
        "amg" => Preconditioner.Multigrid(a),
        "cholesky" => Preconditioner.Cholesky(a),
        _ => Preconditioner.Auto(a),
    };

    /// <summary>Solves, and checks the claim of convergence with a product of its own.</summary>
    public static LinearResult<double> Solved(string name, SparseMat<double> a, Vec<double>? b = null)
    {
        b ??= a * Noise(a.Rows);
        var result = ConjugateGradient.Solve(a, b, preconditioner: SetUp(name, a));
        Assert.True(result.Converged, $"{name}: {result.Message}");
        Assert.InRange(RelativeResidual(a, b, result.X), 0, 1.05e-8);
        return result;
    }

    public static double RelativeResidual(SparseMat<double> a, Vec<double> b, Vec<double> x)
    {
        double[] r = b.ToArray();
        foreach (var (i, j, value) in a.Triplets()) r[i] -= value * x[j];
        return Math.Sqrt(r.Sum(entry => entry * entry) / b.Sum(entry => entry * entry));
    }

    public static Vec<double> Noise(int size, int seed = 1)
    {
        var random = new Random(seed);
        return Vec.Of([.. Enumerable.Range(0, size).Select(_ => random.NextDouble() - 0.5)]);
    }

    /// <summary>A graph's Laplacian, plus <paramref name="ground"/> on the diagonal.</summary>
    public static SparseMat<double> Graph(
        int size, IEnumerable<(int From, int To, double Weight)> edges, Func<int, double> ground)
    {
        var entries = Enumerable.Range(0, size).Select(i => (i, i, ground(i))).ToList();
        foreach (var (i, j, w) in edges.Where(edge => edge.From != edge.To))
            entries.AddRange((i, i, w), (j, j, w), (i, j, -w), (j, i, -w));
        return SparseMat.FromTriplets(size, size, entries);
    }

    /// <summary>Diffusion on a square, grounded along one side.</summary>
    public static SparseMat<double> Plate(int side, Func<int, int, double> weight) =>
        Graph(
            side * side,
            ModelProblem.Grid(side, side).Select(e => (e.From, e.To, weight(e.From, e.To))),
            i => i < side ? 1 : 0);

    public static SparseMat<T> Map<T>(SparseMat<double> a, Func<int, int, double, T> entry) where T : INumber<T> =>
        SparseMat.FromTriplets(a.Rows, a.Rows, a.Triplets().Select(t => (t.Row, t.Column, entry(t.Row, t.Column, t.Value))));

    public static SparseMat<double> Named(string name)
    {
        const int Side = 120, Size = Side * Side;
        var random = new Random(7);
        var grid = ModelProblem.Grid(Side, Side);
        int[] shuffle = [.. Enumerable.Range(0, Size)];
        random.Shuffle(shuffle);
        return name switch
        {
            "cube" => ModelProblem.Poisson(32, 32, 32),
            "line" => ModelProblem.Poisson(5_000),
            "plate" => Plate(Side, (_, _) => 1),
            "anisotropic" => Plate(Side, (i, j) => j - i == 1 ? 1e-3 : 1),
            "jumps" => Plate(Side, (i, _) => (i / Side / 15 + i % Side / 15) % 2 == 0 ? 1e5 : 1),
            "rough" => Plate(Side, (_, _) => Math.Pow(10, 4 * random.NextDouble())),
            "floating" => Graph(Size, grid, _ => 0),
            "islands" => Graph(Size + 50, grid.Where(e => e.From / (7 * Side) == e.To / (7 * Side)), _ => 0),
            "shuffled" => Graph(Size, grid.Select(e => (shuffle[e.From], shuffle[e.To], 1.0)), i => i % 1000 == 0 ? 1 : 0),
            "hub" => Graph(Size, grid.Concat(shuffle.Select(i => (i, Size / 2, 1e-4))), i => i < Side ? 1 : 0),
            "star" => Graph(Size, shuffle.Select(i => (i, Size / 2, 1.0 + i % 3)), i => i == 0 ? 1 : 0),
            "expander" => Graph(Size, Enumerable.Range(0, 4 * Size).Select(k => (k / 4, random.Next(Size), 1.0)), _ => 1e-4),
            "heat" => Graph(Size, grid, _ => 1),
            _ => throw new ArgumentException(name),
        };
    }

    /// <summary>The square of a Laplacian: far from diagonally dominant, as a thin plate is.</summary>
    public static SparseMat<double> Biharmonic(int side)
    {
        var rows = ModelProblem.Poisson(side, side).Triplets().ToLookup(t => t.Row);
        var product = rows.SelectMany(row => row)
            .SelectMany(s => rows[s.Column].Select(t => (s.Row, t.Column, s.Value * t.Value)));
        return SparseMat.FromTriplets(side * side, side * side, product);
    }
}
