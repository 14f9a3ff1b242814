namespace FunctionalCG.Benchmarks;

/// <summary>How a result's error estimate compares with its true error. Nothing is timed.</summary>
internal sealed class ErrorEstimateSuite : ISuite
{
    private const int MostSteps = 2_000, MostRows = 20_000;

    private static readonly double[] Tolerances = [1e-8, 1e-5];

    public string Name => "estimate";

    public void Run(string[] options)
    {
        string folder = options is [var given, ..] ? given : Repository.Data("spd");
        var files = Directory.Exists(folder) ? Directory.GetFiles(folder, "*.mtx").Order(StringComparer.Ordinal).ToArray() : [];
        var published = files.Select(path => (Name: Path.GetFileNameWithoutExtension(path), A: MatrixMarket.Read(path)));
        var (real, made) = (Study(published.Where(each => each.A.Rows <= MostRows)), Study(Generated()));
        var table = PerformancePage.Table(
            ["systems", "runs", "too hopeful by over 10×", "worst", "too gloomy by over 100×", "median of estimate / error"],
            Tolerances.SelectMany(tolerance => new[] { Row("public", real, tolerance), Row("generated", made, tolerance) }));
        var misses = real.Concat(made).Where(run => run.Ratio < 0.1)
            .GroupBy(run => run.Matrix).Select(runs => $"{runs.Key} ({runs.Count()})");
        PerformancePage.Replace(Name, $"""
            ## The error estimate

            `bench estimate [FOLDER]`. `ErrorEstimate` against the true ‖x − x*‖₂ / ‖x*‖₂, for every run that converges within
            {MostSteps:N0} steps. x* is refined with residuals in twice the precision. The public systems are the
            {real.DistinctBy(run => run.Matrix).Count()} [public matrices](#public-matrices) of up to {MostRows:N0} rows;
            the generated ones are grids, plates, jumps,
            anisotropy, penalties, other units and kernels. Each has three right-hand sides (ones, noise, and A times noise),
            tolerances of 1e-8 and 1e-5, and the automatic choice, Jacobi, incomplete Cholesky, multigrid and Cholesky.

            {table}

            The runs that were too hopeful are on {string.Join(", ", misses.DefaultIfEmpty("no matrix"))}.
            """);
    }

    private static string[] Row(string name, List<Comparison> all, double tolerance)
    {
        name += $", to {tolerance:0e0}";
        double[] ratios = [.. all.Where(run => run.Tolerance == tolerance).Select(run => run.Ratio).Order()];
        string Share(Func<double, bool> holds) => $"{ratios.Count(holds)} ({100.0 * ratios.Count(holds) / ratios.Length:F1}%)";
        return ratios.Length == 0
            ? [name, "0", "", "", "", ""]
            : [name, $"{ratios.Length}", Share(r => r < 0.1), $"{1 / ratios[0]:#,0.#}×",
                Share(r => r > 100), $"{ratios[ratios.Length / 2]:F1}"];
    }

    private static List<Comparison> Study(IEnumerable<(string Name, SparseMat<double> A)> matrices) =>
        [.. matrices.SelectMany(each => Compare(each.Name, each.A))];

    private static IEnumerable<Comparison> Compare(string name, SparseMat<double> a)
    {
        var (random, factor) = (new Random(1), Preconditioner.Cholesky(a));
        var noise = Vec.Of([.. Enumerable.Range(0, a.Rows).Select(_ => random.NextDouble() - 0.5)]);
        Preconditioner<double>?[] preconditioners =
            [null, Preconditioner.Jacobi(a), Preconditioner.IncompleteCholesky(a), Preconditioner.Multigrid(a), factor];
        foreach (var b in new[] { Vec.Ones(a.Rows), noise, a * noise })
        {
            var exact = Refined(a, b, factor);
            foreach (var (m, tolerance) in preconditioners.SelectMany(m => Tolerances.Select(tolerance => (m, tolerance))))
            {
                var result = ConjugateGradient.Solve(a, b, tolerance, MostSteps, m);
                double error = Math.Max((result.X - exact).Norm() / exact.Norm(), Math.ScaleB(1, -52));
                if (!result.Converged || double.IsNaN(result.ErrorEstimate)) continue;
                yield return new(name, tolerance, result.ErrorEstimate / error);
            }
        }
    }

    private static Vec<double> Refined(SparseMat<double> a, Vec<double> b, Preconditioner<double> factor)
    {
        var x = factor * b;
        for (int pass = 0; pass < 8; pass++)
        {
            var residual = Vec.Generate(a.Rows, i => Residual(a.Row(i), b[i], x));
            x += ConjugateGradient.Solve(a, residual, 1e-3, 10, factor).X;
        }

        return x;
    }

    // Each product and each sum keeps its rounding error (Ogita, Rump and Oishi's Dot2).
    private static double Residual(SparseRow<double> row, double b, Vec<double> x)
    {
        var (sum, lost) = (b, 0.0);
        for (int k = 0; k < row.Values.Length; k++)
        {
            double term = -row.Values[k] * x[row.ColumnIndices[k]], next = sum + term, added = next - sum;
            lost += Math.FusedMultiplyAdd(-row.Values[k], x[row.ColumnIndices[k]], -term)
                + (sum - (next - added) + (term - added));
            sum = next;
        }

        return sum + lost;
    }

    private static IEnumerable<(string, SparseMat<double>)> Generated()
    {
        const int Side = 50, Size = Side * Side;
        var (random, grid) = (new Random(2), ModelProblem.Poisson(Side, Side));
        SparseMat<double> Diagonal(Func<int, double> entry) => SparseMat.Diagonal(Enumerable.Range(0, Size).Select(entry));
        SparseMat<double> Diffusion(Func<int, int, double> weight) => Diagonal(i => i < Side ? 1 : 0) + SparseMat.FromTriplets(
            Size,
            Size,
            from edge in ModelProblem.Grid(Side, Side)
            let w = weight(edge.From, edge.To)
            from entry in new[]
                { (edge.From, edge.From, w), (edge.To, edge.To, w), (edge.From, edge.To, -w), (edge.To, edge.From, -w) }
            select entry);

        yield return ("line", ModelProblem.Poisson(1_000));
        yield return ("square", grid);
        yield return ("cube", ModelProblem.Poisson(16, 16, 16));
        yield return ("plate", grid * grid);
        foreach (double contrast in new[] { 1e2, 1e4, 1e6 })
        {
            var units = Diagonal(_ => Math.Pow(contrast, random.NextDouble()));
            yield return ("jumps", Diffusion((i, _) => (i / Side / 7 + i % Side / 7) % 2 == 0 ? contrast : 1));
            yield return ("rough", Diffusion((_, _) => Math.Pow(contrast, random.NextDouble())));
            yield return ("anisotropic", Diffusion((i, j) => j - i == 1 ? contrast : 1));
            yield return ("other units", units * grid * units);
            yield return ("penalty", grid + Diagonal(i => i < Side ? Math.Pow(contrast, 4) : 0));
            yield return ("kernel", DenseMat.Generate(
                200, 200, (i, j) => Math.Exp(-(i - j) * (i - j) / 50.0) + (i == j ? 1 / contrast : 0)).ToSparse());
        }
    }

    private sealed record Comparison(string Matrix, double Tolerance, double Ratio);
}
