namespace FunctionalCG.Benchmarks;

/// <summary>The programs that we are measured against, from Debian's packages. Their drivers are in the Peers folder.</summary>
internal static class Peers
{
    // The system's own Python is the one that sees Debian's SciPy and PETSc, whichever comes first on the PATH.
    private const string SystemPython = "/usr/bin/python3";

    /// <summary>A Python driver that needs NumPy and SciPy at most.</summary>
    public static Command Python(string script, params string[] arguments)
    {
        Require("python3-scipy");
        return new(SystemPython, ["-B", Driver(script), .. arguments]);
    }

    /// <summary>PETSc's CG on that many ranks. It prints a line of JSON for each preconditioner.</summary>
    public static Command Petsc(int ranks, string matrixPath, params string[] preconditioners) =>
        PetscProgram(ranks, "petsc_cg.py", [matrixPath, .. preconditioners]);

    /// <summary>A driver of PETSc on that many ranks.</summary>
    public static Command PetscProgram(int ranks, string script, params string[] arguments)
    {
        Require("python3-petsc4py", "libpetsc-real-dev", "pkg-config");
        return Python(script, arguments).Under(MpiRun(ranks))
            .With("OMP_NUM_THREADS", "1")
            .With("OPENBLAS_NUM_THREADS", "1");
    }

    /// <summary>
    /// CHOLMOD through PETSc, in one process. It is fastest with OpenBLAS on all cores and its own threads off.
    /// </summary>
    public static Command Cholmod(string matrixPath, params string[] runs)
    {
        Require("python3-petsc4py", "libpetsc-real-dev", "pkg-config", "libopenblas0-pthread");
        return (Python("petsc_cg.py", [matrixPath, .. runs]) with { Variables = MpiRun(1).Variables })
            .With("OMP_THREAD_LIMIT", "1")
            .With("OPENBLAS_NUM_THREADS", $"{Environment.ProcessorCount}");
    }

    /// <summary>Eigen on all cores. The task is <c>jacobi</c>, <c>ic</c> or <c>read</c>.</summary>
    public static Command Eigen(string matrixPath, string task) => EigenProgram("eigen_cg", matrixPath, task);

    /// <summary>A driver of Eigen, which is compiled when it is first needed.</summary>
    public static Command EigenProgram(string name, string matrixPath, string task)
    {
        var source = Driver(name + ".cpp");
        var program = Path.Combine(Problems.Folder, name);
        if (File.GetLastWriteTimeUtc(program) < File.GetLastWriteTimeUtc(source))
        {
            Require("libeigen3-dev", "g++");
            string[] flags = ["-O3", "-DNDEBUG", "-march=native", "-fopenmp", "-I/usr/include/eigen3"];
            new Command("g++", [.. flags, source, "-o", program]).Output();
        }

        return new(program, matrixPath, task);
    }

    /// <summary>Open MPI's launcher, confined to shared memory and loopback. Give it to <see cref="Command.Under"/>.</summary>
    public static Command MpiRun(int ranks)
    {
        Require("openmpi-bin");
        return new Command("mpirun.openmpi", "-n", $"{ranks}", "--use-hwthread-cpus")
            .With("OMPI_ALLOW_RUN_AS_ROOT", "1")
            .With("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1")
            .With("OMPI_MCA_btl", "self,vader")
            .With("OMPI_MCA_pml", "ob1")
            .With("OMPI_MCA_oob_tcp_if_include", "lo");
    }

    /// <summary>Installs the missing Debian packages as root, and names them to any other user.</summary>
    public static void Require(params string[] packages)
    {
        var missing = packages.Where(package => !IsInstalled(package)).ToArray();
        if (missing.Length == 0)
            return;

        if (!Environment.IsPrivilegedProcess)
            throw new BenchmarkException($"A peer is missing. On Debian: sudo apt-get install {string.Join(' ', missing)}");

        Console.Error.WriteLine($"Installing {string.Join(", ", missing)}");
        new Command("apt-get", "update", "-qq").Output();
        new Command("apt-get", ["install", "-y", "-qq", .. missing]).With("DEBIAN_FRONTEND", "noninteractive").Output();
    }

    private static bool IsInstalled(string package) =>
        new Command("dpkg-query", "--show", "--showformat=${db:Status-Status}", package).Run().Output == "installed";

    private static string Driver(string name) => Path.Combine(Repository.Root, "tests", "FunctionalCG.Benchmarks", "Peers", name);
}
