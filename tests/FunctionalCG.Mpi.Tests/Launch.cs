using System.Diagnostics;
using System.Text.RegularExpressions;

namespace FunctionalCG.Mpi.Tests;

public enum Transport
{
    SharedMemory,
    Tcp,
    Mpich,
}

/// <summary>A finished run of a real mpirun, whose traffic stayed on this machine.</summary>
internal sealed record Launch(int Status, string Output, string Error)
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public static Launch Scenario(int ranks, Transport transport, params string[] arguments) =>
        Under(ranks, transport, ["dotnet", typeof(Launch).Assembly.Location, "scenario", .. arguments]);

    public static Launch Fcg(int ranks, params string[] arguments) => Under(ranks, Transport.SharedMemory, FcgLine(arguments));

    public static string[] FcgLine(params string[] arguments) =>
        ["dotnet", Path.Combine(AppContext.BaseDirectory, "fcg.dll"), .. arguments];

    public static Launch Under(int ranks, Transport transport, string[] command, string binding = "none")
    {
        string[] launcher = transport == Transport.Mpich
            ? ["mpirun.mpich", "-launcher", "fork", "-hosts", "127.0.0.1", "-localhost", "127.0.0.1"]
            : ["mpirun.openmpi", "--oversubscribe", "--bind-to", binding];
        SkipWithout(launcher[0]);
        return Alone([.. launcher, "-n", $"{ranks}", .. command], transport);
    }

    public static void SkipWithout(string program) => Assert.SkipUnless(
        Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator).Any(dir => File.Exists(Path.Combine(dir, program))),
        $"{program} is not installed.");

    public static Launch Alone(string[] command, Transport transport = Transport.SharedMemory)
    {
        using var process = Process.Start(new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = Repository.Root,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment =
            {
                ["TERM"] = "xterm",
                ["OMPI_ALLOW_RUN_AS_ROOT"] = "1",
                ["OMPI_ALLOW_RUN_AS_ROOT_CONFIRM"] = "1",
                ["OMPI_MCA_btl"] = transport == Transport.Tcp ? "self,tcp" : "self,vader",
                ["OMPI_MCA_btl_tcp_if_include"] = "lo",
                ["OMPI_MCA_pml"] = "ob1",
                ["OMPI_MCA_oob_tcp_if_include"] = "lo",
                ["OMPI_MCA_odls_base_sigkill_timeout"] = "0",
                ["OMPI_MCA_mpi_yield_when_idle"] = "1",
                ["UCX_TLS"] = "self,sm",
            },
        })!;
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());

        // The pipes close only when every rank has gone.
        if (!Task.WaitAll([output, error, process.WaitForExitAsync()], Patience))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"The job hung: {string.Join(' ', command)}");
        }

        return new(process.ExitCode, output.Result, error.Result);
    }

    public Launch AssertSucceeded()
    {
        Assert.True(Status == 0, ToString());
        return this;
    }

    /// <summary>Asserts the status, and that the pattern is printed exactly once.</summary>
    public void AssertFailed(int status, string pattern) =>
        Assert.True(Status == status && Regex.Count(Error, pattern) == 1, ToString());
}
