using System.Diagnostics;
using System.Text;

namespace FunctionalCG.Docs.Tests;

/// <summary>A temporary folder with a copy of samples/, so that what a sample writes stays out of the repository.</summary>
internal sealed class Playground : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    public Playground()
    {
        var samples = folder.CreateSubdirectory("samples");
        foreach (var file in new DirectoryInfo(Path.Combine(Repository.Root, "samples")).GetFiles())
            file.CopyTo(Path.Combine(samples.FullName, file.Name));
    }

    public static bool HasMpi { get; } = Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator)
        .Any(directory => File.Exists(Path.Combine(directory, "mpirun")));

    public void Write(string name, string text) => File.WriteAllText(Path.Combine(folder.FullName, name), text);

    /// <summary>Runs <c>dotnet</c> here, asserts that it succeeds, and returns what it printed.</summary>
    public string Dotnet(params IEnumerable<string> arguments)
    {
        using var process = Process.Start(new ProcessStartInfo("dotnet", arguments)
        {
            WorkingDirectory = folder.FullName,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            // Numbers are printed as the manual has them. An MPI sample runs as a single rank, and stays on this machine.
            Environment =
            {
                ["LC_ALL"] = "C.UTF-8",
                ["OMPI_ALLOW_RUN_AS_ROOT"] = "1",
                ["OMPI_ALLOW_RUN_AS_ROOT_CONFIRM"] = "1",
                ["OMPI_MCA_btl"] = "self,vader",
                ["OMPI_MCA_pml"] = "ob1",
                ["OMPI_MCA_oob_tcp_if_include"] = "lo",
            },
        })!;
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        if (!process.WaitForExit(TimeSpan.FromMinutes(5)))
            process.Kill(entireProcessTree: true);

        process.WaitForExit();
        Assert.True(process.ExitCode == 0, $"Status {process.ExitCode}:\n{error.Result}\n{output.Result}");
        return output.Result.ReplaceLineEndings("\n");
    }

    public void Dispose() => folder.Delete(recursive: true);
}
