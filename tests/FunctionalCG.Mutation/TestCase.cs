using System.Reflection;
using System.Runtime.Loader;
using Expecto;

namespace FunctionalCG.Mutation;

/// <summary>One Expecto or xUnit test, to be run in this process.</summary>
internal sealed class TestCase(string name, Action body)
{
    public string Name => name;

    /// <summary>The least processor time in which it has passed.</summary>
    public TimeSpan Cost { get; private set; } = TimeSpan.FromSeconds(10);

    public int Kills { get; set; }

    public bool[] Reaches { get; set; } = [];

    /// <summary>The tests of a project; none if it has not been built.</summary>
    public static IEnumerable<TestCase> In(string project)
    {
        string folder = Path.Combine(Repository.Root, "tests", project, "bin", "Release", "net10.0");
        if (!File.Exists(Path.Combine(folder, $"{project}.dll")))
        {
            Console.WriteLine($"Left out, since it has not been built: {project}");
            return [];
        }

        AssemblyLoadContext.Default.Resolving += (context, wanted) =>
            Path.Combine(folder, $"{wanted.Name}.dll") is var path && File.Exists(path)
                ? context.LoadFromAssemblyPath(path)
                : null;
        var assembly = Assembly.Load(project);
        if (!File.Exists(Path.Combine(folder, "Expecto.dll"))) return assembly.GetExportedTypes().SelectMany(OfXunit);

        // An F# program sets up its values when it starts.
        var console = Console.Out;
        Console.SetOut(TextWriter.Null);
        assembly.EntryPoint!.Invoke(null, [new[] { "--list-tests" }]);
        Console.SetOut(console);
        return TestModule.toTestCodeList(Impl.testFromAssembly.Invoke(assembly).Value).Select(OfExpecto).OfType<TestCase>();
    }

    public bool Passes(MutatedEngine engine)
    {
        var start = Environment.CpuUsage.TotalTime;
        var limit = start + 5 * Cost + TimeSpan.FromSeconds(0.5);
        var run = Task.Run(body);
        while (Task.WaitAny([run], millisecondsTimeout: 100) < 0)
        {
            var late = Environment.CpuUsage.TotalTime - limit;
            engine.SetOutOfTime(late > TimeSpan.Zero);

            // Only the engine's own code can be told to stop, and BigInteger's may run for hours.
            if (late > TimeSpan.FromSeconds(30)) throw new TimeoutException($"'{name}' cannot be stopped. Run again to go on.");
        }

        engine.SetOutOfTime(false);
        if (run.IsCompletedSuccessfully && Environment.CpuUsage.TotalTime - start is var spent && spent < Cost) Cost = spent;
        return run.IsCompletedSuccessfully;
    }

    private static TestCase? OfExpecto(FlatTest test) =>
        test.test is TestCode.Sync code ? new(string.Join('.', test.name), () => code.stest.Invoke(null!)) : null;

    private static IEnumerable<TestCase> OfXunit(Type type) =>
        from method in type.GetMethods()
        from attribute in method.CustomAttributes
        where attribute.AttributeType.Name is "FactAttribute" or "InlineDataAttribute"
        let row = attribute.ConstructorArguments.FirstOrDefault().Value as IEnumerable<CustomAttributeTypedArgument>
        select new TestCase($"{type.FullName}.{method.Name}", () =>
        {
            object instance = Activator.CreateInstance(type)!;
            using var cleanUp = instance as IDisposable;
            (method.Invoke(instance, row?.Select(argument => argument.Value).ToArray()) as Task)?.Wait();
        });
}
