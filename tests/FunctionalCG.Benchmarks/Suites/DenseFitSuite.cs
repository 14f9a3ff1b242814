using System.Runtime.InteropServices;
using FunctionalCG.Fitting;

namespace FunctionalCG.Benchmarks;

/// <summary>
/// Dense least squares against NumPy's lstsq: the correct digits at each condition, and the time of large fits.
/// </summary>
internal sealed class DenseFitSuite : ISuite
{
    private const int Runs = 2, Seeds = 5;

    private static readonly (string Name, int Rows, int Columns, double Noise)[] Kinds =
        [("tall, exact b", 200, 8, 0), ("tall, noise 1e-6", 200, 8, 1e-6), ("tall, noise 1", 200, 8, 1), ("wide", 8, 40, 0)];

    public string Name => "fits";

    public void Run(string[] options)
    {
        Peers.Require("libopenblas0-pthread");
        var accuracy = PerformancePage.Table(
            ["condition", .. Kinds.Select(kind => kind.Name), "least lead"], new[] { 2, 4, 6, 8, 10, 12 }.Select(AccuracyRow));
        var speed = PerformancePage.Table(
            ["size", "steps", "lstsq, s", "library, s", "times as fast", "digits in common"],
            SpeedRow(1_000_000, 50), SpeedRow(50_000, 500), SpeedRow(2_000, 2_000), SpeedRow(50, 200_000));

        PerformancePage.Replace(Name, $"""
            ## Dense least squares

            `bench fits`, on {PerformancePage.Machine}: `LeastSquares.Solve` with its defaults, beside NumPy's `lstsq` on
            OpenBLAS. Singular values fall evenly in their logarithm. A tall matrix's columns have units from 10⁻³ to 10³, which
            are taken out for NumPy and in measuring the error. Each cell has our correct digits and NumPy's, against the exact
            solution in fractions, as medians of {Seeds} problems of 200 × 8 or 8 × 40. The last column is the least that we lead
            by on any one problem.

            {accuracy}

            At a condition of 1e8, with the best of {Runs} runs and all set-up included:

            {speed}
            """);
    }

    private static string[] AccuracyRow(int exponent)
    {
        var problems = (from kind in Kinds
                        from seed in Enumerable.Range(100 * exponent, Seeds)
                        select Problem(kind.Rows, kind.Columns, Math.Pow(10, exponent), kind.Noise, seed)).ToArray();
        var digits = problems.Zip(ByNumPy(problems, runs: 1), (problem, peer) =>
        {
            var exact = ExactFit.Exact(problem);
            return (Ours: Digits(problem, Solve(problem).X, exact), Theirs: Digits(problem, peer.X, exact));
        }).ToArray();
        return
        [
            $"1e{exponent}",
            .. digits.Chunk(Seeds).Select(of => $"{Median(of.Select(d => d.Ours)):F1}, {Median(of.Select(d => d.Theirs)):F1}"),
            $"{digits.Min(d => d.Ours - d.Theirs):F1}",
        ];

        static double Median(IEnumerable<double> values) => values.Order().ElementAt(Seeds / 2);
    }

    private static string[] SpeedRow(int rows, int columns)
    {
        var problem = Problem(rows, columns, 1e8, noise: 1e-9, seed: 1);
        var (peer, result) = (ByNumPy([problem], Runs)[0], default(LeastSquaresResult<double>));
        var seconds = Timing.Best(Runs, () => Timing.Seconds(() => result = Solve(problem)));
        return
        [
            $"{rows:N0} × {columns:N0}", $"{result!.Iterations}", $"{peer.Seconds:F2}", $"{seconds:F2}",
            $"{peer.Seconds / seconds:F1}", $"{Digits(problem, peer.X, result.X):F1}",
        ];
    }

    private static LeastSquaresResult<double> Solve(LeastSquaresProblem<double> problem) =>
        LeastSquares.Solve(problem.A, problem.B) is var result && result.Converged
            ? result
            : throw new BenchmarkException(result.Message);

    private static double Digits(LeastSquaresProblem<double> problem, Vec<double> x, Vec<double> exact)
    {
        var a = (DenseMat<double>)problem.A;
        var norms = DenseMat.Diagonal(Vec.Generate(a.Rows < a.Columns ? 0 : a.Columns, j => a.Column(j).Norm()));
        var error =
            a.Rows < a.Columns ? (x - exact).Norm() / exact.Norm() : (norms * (x - exact)).Norm() / (norms * exact).Norm();
        return Math.Min(16, -Math.Log10(error));
    }

    /// <summary>
    /// Noise, times the singular values, times the orthogonal matrix of the cosine transform. A wide A is its transpose.
    /// </summary>
    private static LeastSquaresProblem<double> Problem(int rows, int columns, double condition, double noise, int seed)
    {
        var (random, rank, length) = (new Random(seed), Math.Min(rows, columns), Math.Max(rows, columns));
        var left = Noise(length * rank);
        var units = rows < columns ? Vec.Ones(columns) : Vec.Of(Noise(columns).Select(u => Math.Pow(1e6, u)));
        var right = DenseMat.Generate(rank, rank, (k, j) => Math.Pow(condition, -k / (rank - 1.0))
            * Math.Cos(Math.PI * k * (j + 0.5) / rank) * (k == 0 ? 1 : Math.Sqrt(2)) * units[j]);

        // Square noise is itself ill-conditioned, so a sine transform takes its place.
        var tall = DenseMat.Generate(length, rank, (i, k) =>
            length == rank ? Math.Sin(Math.PI * (i + 1) * (k + 1) / (rank + 1)) : left[i * rank + k]) * right;
        var a = rows < columns ? tall.Transpose() : tall;
        return LeastSquaresProblem.Of(a, a * Vec.Of(Noise(columns).Zip(units, (x, unit) => x / unit)) + noise * Noise(rows));

        Vec<double> Noise(int count) => Vec.Of(Enumerable.Range(0, count).Select(_ => random.NextDouble() - 0.5));
    }

    private static (Vec<double> X, double Seconds)[] ByNumPy(LeastSquaresProblem<double>[] problems, int runs)
    {
        var folder = Directory.CreateTempSubdirectory("fits");
        try
        {
            foreach (var (k, problem) in problems.Index())
            {
                using var file = File.Create(Path.Combine(folder.FullName, $"{k}.fit"));
                file.Write(MemoryMarshal.AsBytes<double>([problem.A.Rows, problem.A.Columns]));
                file.Write(MemoryMarshal.AsBytes(((DenseMat<double>)problem.A).AsSpan()));
                file.Write(MemoryMarshal.AsBytes(problem.B.AsSpan()));
            }

            var seconds = Peers.Python("numpy_lstsq.py", folder.FullName, $"{runs}").Json();
            return [.. problems.Select((_, k) => (Read($"{k}.x"), seconds.GetProperty($"{k}").GetDouble()))];
        }
        finally
        {
            folder.Delete(recursive: true);
        }

        Vec<double> Read(string name) =>
            Vec.Of(MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(Path.Combine(folder.FullName, name))).ToArray());
    }
}
