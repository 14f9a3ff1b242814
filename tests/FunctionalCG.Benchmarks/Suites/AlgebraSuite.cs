using Triplets = (int Row, int Column, double Value)[];

namespace FunctionalCG.Benchmarks;

/// <summary>Sums, products and assembly of large sparse matrices, against SciPy on the same entries.</summary>
internal sealed class AlgebraSuite : ISuite
{
    private const int Rows = 1_000_000, Entries = 10_000_000, Runs = 3;

    public string Name => "algebra";

    public void Run(string[] options)
    {
        var (square, cube) = (ModelProblem.Poisson(1000, 1000), ModelProblem.Poisson(100, 100, 100));
        var random = SparseMat.FromTriplets(Rows, Rows, Scattered(4 * Rows, 1));
        var other = SparseMat.FromTriplets(Rows, Rows, Scattered(4 * Rows, 2));
        var table = PerformancePage.Table(
            ["operation", "SciPy, ms", "ours, ms", "times as fast"],
            [
                Binary("sum, one pattern: two 7-point stencils", "sum", cube, ModelProblem.Poisson(100, 100, 100)),
                Binary("sum of a 5-point and a 7-point stencil", "sum", square, cube),
                Binary("sum, 4 random entries a row", "sum", random, other),
                Binary("product of 7-point stencils", "product", cube, cube),
                Binary("product, 4 random entries a row", "product", random, other),
                .. Assembly("4 × 4 elements of a grid", Quadrilaterals()),
                .. Assembly("entries at random places", Scattered(Entries, 3)),
            ]);

        PerformancePage.Replace(Name, $"""
            ## Algebra and assembly

            `bench algebra`, on {PerformancePage.Machine}. Sums and products have 10⁶ rows. An assembly has 10⁷ entries: ours
            includes a call of `Add` for each, and SciPy's is `tocsr` on a finished COO matrix. SciPy uses one core, and leaves a
            product's rows unsorted. Each time is the best of {Runs}, and the results are checked against each other.

            {table}
            """);
    }

    private static string[] Binary(string name, string task, SparseMat<double> a, SparseMat<double> b) =>
        Row(name, SciPy(task, a.Rows, a.Triplets(), b.Triplets()), () => task == "sum" ? a + b : a * b);

    private static string[][] Assembly(string name, Triplets triplets)
    {
        int size = triplets.Max(entry => Math.Max(entry.Row, entry.Column)) + 1;
        var (peer, kept) = (SciPy("assemble", size, triplets), new SparseMatBuilder<double>(size, size));
        Fill(kept);
        return [Row($"assembly of {name}", peer, () => Fill(new(size, size))), Row("the same, refilled", peer, () => Fill(kept))];

        SparseMat<double> Fill(SparseMatBuilder<double> builder)
        {
            builder.Clear();
            foreach (var (row, column, value) in triplets) builder.Add(row, column, value);
            return builder.Build();
        }
    }

    private static string[] Row(string name, (double Seconds, double Norm) peer, Func<SparseMat<double>> operation)
    {
        var result = operation();
        if (!(Math.Abs((result * Vec.Generate(result.Columns, i => Math.Sin(i))).Norm() / peer.Norm - 1) < 1e-10))
            throw new BenchmarkException($"SciPy's result differs from ours: {name}.");
        double seconds = Timing.Best(Runs, () => Timing.Seconds(() => operation()));
        return [name, $"{1000 * peer.Seconds:F0}", $"{1000 * seconds:F0}", $"{peer.Seconds / seconds:F1}"];
    }

    private static (double, double) SciPy(string task, int size, params IEnumerable<(int, int, double)>[] operands)
    {
        var paths = Array.ConvertAll(operands, Write);
        try
        {
            var report = Peers.Python("scipy_algebra.py", [task, $"{size}", .. paths]).Json();
            return (report.GetProperty("seconds").GetDouble(), report.GetProperty("norm").GetDouble());
        }
        finally
        {
            Array.ForEach(paths, File.Delete);
        }
    }

    private static string Write(IEnumerable<(int, int, double)> triplets)
    {
        var path = Path.Combine(Problems.Folder, Path.GetRandomFileName());
        using var writer = new BinaryWriter(new BufferedStream(File.Create(path), 1 << 20));
        foreach (var (row, column, value) in triplets)
        {
            writer.Write(row);
            writer.Write(column);
            writer.Write(value);
        }

        return path;
    }

    private static Triplets Scattered(int count, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(_ => (random.Next(Rows), random.Next(Rows), random.NextDouble()))];
    }

    private static Triplets Quadrilaterals()
    {
        const int Across = 1000;
        var triplets = new (int, int, double)[Entries];
        for (int k = 0; k < Entries; k++)
        {
            int element = k / 16, first = element / Across * (Across + 1) + element % Across;
            ReadOnlySpan<int> nodes = [first, first + 1, first + Across + 2, first + Across + 1];
            triplets[k] = (nodes[k / 4 % 4], nodes[k % 4], k / 4 % 4 == k % 4 ? 3 : -1);
        }

        return triplets;
    }
}
