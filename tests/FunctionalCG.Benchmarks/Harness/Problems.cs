namespace FunctionalCG.Benchmarks;

/// <summary>The large test systems, which the scripts in Peers write when they are first needed.</summary>
internal static class Problems
{
    /// <summary>The systems of make_workloads.py. Each has a right-hand side of its own, and a solid has coordinates.</summary>
    public static IReadOnlyList<string> Workloads { get; } =
    [
        "solid_bricks", "solid_tetrahedra", "thin_slab", "topology2d", "plate", "heat_tetrahedra", "heat_quadratic", "layered2d",
        "social", "segmentation", "rescaled2d",
    ];

    /// <summary>Where they are kept: $FCG_PROBLEMS, or artifacts/problems.</summary>
    public static string Folder { get; } = Directory.CreateDirectory(
        Environment.GetEnvironmentVariable("FCG_PROBLEMS") ?? Path.Combine(Repository.Root, "artifacts", "problems")).FullName;

    /// <summary>The Matrix Market file of a problem, such as <c>diffusion3d_100</c>.</summary>
    public static string PathOf(string name)
    {
        var path = Path.Combine(Folder, name + ".mtx");
        if (!File.Exists(path))
        {
            Console.Error.WriteLine($"Writing {path}");
            Peers.Python(Workloads.Any(name.StartsWith) ? "make_workloads.py" : "make_problems.py", Folder, name).Output();
        }

        return path;
    }

    /// <summary>The file of a workload's right-hand side.</summary>
    public static string RightHandSideOf(string name) => Path.ChangeExtension(PathOf(name), null) + "_b.mtx";

    /// <summary>The file of a solid's coordinates, a row for each node.</summary>
    public static string CoordinatesOf(string name) => Path.ChangeExtension(PathOf(name), null) + "_xyz.mtx";
}
