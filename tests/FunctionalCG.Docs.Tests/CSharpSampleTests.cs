using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace FunctionalCG.Docs.Tests;

/// <summary>
/// Each C# block is a whole program, compiled as in a new console project. An output block says what it prints.
/// </summary>
public sealed class CSharpSampleTests
{
    internal const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    private static readonly string Tests = typeof(CSharpSampleTests).Assembly.Location;

    internal static readonly MetadataReference[] References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    public static TheoryData<string> Names => [.. Manual.Samples("csharp").Select(sample => sample.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_sample_compiles_without_a_warning_and_runs(string name)
    {
        var sample = Manual.Samples("csharp").Single(sample => sample.Name == name);

        // Beside the tests, it finds the libraries as they do.
        var program = Path.Combine(AppContext.BaseDirectory, "Sample.dll");
        Assert.Empty(Compile(sample, program).Where(remark => remark.Severity >= DiagnosticSeverity.Warning).Select(r => $"{r}"));
        Assert.SkipWhen(sample.Code.Contains("Mpi") && !Playground.HasMpi, "MPI is not installed.");

        using var playground = new Playground();
        var output = playground.Dotnet(
            "exec",
            "--runtimeconfig", Path.ChangeExtension(Tests, "runtimeconfig.json"),
            "--depsfile", Path.ChangeExtension(Tests, "deps.json"),
            program);
        if (sample.Output is not null)
            Assert.Equal(sample.Output, output);
    }

    private static IEnumerable<Diagnostic> Compile(Sample sample, string program)
    {
        string[] sources = [ImplicitUsings, $"#line {sample.Line} \"{sample.Page}\"\n{sample.Code}"];
        var options = new CSharpCompilationOptions(
            OutputKind.ConsoleApplication,
            optimizationLevel: OptimizationLevel.Release,
            nullableContextOptions: NullableContextOptions.Enable);

        // The SDK, too, is silent on libraries that were built for an older runtime.
        options = options.WithSpecificDiagnosticOptions([new("CS1701", ReportDiagnostic.Suppress)]);
        using var file = File.Create(program);
        return CSharpCompilation.Create("Sample", sources.Select(text => CSharpSyntaxTree.ParseText(text)), References, options)
            .Emit(file).Diagnostics;
    }
}
