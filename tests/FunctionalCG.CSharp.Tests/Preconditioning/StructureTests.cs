using System.Collections.Concurrent;
using static FunctionalCG.CSharp.Tests.Preconditioning.Problems;

namespace FunctionalCG.CSharp.Tests.Preconditioning;

/// <summary>Multigrid and the block layout on systems of equations.</summary>
public class StructureTests
{
    private static readonly ConcurrentDictionary<string, Lazy<Structure>> Made = new();

    public static TheoryData<string> Names =>
    [
        "bricks", "floating", "rollers", "pinned", "by component", "truss", "truss on rollers", "plane", "plane on rollers",
        "plane frame", "frame", "hinged frame",
    ];

    [Theory]
    [MemberData(nameof(Names))]
    public void Rigid_body_modes_solve_any_structure_in_a_few_dozen_steps(string name) =>
        Assert.InRange(Steps(Of(name).A, Of(name).Modes), 1, 32);

    [Theory]
    [MemberData(nameof(Names))]
    public void The_nodes_are_found_without_coordinates(string name)
    {
        var a = Of(name).A;
        Assert.Contains("translations", Preconditioner.Multigrid(a).Description, StringComparison.Ordinal);
        Assert.InRange(Steps(a, null), 1, Solved("jacobi", a).Iterations / 3);
    }

    [Theory]
    [InlineData("bricks")]
    [InlineData("floating")]
    [InlineData("truss")]
    [InlineData("plane")]
    public void Rotations_are_learned_from_the_matrix(string name)
    {
        var s = Of(name);
        var translations = DenseMat.Generate(s.A.Rows, s.Points[0].Length, (i, c) => s.ComponentOf[i] == c ? 1.0 : 0);
        Assert.EndsWith("learned rotations", Preconditioner.Multigrid(s.A).Description, StringComparison.Ordinal);
        Assert.InRange(
            Steps(s.A, null), 1, Math.Min(1.6 * Steps(s.A, s.Modes), 0.7 * Steps(s.A, NearNullSpace.OfColumns(translations))));
    }

