using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace FunctionalCG.Docs.Tests;

/// <summary>What docs/architecture.md says of the sources is true.</summary>
public sealed class ArchitectureTests
{
    private static readonly string Engine = Path.Combine(Repository.Root, "src", "FunctionalCG");

    /// <summary>The folders, in the order of the page's table.</summary>
    private static readonly List<string> Layers =
        [.. Regex.Matches(Manual.Text("docs/architecture.md"), @"(?m)^\| `(\w+)/` \|").Select(row => row.Groups[1].Value)];

    [Fact]
    public void Each_folder_uses_only_those_above_it()
    {
        var files = Sources(Engine, "*.cs").ToDictionary(path => Path.GetRelativePath(Engine, path), File.ReadAllText);
        Assert.Equal(Layers.Order(), files.Keys.Select(FolderOf).Distinct().Order());
        if (UpwardUses(files) is [_, ..] uses) Assert.Fail(string.Join('\n', uses));
    }

    [Fact]
    public void A_type_or_a_part_of_a_class_from_a_later_folder_is_found()
    {
        var files = new Dictionary<string, string>
        {
            ["Linear/A.cs"] = "partial class A { int Advice; int F() => Advice + Solve() + B.G(); }",
            ["Facades/A.cs"] = "partial class A { int Solve() => F(); } class B { public static int G() => 0; } class Advice;",
        };
        Assert.Equal(["Linear/A.cs uses Solve, from Facades", "Linear/A.cs uses B, from Facades"], UpwardUses(files));
    }

    [Fact]
    public void No_library_drives_the_garbage_collector()
    {
        var driving = new Regex(@"\bGC\.(Collect|WaitFor|TryStartNoGC|GetGeneration)|\bGCSettings\b");
        Assert.DoesNotContain(
            Sources(Path.Combine(Repository.Root, "src"), "*.?s"), path => driving.IsMatch(File.ReadAllText(path)));
    }

    private static IEnumerable<string> Sources(string folder, string pattern) =>
        Directory.GetFiles(folder, pattern, SearchOption.AllDirectories)
            .Where(path => !Regex.IsMatch(Path.GetRelativePath(folder, path), @"(^|[/\\])(obj|bin)[/\\]"));

    private static string FolderOf(string path) => path.Split('/', '\\')[0];

    private static int LayerOf(SyntaxTree tree) => Layers.IndexOf(FolderOf(tree.FilePath));

    private static List<string> UpwardUses(Dictionary<string, string> files)
    {
        SyntaxTree[] trees = [.. files.Select(file => CSharpSyntaxTree.ParseText(file.Value, path: file.Key))];
        var compilation = CSharpCompilation.Create(
            "Engine",
            [CSharpSyntaxTree.ParseText(CSharpSampleTests.ImplicitUsings), .. trees],
            CSharpSampleTests.References.Where(library => Path.GetFileName(library.Display)!.Split('.')[0] == "System"),
            new(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true));

        // Binding every name is slow. Only a type, an extension or a partial class's member leads to a later folder.
        var lastLayer = compilation.GetSymbolsWithName(_ => true, SymbolFilter.TypeAndMember)
            .Where(symbol => symbol is INamedTypeSymbol or IMethodSymbol { IsExtensionMethod: true }
                || symbol.ContainingType.Locations.Length > 1)
            .GroupBy(symbol => symbol.Name, FirstLayerOf)
            .ToDictionary(group => group.Key, group => group.Max());
        return
        [
            .. from tree in trees
               let model = compilation.GetSemanticModel(tree)
               from name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
               where lastLayer.GetValueOrDefault(name.Identifier.Text) > LayerOf(tree)
               let symbol = model.GetSymbolInfo(name).Symbol
               where symbol is not (null or INamespaceSymbol) && FirstLayerOf(symbol) > LayerOf(tree)
               select $"{tree.FilePath} uses {name}, from {Layers[FirstLayerOf(symbol)]}",
        ];
    }

    private static int FirstLayerOf(ISymbol symbol) =>
        symbol.Locations.Min(place => (int?)(place.SourceTree is { } tree ? LayerOf(tree) : 0)) ?? 0;
}
