using System.CommandLine;
using System.CommandLine.Invocation;

namespace FunctionalCG.Cli;

internal static class Program
{
    /// <summary>Parses the arguments, runs the command that they name, and returns the exit status.</summary>
    public static int Run(Command root, string[] args)
    {
        root.Add(SolveCommand.Create());
        root.Add(LeastSquaresCommand.Create());
        root.Add(LeontiefCommand.Create());

        var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        try
        {
            if (parsed.Action is ParseErrorAction)
            {
                var command = parsed.CommandResult.Command == root ? "fcg" : $"fcg {parsed.CommandResult.Command.Name}";
                var errors = parsed.Errors.Select(error => error.Message).Distinct();
                var message = $"{string.Join(' ', errors)} See `{command} --help`.";
                return args.Contains(MpiSite.Option) && MpiSite.IsLaunched ? MpiSite.Refuse(message) : Refuse(message);
            }

            return parsed.Invoke(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
        }
        catch (Exception error)
        {
            return Refuse(InputException.Explain(error));
        }
    }

    // A RootCommand, which brings help, the version and completion, needs the process's own command line. A library has none.
    private static int Main(string[] args)
    {
        bool isWork = args is [[>= 'a' and <= 'z', ..], ..] && !args.Any(arg => arg is "--help" or "-h" or "-?" or "/h" or "/?");
        return (isWork ? NativeBuild.TryRun(args) : null) ?? Run(new RootCommand("Conjugate gradient methods on files."), args);
    }

    private static int Refuse(string message)
    {
        Console.Error.WriteLine($"fcg: {message}");
        return ExitStatus.BadInput;
    }
}