    [Fact]
    public void Relaxation_recovers_a_solid_in_other_units()
    {
        var a = Of("truss").A;
        double[] units = [.. Noise(a.Rows, 2).Select(e => Math.Pow(100, e))];
        var rescaled = Map(a, (i, j, value) => value * (units[i] * units[j]));
        Assert.InRange(Steps(rescaled, null), 1, Solved("jacobi", rescaled).Iterations / 4);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e4)]
    public void New_values_keep_the_near_null_space(double contrast)
    {
        var s = Of("bricks");
        var stiffer = 3.0 * s.A + Map(s.A, (i, j, value) => i == j && i < 500 ? contrast * value : 0);
        var solver = ConjugateGradient.Prepare(s.A, preconditioner: Preconditioner.Multigrid(s.A, s.Modes)).WithMatrix(stiffer);
        var result = solver.Solve(Noise(s.A.Rows));
        Assert.InRange(RelativeResidual(stiffer, Noise(s.A.Rows), result.X), 0, 1.05e-8);
        Assert.Contains("rigid-body", result.Message, StringComparison.Ordinal);
        Assert.InRange(result.Iterations, 1, 25);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_product_in_blocks_is_that_of_the_entries(string name)
    {
        var a = Of(name).A;
        foreach (var matrix in new[] { a, Map(a, (i, j, value) => i < j ? 2 * value : value) })
            Assert.InRange(RelativeResidual(matrix, matrix * Noise(a.Rows), Noise(a.Rows)), 0, 1e-15);
    }

    [Fact]
    public void A_matrix_of_float_or_with_rounding_in_its_symmetry_does_as_well()
    {
        var (a, modes) = (Of("bricks").A, Of("bricks").Modes);
        Assert.InRange(Steps(Map(a, (i, j, value) => i < j ? Math.BitIncrement(value) : value), modes), 1, Steps(a, modes) + 1);
        var single = Map(a, (_, _, value) => (float)value);
        var b = single * Vec.Generate(a.Rows, i => MathF.Sin(i));
        Assert.True(ConjugateGradient.Solve(single, b, 1e-5, 15, Preconditioner.Multigrid(single, modes)).Converged);
    }

    [Theory]
    [InlineData(1e-150, 1, 0)]
    [InlineData(1e150, 1, 0)]
    [InlineData(1, 1e-200, 0)]
    [InlineData(1, 1e200, 0)]
    [InlineData(1, 1, 1e9)]
    public void Units_and_the_origin_do_not_matter(double stiffness, double length, double origin)
    {
        var (a, points) = (Of("plane").A, Of("plane").Points);
        var modes = NearNullSpace.RigidBody(DenseMat.Generate(points.Length, 2, (i, j) => origin + length * points[i][j]));
        Assert.InRange(Steps(Map(a, (_, _, value) => stiffness * value), modes), 1, Steps(a, Of("plane").Modes) + 2);
    }

    [Fact]
    public void The_users_vectors_serve_as_well_and_may_depend_on_each_other()
    {
        var s = Of("plane on rollers");
        Vec<double> Field(Func<double[], int, double> value) =>
            Vec.Generate(s.A.Rows, i => value(s.Points[s.NodeOf[i]], s.ComponentOf[i]));
        var (u, v, turn) = (Field((_, c) => 1 - c), Field((_, c) => c), Field((x, c) => c == 0 ? -x[1] : x[0]));
        Assert.InRange(Steps(s.A, NearNullSpace.Of(u, v, turn)), 1, Steps(s.A, s.Modes) + 2);
        Assert.InRange(Steps(s.A, NearNullSpace.Of(u, v, u + v, turn, 3.0 * turn)), 1, Steps(s.A, s.Modes) + 2);
    }

    [Fact]
    public void Linear_functions_halve_the_steps_on_a_plate()
    {
        var a = Biharmonic(70);
        var planes = NearNullSpace.OfColumns(DenseMat.Generate(a.Rows, 3, (i, k) => k == 0 ? 1.0 : k == 1 ? i / 70 : i % 70));
        Assert.InRange(Steps(a, planes), 1, Steps(a, NearNullSpace.Of(Vec.Ones(a.Rows))) / 2);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 0)]
    [InlineData(1, 1e-9)]
    public void Nodes_on_a_point_or_a_line_still_give_a_correct_solve(double along, double off)
    {
        var (s, noise) = (Of("truss"), Noise(Of("truss").A.Rows));
        var line = DenseMat.Generate(s.Points.Length, 3, (i, j) => along * (j + 1) * s.Points[i][0] + off * noise[3 * i + j]);
        Assert.InRange(Steps(s.A, NearNullSpace.RigidBody(line)), 1, 150);
    }

    [Fact]
    public void A_plane_mesh_may_have_a_constant_third_coordinate()
    {
        var s = Of("plane");
        Assert.Equal(
            Steps(s.A, s.Modes), Steps(s.A, NearNullSpace.RigidBody([.. s.Points.Select(p => new[] { p[0], p[1], 7 })])));
    }

    [Fact]
    public void Bad_coordinates_and_vectors_are_refused_with_the_cause()
    {
        static void Refuses(string cause, Func<object> make) =>
            Assert.Contains(cause, Assert.Throws<ArgumentException>(make).Message, StringComparison.Ordinal);
        var s = Of("bricks");
        Refuses("3 × 50. Transpose", () => NearNullSpace.RigidBody(new double[3, 50]));
        Refuses("50 × 1", () => NearNullSpace.RigidBody(new double[50, 1]));
        Refuses("Coordinate 1 of node 2 is NaN", () => NearNullSpace.RigidBody(new[,] { { 0, 0 }, { double.NaN, 1 } }));
        Refuses("Node 2 has 2 coordinates", () => NearNullSpace.RigidBody([[0, 0, 0], [1, 1]]));
        Refuses("shows 3,630 nodes of up to 3", () => Preconditioner.Multigrid(s.A, NearNullSpace.RigidBody(s.Points[1..])));
        Refuses("have 5 entries", () => Preconditioner.Multigrid(s.A, NearNullSpace.Of(Vec.Ones(5))));
        Refuses("Vector 2 has 4 entries", () => NearNullSpace.Of(Vec.Ones(5), Vec.Ones(4)));
        Refuses("Vector 2 of the near null space is zero", () => NearNullSpace.Of(Vec.Ones(5), Vec.Zeros(5)));
        Refuses("there are 0", () => NearNullSpace.Of<double>());
        Refuses("there are 25", () => NearNullSpace.OfColumns(DenseMat.Generate(30, 25, (_, _) => 1.0)));
    }

    [Theory]
    [InlineData(0.99)]
    [InlineData(0.5)]
    [InlineData(0.02)]
    public void An_indefinite_matrix_ends_as_such(double diagonal)
    {
        var a = Map(Of("bricks").A, (i, j, value) => i == j ? diagonal * value : value);
        foreach (var modes in new[] { Of("bricks").Modes, null })
        {
            var result = ConjugateGradient.Solve(a, Noise(a.Rows), preconditioner: Preconditioner.Multigrid(a, modes));
            Assert.Equal(Outcome.NotPositiveDefinite, result.Outcome);
        }
    }

    [Fact]
    public void Set_up_can_be_cancelled() =>
        Assert.Throws<OperationCanceledException>(() => Preconditioner.Multigrid(Of("bricks").A, null, new(canceled: true)));

    internal static Structure Of(string name) => Made.GetOrAdd(name, _ => new(() => name switch
    {
        "floating" => Structure.Bricks(30, 10, 10),
        "bricks" => Of("floating").Clamped(),
        "rollers" => Of("floating").Held((x, c) => x[c] == 0),
        "pinned" => Of("floating").Held((x, c) => x[2] == 0 && (x[0], x[1], c) is (0, 0, _) or (30, 0, > 0) or (0, 10, 2)),
        "by component" => Of("bricks").ByComponent(),
        "free truss" => Structure.Truss(30, 10, 10).Shuffled(),
        "truss" => Of("free truss").Clamped(),
        "truss on rollers" => Of("free truss").Held((x, c) => x[c] < 0.5),
        "free plane" => Structure.Bricks(200, 80),
        "plane" => Of("free plane").Clamped(),
        "plane on rollers" => Of("free plane").Held((x, c) => x[c] == 0),
        "plane frame" => Structure.Frame(120, 60).Clamped(),
        "free frame" => Structure.Frame(20, 6, 6).Shuffled(),
        "frame" => Of("free frame").Clamped(),
        "hinged frame" => Of("free frame").Held((x, c) => x[0] < 0.5 && c < 3),
        _ => throw new ArgumentException(name),
    })).Value;

    private static int Steps(SparseMat<double> a, NearNullSpace? modes)
    {
        var b = a * Noise(a.Rows);
        b = 1 / b.Norm() * b;
        var result = ConjugateGradient.Solve(a, b, maxIterations: 500, preconditioner: Preconditioner.Multigrid(a, modes));
        Assert.True(result.Converged, result.Message);
        Assert.InRange(RelativeResidual(a, b, result.X), 0, 1.05e-8);
        return result.Iterations;
    }
}
