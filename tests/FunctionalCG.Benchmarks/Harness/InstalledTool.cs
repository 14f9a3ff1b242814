namespace FunctionalCG.Benchmarks;

/// <summary><c>fcg</c> as users have it: $FCG_TOOL, or else packed and installed under artifacts/ when first needed.</summary>
internal static class InstalledTool
{
    private static readonly Lazy<string> Program = new(() => Environment.GetEnvironmentVariable("FCG_TOOL") ?? Install());

    public static Command Fcg(params string[] arguments) => new(Program.Value, arguments);

    private static string Install()
    {
        string artifacts = Path.Combine(Repository.Root, "artifacts"), folder = Path.Combine(artifacts, "tool");
        if (Directory.Exists(folder)) Directory.Delete(folder, recursive: true);

        new Command("dotnet", "fsi", Path.Combine(Repository.Root, "build.fsx"), "pack").Output();
        string[] from = ["--prerelease", "--source", Path.Combine(artifacts, "packages")];
        new Command("dotnet", ["tool", "install", "FunctionalCG.Cli", "--tool-path", folder, .. from]).Output();
        return Path.Combine(folder, "fcg");
    }
}
