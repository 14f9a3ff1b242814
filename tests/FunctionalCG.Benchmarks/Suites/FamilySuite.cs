using System.Runtime.InteropServices;
using System.Text.Json;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double.Solvers;
using MathNet.Numerics.LinearAlgebra.Solvers;

namespace FunctionalCG.Benchmarks;

/// <summary>MINRES and BiCGStab against Eigen, PETSc and Math.NET.</summary>
internal sealed class FamilySuite : ISuite
{
    // The shift lies between the cube's two lowest eigenvalues.
    private const double Shift = 0.004, Peclet = 0.05;

    private const int Runs = 4;

    public string Name => "family";

    public void Run(string[] options)
    {
        var cube = ModelProblem.Poisson(100, 100, 100);
        var withJacobi = PerformancePage.Table(
            ["method", "ours", "Eigen", "PETSc", "times as fast as the faster"],
            AgainstBoth("MINRES", "minres", cube - Shift * SparseMat.Identity(cube.Rows), (a, b) =>
                Minres.Solve(a, b, preconditioner: Preconditioner.AbsoluteJacobi(a))),
            AgainstBoth("BiCGStab", "bcgs", Convected(cube), (a, b) =>
                BiCGStab.Solve(a, b, preconditioner: Preconditioner.Jacobi(a))));

        var square = Convected(ModelProblem.Poisson(317, 317));
        var ours = Solved.Fastest(Runs, () => Ours(square, (a, b) => BiCGStab.Solve(a, b)));
        var byDefault = PerformancePage.Table(
            ["Math.NET's `BiCgStab` with", "its seconds", "`BiCGStab.Solve(a, b)`", "times as fast"],
            AgainstMathNet("no preconditioner, its default", square, new UnitPreconditioner<double>(), ours),
            AgainstMathNet("`MILU0Preconditioner(false)`", square, new MILU0Preconditioner(modified: false), ours));

        PerformancePage.Replace(Name, $"""
            ## Indefinite and nonsymmetric systems

            `bench family`, on {PerformancePage.Machine}. Seconds (steps) to a true relative residual of 1e-8 with
            b = 1, set-up included. MINRES solves the Laplacian of a cube of 10⁶ rows less {Shift} times the identity, which is
            indefinite. BiCGStab solves it with convection at a cell Péclet number of {Peclet}. All use Jacobi and all cores,
            and each time is the best of {Runs}.

            {withJacobi}

            The same convection and diffusion on a square of 10⁵ rows:

            {byDefault}
            """);
    }

    // Central differences, for a wind along the diagonal.
    private static SparseMat<double> Convected(SparseMat<double> a) => SparseMat.FromTriplets(
        a.Rows, a.Rows, a.Triplets().Select(e => (e.Row, e.Column, e.Value + Peclet * Math.Sign(e.Column - e.Row))));

    private static string Text(Solved run) => $"{run.Seconds:F2} ({run.Iterations})";

    // On a copy that has yet to check its symmetry and choose its layout.
    private static Solved Ours(SparseMat<double> source, Func<SparseMat<double>, Vec<double>, LinearResult<double>> solve)
    {
        var a = SparseMat<double>.Adopt(source.Rows, source.Rows, source.RowStarts, source.ColumnIndices, source.Values);
        LinearResult<double> result = null!;
        double seconds = Timing.Seconds(() => result = solve(a, Vec.Ones(a.Rows)));
        return new Solved("ours", seconds, result.Iterations, Solved.ResidualOf(source, result.X)).Checked();
    }

    private static string[] AgainstBoth(
        string name, string method, SparseMat<double> a, Func<SparseMat<double>, Vec<double>, LinearResult<double>> solve)
    {
        var path = Path.Combine(Problems.Folder, $"family_{method}.csr");
        using (var file = File.Create(path))
        {
            file.Write(MemoryMarshal.AsBytes<int>([a.Rows, .. a.RowStarts.AsSpan(0, a.Rows + 1), .. a.ColumnIndices]));
            file.Write(MemoryMarshal.AsBytes(a.Values.AsSpan()));
        }

        // They take turns, so that a slow spell of the machine falls on all.
        Solved Peer(string peer, Command command) => Solved.From(peer, JsonElement.Parse(command.Output())).Checked();
        var runs = Enumerable.Range(0, Runs).SelectMany(_ => new[]
        {
            Ours(a, solve),
            Peer("Eigen", Peers.EigenProgram("eigen_family", path, method)),
            Peer("PETSc", Peers.PetscProgram(Environment.ProcessorCount, "petsc_family.py", path, method)),
        }).ToArray();
        Solved Best(string setting) => runs.Where(run => run.Setting == setting).MinBy(run => run.Seconds)!;
        var (ours, eigen, petsc) = (Best("ours"), Best("Eigen"), Best("PETSc"));
        File.Delete(path);
        return [name, Text(ours), Text(eigen), Text(petsc), $"**{Math.Min(eigen.Seconds, petsc.Seconds) / ours.Seconds:F1}**"];
    }

    private static string[] AgainstMathNet(
        string name, SparseMat<double> source, IPreconditioner<double> preconditioner, Solved ours)
    {
        var (a, x) = (source.ToMathNet(), Vector<double>.Build.Dense(source.Rows, 1));
        var iterator = new Iterator<double>(
            new IterationCountStopCriterion<double>(5000), new ResidualStopCriterion<double>(Solved.Tolerance));
        double seconds = Timing.Seconds(() => x = a.SolveIterative(x, new BiCgStab(), iterator, preconditioner));
        new Solved("Math.NET", seconds, 0, Solved.ResidualOf(source, x.ToArray())).Checked();
        return [name, $"{seconds:F2}", Text(ours), $"**{seconds / ours.Seconds:F0}**"];
    }
}
