using System.Diagnostics;
using System.Globalization;

namespace FunctionalCG.Cli.Tests;

public sealed class SolveTests : IDisposable
{
    private const string Plate = "samples/plate.mtx";

    private readonly Scratch files = new();

    private string T => files.Array("T.mtx", 3, 3, "4 1 0 1 3 1 0 1 2");

    public void Dispose() => files.Dispose();

    [Fact]
    public void The_report_says_that_b_is_all_ones_and_nothing_else_is_printed()
    {
        var run = Fcg.Run("solve", Plate);
        Assert.Equal((0, ""), (run.Status, run.Error));
        Assert.Matches(@"right-hand side +all ones", run.Output);
        Assert.Matches(@"preconditioner +\w.* \(chosen by auto\)", run.Output);
        Assert.Matches(@"outcome +Converged", run.Output);
    }

    [Fact]
    public void The_JSON_has_the_fixed_keys()
    {
        var json = Fcg.Run("solve", Plate, "--json", "--threads", "3", "--precond", "jacobi").Json;
        Assert.Equal(
            "outcome converged iterations relativeResidual errorEstimate trustedDigits conditionEstimate "
                + "rows nonzeros preconditioner threads "
                + "readSeconds setupSeconds solveSeconds message",
            string.Join(' ', json.EnumerateObject().Select(property => property.Name)));
        Assert.Contains("\"rows\":144,\"nonzeros\":672,\"preconditioner\":\"jacobi\",\"threads\":3", json.GetRawText());
        Assert.InRange(json.GetProperty("relativeResidual").GetDouble(), 0, 1e-8);
        Assert.Contains("all ones", json.GetProperty("message").GetString());
    }

    [Fact]
    public void Every_preconditioner_gives_the_bits_of_the_library()
    {
        var a = MatrixMarket.Read(Path.Combine(Repository.Root, Plate));
        Preconditioner<double>[] all =
        [
            Preconditioner.Auto(a), Preconditioner.None(a), Preconditioner.Jacobi(a), Preconditioner.Ssor(a),
            Preconditioner.IncompleteCholesky(a), Preconditioner.Multigrid(a), Preconditioner.Multigrid(a),
            Preconditioner.Cholesky(a), Preconditioner.IncompleteLU(a),
        ];
        Assert.Equal(all.Length, SolveSettings.Preconditioners.Length);
        foreach (var (name, preconditioner) in SolveSettings.Preconditioners.Zip(all))
        {
            // Incomplete LU is not symmetric, so it is for BiCGStab alone.
            var (method, expected) = name == "ilu"
                ? ("bicgstab", BiCGStab.Solve(a, Vec.Ones(a.Rows), 1e-10, preconditioner: preconditioner))
                : ("cg", ConjugateGradient.Solve(a, Vec.Ones(a.Rows), 1e-10, preconditioner: preconditioner));
            var run = Fcg.Run(
                "solve", Plate, "--method", method, "--precond", name, "--rtol", "1e-10", "--out", files.PathOf("x.mtx"));
            Assert.Equal(0, run.Status);
            Assert.Equal(expected.X, MatrixMarket.ReadVector(files.PathOf("x.mtx")));
        }
    }

    [Fact]
    public void A_run_that_is_cut_short_has_status_1_and_its_x_can_start_the_next()
    {
        string[] solve = ["solve", T, "--rhs", files.Array("b.mtx", 3, 1, "2 -2 4"), "--precond", "none", "--json"];
        var x = files.PathOf("x.mtx");

        var first = Fcg.Run([.. solve, "--max-iter", "1", "--out", x]);
        Assert.Equal((1, "iterationLimit"), (first.Status, first.Json.GetProperty("outcome").GetString()));
        Assert.InRange((MatrixMarket.ReadVector(x) - Vec.Of(4.0 / 3, -4.0 / 3, 8.0 / 3)).Norm(), 0, 1e-14);

        var second = Fcg.Run([.. solve, "--x0", x, "--out", x]);
        Assert.Equal(0, second.Status);
        Assert.InRange((MatrixMarket.ReadVector(x) - Vec.Of(1.0, -2, 3)).Norm(), 0, 1e-14);
        Assert.Equal(0, Fcg.Run([.. solve, "--x0", x]).Json.GetProperty("iterations").GetInt32());
    }

    [Fact]
    public void An_absolute_tolerance_alone_replaces_the_relative_one()
    {
        const double NormOfB = 12;
        Assert.InRange(Residual("--atol", "1e-11"), 0, 1e-11);
        Assert.InRange(Residual("--atol", "1e-11", "--rtol", "1e-2"), 1e-4, 1e-2 * NormOfB);
        Assert.InRange(Residual("--atol", "1e-2", "--rtol", "1e-11"), 1e-5, 1e-2);

        static double Residual(params string[] options) =>
            NormOfB * Fcg.Run(["solve", Plate, "--precond", "none", "--json", .. options]).Json
                .GetProperty("relativeResidual").GetDouble();
    }

    [Fact]
    public void The_history_has_a_row_for_each_step()
    {
        var (t, history) = (files.Array("b.mtx", 3, 1, "2 -2 4"), files.PathOf("h.csv"));
        Fcg.Run("solve", T, "--rhs", t, "--precond", "none", "--history", history);

        var rows = File.ReadLines(history).Select(line => line.Split(',')).ToArray();
        Assert.Equal(["iteration", "0", "1", "2"], rows.Select(row => row[0]));
        Assert.Equal(["relativeResidual", "1"], rows[..2].Select(row => row[1]));
        Assert.Equal(2.0 / 3, double.Parse(rows[2][Array.IndexOf(rows[0], "alpha")], CultureInfo.InvariantCulture), 1e-15);
    }

    [Fact]
    public void An_indefinite_matrix_is_an_outcome()
    {
        var run = Fcg.Run("solve", files.Array("a.mtx", 2, 2, "1 0 0 -4"), "--json");
        Assert.Equal((1, "notPositiveDefinite"), (run.Status, run.Json.GetProperty("outcome").GetString()));
    }

    [Fact]
    public void A_signal_gives_a_cancelled_report_and_keeps_x()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The test sends a signal and reads /proc.");

        // Plain CG needs 250,000 steps on this chain.
        const int N = 500_000;
        var (a, x) = (files.PathOf("chain.mtx"), files.PathOf("x.mtx"));
        var triplets = Enumerable.Range(1, N - 1).SelectMany(i => new[] { (i, i, 2.0), (i, i - 1, -1.0), (i - 1, i, -1.0) });
        MatrixMarket.Write(a, SparseMat.FromTriplets(N, N, triplets.Append((0, 0, 2.0))), MatrixMarketSymmetry.Symmetric);

        var process = Fcg.Start("solve", a, "--precond", "none", "--threads", "1", "--json", "--out", x);
        while (process.TotalProcessorTime < TimeSpan.FromSeconds(2))
            Thread.Sleep(50);

        // Not SIGINT, which a process that is started in the background ignores.
        Process.Start("sh", ["-c", $"kill -TERM {process.Id}"]).Dispose();
        var run = Fcg.Finish(process);
        Assert.Equal((1, "cancelled"), (run.Status, run.Json.GetProperty("outcome").GetString()));
        Assert.Equal(N, MatrixMarket.ReadVector(x).Length);
    }
}
