using System.Runtime.Loader;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace FunctionalCG.Mutation;

/// <summary>One build of the engine that holds all mutants of Linear/ and Iteration/, loaded in place of the real one.</summary>
internal sealed partial class MutatedEngine
{
    private const string UnassignedVariable = "CS0165";

    private const string Switches = """
        namespace FunctionalCG;

        public static class Switches
        {
            public static readonly bool[] Reached = new bool[10_000];
            public static volatile int On = -1;
            public static volatile bool OutOfTime;

            public static bool IsOn(int number) =>
                OutOfTime ? throw new TimeoutException() : (Reached[number] = true) && number == On;
        }
        """;

    private readonly Type switches;

    /// <param name="files">Which of those files to mutate, by their paths.</param>
    public MutatedEngine(Regex files)
    {
        var trees = Directory.GetFiles(Path.Combine(Repository.Root, "src", "FunctionalCG"), "*.cs", SearchOption.AllDirectories)
            .Where(path => !OfAnotherBuild().IsMatch(path))
            .Order(StringComparer.Ordinal)
            .Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), path: path))
            .Append(CSharpSyntaxTree.ParseText(Switches))
            .ToList();
        var empty = CSharpCompilation.Create(
            "FunctionalCG",
            references: ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
                .Where(path => Path.GetFileName(path).StartsWith("System.", StringComparison.Ordinal))
                .Select(path => MetadataReference.CreateFromFile(path)),
            options: new(OutputKind.DynamicallyLinkedLibrary, optimizationLevel: OptimizationLevel.Release, allowUnsafe: true));

        while (true)
        {
            Mutants.Clear();
            var mutator = new Mutator(Mutants, IllTyped);
            var mutated = trees.Select(tree => Target().IsMatch(tree.FilePath) && files.IsMatch(tree.FilePath)
                ? tree.WithRootAndOptions(mutator.Visit(tree.GetRoot())!, tree.Options)
                : tree);
            using var image = new MemoryStream();
            var errors = empty.AddSyntaxTrees(mutated.ToList()).Emit(image).Diagnostics
                .Where(remark => remark.Severity == DiagnosticSeverity.Error).ToList();
            int known = IllTyped.Count;
            IllTyped.UnionWith(errors.SelectMany(Culprit));
            if (IllTyped.Count > known) continue;
            if (errors.Count > 0) throw new InvalidOperationException($"No mutant explains {errors[0]}");

            image.Position = 0;
            switches = AssemblyLoadContext.Default.LoadFromStream(image).GetType("FunctionalCG.Switches")!;
            Mutants.RemoveAll(mutant => IllTyped.Contains(mutant.Number));
            return;
        }
    }

    public List<Mutant> Mutants { get; } = [];

    /// <summary>Changes that do not compile, such as a minus between strings.</summary>
    public HashSet<int> IllTyped { get; } = [];

    /// <summary>Which switches the code has come to.</summary>
    public bool[] Reached => (bool[])switches.GetField("Reached")!.GetValue(null)!;

    public void SwitchOn(Mutant mutant) => switches.GetField("On")!.SetValue(null, mutant.Number);

    /// <summary>While this is set every switch throws, which ends an endless loop.</summary>
    public void SetOutOfTime(bool value) => switches.GetField("OutOfTime")!.SetValue(null, value);

    // The innermost mutant around the error, or else the last removed statement that set the variable which it is about.
    private static IEnumerable<int> Culprit(Diagnostic error)
    {
        var place = error.Location.SourceTree!.GetRoot().FindNode(error.Location.SourceSpan, getInnermostNodeForTie: true);
        var suspects = error.Id != UnassignedVariable
            ? place.AncestorsAndSelf()
            : place.Ancestors().Last().GetAnnotatedNodes(Mutator.Mark).Reverse()
                .Where(node => node.Span.End <= place.SpanStart && $"{node}".Contains($"{place}", StringComparison.Ordinal));
        return suspects.SelectMany(node => node.GetAnnotations(Mutator.Mark)).Take(1).Select(mark => int.Parse(mark.Data!, null));
    }

    [GeneratedRegex(@"FunctionalCG[/\\](Linear|Iteration)[/\\]")]
    private static partial Regex Target();

    [GeneratedRegex(@"[/\\]obj[/\\](?!Release[/\\]net10)")]
    private static partial Regex OfAnotherBuild();
}
